package fit

import (
	"cmp"
	"context"
	"errors"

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
	s, err := how.selection()
	how.Options.seed = s.Seed
	switch {
	case err != nil:
		return Estimate{}, err
	case s.Refine && how.Auto:
		return p.learn(ctx, how.Options, s)
	case s.Refine:
		estimate, _, err := p.prune(ctx, how.Options, s.Threshold)
		return estimate, err
	}
	// The explorer steps through this fit itself, so nothing may change the result after it.
	o, err := p.Choose(ctx, how)
	if err != nil {
		return Estimate{}, err
	}
	result, err := p.Solve(ctx, o)
	return Estimate{Result: result}, err
}

// Choose carries out a procedure up to its last fit, and returns that fit's options.
// Estimate passes them to Solve; pass them to Start to watch the same fit step by
// step. A procedure that refines is no single fit, and Choose refuses it.
//
// Without Auto the options are how.Options. With Auto they hold the chosen λ. Spins
// that are too rare to take part in that choice also get no edges from it, so on such
// data the fit can have fewer edges than one that is given the same λ.
func (p *Problem) Choose(ctx context.Context, how Procedure) (Options, error) {
	s, err := how.selection()
	o := how.Options
	switch {
	case err != nil:
		return Options{}, err
	case s.Refine:
		return Options{}, errors.New("refining takes many fits, so it cannot be stepped through; call Estimate")
	case !how.Auto:
		return o, nil
	}
	lambda, fitted, err := p.choose(ctx, s)
	if err != nil {
		return Options{}, err
	}
	o.Penalty, o.informativeOnly = s.Penalty(lambda), true
	if o.Start.N == 0 && o.withDefaults().Solver == Fast {
		o.Start = fitted // the teaching solvers always start from zero
	}
	return o, nil
}

// selection checks the procedure, and returns its Selection with the defaults filled in.
func (how Procedure) selection() (Selection, error) {
	s := how.Selection
	err := cmp.Or(s.validate(), how.Options.Validate())
	if s.Penalty == nil {
		s.Penalty = L1
	}
	if s.Threads == 0 {
		s.Threads = how.Options.Threads
	}
	if s.Progress == nil {
		s.Progress = how.Options.Progress
	}
	return s, err
}
