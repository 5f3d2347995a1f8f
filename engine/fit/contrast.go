package fit

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"isinglass/engine/fit/internal/contrast"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// Contrast asks whether two groups of samples have different couplings. Differences
// in their fields, and so in how common each variable is, do not count.
type Contrast struct {
	// Groups has two levels, and a value for each row.
	Groups ising.Covariate
	Design ising.Design
	// Missing, if set, marks cells of the samples that the test imputes itself. Cells that
	// were imputed beforehand weaken a group's couplings, which passes for a difference.
	Missing *ising.Samples
	// Draws is the number of draws from the null law. Ten times as many are taken if
	// the p-value is near 0.05. With B draws, no p-value is below 1/(B + 1).
	Draws int
	Seed  uint64
}

// Difference is the answer to a Contrast.
type Difference struct {
	// P is the p-value of the whole test. It combines those for a difference in one
	// edge, in many edges, and in the overall strength of the couplings.
	P, PEdge, POverall, PStrength float64
	// Stronger is the group whose couplings seem the larger overall.
	Stronger int
	// In place of each J, Z holds the pair's test statistic, which is positive if its J is
	// larger in the first group. PairP holds its p-value, which allows for all pairs.
	Z, PairP ising.Model
	Groups   [2]GroupNetwork
	// Draws is the number that were taken. Borderline is set if P is so near 0.05 that
	// another seed could put it on the other side.
	Draws      int
	Borderline bool
	// Paired is set if most subjects are in both groups, and each was compared with themselves.
	Paired bool
}

// GroupNetwork is one group's own refined network. The test does not use it.
type GroupNetwork struct {
	Model            ising.Model
	Samples          int
	EffectiveSamples float64
	// Constant lists the spins that do not vary in the group. Their pairs are not tested.
	Constant []int
}

const (
	// A score is a sum of independent parts, and is far from normal with fewer than these.
	fewestInGroup, fewestSubjectsInGroup = 20, 5
	// mostContrastedSpins bounds the memory, which is 16 kB a pair, and the time, which grows as N³.
	mostContrastedSpins = 200
)

// Test carries out the score test that docs/contrast.md describes. The result does
// not depend on the number of threads.
func (c Contrast) Test(ctx context.Context, samples *ising.Samples) (d Difference, err error) {
	if err := c.validate(samples); err != nil {
		return d, err
	}
	tested := slices.Repeat([]bool{true}, samples.Spins())
	for group := range d.Groups {
		if d.Groups[group], err = c.networkOf(ctx, samples, group); err != nil {
			return d, err
		}
		for _, i := range d.Groups[group].Constant {
			tested[i] = false
		}
	}
	if first := slices.Index(tested, true); first < 0 || !slices.Contains(tested[first+1:], true) {
		return d, fmt.Errorf("fewer than two variables vary within both groups of %s, so there is no pair to compare", message.Quote(c.Groups.Name))
	}
	data, err := c.pooled(ctx, samples)
	if err != nil {
		return d, err
	}
	data.Tested = tested
	result, err := contrast.Test(ctx, data, contrast.Options{Draws: c.Draws, Seed: c.Seed, Threads: runtime.GOMAXPROCS(0)})
	if err != nil {
		return d, err
	}
	d.P, d.PEdge, d.POverall, d.PStrength = result.P, result.Each[contrast.OneEdge], result.Each[contrast.ManyEdges], result.Each[contrast.Strength]
	d.Draws, d.Borderline, d.Paired = result.Draws, result.Borderline, data.Paired
	if result.Stronger < 0 {
		d.Stronger = 1
	}
	d.Z, d.PairP = ising.NewModel(samples.Spins()), ising.NewModel(samples.Spins())
	copy(d.Z.Couplings(), result.Z)
	copy(d.PairP.Couplings(), result.PairP)
	return d, nil
}

func (c Contrast) validate(samples *ising.Samples) error {
	if err := checkSamples(samples); err != nil {
		return err
	}
	if c.Missing != nil {
		if err := checkMask(c.Missing, samples); err != nil {
			return err
		}
	}
	switch {
	case len(c.Groups.Levels) != 2:
		return fmt.Errorf("a contrast needs two groups, and %s has %d", message.Quote(c.Groups.Name), len(c.Groups.Levels))
	case c.Draws < 1:
		return fmt.Errorf("the number of draws must be 1 or more, not %d", c.Draws)
	case samples.Spins() > mostContrastedSpins:
		return fmt.Errorf("a contrast takes up to %d variables, not %d; choose some of the columns", mostContrastedSpins, samples.Spins())
	}
	return cmp.Or(c.Design.Validate(samples.Rows()), ising.Design{Covariates: []ising.Covariate{c.Groups}}.Validate(samples.Rows()))
}

// rowsOf lists the rows of a group that have any weight.
func (c Contrast) rowsOf(group int) (rows []int) {
	for row, value := range c.Groups.Values {
		if int(value) == group && (c.Design.Weights == nil || c.Design.Weights[row] > 0) {
			rows = append(rows, row)
		}
	}
	return rows
}

// networkOf refines one group's network, or refuses a group that is too small.
func (c Contrast) networkOf(ctx context.Context, samples *ising.Samples, group int) (GroupNetwork, error) {
	rows := c.rowsOf(group)
	selected := labelledRows{samples: samples, missing: c.Missing}.selected(rows)
	own, design := selected.samples, c.Design.Select(rows)
	tooFew := func(count, fewest int, noun string) error {
		return fmt.Errorf("the group %s has only %s, and the test needs %d in each", message.Quote(c.Groups.Levels[group]), message.Plural(count, noun), fewest)
	}
	if own.Total() < fewestInGroup {
		return GroupNetwork{}, tooFew(own.Total(), fewestInGroup, "sample")
	}
	if _, subjects := numberSubjects(design.Subjects); design.Subjects != nil && subjects < fewestSubjectsInGroup {
		return GroupNetwork{}, tooFew(subjects, fewestSubjectsInGroup, "subject")
	}
	if c.Missing != nil {
		var err error
		if own, design, err = ImputeWithDesign(ctx, own, selected.missing, design, c.Seed, Options{}); err != nil {
			return GroupNetwork{}, err
		}
	}
	p, err := Setup{Method: PL, Design: design}.NewProblem(own)
	if err != nil {
		return GroupNetwork{}, err
	}
	estimate, err := p.Estimate(ctx, Procedure{Auto: true, Selection: Selection{Refine: true}})
	network := GroupNetwork{Model: estimate.Model, Samples: own.Total(), EffectiveSamples: p.EffectiveSamples()}
	for i, mean := range p.means() {
		if !p.varies(mean) {
			network.Constant = append(network.Constant, i)
		}
	}
	return network, err
}
