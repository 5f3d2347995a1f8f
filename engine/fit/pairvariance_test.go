package fit

import (
	"math"
	"testing"

	"isinglass/engine/ising"
)

// withoutEdges returns a collector of independent spins, each with the given field.
func withoutEdges(spins int, field float64, seed uint64) *collector {
	c := newCollector(spins, seed)
	c.truth = ising.NewModel(spins)
	for i := range spins {
		c.truth.Fields()[i] = field
	}
	return c
}

// undersampledRows takes the rows with four or more of +1 an eighth as often, and weights them 8.
func undersampledRows(c *collector, rows int) designed {
	for c.samples.Rows() < rows {
		c.redraw(1+min(c.truth.EdgeCount(), 3), 1, nil)
		ups := 0.0
		for _, spin := range c.x {
			ups += oneIf(spin > 0)
		}
		if weight := 1 + 7*oneIf(ups >= 4); c.rng.Float64() < 1/weight {
			c.record()
			c.design.Weights = append(c.design.Weights, weight)
		}
	}
	return c.designed
}

// rareWeightedRows has 30 independent items of 1 to 8%, and log-normal weights.
func rareWeightedRows(seed uint64) designed {
	c := withoutEdges(30, 0, seed)
	for i := range c.x {
		c.truth.Fields()[i] = math.Atanh(2*(0.01+0.07*c.rng.Float64()) - 1)
	}
	for range 2000 {
		c.redraw(1, 1, nil)
		c.record()
		c.design.Weights = append(c.design.Weights, math.Exp(0.8*c.rng.NormFloat64()))
	}
	return c.designed
}

// keepingFour redraws all spins, except that each of the first four is kept with the given chance.
func (c *collector) keepingFour(chance float64) {
	before := [4]float64(c.x)
	c.redraw(1, 1, nil)
	for i, spin := range before {
		if c.rng.Float64() < chance {
			c.x[i] = spin
		}
	}
}

// fixedItemRows has 16 independent items, of which four never change within a subject.
func fixedItemRows(seed uint64) designed {
	c := withoutEdges(16, -0.2, seed)
	for row := range 1800 {
		c.keepingFour(oneIf(row%30 > 0))
		c.record()
		c.design.Subjects = append(c.design.Subjects, row/30)
	}
	return c.designed
}

// slowItemRows has 20 independent items, of which four stay as they are 97% of the time.
func slowItemRows(seed uint64) designed {
	c := withoutEdges(20, -0.2, seed)
	for range 3000 {
		c.keepingFour(0.97)
		c.record()
	}
	c.design.Series = true
	return c.designed
}

var unevenPairs = []struct {
	name      string
	draw      func(seed uint64) designed
	mostFalse float64
}{
	{"undersampled", func(seed uint64) designed { return undersampledRows(withoutEdges(12, -0.7, seed), 3000) }, 3},
	{"undersampled with edges", func(seed uint64) designed {
		c := newCollector(12, seed)
		copy(c.truth.Fields(), withoutEdges(12, -0.4, seed).truth.Fields())
		return undersampledRows(c, 3000)
	}, 3},
	{"rare items with weights", rareWeightedRows, 0.3},
	{"fixed items", fixedItemRows, 0.3},
	{"slow items", slowItemRows, 0.3},
}

// meanScore returns the means of a refined fit's false edges and F1, over some data sets.
func meanScore(t *testing.T, dataSets uint64, draw func(seed uint64) designed) (falseEdges, f1 float64) {
	for seed := range dataSets {
		d := draw(seed)
		score := Compare(automatic(t, d.problem(t, PL), refining).Model, d.truth)
		falseEdges += float64(score.False) / float64(dataSets)
		f1 += score.F1() / float64(dataSets)
	}
	return falseEdges, f1
}

func TestSimulatedPairsOfUnequalVarianceGiveFewFalseEdges(t *testing.T) {
	skipUnlessThorough(t)
	for _, c := range unevenPairs {
		falseEdges, f1 := meanScore(t, 100, c.draw)
		t.Logf("%s: %.2f false edges, and F1 %.2f", c.name, falseEdges, f1)
		if falseEdges > c.mostFalse {
			t.Errorf("%s: that is more than %v", c.name, c.mostFalse)
		}
	}
}

func TestPairsOfUnequalVarianceGiveFewFalseEdges(t *testing.T) {
	for _, c := range unevenPairs {
		if falseEdges, _ := meanScore(t, 3, c.draw); falseEdges > c.mostFalse+0.5 {
			t.Errorf("%s: %.1f false edges", c.name, falseEdges)
		}
	}
}
