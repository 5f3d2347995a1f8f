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
	// L is the majorizer's curvature for θ's block, and Lambda the penalty on θ, which Standardize scales.
	L, Lambda float64
	// To is where θ lands, unless the step has to backtrack.
	To float64
	// LJ and LH are the two blocks' curvatures.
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
			L: s.l[block], LJ: s.l[couplingBlock], LH: s.l[fieldBlock],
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
