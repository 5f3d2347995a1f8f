package fit

import (
	"slices"
	"testing"
)

func TestFastLeavesAWarmStartForAnyPenalty(t *testing.T) {
	_, s := instance(t, latticeOfSide(3), 200, 1)
	p := newProblem(t, s, PL)
	start := solve(t, p, Options{Penalty: L1(0.01)}).Model
	for _, lambda := range []float64{1e3, 1e200, 1e300} {
		result := solve(t, p, Options{Penalty: L1(lambda), Start: start})
		if !result.Converged || slices.ContainsFunc(result.Model.Theta, func(v float64) bool { return v != 0 }) {
			t.Errorf("λ %v: KKT %v at %v", lambda, result.KKT, result.Model.Theta)
		}
	}
}
