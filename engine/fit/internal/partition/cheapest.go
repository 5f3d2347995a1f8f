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

// Summary returns a model's ⟨x_i x_j⟩ and ⟨x_i⟩, in the places of J and h, and the probability of each number of
// +1 spins. For a model of more than MaxSpins, ok is false unless its graph is so sparse that the exact sums are
// about as quick as drawing samples.
func Summary(m ising.Model) (moments ising.Model, counts []float64, ok bool) {
	// Every spin takes a pass over the tables, at a fraction of the cost of filling them.
	const entriesLikeSampling, products, fraction = 1 << 19, 4, 3
	affordable := entriesLikeSampling / m.N
	if m.N <= MaxSpins {
		affordable = products * fraction * entriesLikeProduct(m.N) / m.N
	}
	moments = ising.NewModel(m.N)
	if plan := elimination.NewPlan(elimination.Model(m), affordable); plan != nil {
		law := plan.Law()
		for i := range m.N {
			for j := i; j < m.N; j++ {
				moments.Theta[moments.Index(i, j)] = law.Moment(i, j)
			}
		}
		return moments, law.Counts(), true
	}
	if m.N > MaxSpins {
		return ising.Model{}, nil, false
	}
	trace := NewTrace(m.N, 1)
	trace.Moments(m, moments.Theta)
	return moments, trace.countLaw(m.N), true
}

// MomentFunc returns ⟨x_i x_j⟩ for i < j, or ⟨x_i⟩ if j == i. It is safe for concurrent use.
type MomentFunc func(i, j int) float64

// Moments is like LogZ, for the model's moments.
func Moments(m ising.Model) (at MomentFunc, ok bool) {
	if plan := elimination.NewPlan(elimination.Model(m), entriesLikeProduct(m.N)); plan != nil {
		return plan.Law().Moment, true
	}
	if m.N > MaxSpins {
		return nil, false
	}
	moments := ising.NewModel(m.N)
	NewTrace(m.N, 1).Moments(m, moments.Theta)
	return func(i, j int) float64 { return moments.Theta[moments.Index(i, j)] }, true
}
