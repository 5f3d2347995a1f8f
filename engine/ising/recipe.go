package ising

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Graph names a family of graphs.
type Graph string

// The families of graphs that a Recipe can draw on.
const (
	Lattice Graph = "lattice" // Side × Side square lattice
	Chain   Graph = "chain"   // Spins in a line
	Random  Graph = "random"  // Edges pairs chosen at random among Spins
	Dense   Graph = "dense"   // every pair of Spins
)

// Distribution draws a value as size + Sigma·N(0, 1), with size uniform in
// [Min, Max] and, if RandomSign is set, negated half of the time.
type Distribution struct {
	Min, Max   float64
	Sigma      float64
	RandomSign bool
}

func (d Distribution) draw(rng *rand.Rand) float64 {
	size := d.Min + (d.Max-d.Min)*rng.Float64()
	if flip := rng.IntN(2) == 0; flip && d.RandomSign {
		size = -size
	}
	return size + d.Sigma*rng.NormFloat64()
}

// Recipe describes a random model.
type Recipe struct {
	Graph Graph
	// Side is the width of a lattice; Spins is the size of any other graph.
	Side, Spins int
	// Edges is the number of pairs in a random graph.
	Edges int
	// Open leaves out the wrap-around bonds of a lattice or a chain.
	Open bool
	// Scale multiplies every coupling. At zero the spins are independent.
	Scale             float64
	Couplings, Fields Distribution
}

// RecipeError says which setting of a Recipe is wrong.
type RecipeError struct {
	// Setting is the field's name in lower case.
	Setting string
	Problem string
}

func (e *RecipeError) Error() string { return e.Setting + " " + e.Problem }

// N returns the number of spins.
func (r Recipe) N() int {
	if r.Graph == Lattice {
		return r.Side * r.Side
	}
	return r.Spins
}

// Validate returns a *RecipeError for the first setting that is out of range.
func (r Recipe) Validate() error {
	const maxSide, maxSize = 64, 100
	outside := func(setting string, low, high int, got float64) error {
		if got >= float64(low) && got <= float64(high) {
			return nil
		}
		return &RecipeError{setting, fmt.Sprintf("must be from %d to %d, not %g", low, high, got)}
	}
	var checks []error
	switch r.Graph {
	case Lattice:
		checks = append(checks, outside("side", 2, maxSide, float64(r.Side)))
	case Chain, Dense, Random:
		checks = append(checks, outside("spins", 2, MaxSpins, float64(r.Spins)))
	default:
		return &RecipeError{"graph", fmt.Sprintf("must be lattice, chain, random or dense, not %q", r.Graph)}
	}
	if r.Graph == Random {
		checks = append(checks, outside("edges", 0, r.Spins*(r.Spins-1)/2, float64(r.Edges)))
	}
	checks = append(checks, outside("scale", 0, maxSize, r.Scale))
	for i, d := range []Distribution{r.Couplings, r.Fields} {
		name := []string{"couplings", "fields"}[i]
		checks = append(checks,
			outside(name+".min", -maxSize, maxSize, d.Min),
			outside(name+".max", -maxSize, maxSize, d.Max),
			outside(name+".sigma", 0, maxSize, d.Sigma))
		if d.Min > d.Max {
			checks = append(checks, &RecipeError{name + ".min", fmt.Sprintf("is %g, above max %g", d.Min, d.Max)})
		}
	}
	for _, err := range checks {
		if err != nil {
			return err
		}
	}
	return nil
}

// Streams keep the random numbers of one seed's model and samples apart.
const (
	modelStream = iota + 1
	exactStream
	chainStream
)

// newRand mixes the seed first, so that neighbouring seeds are unrelated.
func newRand(seed, stream uint64) *rand.Rand { return rand.New(newSource(seed, stream)) }

func newSource(seed, stream uint64) *rand.PCG {
	mixer := rand.NewPCG(seed, stream)
	return rand.NewPCG(mixer.Uint64(), mixer.Uint64())
}

// Draw returns the model that the seed stands for.
func (r Recipe) Draw(seed uint64) (Model, error) {
	if err := r.Validate(); err != nil {
		return Model{}, err
	}
	rng := newRand(seed, modelStream)
	m := NewModel(r.N())
	for k, bonded := range r.support(m, rng) {
		if bonded {
			m.Theta[k] = noNegativeZero(r.Scale * r.Couplings.draw(rng))
		}
	}
	for i := range m.N {
		m.Fields()[i] = noNegativeZero(r.Fields.draw(rng))
	}
	return m, nil
}

func noNegativeZero(v float64) float64 {
	if v == 0 {
		return math.Abs(v)
	}
	return v
}

// support marks the pairs of m that the graph joins.
func (r Recipe) support(m Model, rng *rand.Rand) []bool {
	bonded := make([]bool, m.Pairs())
	join := func(i, j int, wraps bool) {
		if !wraps || !r.Open {
			bonded[m.Index(i, j)] = true
		}
	}
	switch r.Graph {
	case Lattice:
		for i := range m.N {
			row, col := i/r.Side, i%r.Side
			join(i, row*r.Side+(col+1)%r.Side, col == r.Side-1)
			join(i, (i+r.Side)%m.N, row == r.Side-1)
		}
	case Chain:
		for i := range m.N {
			join(i, (i+1)%m.N, i == m.N-1)
		}
	case Random:
		// Selection sampling: each pair is taken with chance needed/left.
		needed := r.Edges
		for k := range bonded {
			if rng.IntN(len(bonded)-k) < needed {
				bonded[k] = true
				needed--
			}
		}
	case Dense:
		for k := range bonded {
			bonded[k] = true
		}
	}
	return bonded
}
