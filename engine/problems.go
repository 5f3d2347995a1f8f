package engine

import (
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// problems is one method's cost on an instance. It does not change.
type problems struct {
	instance *Instance
	// all is nil if the method cannot run, and refusal then says why.
	all        *fit.Problem
	refusal    error
	costAtZero float64
	// train and test give held-out PL. They are nil if there is a truth, or too few samples.
	train, test *fit.Problem
	// sketched caches the result of sketch.
	sketched atomic.Pointer[ising.Model]
}

func newProblems(instance *Instance, method fit.Method, seed uint64) *problems {
	p := &problems{instance: instance}
	p.all, p.refusal = instance.problem(method)
	if p.refusal != nil {
		return p
	}
	p.costAtZero = p.all.Cost(ising.NewModel(len(instance.Names)))
	if !instance.HasTruth() {
		if train, test, err := p.all.Fold(0, seed); err == nil {
			p.train, p.test = train, test
		}
	}
	return p
}

func (p *problems) canRun() bool { return p.refusal == nil }

// judge rates an estimate; trained is the same fit to the training samples.
func (p *problems) judge(estimate, trained ising.Model) Quality {
	switch truth := p.instance.Truth; {
	case p.instance.HasTruth():
		score := fit.Compare(estimate, truth)
		return Quality{
			Score: score, Loss: score.Err(),
			SizeJ: slope(estimate.Couplings(), truth.Couplings()), SizeH: slope(estimate.Fields(), truth.Fields()),
		}
	case p.test != nil:
		return Quality{Loss: p.test.Cost(trained)}
	}
	return Quality{Loss: math.Inf(1)}
}

// slope is that of the least-squares line of the estimate on the truth, through the origin.
func slope(estimate, truth []float64) float64 {
	if squares := floats.Dot(truth, truth); squares > 0 {
		return floats.Dot(estimate, truth) / squares
	}
	return 0
}
