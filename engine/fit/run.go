package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// stepper is a solver and its state.
type stepper interface {
	setTerms(penaltyTerms)
	step()
	// residual is the KKT residual. Until complete is called it may leave out
	// parameters, but only while it is above the tolerance.
	residual() float64
	// complete makes the residual and the estimate's gradient cover every parameter.
	complete()
	estimate() point
	// patience is how many steps in a row may bring no progress, after so many in all.
	patience(steps int) int
}

// Run is a fit in progress: call Step until Done, and read the state between
// steps. One goroutine uses it at a time.
type Run struct {
	problem *Problem
	options Options
	eval    evaluator
	solver  stepper
	terms   penaltyTerms
	// next is only for Majorizer.
	next lookahead

	steps int // at the current penalty
	kkt   float64
	// The least residual and objective so far, and the steps since either fell.
	leastKKT, leastObjective float64
	stagnant                 int
}

// Result is the state of a fit.
type Result struct {
	Model           ising.Model
	Penalty         Penalty
	Cost, Objective float64
	// KKT is the largest violation of the conditions for an optimum.
	KKT        float64
	Iterations int
	Converged  bool
}

// Start returns a run that has not yet taken a step.
func (p *Problem) Start(o Options) (*Run, error) { return p.start(o, false) }

// start is Start. If confined is set, only the starting model's edges will move, as in
// a refit, so the gradient of other pairs is not computed.
func (p *Problem) start(o Options, confined bool) (*Run, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	o = o.withDefaults()
	start := newPoint(ising.NewModel(p.spins()))
	if o.Start.N != 0 || len(o.Start.Theta) != 0 {
		if err := checkModel(o.Start, start.N); err != nil {
			return nil, fmt.Errorf("the starting model: %w", err)
		}
	}
	copy(start.Theta, o.Start.Theta)
	r := &Run{problem: p, options: o, eval: p.cost.newEvaluator(o.Threads)}
	r.eval.confine(confined)
	start.evaluate(r.eval.Gradient)
	if start.overflows() {
		return nil, errors.New("the cost overflows at the starting model; start from zero instead")
	}
	r.begin(start)
	if err := r.Continue(o); err != nil {
		return nil, err
	}
	return r, nil
}

// begin makes a fresh solver at the point that r.eval last evaluated.
func (r *Run) begin(start point) {
	switch {
	case !r.problem.method.Steps:
		r.solver = &direct{problem: r.problem, options: r.options, cost: r.eval.Gradient, ctx: context.Background(), z: start}
	case r.options.Solver == Fast:
		r.solver = r.eval.fastSolver(start, r.options.Tolerance)
	default:
		r.solver = newProximal(r.options.Solver, r.eval.Gradient, start)
	}
}

// SetPenalty continues from the current estimate under another penalty, and
// counts steps from zero again.
func (r *Run) SetPenalty(p Penalty) error { return r.Continue(Options{Penalty: p}) }

// Continue carries on from the current estimate to the optimum that Start would
// reach with these options. The run keeps its solver, its limits and its threads.
func (r *Run) Continue(o Options) error {
	p, problem := o.Penalty, r.problem
	if err := p.Validate(); err != nil {
		return err
	}
	switch method := problem.method; {
	case p.Ridge && !method.Ridge:
		return fmt.Errorf("%s minimises no cost, so it has no ridge form; use the L1 penalty", method.name)
	case method.OwnLambda:
		p = Penalty{}
	case !method.Steps:
		p.Standardize = false
	}
	r.options.Penalty = p
	if o.informativeOnly && problem.method.Steps && !p.Ridge && !p.Standardize && len(problem.informative()) < problem.spins() {
		r.setTerms(problem.informativeTerms(p))
	} else {
		r.setTerms(problem.termsOf(p))
	}
	return nil
}

// dropHeld zeroes the couplings whose penalty is infinite, and restarts the solver there.
func (r *Run) dropHeld(terms penaltyTerms) {
	start, moved := r.solver.estimate(), false
	for k, coupling := range start.Couplings() {
		if coupling != 0 && math.IsInf(terms.at(k).l1, 1) {
			start.Theta[k], moved = 0, true
		}
	}
	if !moved {
		return
	}
	// Removing one of two large couplings that cancel can overflow MPF.
	start.evaluate(r.eval.Gradient)
	for start.overflows() {
		floats.Scale(0.5, start.Theta)
		start.evaluate(r.eval.Gradient)
	}
	r.begin(start)
}

func (r *Run) setTerms(c penaltyTerms) {
	r.dropHeld(c)
	r.terms = c
	r.solver.setTerms(c)
	r.steps, r.stagnant = 0, 0
	r.next.l = [2]float64{}
	r.kkt = r.solver.residual()
	r.leastKKT, r.leastObjective = r.kkt, r.Objective()
}

// Step takes one step, even after Done.
func (r *Run) Step() {
	r.solver.step()
	if fast, ok := r.solver.(*newton); ok && fast.outgrown {
		r.solver = newProximal(RestartFISTA, r.eval.Gradient, fast.estimate())
		r.solver.setTerms(r.terms)
		r.solver.step()
	}
	r.next.l = [2]float64{}
	r.steps++
	r.stagnant++
	r.kkt = r.solver.residual()
	if r.kkt < r.leastKKT {
		r.leastKKT, r.stagnant = r.kkt, 0
	} else if objective := r.Objective(); objective < r.leastObjective-roundoff(objective) {
		r.leastObjective, r.stagnant = objective, 0
	}
}

// Done reports that the run has converged, has used its iterations, or has
// stopped improving because the tolerance is below what rounding allows.
func (r *Run) Done() bool {
	return r.kkt <= r.options.Tolerance || r.steps >= r.options.Iterations || r.stagnant > r.solver.patience(r.steps)
}

// Estimate returns the current model. It is valid until the next Step, and the
// caller must not change it.
func (r *Run) Estimate() ising.Model { return r.solver.estimate().Model }

// Cost returns the cost of the current estimate.
func (r *Run) Cost() float64 { return r.solver.estimate().cost }

// Objective returns the cost plus the penalty.
func (r *Run) Objective() float64 { return r.Cost() + r.terms.value(r.Estimate().Theta) }

// Gradient returns a copy of the cost's gradient at the current estimate.
func (r *Run) Gradient() ising.Model {
	r.solver.complete()
	return ising.Model{N: r.problem.spins(), Theta: slices.Clone(r.solver.estimate().gradient)}
}

// Result returns a copy of the current state.
func (r *Run) Result() Result {
	r.solver.complete()
	kkt := r.solver.residual()
	return Result{
		Model: r.Estimate().Clone(), Penalty: r.options.Penalty, Cost: r.Cost(), Objective: r.Objective(),
		KKT: kkt, Iterations: r.steps, Converged: kkt <= r.options.Tolerance,
	}
}

// finish steps until the run is done.
func (r *Run) finish(ctx context.Context) error {
	if s, ok := r.solver.(*direct); ok {
		s.ctx = ctx // its one step may be long
	}
	for ctx.Err() == nil && !r.Done() {
		r.Step()
		if r.options.Progress != nil {
			r.options.Progress(Progress{Lambda: r.options.Penalty.J, Iterations: r.steps, KKT: r.kkt})
		}
	}
	return ctx.Err()
}

// Solve fits the problem. A fit that stops short is no error: see Result.Converged.
func (p *Problem) Solve(ctx context.Context, o Options) (Result, error) {
	r, err := p.Start(o)
	if err == nil {
		err = r.finish(ctx)
	}
	if err != nil {
		return Result{}, err
	}
	return r.Result(), nil
}
