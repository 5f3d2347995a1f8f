// Package elimination sums over all the states of a sparse Ising model, one spin
// at a time. That gives log Z, exact moments and exact samples, at a cost that is
// exponential only in the width of the graph.
package elimination

import (
	"math"
	"math/bits"
	"slices"
)

// Elimination is affordable while no spin has more than maxWidth neighbours at
// its turn and all tables together hold at most MaxEntries (16 MB a copy).
const (
	maxWidth   = 20
	MaxEntries = 1 << 21
)

// Model converts from ising.Model, whose package imports this one.
type Model struct {
	N     int
	Theta []float64
}

type edge struct {
	i, j   int
	weight float64
}

// Turn is a spin to sum out, with the later spins that it is then coupled to.
type Turn struct {
	Spin  int
	Given []int
}

// Plan is a model with an order of elimination. It is safe for concurrent use.
type Plan struct {
	fields []float64
	edges  []edge
	turns  []Turn
	turnOf []int // by spin
}

// NewPlan orders the spins greedily by least fill-in. It returns nil if the
// tables would hold more than maxEntries.
func NewPlan(m Model, maxEntries int) *Plan {
	p := &Plan{fields: slices.Clone(m.Theta[len(m.Theta)-m.N:]), turnOf: make([]int, m.N)}
	g := newGraph(m.N)
	k := 0
	for i := range m.N {
		for j := i + 1; j < m.N; j, k = j+1, k+1 {
			if m.Theta[k] == 0 {
				continue
			}
			if len(p.edges) > maxWidth*m.N {
				return nil
			}
			p.edges = append(p.edges, edge{i, j, m.Theta[k]})
			g.link(i, j)
		}
	}
	fill := make([]int, m.N)
	for spin := range fill {
		fill[spin] = g.fillIn(spin)
	}
	entries := 0
	for turn := range m.N {
		least := slices.Min(fill)
		if least == math.MaxInt {
			return nil
		}
		spin := slices.Index(fill, least)
		given := g.remove(spin)
		entries += 1 << len(given)
		if entries > maxEntries {
			return nil
		}
		for _, other := range given {
			fill[other] = g.fillIn(other)
		}
		fill[spin] = math.MaxInt
		p.turns, p.turnOf[spin] = append(p.turns, Turn{spin, given}), turn
	}
	return p
}

// first returns the spin of the list whose turn comes first.
func (p *Plan) first(spins []int) int {
	return slices.MinFunc(spins, func(a, b int) int { return p.turnOf[a] - p.turnOf[b] })
}

// graph holds each spin's neighbours as a set of bits.
type graph [][]uint64

func newGraph(n int) graph {
	g := make(graph, n)
	for spin := range g {
		g[spin] = make([]uint64, (n+63)/64)
	}
	return g
}

func (g graph) link(a, b int) {
	g[a][b/64] |= 1 << (b % 64)
	g[b][a/64] |= 1 << (a % 64)
}

func (g graph) neighbours(spin int) []int {
	near := make([]int, 0, maxWidth)
	for w, word := range g[spin] {
		for ; word != 0; word &= word - 1 {
			near = append(near, 64*w+bits.TrailingZeros64(word))
		}
	}
	return near
}

// remove takes a spin out, links its neighbours to each other, and returns them.
func (g graph) remove(spin int) []int {
	near := g.neighbours(spin)
	for k, a := range near {
		g[a][spin/64] &^= 1 << (spin % 64)
		for _, b := range near[:k] {
			g.link(a, b)
		}
	}
	return near
}

// fillIn counts the edges that removing the spin would add.
func (g graph) fillIn(spin int) int {
	near := g.neighbours(spin)
	if len(near) > maxWidth {
		return math.MaxInt
	}
	unlinked := -len(near) // no neighbour is linked to itself
	for _, a := range near {
		for w, word := range g[spin] {
			unlinked += bits.OnesCount64(word &^ g[a][w])
		}
	}
	return unlinked / 2
}
