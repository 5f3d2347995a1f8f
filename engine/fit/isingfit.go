package fit

import (
	"context"
	"math"
	"sync"
	"sync/atomic"

	"isinglass/engine/fit/internal/logistic"
	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

var isingFitMethod = description{
	name:   IsingFit,
	Traits: Traits{Title: "IsingFit", About: "R's IsingFit: an L1 logistic regression a spin, each with its own λ", OwnLambda: true},
	prepare: func(p *Problem) error {
		p.cost = p.pl().cost
		var known atomic.Pointer[ising.Model] // it is the same at every λ
		p.answer = func(ctx context.Context, _ float64, o Options) (ising.Model, error) {
			if m := known.Load(); m != nil {
				return *m, nil
			}
			m, err := isingFit(ctx, p.samples, p.effective, o)
			if err == nil {
				known.Store(&m)
			}
			return m, err
		}
		return nil
	},
}

// isingFit is the method of van Borkulo et al. (2014), with the defaults of R's
// IsingFit: regress each 0/1 variable on the others along glmnet's path, take the
// λ of least EBIC, and keep an edge where both of its ends have it.
func isingFit(ctx context.Context, samples *ising.Samples, effective float64, o Options) (ising.Model, error) {
	const gamma = 0.25
	design := logistic.NewDesign(samples, effective)
	m := ising.NewModel(samples.Spins())
	fits := make([]logistic.Fit, m.N)
	var oneAtATime sync.Mutex
	progress := Progress{Planned: m.N, BySpin: true}
	report := func(finished int) {
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		if progress.Iterations += finished; o.Progress != nil {
			o.Progress(progress)
		}
	}
	report(0)
	threadpool.New(o.Threads).Each(m.N, func(_, i int) {
		fits[i] = design.BestOnPath(ctx, i, gamma)
		report(1)
	})
	if err := ctx.Err(); err != nil {
		return ising.Model{}, err
	}
	// From 0/1 to ±1: J = w/4 and h = τ/2 + Σ_j J_ij, for weights w and thresholds τ.
	const rounding = 1e-10
	for i, own := range fits {
		m.Fields()[i] += own.Intercept / 2
		for j, other := range fits[:i] {
			if min(math.Abs(own.Slopes[j]), math.Abs(other.Slopes[i])) < rounding {
				continue
			}
			coupling := (own.Slopes[j] + other.Slopes[i]) / 2 / 4
			m.Theta[m.Index(i, j)] = coupling
			m.Fields()[i] += coupling
			m.Fields()[j] += coupling
		}
	}
	return m, nil
}
