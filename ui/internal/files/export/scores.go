package export

import (
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Scores are the fields that a truth adds to a report.
type Scores struct {
	ErrJ   Number `json:"err_j"`
	ErrH   Number `json:"err_h"`
	RelJ   Number `json:"rel_j"`
	RelH   Number `json:"rel_h"`
	F1     Number `json:"f1"`
	Found  int    `json:"found"`
	False  int    `json:"false"`
	Missed int    `json:"missed"`
	// KL is nil where it cannot be computed exactly.
	KL *Number `json:"kl,omitempty"`
}

// Scorer returns a function that scores estimates against the truth, and gives
// nil if that has no spins.
func Scorer(truth ising.Model) func(estimate ising.Model) *Scores {
	if truth.N == 0 {
		return func(ising.Model) *Scores { return nil }
	}
	divergence, tooWide := fit.NewDivergence(truth)
	return func(estimate ising.Model) *Scores {
		s := fit.Compare(estimate, truth)
		scores := &Scores{Number(s.ErrJ), Number(s.ErrH), Number(s.RelJ), Number(s.RelH), Number(s.F1()), s.Found, s.False, s.Missed, nil}
		if tooWide == nil {
			if kl, exact := divergence.Of(estimate); exact {
				scores.KL = new(Number(kl))
			}
		}
		return scores
	}
}
