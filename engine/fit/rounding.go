package fit

import "math"

// These guards keep the proximal solvers going where floating point fails them.
// In exact arithmetic none would be needed.

// lostInRounding reports that the gap between the cost and the majorizer, at the proposed point, is too small for
// floats to tell which of them is larger. That happens near the optimum.
func (s *proximal) lostInRounding(gap float64) bool { return math.Abs(gap) <= roundoff(s.y.cost) }

// gapFromGradients returns cost(z) − G(z; y) to second order, by the trapezoid
// rule. Gradients resolve it long after costs have ceased to.
func (s *proximal) gapFromGradients() float64 {
	return (s.excessBend(couplingBlock) + s.excessBend(fieldBlock)) / 2
}

// stalled reports that backtracking has found no step short enough to tell from
// rounding. The solver then stays at y, where the majorizer holds exactly.
func (s *proximal) stalled() bool { return max(s.l[couplingBlock], s.l[fieldBlock]) > 1e200 }
