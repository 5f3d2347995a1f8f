// Package boltzmann maximises the likelihood of a given graph by Boltzmann learning:
// the model's moments, which the gradient needs, are estimated from Markov chains.
//
// With φ for the edges' products x_i·x_j and the spins, and P for the prior's precision
// over the number of samples, each step is a damped Newton step:
//
//	θ += rate·[(Cov_data φ + Cov_model φ)/2 + P]⁻¹·(⟨φ⟩_data − ⟨φ⟩_model − P·θ)
//
// The chains persist from step to step. The result is the mean of θ over the last half.
package boltzmann

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

// Steps is how many steps every fit takes.
const Steps = 120

const (
	chainCount = 2000
	rate       = 0.2
	// longestMove bounds a step, for a start whose chains are nothing like the data.
	longestMove = 0.3
)

// Options says what to fit.
type Options struct {
	// Start gives the graph and the first values.
	Start ising.Model
	// Moments holds the data's ⟨x_i x_j⟩ in place of J, and ⟨x_i⟩ in place of h.
	Moments ising.Model
	// CouplingPrecision and FieldPrecision are the entries of P.
	CouplingPrecision, FieldPrecision float64
	Seed                              uint64
	Threads                           int
	// Progress is called after every step, with the largest entry of the gradient.
	Progress func(step int, gap float64)
}

// Fit returns the model, and the largest entry of the mean gradient over the steps that
// it averages. The result depends on the seed, but not on the threads.
func Fit(ctx context.Context, samples *ising.Samples, o Options) (m ising.Model, gap float64, err error) {
	m = o.Start.Clone()
	features := featuresOf(m)
	size := len(features)
	theta, observed, precision := make([]float64, size), make([]float64, size), make([]float64, size)
	for k, f := range features {
		theta[k], observed[k], precision[k] = m.Theta[f.index], o.Moments.Theta[f.index], o.CouplingPrecision
		if f.i == f.j {
			precision[k] = o.FieldPrecision
		}
	}
	workers := threadpool.New(o.Threads)
	chains := newChains(samples, o.Seed)
	ofData := chains.statistics(features)

	// A covariance of many statistics from few chains has eigenvalues that are far too
	// small, along which the steps would be unstable. So it is shrunk towards its diagonal.
	shrinkage := min(0.5, float64(size)/(4*chainCount))
	var newton cholesky
	step, meanTheta, meanGradient := make([]float64, size), make([]float64, size), make([]float64, size)
	for done := range Steps {
		if err := chains.advance(ctx, workers, m); err != nil {
			return ising.Model{}, 0, err
		}
		ofModel := chains.statistics(features)
		if renews(done, size) {
			err := newton.factor(ctx, workers, size, func(a, b int) float64 {
				entry := (ofData.covariance(a, b) + ofModel.covariance(a, b)) / 2
				if a == b {
					// A statistic that varies in none of the chains still has about this variance.
					return entry + precision[a] + 1.0/chainCount
				}
				return entry * (1 - shrinkage)
			})
			if err != nil {
				return ising.Model{}, 0, err
			}
		}
		for k := range step {
			step[k] = observed[k] - ofModel.means[k] - precision[k]*theta[k]
		}
		o.Progress(done+1, floats.Norm(step, math.Inf(1)))
		if done >= Steps/2 {
			floats.AddScaled(meanTheta, 2.0/Steps, theta)
			floats.AddScaled(meanGradient, 2.0/Steps, step)
		}
		newton.solve(step)
		floats.AddScaled(theta, min(rate, longestMove/floats.Norm(step, math.Inf(1))), step)
		features.put(theta, m)
	}
	features.put(meanTheta, m)
	return m, floats.Norm(meanGradient, math.Inf(1)), nil
}

// renews reports whether the Newton matrix is made anew at a step. A large one costs
// more than the sampling does, so it is kept for longer.
func renews(step, size int) bool {
	const large = 1500
	if size > large {
		return step == 0 || step == 10 || step == 40
	}
	return step%10 == 0
}

// feature is the statistic x_i·x_j, or x_i if j == i, and its place in a model's Theta.
type feature struct{ i, j, index int }

type features []feature

func featuresOf(m ising.Model) (all features) {
	for _, e := range m.Edges() {
		all = append(all, feature{e.I, e.J, m.Index(e.I, e.J)})
	}
	for i := range m.N {
		all = append(all, feature{i, i, m.Index(i, i)})
	}
	return all
}

func (all features) put(theta []float64, m ising.Model) {
	for k, f := range all {
		m.Theta[f.index] = theta[k]
	}
}
