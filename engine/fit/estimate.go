package fit

import (
	"cmp"
	"context"

	"isinglass/engine/ising"
)

// Procedure is every step from samples to a network. The zero value is an
// unpenalised fit; most users want
//
//	Procedure{Auto: true, Selection: Selection{Refine: true}}
type Procedure struct {
	// Auto has the data choose λ, in place of Options.Penalty.
	Auto bool
	// Selection says how λ is chosen. Its Refine and Threshold hold for a given
	// λ too. Its Threads and Progress default to those of Options.
	Selection Selection
	Options   Options
}

// Estimate is the outcome of a Procedure.
type Estimate struct {
	Result
	// Probability holds, in place of each J, the posterior probability that the
	// pair is coupled. It has no spins unless the fit was refined.
	Probability ising.Model
}

// Estimate carries out a whole procedure: it chooses λ if asked, and then fits
// or refines. Refining at a given λ is Refine. With Auto it may also add edges,
// and the result's λ is only that of the sparse fit from which it started.
func (p *Problem) Estimate(ctx context.Context, how Procedure) (Estimate, error) {
	s, o := how.Selection, how.Options
	if err := cmp.Or(s.validate(), o.Validate()); err != nil {
		return Estimate{}, err
	}
	if s.Penalty == nil {
		s.Penalty = L1
	}
	if s.Threads == 0 {
		s.Threads = o.Threads
	}
	if s.Progress == nil {
		s.Progress = o.Progress
	}
	switch {
	case s.Refine && how.Auto:
		return p.learn(ctx, o, s)
	case s.Refine:
		estimate, _, err := p.prune(ctx, o, s.Threshold)
		return estimate, err
	case how.Auto:
		result, err := p.chooseAndSolve(ctx, o, s)
		return Estimate{Result: result}, err
	}
	result, err := p.Solve(ctx, o)
	return Estimate{Result: result}, err
}

// chooseAndSolve is the plain fit at the chosen λ. That λ was chosen without the
// uninformative spins, so it is not left to give them edges.
func (p *Problem) chooseAndSolve(ctx context.Context, o Options, s Selection) (Result, error) {
	lambda, fitted, err := p.choose(ctx, s)
	if err != nil {
		return Result{}, err
	}
	o.Penalty = s.Penalty(lambda)
	if o.Start.N == 0 && o.withDefaults().Solver == Fast {
		o.Start = fitted // the other solvers are there to be watched from zero
	}
	r, err := p.Start(o)
	if err != nil {
		return Result{}, err
	}
	if p.method.Steps && !o.Penalty.Ridge && !o.Penalty.Standardize && len(p.informative()) < p.spins() {
		r.setTerms(p.informativeTerms(o.Penalty))
	}
	if err := r.finish(ctx); err != nil {
		return Result{}, err
	}
	return r.Result(), nil
}
