package elimination

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"isinglass/engine/yield"
)

// Conditional is P(Spin = +1 | Given). Bit k of an index into Up is set where
// Given[k] is +1.
type Conditional struct {
	Turn
	Up []float64
}

// table has a value for each state of some spins, indexed like Conditional.Up.
type table struct {
	spins  []int
	values []float64
}

// LogZ returns the log partition function.
func (p *Plan) LogZ(ctx context.Context) (float64, error) { return p.sum(ctx, nil) }

// Conditionals factors P(x) into one conditional a spin, each on later spins only.
func (p *Plan) Conditionals(ctx context.Context) ([]Conditional, error) {
	conditionals := make([]Conditional, len(p.turns))
	_, err := p.sum(ctx, conditionals)
	return conditionals, err
}

// sum sums the spins out in the log domain and returns log Z.
// It fills in the conditionals, if given.
func (p *Plan) sum(ctx context.Context, conditionals []Conditional) (logZ float64, err error) {
	buckets := make([][]table, len(p.turns))
	file := func(t table) {
		first := p.first(t.spins)
		buckets[first] = append(buckets[first], t)
	}
	for spin, h := range p.fields {
		file(table{[]int{spin}, []float64{-h, h}})
	}
	for _, e := range p.edges {
		file(table{[]int{e.i, e.j}, []float64{e.weight, -e.weight, -e.weight, e.weight}})
	}
	for at, turn := range p.turns {
		yield.IfDue()
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		joint := turn.newTable()
		for _, part := range buckets[turn.Spin] {
			joint.add(part)
		}
		buckets[turn.Spin] = nil
		downs, ups := joint.halves()
		summed := make([]float64, len(ups))
		for k, up := range ups {
			summed[k] = max(downs[k], up) + math.Log1p(math.Exp(-math.Abs(up-downs[k])))
		}
		if conditionals != nil {
			conditionals[at] = Conditional{turn, make([]float64, len(ups))}
			for k, up := range ups {
				conditionals[at].Up[k] = math.Exp(up - summed[k])
			}
		}
		if len(turn.Given) == 0 {
			logZ += summed[0]
		} else {
			file(table{turn.Given, summed})
		}
	}
	return logZ, nil
}

// newTable returns zeros over the given spins and, as the highest bit, the turn's own.
func (t Turn) newTable() table {
	return table{append(slices.Clone(t.Given), t.Spin), make([]float64, 2<<len(t.Given))}
}

// halves returns the values of a turn's table where its own spin is −1, and +1.
func (t table) halves() (downs, ups []float64) {
	return t.values[:len(t.values)/2], t.values[len(t.values)/2:]
}

// toggles follows an index into a table over some of t's spins. Counting from k
// to k+1 toggles a run of low bits; toggles[b] is what a run of b+1 bits does to
// that index.
func (t table) toggles(some []int) []int {
	toggles := make([]int, len(t.spins)+1)
	run := 0
	for b, spin := range t.spins {
		if at := slices.Index(some, spin); at >= 0 {
			run |= 1 << at
		}
		toggles[b] = run
	}
	return toggles
}

// add adds part, whose spins are among t's, to every entry of t.
func (t table) add(part table) {
	toggles, index := t.toggles(part.spins), 0
	for k := range t.values {
		t.values[k] += part.values[index]
		index ^= toggles[bits.TrailingZeros(uint(k+1))]
	}
}

// marginal sums t over all but some of its spins.
func (t table) marginal(some []int) []float64 {
	sums := make([]float64, 1<<len(some))
	toggles, index := t.toggles(some), 0
	for k, value := range t.values {
		sums[index] += value
		index ^= toggles[bits.TrailingZeros(uint(k+1))]
	}
	return sums
}
