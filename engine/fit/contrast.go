package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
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
	// Draws is the number of draws from the null law. No p-value is below 1/(Draws + 1).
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
	data, err := c.pooled(samples)
	if err != nil {
		return d, err
	}
	data.Tested = tested
	result, err := contrast.Test(ctx, data, contrast.Options{Draws: c.Draws, Seed: c.Seed, Threads: runtime.GOMAXPROCS(0)})
	if err != nil {
		return d, err
	}
	d.P, d.PEdge, d.POverall, d.PStrength = result.P, result.Each[contrast.OneEdge], result.Each[contrast.ManyEdges], result.Each[contrast.Strength]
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

// networkOf refines one group's network, or refuses a group that is too small.
func (c Contrast) networkOf(ctx context.Context, samples *ising.Samples, group int) (GroupNetwork, error) {
	var rows []int
	for row, value := range c.Groups.Values {
		if int(value) == group && (c.Design.Weights == nil || c.Design.Weights[row] > 0) {
			rows = append(rows, row)
		}
	}
	own, design := labelledRows{samples: samples}.selected(rows).samples, c.Design.Select(rows)
	tooFew := func(count, fewest int, noun string) error {
		return fmt.Errorf("the group %s has only %s, and the test needs %d in each", message.Quote(c.Groups.Levels[group]), message.Plural(count, noun), fewest)
	}
	if own.Total() < fewestInGroup {
		return GroupNetwork{}, tooFew(own.Total(), fewestInGroup, "sample")
	}
	if _, subjects := numberSubjects(design.Subjects); design.Subjects != nil && subjects < fewestSubjectsInGroup {
		return GroupNetwork{}, tooFew(subjects, fewestSubjectsInGroup, "subject")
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

// pooled returns the rows of both groups as the test takes them. The group joins the
// covariates, so that the groups' different fields do not pass for dependence between rows.
func (c Contrast) pooled(samples *ising.Samples) (contrast.Data, error) {
	withGroup := c.Design
	withGroup.Covariates = append(slices.Clip(c.Design.Covariates), c.Groups)
	rows, err := labelledRows{samples: samples}.withDesign(withGroup)
	if err != nil {
		return contrast.Data{}, err
	}
	design, count := rows.design.measured(rows.samples), rows.samples.Rows()
	data := contrast.Data{Samples: rows.samples, Inflation: max(design.dependence, 1), Clusters: design.subjects}
	if design.byBlocks() {
		data.Clusters = make([]int, count)
		for row := range count {
			data.Clusters[row] = row / design.blockLength(count)
		}
	}

	data.Weights = slices.Repeat([]float64{1}, count)
	meanWeight := float64(design.weighted(rows.samples).Total()) / float64(rows.samples.Total())
	for row, weight := range design.weights {
		data.Weights[row] = float64(weight) / meanWeight
	}

	// The last term is the standardised indicator of the second group.
	columns := design.termColumns()
	data.Covariates = columns[:len(columns)-1]
	for _, indicator := range columns[len(columns)-1] {
		data.Group = append(data.Group, -math.Copysign(1, indicator))
	}
	return data, nil
}

// termColumns returns each standardised covariate term, with a value for each row.
func (d rowDesign) termColumns() [][]float64 {
	columns := make([][]float64, len(d.terms))
	digits, terms := make([]float64, 1+d.bits.Spins()), make([]float64, 1+len(d.terms))
	digits[0] = 1
	for row := range d.bits.Rows() {
		for b := range d.bits.Spins() {
			digits[1+b] = float64(d.bits.Spin(row, b))
		}
		d.terms.Reduce(terms, digits)
		for k := range columns {
			columns[k] = append(columns[k], terms[1+k])
		}
	}
	return columns
}
