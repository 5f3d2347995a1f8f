package elimination

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// Law is a model's distribution, factored for exact questions. Its turns form a
// forest: the given spins of a turn all belong to its parent, the turn of the
// first of them. It is safe for concurrent use.
type Law struct {
	plan         *Plan
	conditionals []Conditional
	// joints holds the law of each turn's spins.
	joints []table
	means  []float64
	// products[i]() lists ⟨x_i x_j⟩ for every j, which takes a pass over all tables.
	products []func() []float64
}

const noParent = -1

// Law factors the model.
func (p *Plan) Law() *Law {
	conditionals, _ := p.Conditionals(context.Background()) // only a context can fail it
	l := &Law{plan: p, conditionals: conditionals, joints: make([]table, len(conditionals))}
	l.means = l.spread(l.joints, 1)
	for spin := range conditionals {
		l.products = append(l.products, sync.OnceValue(func() []float64 { return l.productsWith(spin) }))
	}
	return l
}

func (l *Law) parent(turn int) int {
	given := l.conditionals[turn].Given
	if len(given) == 0 {
		return noParent
	}
	return l.plan.turnOf[l.plan.first(given)]
}

// Moment returns ⟨x_i x_j⟩, or ⟨x_i⟩ if j == i.
func (l *Law) Moment(i, j int) float64 {
	if i == j {
		return l.means[i]
	}
	// Spins that share a turn, as those of every edge do, need no further pass.
	pair := []int{i, j}
	joint := l.joints[l.plan.turnOf[l.plan.first(pair)]]
	if slices.Contains(joint.spins, i) && slices.Contains(joint.spins, j) {
		law := joint.marginal(pair)
		return law[0b00] + law[0b11] - law[0b01] - law[0b10]
	}
	return l.products[i]()[j]
}

// spread fills in the turns that lack weights, from the roots down: a turn's
// weights are its parent's, summed to the given spins, times its conditional. It
// returns the weighted sum of each spin.
func (l *Law) spread(weights []table, atRoots float64) []float64 {
	sums := make([]float64, len(weights))
	for turn, c := range slices.Backward(l.conditionals) {
		if weights[turn].values == nil {
			given := []float64{atRoots}
			if parent := l.parent(turn); parent != noParent {
				given = weights[parent].marginal(c.Given)
			}
			weights[turn] = c.newTable()
			downs, ups := weights[turn].halves()
			floats.MulTo(ups, given, c.Up)
			floats.SubTo(downs, given, ups)
		}
		downs, ups := weights[turn].halves()
		sums[c.Spin] = floats.Sum(ups) - floats.Sum(downs)
	}
	return sums
}

// productsWith weighs every state by x_i. From the spin's turn up to its root that
// needs the mean of x_i given the turn's spins; all other turns follow by spread.
func (l *Law) productsWith(spin int) []float64 {
	weights := make([]table, len(l.joints))
	expected := table{[]int{spin}, []float64{-1, 1}}
	for turn := l.plan.turnOf[spin]; turn != noParent; turn = l.parent(turn) {
		c := l.conditionals[turn]
		own := c.newTable()
		own.add(expected)
		downs, ups := own.halves()
		expected = table{c.Given, make([]float64, len(ups))}
		for k, up := range c.Up {
			expected.values[k] = (1-up)*downs[k] + up*ups[k]
		}
		floats.Mul(own.values, l.joints[turn].values)
		weights[turn] = own
	}
	return l.spread(weights, l.means[spin])
}
