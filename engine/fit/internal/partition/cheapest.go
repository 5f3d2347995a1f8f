package partition

import (
	"context"

	"isinglass/engine/internal/elimination"
	"isinglass/engine/ising"
)

// entriesLikeProduct returns how many entries of elimination's tables take as
// long as one product of the trace; or all that are affordable, past its limit.
func entriesLikeProduct(n int) int {
	if n > MaxSpins {
		return elimination.MaxEntries
	}
	const multiplicationsAnEntry = 250
	return 1 << n / multiplicationsAnEntry
}

// LogZ returns log Z by the quicker of elimination and the trace. It reports
// false if the model is too wide for the one and too large for the other.
func LogZ(m ising.Model) (logZ float64, ok bool) {
	if plan := elimination.NewPlan(elimination.Model(m), entriesLikeProduct(m.N)); plan != nil {
		logZ, err := plan.LogZ(context.Background())
		return logZ, err == nil
	}
	if m.N > MaxSpins {
		return 0, false
	}
	return NewTrace(m.N, 1).LogZ(m), true
}

// MomentFunc returns ⟨x_i x_j⟩ for i < j, or ⟨x_i⟩ if j == i. It is safe for concurrent use.
type MomentFunc func(i, j int) float64

// Moments is like LogZ, for the model's moments.
func Moments(m ising.Model) (at MomentFunc, ok bool) {
	if plan := elimination.NewPlan(elimination.Model(m), entriesLikeProduct(m.N)); plan != nil {
		return plan.Moments().At, true
	}
	if m.N > MaxSpins {
		return nil, false
	}
	moments := ising.NewModel(m.N)
	NewTrace(m.N, 1).Moments(m, moments.Theta)
	return func(i, j int) float64 { return moments.Theta[moments.Index(i, j)] }, true
}
