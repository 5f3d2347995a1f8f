// Package ising holds the Ising model, its samples, and ways to draw both.
//
// Spins are ±1 and each pair counts once:
//
//	P(x) ∝ exp( Σ_{i<j} J_ij x_i x_j + Σ_i h_i x_i )
//
// Spins and rows count from 0. As with a slice, asking for one that is not there panics.
package ising

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// MaxSpins is the largest model the project reads, draws or fits.
const MaxSpins = 4096

const noSuchSpin = "ising: spin out of range"

// Model is a set of couplings J and fields h. Copies share Theta; see Clone.
type Model struct {
	// N is the number of spins.
	N int
	// Theta is the upper triangle of J row by row, then h.
	Theta []float64
}

// Edge is a non-zero coupling between spins I < J.
type Edge struct {
	I, J   int
	Weight float64
}

// NewModel returns the model of n spins with every parameter zero.
// It panics if n is negative.
func NewModel(n int) Model {
	if n < 0 {
		panic("ising: a model cannot have a negative number of spins")
	}
	return Model{N: n, Theta: make([]float64, n*(n+1)/2)}
}

// Validate reports a model that has no spins, a Theta of the wrong length, or a
// parameter that is not finite.
func (m Model) Validate() error {
	if m.N < 1 {
		return fmt.Errorf("a model needs at least one spin, not %d", m.N)
	}
	if m.N > len(m.Theta) || len(m.Theta) != m.Pairs()+m.N {
		return fmt.Errorf("a model of %d spins needs N(N+1)/2 values in Theta, not %d; make it with NewModel", m.N, len(m.Theta))
	}
	for k, v := range m.Theta {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("the model has a parameter that is not finite: Theta[%d] is %v", k, v)
		}
	}
	return nil
}

// Pairs returns the number of couplings, which is also where h starts in Theta.
func (m Model) Pairs() int { return m.N * (m.N - 1) / 2 }

// Index returns the position in Theta of J_ij, or of h_i when i == j.
// It is arithmetic for inner loops, and does not check that the spins exist.
func (m Model) Index(i, j int) int {
	if i == j {
		return m.Pairs() + i
	}
	i, j = min(i, j), max(i, j)
	return i*(2*m.N-i-1)/2 + j - i - 1
}

// J returns the coupling of spins i and j, which is zero when i == j.
func (m Model) J(i, j int) float64 {
	if max(uint(i), uint(j)) >= uint(m.N) {
		panic(noSuchSpin)
	}
	if i == j {
		return 0
	}
	return m.Theta[m.Index(i, j)]
}

// Couplings returns the part of Theta that holds J.
func (m Model) Couplings() []float64 { return m.Theta[:m.Pairs()] }

// Fields returns the part of Theta that holds h.
func (m Model) Fields() []float64 { return m.Theta[m.Pairs():] }

// Clone returns a copy that shares no memory with m.
func (m Model) Clone() Model { return Model{N: m.N, Theta: slices.Clone(m.Theta)} }

// Edges lists the non-zero couplings in the order of Theta.
func (m Model) Edges() []Edge {
	var edges []Edge
	k := 0
	for i := range m.N {
		for j := i + 1; j < m.N; j++ {
			if m.Theta[k] != 0 {
				edges = append(edges, Edge{i, j, m.Theta[k]})
			}
			k++
		}
	}
	return edges
}

// StrongestFirst sorts edges by falling |J|, and returns them. Equal ones keep their order.
func StrongestFirst(edges []Edge) []Edge {
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	return edges
}

// EdgeCount returns the number of non-zero couplings.
func (m Model) EdgeCount() int {
	count := 0
	for _, v := range m.Couplings() {
		if v != 0 {
			count++
		}
	}
	return count
}

// bond is one end of an edge, seen from the other.
type bond struct {
	to     int
	weight float64
}

func (m Model) adjacency() [][]bond {
	bonds := make([][]bond, m.N)
	for _, e := range m.Edges() {
		bonds[e.I] = append(bonds[e.I], bond{e.J, e.Weight})
		bonds[e.J] = append(bonds[e.J], bond{e.I, e.Weight})
	}
	return bonds
}
