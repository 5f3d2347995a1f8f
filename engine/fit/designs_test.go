package fit

import (
	"context"
	"math"
	"math/rand/v2"

	"isinglass/engine/ising"
)

// designed is a truth, and samples of it that were collected in some way.
type designed struct {
	truth   ising.Model
	samples *ising.Samples
	design  ising.Design
}

// collector draws rows by Gibbs sampling.
type collector struct {
	designed
	rng *rand.Rand
	x   []float64
}

// newCollector draws a truth with 9 edges for every 7 spins, of sizes from 0.15 to 0.4.
func newCollector(spins int, seed uint64) *collector {
	c := &collector{rng: rand.New(rand.NewPCG(seed, 18)), x: make([]float64, spins)}
	c.truth, c.samples = ising.NewModel(spins), ising.NewSamples(spins)
	for _, pair := range c.rng.Perm(c.truth.Pairs())[:spins*9/7] {
		c.truth.Theta[pair] = math.Copysign(0.15+0.25*c.rng.Float64(), c.rng.Float64()-0.2)
	}
	for i := range spins {
		c.truth.Fields()[i] = -0.2 + 0.3*c.rng.NormFloat64()
	}
	c.redraw(50, 1, nil)
	return c
}

// redraw makes sweeps, in each of which a spin is redrawn with the given chance. shift is added to the fields.
func (c *collector) redraw(sweeps int, chance float64, shift []float64) {
	edges := make([][]ising.Edge, len(c.x))
	for _, e := range c.truth.Edges() {
		edges[e.I], edges[e.J] = append(edges[e.I], e), append(edges[e.J], ising.Edge{J: e.I, Weight: e.Weight})
	}
	for range sweeps {
		for i, field := range c.truth.Fields() {
			if c.rng.Float64() >= chance {
				continue
			}
			if shift != nil {
				field += shift[i]
			}
			for _, e := range edges[i] {
				field += e.Weight * c.x[e.J]
			}
			c.x[i] = math.Copysign(1, 1/(1+math.Exp(-2*field))-c.rng.Float64())
		}
	}
}

func (c *collector) record() {
	row := make([]uint64, c.samples.Words())
	for i, spin := range c.x {
		if spin > 0 {
			row[i/64] |= 1 << (i % 64)
		}
	}
	c.samples.Append(row, 1)
}

// mixingSweeps leave two rows as good as independent.
const mixingSweeps = 12

func independentRows(spins, rows int, seed uint64) designed {
	truth := newCollector(spins, seed).truth
	draw, err := truth.Sample(context.Background(), ising.SampleOptions{Count: rows, Seed: seed})
	if err != nil {
		panic(err)
	}
	return designed{truth, draw.Samples, ising.Design{Series: true}}
}

// seriesRows redraws a fifth of the spins from one row to the next.
func seriesRows(spins, rows int, seed uint64) designed {
	c := newCollector(spins, seed)
	for range rows {
		c.redraw(1, 0.2, nil)
		c.record()
	}
	c.design.Series = true
	return c.designed
}

// burstingRows has independent cells, each of which fires a tenth of the time, in bursts of ten rows.
func burstingRows(spins, rows int, seed uint64) designed {
	c := newCollector(spins, seed)
	c.truth = ising.NewModel(spins)
	for row := range rows {
		for i := range c.x {
			if row == 0 || c.rng.Float64() < 0.11 {
				c.x[i] = math.Copysign(1, 0.1-c.rng.Float64())
			}
		}
		c.record()
	}
	c.design.Series = true
	return c.designed
}

// diaryRows has thirty days of each person. People have fields of their own, and a day resembles the one before.
func diaryRows(spins, rows int, seed uint64) designed {
	const days = 30
	c := newCollector(spins, seed)
	shift := make([]float64, spins)
	for row := range rows {
		if row%days == 0 {
			for i := range shift {
				shift[i] = 0.1 * c.rng.NormFloat64()
			}
			c.redraw(mixingSweeps, 1, shift)
		}
		c.redraw(1, 0.17, shift)
		c.record()
		c.design.Subjects = append(c.design.Subjects, row/days)
	}
	return c.designed
}

// covariateRows has an age that raises every field, by 0.3 to 0.7 a standard deviation.
func covariateRows(spins, rows int, seed uint64) designed {
	c := newCollector(spins, seed)
	age := ising.Covariate{Name: "age"}
	effects, shift := make([]float64, spins), make([]float64, spins)
	for i := range effects {
		effects[i] = 0.3 + 0.4*c.rng.Float64()
	}
	for range rows {
		z := c.rng.NormFloat64()
		for i, effect := range effects {
			shift[i] = effect * z
		}
		c.redraw(mixingSweeps, 1, shift)
		c.record()
		age.Values = append(age.Values, 40+12*z)
	}
	c.design.Covariates = []ising.Covariate{age}
	return c.designed
}

// weightedRows oversamples the rows in which many spins are +1. A row's weight is 1 over
// its chance of being taken, which also varies by a factor that bears on nothing.
func weightedRows(spins, rows int, seed uint64) designed {
	c := newCollector(spins, seed)
	for c.samples.Rows() < rows {
		c.redraw(mixingSweeps, 1, nil)
		sum := 0.0
		for _, spin := range c.x[:min(spins, 6)] {
			sum += spin
		}
		chance := 0.25 * (0.8 + 0.2*c.rng.Float64())
		if sum > 0 {
			chance *= 4
		}
		if c.rng.Float64() < chance {
			c.record()
			c.design.Weights = append(c.design.Weights, 100/chance)
		}
	}
	return c.designed
}

var designKinds = []struct {
	name        string
	draw        func(spins, rows int, seed uint64) designed
	spins, rows int
}{
	{"independent", independentRows, 14, 1500}, {"series", seriesRows, 14, 2000}, {"bursting", burstingRows, 20, 10_000},
	{"diary", diaryRows, 14, 1800}, {"covariate", covariateRows, 14, 2000}, {"weights", weightedRows, 14, 2000},
}

func (d designed) problem(t fatalT, method Method) *Problem {
	t.Helper()
	p, err := Setup{Method: method, Design: d.design}.NewProblem(d.samples)
	check(t, err)
	return p
}

// ignored returns the same samples with nothing said about them.
func (d designed) ignored() designed { return designed{truth: d.truth, samples: d.samples} }

// randomlyMissing returns a mask in which each cell is missing with the given chance.
func randomlyMissing(s *ising.Samples, chance float64, seed uint64) *ising.Samples {
	c := newCollector(s.Spins(), seed)
	for range s.Rows() {
		for i := range c.x {
			c.x[i] = chance - c.rng.Float64()
		}
		c.record()
	}
	return c.samples
}
