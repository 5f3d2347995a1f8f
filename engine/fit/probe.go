package fit

import (
	"math"

	"isinglass/engine/ising"
)

// Majorizer is a probe for views, which no solver reads. It is the next step
// of a teaching solver, seen along one parameter θ with all others held at the
// point y where the majorizer touches the cost.
type Majorizer struct {
	// From is θ at y, and Gradient the cost's slope there.
	From, Gradient float64
	// L is the curvature that the step accepts for θ's block, after any backtracking.
	// Lambda is the penalty on θ, which Standardize scales.
	L, Lambda float64
	// To is where θ lands.
	To float64
	// LJ and LH are the two blocks' curvatures before the step, which it tries first.
	LJ, LH float64
	// BacktracksJ and BacktracksH count how often each has been doubled.
	BacktracksJ, BacktracksH int
	// Restarts counts how often momentum has been dropped.
	Restarts int
}

// Majorizer describes the next step for J_ij, or for h_i if j == i, and returns
// y, which is valid until the next Step. Fast has no such step; for it, this is
// the step that ISTA would try from its estimate, with L the cost's curvature
// along θ, and LJ and LH are zero. For a spin that does not exist, θ's figures are NaN.
func (r *Run) Majorizer(i, j int) (Majorizer, ising.Model) {
	if !r.problem.hasSpins(i, j) {
		nan := math.NaN()
		return Majorizer{From: nan, Gradient: nan, L: nan, Lambda: nan, To: nan}, r.Estimate()
	}
	r.solver.complete()
	y := r.solver.estimate()
	k := y.Index(i, j)
	block, lambda := couplingBlock, r.options.Penalty.J
	if i == j {
		block, lambda = fieldBlock, r.options.Penalty.H
	} else if term := r.terms.at(k); r.options.Penalty.Standardize && !math.IsInf(term.l1, 1) {
		lambda = term.l1 + term.l2
	}
	var m Majorizer
	if s, ok := r.solver.(*proximal); ok {
		y = s.y
		m = Majorizer{
			L: r.acceptedCurvatures(s)[block], LJ: s.l[couplingBlock], LH: s.l[fieldBlock],
			BacktracksJ: s.backtracks[couplingBlock], BacktracksH: s.backtracks[fieldBlock], Restarts: s.restarts,
		}
	} else {
		const reach, flattest = 0.25, 1e-6
		rises := r.problem.Profile(y.Model, i, j, []float64{-reach, reach})
		m.L = max(flattest, 2*max(rises[0]+reach*y.gradient[k], rises[1]-reach*y.gradient[k])/(reach*reach))
	}
	m.From, m.Gradient, m.Lambda = y.Theta[k], y.gradient[k], lambda
	m.To = r.terms.at(k).prox(m.From-m.Gradient/m.L, m.L)
	return m, y.Model
}

// lookahead is the result of trying the next step on a copy of the solver.
type lookahead struct {
	// eval is apart from the run's, whose state the try would change.
	eval evaluator
	// l holds the curvatures that the step accepts. It is zero once the solver has moved on.
	l [2]float64
}

// acceptedCurvatures returns each block's L once the next step has backtracked.
func (r *Run) acceptedCurvatures(s *proximal) [2]float64 {
	if r.next.l != [2]float64{} {
		return r.next.l
	}
	if r.next.eval == nil {
		r.next.eval = r.problem.cost.newEvaluator(r.options.Threads)
	}
	trial := *s
	trial.cost, trial.z = r.next.eval.Gradient, newPoint(s.z.Clone())
	trial.proposeUntilMajorized()
	r.next.l = trial.l
	return trial.l
}
