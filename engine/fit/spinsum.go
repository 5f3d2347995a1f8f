package fit

import (
	"errors"

	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
)

// The paper's methods (Ohzeki 2015, section 2) avoid the partition function by
// summing over spins, so they count each pair from both of its ends.
var (
	plMethod        = spinSumMethod(PL, "PL", "pseudo-likelihood: predict each spin from all the others", kernel.Logistic)
	mpfMethod       = spinSumMethod(MPF, "MPF", "minimum probability flow: make every one-spin flip of a sample unlikely", kernel.Flow)
	strictMPFMethod = spinSumMethod(StrictMPF, "MPF-strict", "MPF without the flips that are themselves in the data", kernel.StrictFlow)
)

// ErrNoFlow is returned for StrictMPF on data that leaves it no terms.
var ErrNoFlow = errors.New("mpf-strict has nothing to learn from: every one-spin flip of a sample is itself in the data; use mpf or pl")

func spinSumMethod(name Method, title, about string, loss kernel.Loss) description {
	return description{
		name: name, pairCount: 2,
		Traits: Traits{Title: title, About: about, Steps: true, Ridge: true, Refines: true, Adjusts: name == PL},
		prepare: func(p *Problem) error {
			p.data = kernel.NewAdjustedData(covariate.Join(p.samples, p.design.bits), loss, p.adjustment())
			p.cost = spinSum{p.data}
			if p.data.Kept() == 0 {
				return ErrNoFlow
			}
			return nil
		},
	}
}

// spinSum is a cost with one term for each spin of each sample.
type spinSum struct{ data *kernel.Data }

func (c spinSum) newEvaluator(threads int) evaluator {
	return spinSumEvaluator{c.data.NewEvaluator(threads)}
}

func (c spinSum) profile(m ising.Model, i, j int, offsets []float64) []float64 {
	return c.data.Profile(m, i, j, offsets)
}

type spinSumEvaluator struct{ *kernel.Evaluator }

func (e spinSumEvaluator) confine(confined bool) { e.Confined = confined }

func (e spinSumEvaluator) fastSolver(start point, tolerance float64) stepper {
	e.EffectTolerance = max(tolerance/20, 1e-13)
	return newNewton(e.Evaluator, start, tolerance)
}
