// Package fit learns sparse Ising models from samples by minimising
//
//	cost(J, h) + λ_J Σ_{i<j} |J_ij| + λ_h Σ_i |h_i|
//
// where the cost is pseudo-likelihood or minimum probability flow. A Problem
// holds the data; Solve, Path and Select fit it, and Start fits it one step at
// a time. Results do not depend on the number of threads.
package fit

import (
	"errors"
	"fmt"
	"sync"

	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
)

// Method names a cost: a mean over samples of a sum over spins of a term in the
// margin m_i = x_i (h_i + Σ_j J_ij x_j).
type Method string

// The costs and their terms.
const (
	PL        Method = "pl"         // log(1 + exp(−2m))
	MPF       Method = "mpf"        // exp(−m)
	StrictMPF Method = "mpf-strict" // exp(−m), left out where the flipped sample is in the data
)

var losses = map[Method]kernel.Loss{PL: kernel.Logistic, MPF: kernel.Flow, StrictMPF: kernel.StrictFlow}

// Methods lists every Method.
func Methods() []Method { return []Method{PL, MPF, StrictMPF} }

// Validate reports a method that does not exist.
func (m Method) Validate() error {
	if _, ok := losses[m]; !ok {
		return fmt.Errorf("method must be pl, mpf or mpf-strict, not %q", m)
	}
	return nil
}

// ErrNoFlow is returned for StrictMPF on data that leaves it no terms.
var ErrNoFlow = errors.New("mpf-strict has nothing to learn from: every one-spin flip of a sample is itself in the data; use mpf or pl")

// Problem is a cost on a set of samples. It is safe for concurrent use.
type Problem struct {
	method  Method
	samples *ising.Samples
	data    *kernel.Data
	// likelihood is PL on the same samples, by which every method is judged.
	likelihood func() *Problem
	moments    func() ising.Model
}

// NewProblem prepares the samples, which must not change afterwards.
func NewProblem(samples *ising.Samples, method Method) (*Problem, error) {
	if err := method.Validate(); err != nil {
		return nil, err
	}
	if samples.Total() == 0 {
		return nil, errors.New("there are no samples to fit")
	}
	p := newProblemOf(samples, method)
	if p.Kept() == 0 {
		return nil, ErrNoFlow
	}
	return p, nil
}

func newProblemOf(samples *ising.Samples, method Method) *Problem {
	p := &Problem{method: method, samples: samples, data: kernel.NewData(samples, losses[method])}
	p.likelihood = sync.OnceValue(func() *Problem {
		if method == PL {
			return p
		}
		return newProblemOf(samples, PL)
	})
	p.moments = sync.OnceValue(func() ising.Model { return momentsOf(p.likelihood()) })
	return p
}

// Kept returns the share of the terms that count: 1 except for StrictMPF.
func (p *Problem) Kept() float64 { return p.data.Kept() }

// Cost returns the cost at m.
func (p *Problem) Cost(m ising.Model) float64 { return p.data.NewEvaluator(1).Cost(m) }

// Gradient returns the cost at m and its gradient, in the shape of a model.
func (p *Problem) Gradient(m ising.Model) (float64, ising.Model) {
	gradient := ising.NewModel(m.N)
	return p.data.NewEvaluator(1).Gradient(m, gradient.Theta), gradient
}

// Profile returns how the cost changes when each offset is added to J_ij of m,
// or to h_i if j == i.
func (p *Problem) Profile(m ising.Model, i, j int, offsets []float64) []float64 {
	return p.data.Profile(m, i, j, offsets)
}

func (p *Problem) spins() int { return p.samples.Spins() }

// point is a model with its cost and gradient.
type point struct {
	ising.Model
	cost     float64
	gradient []float64
}

func newPoint(m ising.Model) point { return point{Model: m, gradient: make([]float64, len(m.Theta))} }

// evaluate reports whether the cost and gradient are far from overflowing.
func (p *point) evaluate(e *kernel.Evaluator) bool {
	p.cost = e.Gradient(p.Model, p.gradient)
	return usable(p.cost)
}

func usable(cost float64) bool { return cost < 1e100 }

func (p *point) copyFrom(other point) {
	copy(p.Theta, other.Theta)
	copy(p.gradient, other.gradient)
	p.cost = other.cost
}

// roundoff is how far two evaluations of one cost may differ.
func roundoff(cost float64) float64 { return 4e-15 * (1 + cost) }
