package engine

import (
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// problems holds one method's fit.Problem on an instance, and those on the instance's training and test samples.
// It does not change.
type problems struct {
	instance *Instance
	// all is the problem on all the samples. It is nil if the method cannot run, and refusal then says why.
	all        *fit.Problem
	refusal    error
	costAtZero float64
	// train and test give held-out PL. They are nil if there is a truth, or too few samples.
	train, test *fit.Problem
	// sampled is set if the method can run only when it is refined, as the likelihood of many spins can. It holds
	// the problems that a refined lane then uses.
	sampled *problems
	// sketched caches the result of sketch.
	sketched atomic.Pointer[ising.Model]
}

func newProblems(instance *Instance, method fit.Method, seed uint64) *problems {
	p := &problems{instance: instance}
	if p.all, p.refusal = instance.problem(method, false); p.canRun() {
		p.complete(seed)
	} else if all, err := instance.problem(method, true); err == nil {
		p.sampled = &problems{instance: instance, all: all}
		p.sampled.complete(seed)
	}
	return p
}

// under returns the problems that a lane with these settings runs.
func (p *problems) under(s Settings) *problems {
	if s.Refine && p.sampled != nil {
		return p.sampled
	}
	return p
}

// complete fills in the fields that are derived from p.all.
func (p *problems) complete(seed uint64) {
	instance := p.instance
	p.costAtZero = p.all.Cost(ising.NewModel(len(instance.Names)))
	if !instance.HasTruth() {
		if train, test, err := p.all.Fold(0, seed); err == nil {
			p.train, p.test = train, test
		}
	}
}

func (p *problems) canRun() bool { return p.refusal == nil }

// judge rates an estimate. Without a truth it needs trained, the result of the same fit on the training samples.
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
