package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"runtime"

	"isinglass/engine/fit/internal/boltzmann"
	"isinglass/engine/fit/internal/partition"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// MaxExactSpins is the most spins for which every state of a dense model is summed:
// by Likelihood, by Divergence and by Problem.Check.
const MaxExactSpins = 27

// Check says whether a model would produce data like the samples. Fitting by PL
// does not see to that: it matches each spin given the others, not the whole.
type Check struct {
	// Draws is how many samples stood in for the model, or zero if it was summed exactly.
	Draws int
	// Unmixed is set if MCMC drew them and did not mix, so that nothing can be concluded.
	Unmixed bool
	// Data and Model hold Pearson correlations in place of J, and means in place of h.
	Data, Model ising.Model
	// DataCounts and ModelCounts hold the share of samples with 0 to N spins at +1.
	DataCounts, ModelCounts []float64
	// Means is about spin I, Correlations about spins I and J, and Counts about
	// the share of samples with at least I spins at +1.
	Means, Correlations, Counts Agreement
}

// Agreement sums up one kind of statistic by the one that agrees least.
type Agreement struct {
	I, J        int
	Data, Model float64
	// Z is their gap in standard errors. Above Limit it is more than chance.
	Z, Limit float64
	// Missed is how many of the Tested statistics are past that limit.
	Missed, Tested int
}

// Check compares a model's means, pair correlations and count of +1 spins with
// the samples'. It is exact up to MaxExactSpins, and for narrow graphs beyond;
// otherwise it draws from the model, by the seed. With covariates it returns ErrAdjusted.
func (p *Problem) Check(ctx context.Context, m ising.Model, seed uint64) (Check, error) {
	if err := checkModel(m, p.spins()); err != nil {
		return Check{}, err
	}
	if p.design.bits != nil {
		return Check{}, ErrAdjusted
	}
	c := Check{Data: p.Correlations(), DataCounts: countShares(p.samples)}
	test := chanceTest{samples: p.effective}
	moments, counts, exact := partition.Summary(m)
	if exact {
		c.Model, c.ModelCounts = correlationsOf(moments, func(mean float64) bool { return 1-mean*mean > rarest }), counts
	} else {
		draw, err := p.drawForCheck(ctx, m, seed)
		if err != nil {
			return Check{}, err
		}
		drawn := newPL(draw.Samples, rowDesign{})
		c.Draws, c.Unmixed = draw.Samples.Total(), draw.Warning != ""
		c.Model, c.ModelCounts, moments = drawn.Correlations(), countShares(draw.Samples), drawn.moments()
		test.draws = float64(c.Draws)
		if draw.Sampler == ising.MCMC {
			test.draws /= 2 // successive draws are not quite independent
		}
	}
	c.compare(test, p.moments(), moments)
	return c, ctx.Err()
}

// drawForCheck draws enough for the model's noise to be below the data's, within a budget.
func (p *Problem) drawForCheck(ctx context.Context, m ising.Model, seed uint64) (ising.Draw, error) {
	const fewest, mostExact, mostByMCMC = 2000, 20_000, 4000
	const otherSeed = 0x9e3779b97f4a7c15 // the data may have been drawn with this very seed
	samples := int(min(p.effective, mostExact))
	o := ising.SampleOptions{Count: max(fewest, 2*min(samples, mostExact/2)), Seed: seed ^ otherSeed, Sampler: ising.Exact}
	draw, err := m.Sample(ctx, o)
	if !errors.Is(err, ising.ErrTooWide) {
		return draw, err
	}
	if p.method.sampled {
		// Chains like those of the refit are far quicker than tempering, where they mix.
		if drawn, err := boltzmann.Draw(ctx, m, p.samples, o.Seed, runtime.GOMAXPROCS(0)); drawn != nil || err != nil {
			return ising.Draw{Samples: drawn, Sampler: ising.MCMC}, err
		}
	}
	o.Count, o.Sampler = min(o.Count, mostByMCMC), ising.MCMC
	return m.Sample(ctx, o)
}

func countShares(s *ising.Samples) []float64 {
	shares := make([]float64, s.Spins()+1)
	for d := range s.Rows() {
		shares[countPlus(s.Row(d))] += float64(s.Count(d)) / float64(s.Total())
	}
	return shares
}

// countPlus returns how many spins of a packed row are +1.
func countPlus(row []uint64) (count int) {
	for _, word := range row {
		count += bits.OnesCount64(word)
	}
	return count
}

// compare fills in the agreements, from the moments of the data and the model.
func (c *Check) compare(test chanceTest, data, model ising.Model) {
	n := data.N
	c.Means, c.Correlations, c.Counts = newAgreement(n), newAgreement(data.Pairs()), newAgreement(n)
	for i := range n {
		seen, expected := data.Fields()[i], model.Fields()[i]
		c.Means.note(i, i, seen, expected, test.ofShare((1+seen)/2, (1+expected)/2))
		for j := i + 1; j < n; j++ {
			c.Correlations.note(i, j, c.Data.J(i, j), c.Model.J(i, j), test.ofPair(pairLawOf(data, i, j), pairLawOf(model, i, j)))
		}
	}
	var seen, expected float64
	for count := n; count > 0; count-- {
		seen, expected = seen+c.DataCounts[count], expected+c.ModelCounts[count]
		c.Counts.note(count, count, seen, expected, test.ofShare(seen, expected))
	}
}

func newAgreement(tests int) Agreement { return Agreement{Limit: chanceLimit(tests)} }

func (a *Agreement) note(i, j int, data, model, z float64) {
	if a.Tested == 0 || z > a.Z {
		a.I, a.J, a.Data, a.Model, a.Z = i, j, data, model, z
	}
	a.Tested++
	if z > a.Limit {
		a.Missed++
	}
}

// Misses reports that the model and the data differ by more than chance.
func (c Check) Misses() bool {
	return !c.Unmixed && c.Means.Missed+c.Correlations.Missed+c.Counts.Missed > 0
}

// Findings returns one plain phrase for each kind of statistic that the model
// misses, given the spins' names.
func (c Check) Findings(names []string) (findings []string) {
	if !c.Misses() {
		return nil
	}
	name := func(spin int) string {
		if spin >= len(names) {
			return fmt.Sprint("x", spin+1) // as for a file without names
		}
		return message.Printable(names[spin])
	}
	if a := c.Means; a.Missed > 0 {
		findings = append(findings, fmt.Sprintf("%d of %s: %s is +1 in %s of the data, but %s of the model",
			a.Missed, message.Plural(a.Tested, "mean"), name(a.I), percent((1+a.Data)/2), percent((1+a.Model)/2)))
	}
	if a := c.Correlations; a.Missed > 0 {
		findings = append(findings, fmt.Sprintf("%d of %s: %s and %s have %.3f in the data, but %.3f in the model",
			a.Missed, message.Plural(a.Tested, "correlation"), name(a.I), name(a.J), a.Data, a.Model))
	}
	if a := c.Counts; a.Missed > 0 {
		findings = append(findings, fmt.Sprintf("the count of +1: it is %d or more in %s of the data, but %s of the model",
			a.I, percent(a.Data), percent(a.Model)))
	}
	return findings
}

// percent shows three digits of a share, or of what it lacks of the whole.
func percent(share float64) string {
	const mostDecimals = 6
	nearest := max(min(share, 1-share), 0)
	if nearest < 1e-8 {
		return fmt.Sprintf("%.0f%%", math.Abs(100*share))
	}
	return fmt.Sprintf("%.*f%%", min(mostDecimals, int(-math.Log10(nearest))+1), 100*share)
}
