package fit

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit/internal/partition"
	"isinglass/engine/ising"
)

var likelihoodMethod = description{
	name: Likelihood, pairCount: 1,
	Traits: Traits{
		Title: "Likelihood", About: "the exact likelihood, which sums over every state: for few spins only",
		Steps: true, Ridge: true, Refines: true,
	},
	prepare: func(p *Problem) error {
		if n := p.spins(); n > partition.MaxSpins {
			return fmt.Errorf("the exact likelihood sums over all 2^%d states at every step, and is limited to %d spins; "+
				"pl and mpf exist to avoid that sum, and a refined fit estimates it by sampling",
				n, partition.MaxSpins)
		}
		p.cost = &likelihood{observed: p.moments()}
		return nil
	},
}

// likelihood is the negative log likelihood a sample (Ohzeki 2015, eq. 2):
//
//	cost = log Z − θ·(the data's moments)
//	∇cost = the model's moments − the data's
type likelihood struct {
	observed ising.Model
	// latest spares a profile the sum over states, at the point where a solver stands.
	latest atomic.Pointer[modelMoments]
}

type modelMoments struct{ theta, moments []float64 }

func (c *likelihood) newEvaluator(threads int) evaluator {
	return likelihoodEvaluator{c, partition.NewTrace(c.observed.N, threads)}
}

// profile needs only the moment μ of the parameter's statistic. That statistic is
// ±1, so an offset t multiplies Z by (1 + μ)/2·exp(t) + (1 − μ)/2·exp(−t).
func (c *likelihood) profile(m ising.Model, i, j int, offsets []float64) []float64 {
	moment := max(-1, min(1, c.moment(m, min(i, j), max(i, j))))
	observed := c.observed.Theta[m.Index(i, j)]
	changes := make([]float64, len(offsets))
	for k, t := range offsets {
		logRatio := floats.LogSumExp([]float64{math.Log((1+moment)/2) + t, math.Log((1-moment)/2) - t})
		changes[k] = logRatio - t*observed
	}
	return changes
}

func (c *likelihood) moment(m ising.Model, i, j int) float64 {
	if latest := c.latest.Load(); latest != nil && slices.Equal(latest.theta, m.Theta) {
		return latest.moments[m.Index(i, j)]
	}
	moment, _ := partition.Moments(m) // there are few enough spins
	return moment(i, j)
}

type likelihoodEvaluator struct {
	*likelihood
	trace *partition.Trace
}

func (e likelihoodEvaluator) Cost(m ising.Model) float64 {
	logZ, _ := partition.LogZ(m) // there are few enough spins
	return logZ - floats.Dot(m.Theta, e.observed.Theta)
}

func (e likelihoodEvaluator) Gradient(m ising.Model, gradient []float64) float64 {
	moments := make([]float64, len(gradient))
	logZ := e.trace.Moments(m, moments)
	e.latest.Store(&modelMoments{slices.Clone(m.Theta), moments})
	floats.SubTo(gradient, moments, e.observed.Theta)
	return logZ - floats.Dot(m.Theta, e.observed.Theta)
}

// confine saves nothing here: the trace gives every moment at once.
func (e likelihoodEvaluator) confine(bool) {}

func (e likelihoodEvaluator) fastSolver(start point, tolerance float64) stepper {
	return newDenseNewton(e.Gradient, e.trace.Covariance, start, tolerance)
}
