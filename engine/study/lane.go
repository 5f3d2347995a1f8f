package study

import (
	"cmp"
	"context"
	"iter"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Lane is one of the ways of fitting that a study compares.
type Lane struct {
	Name   string
	Method fit.Method
	// Ridge turns each of the plan's penalties into a ridge.
	Ridge bool
	// Budget is as in Plan.
	Budget fit.Solver
}

// AllLanes returns the plan's Lanes, or else one for each of its Methods.
func (p Plan) AllLanes() []Lane {
	if len(p.Lanes) > 0 {
		return p.Lanes
	}
	lanes := make([]Lane, len(p.Methods))
	for k, method := range p.Methods {
		lanes[k] = Lane{Name: method.Traits().Title, Method: method, Budget: p.Budget}
	}
	return lanes
}

// Steps returns the paper's number of steps for a method: 200 for PL, and MPF's 50 for any other.
func Steps(method fit.Method) int {
	if method == fit.PL {
		return 200
	}
	return 50
}

// Options returns how the lane fits under one of the plan's penalties.
func (l Lane) Options(penalty fit.Penalty) fit.Options {
	penalty.Ridge = penalty.Ridge || l.Ridge
	o := fit.Options{Penalty: penalty, Threads: 1}
	if l.Budget != "" {
		o.Solver, o.Iterations = l.Budget, Steps(l.Method)
	}
	return o
}

// validate tries the method on one sample of so many spins, which tells at once
// whether they are too many for it.
func (l Lane) validate(spins int) error {
	sample := ising.NewSamples(spins)
	sample.Append(make([]uint64, sample.Words()), 1)
	_, err := fit.NewProblem(sample, l.Method)
	return cmp.Or(err, cmp.Or(l.Budget, fit.Fast).Validate())
}

// fits yields the result under each penalty.
func (l Lane) fits(ctx context.Context, problem *fit.Problem, penalties []fit.Penalty) iter.Seq2[fit.Result, error] {
	if l.Budget == "" {
		own := make([]fit.Penalty, len(penalties))
		for k, penalty := range penalties {
			own[k] = l.Options(penalty).Penalty
		}
		return problem.Path(ctx, own, l.Options(fit.Penalty{}))
	}
	return func(yield func(fit.Result, error) bool) {
		for _, penalty := range penalties {
			if !yield(problem.Solve(ctx, l.Options(penalty))) {
				return
			}
		}
	}
}
