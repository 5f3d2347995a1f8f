package elimination

import (
	"context"
	"sync"
)

// Moments holds a model's exact means and pair moments. Those of spins and edges
// come from one pass. Other pairs take a pass for each spin, made when first
// needed. It is safe for concurrent use.
type Moments struct {
	means   []float64
	ofEdges map[[2]int]float64
	// given[i]() is each spin's mean given x_i = +1.
	given []func() []float64
}

// Moments returns the model's moments.
func (p *Plan) Moments() *Moments {
	joints := p.joints(noSpin)
	m := &Moments{means: meansOf(joints), ofEdges: make(map[[2]int]float64, len(p.edges))}
	for _, e := range p.edges {
		pair := []int{e.i, e.j}
		law := joints[p.first(pair)].marginal(pair)
		m.ofEdges[[2]int{e.i, e.j}] = law[0b00] + law[0b11] - law[0b01] - law[0b10]
	}
	for spin := range p.turns {
		m.given = append(m.given, sync.OnceValue(func() []float64 { return meansOf(p.joints(spin)) }))
	}
	return m
}

// At returns ⟨x_i x_j⟩ for i < j, or ⟨x_i⟩ if j == i.
func (m *Moments) At(i, j int) float64 {
	if i == j {
		return m.means[i]
	}
	if moment, isEdge := m.ofEdges[[2]int{i, j}]; isEdge {
		return moment
	}
	// ⟨(1 + x_i) x_j⟩ = 2·P(x_i = +1)·⟨x_j | x_i = +1⟩
	return (1+m.means[i])*m.given[i]()[j] - m.means[j]
}

// joints returns, by spin, the joint law of the spins of its turn. The given spins
// of a turn all belong to the turn of the first of them, so going backwards their
// law is already known.
func (p *Plan) joints(held int) []table {
	conditionals := make([]Conditional, len(p.turns))
	_, _ = p.sum(context.Background(), held, conditionals) // only a context can fail it
	joints := make([]table, len(p.turns))
	for at := len(conditionals) - 1; at >= 0; at-- {
		c := conditionals[at]
		given := []float64{1}
		if len(c.Given) > 0 {
			given = joints[p.first(c.Given)].marginal(c.Given)
		}
		joint := c.newTable()
		for k, chance := range given {
			joint.values[k], joint.values[len(given)+k] = chance*(1-c.Up[k]), chance*c.Up[k]
		}
		joints[c.Spin] = joint
	}
	return joints
}

func meansOf(joints []table) []float64 {
	means := make([]float64, len(joints))
	for spin, joint := range joints {
		law := joint.marginal([]int{spin})
		means[spin] = law[1] - law[0]
	}
	return means
}
