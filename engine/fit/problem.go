// Package fit learns sparse Ising models from samples. Most programs need only [Learn]:
//
//	network, err := fit.Learn(ctx, samples)
//
// For another method, λ or criterion, make a [Problem] and pass a [Procedure] to
// [Problem.Estimate]. Learn, the commands and the explorer all run that procedure.
// It is built on fits that minimise
//
//	cost(J, h) + λ_J Σ_{i<j} |J_ij| + λ_h Σ_i |h_i|
//
// where the cost is that of a [Method], such as pseudo-likelihood or minimum
// probability flow. [Problem.Solve] makes one such fit, [Problem.Path] a range of
// them, and [Problem.Start] one a step at a time. Results do not depend on the
// number of threads.
//
// To learn how it works, read example_paper_test.go, which is the whole method on one page.
package fit

import (
	"context"
	"math"
	"slices"
	"sync"

	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
)

// Problem is a method on a set of samples. It is safe for concurrent use.
type Problem struct {
	method  description
	samples *ising.Samples

	cost cost
	// data is set if the method minimises a sum over spins.
	data *kernel.Data
	// answer is set if the method has no steps, and gives its estimate at a λ.
	answer func(ctx context.Context, lambda float64, threads int) (ising.Model, error)

	// pl is PL on the same samples, by which every method is judged.
	pl      func() *Problem
	moments func() ising.Model
}

// NewProblem prepares the samples, which must not change afterwards. If the
// method cannot run on them, it says why at once.
func NewProblem(samples *ising.Samples, method Method) (*Problem, error) {
	described, err := method.describe()
	if err != nil {
		return nil, err
	}
	if err := checkSamples(samples); err != nil {
		return nil, err
	}
	p := unprepared(samples, described)
	if err := described.prepare(p); err != nil {
		return nil, err
	}
	return p, nil
}

// newPL returns PL on samples that are not empty.
func newPL(samples *ising.Samples) *Problem {
	p := unprepared(samples, plMethod)
	_ = plMethod.prepare(p) // PL keeps every term, so it refuses nothing
	return p
}

func unprepared(samples *ising.Samples, method description) *Problem {
	p := &Problem{method: method, samples: samples}
	p.pl = sync.OnceValue(func() *Problem {
		if method.name == PL {
			return p
		}
		return newPL(samples)
	})
	p.moments = sync.OnceValue(func() ising.Model { return momentsOf(samples) })
	return p
}

// graphFinder returns the problem by which graphs are proposed and scored. That
// takes many refits and a cost that is a sum over spins, so other methods use PL.
func (p *Problem) graphFinder() *Problem {
	if p.data == nil {
		return p.pl()
	}
	return p
}

// Kept returns the share of the terms that count: 1 except for StrictMPF.
func (p *Problem) Kept() float64 {
	if p.data == nil {
		return 1
	}
	return p.data.Kept()
}

// Cost returns the cost at m, or NaN if m is no valid model of the samples' spins.
func (p *Problem) Cost(m ising.Model) float64 {
	if checkModel(m, p.spins()) != nil {
		return math.NaN()
	}
	return p.cost.newEvaluator(1).Cost(m)
}

// Gradient returns the cost at m and its gradient, in the shape of a model.
// Both are NaN if m is no valid model of the samples' spins.
func (p *Problem) Gradient(m ising.Model) (float64, ising.Model) {
	gradient := ising.NewModel(p.spins())
	if checkModel(m, p.spins()) != nil {
		gradient.Theta = nans(len(gradient.Theta))
		return math.NaN(), gradient
	}
	return p.cost.newEvaluator(1).Gradient(m, gradient.Theta), gradient
}

// Profile returns how the cost changes when each offset is added to J_ij of m,
// or to h_i if j == i. The changes are NaN if m is no valid model of the
// samples' spins, or if i or j is not one of them.
func (p *Problem) Profile(m ising.Model, i, j int, offsets []float64) []float64 {
	if checkModel(m, p.spins()) != nil || !p.hasSpins(i, j) {
		return nans(len(offsets))
	}
	return p.cost.profile(m, i, j, offsets)
}

func nans(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }

func (p *Problem) spins() int { return p.samples.Spins() }
