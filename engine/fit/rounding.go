package fit

import "math"

// These guards keep the proximal solvers going where floating point fails them.
// In exact arithmetic none would be needed.

// lostInRounding reports that cost(z) and G(z; y) differ by too little to tell
// which is larger, as happens near the optimum.
func (s *proximal) lostInRounding(gap float64) bool { return math.Abs(gap) <= roundoff(s.y.cost) }

// gapFromGradients returns cost(z) − G(z; y) to second order, by the trapezoid
// rule. Gradients resolve it long after costs have ceased to.
func (s *proximal) gapFromGradients() float64 {
	return (s.excessBend(couplingBlock) + s.excessBend(fieldBlock)) / 2
}

// stalled reports that backtracking has found no step short enough to tell from
// rounding. The solver then stays at y, where the majorizer holds exactly.
func (s *proximal) stalled() bool { return max(s.l[couplingBlock], s.l[fieldBlock]) > 1e200 }
