package fit

import (
	"errors"
	"fmt"

	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
)

// ErrAdjusted is returned by Check for a problem with covariates.
var ErrAdjusted = errors.New("the model check cannot take covariates: each row then has a model of its own")

// checkAdjustable reports a method that is given covariates and cannot take them.
func (m description) checkAdjustable(design rowDesign) error {
	if design.bits != nil && !m.Adjusts {
		return fmt.Errorf("%s cannot adjust for covariates; only pl can", m.name)
	}
	return nil
}

// adjustment describes the bits that follow the spins in the cost's data.
func (p *Problem) adjustment() kernel.Adjustment {
	return kernel.Adjustment{Terms: p.design.terms, Precision: 1 / (covariate.PriorVariance * p.effective)}
}

// Effects returns the covariates' effects that go with the model m: those of least cost,
// under a N(0, 4) prior on the effect of one standard deviation. A category has an
// effect for each level, or only for the second of two. It returns nil if there are
// no covariates that vary, or if m is no valid model of the samples' spins.
func (p *Problem) Effects(m ising.Model) (effects []ising.Effect) {
	if p.design.bits == nil || checkModel(m, p.spins()) != nil {
		return nil
	}
	eval := p.evaluatedAt(m)
	for k, term := range p.design.terms {
		effect := ising.Effect{Name: term.Name, Level: term.Level, Mean: term.Mean}
		for i := range m.N {
			effect.Fields = append(effect.Fields, eval.Effects(i)[k]/term.Deviation)
		}
		effects = append(effects, effect)
	}
	return effects
}

// evaluatedAt returns an evaluator that holds the best effects for m.
func (p *Problem) evaluatedAt(m ising.Model) *kernel.Evaluator {
	eval := p.data.NewEvaluator(1)
	eval.Cost(m)
	return eval
}

// heldOutCost is the cost of a test fold under the effects of its training folds.
func (p *Problem) heldOutCost(m ising.Model) float64 {
	return p.data.NewEvaluator(1).CostWith(m, p.trainedOn.evaluatedAt(m))
}

// fieldShifts returns a function that gives what the covariates add to a spin's field in a row.
func (p *Problem) fieldShifts(m ising.Model) func(row, spin int) float64 {
	bits := p.design.bits
	if bits == nil {
		return noShift
	}
	eval, couplings := p.evaluatedAt(m), make([][]float64, m.N)
	for i := range couplings {
		couplings[i] = make([]float64, 1+bits.Spins())
		p.design.terms.Expand(couplings[i], append([]float64{0}, eval.Effects(i)...))
	}
	return func(row, spin int) float64 {
		shift := couplings[spin][0]
		for b, coupling := range couplings[spin][1:] {
			shift += coupling * float64(bits.Spin(row, b))
		}
		return shift
	}
}

func noShift(int, int) float64 { return 0 }
