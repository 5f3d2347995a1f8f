package live

import (
	"math"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// lane is one fit in progress.
type lane struct {
	plan
	// run fits all the samples, and shadow the training samples. Either may be nil.
	run, shadow *fit.Run
	// stepping is the time that run has spent on its steps.
	stepping time.Duration
	steps    int

	quality       Quality
	costs, losses history
	divergences   divergences
	trail         trail
	lastPlane     Plane
}

// newLane starts a lane at an estimate, or at zero if that has no spins or overflows.
func newLane(p plan, from ising.Model) (*lane, error) {
	l := &lane{plan: p}
	return l, l.begin(from)
}

func (l *lane) begin(from ising.Model) error {
	l.run, l.shadow, l.stepping, l.steps = nil, nil, 0, 0
	if !l.canRun() || !l.Method.Traits().Steps {
		return nil
	}
	var err error
	o := fit.Options{Solver: l.Solver, Penalty: l.penalty(), Start: from}
	l.run, err = l.all.Start(o)
	if err == nil && l.train != nil {
		l.shadow, err = l.train.Start(o)
	}
	if err != nil && from.N > 0 {
		return l.begin(ising.Model{})
	}
	return err
}

// follow carries on from the current estimate under another plan.
func (l *lane) follow(next plan) error {
	before := l.plan
	l.plan = next
	if next.problems != before.problems {
		var from ising.Model
		if l.run != nil {
			from = l.run.Estimate()
		}
		return l.begin(from)
	}
	if next.penalty() == before.penalty() {
		return nil
	}
	for _, r := range l.runs() {
		if err := r.SetPenalty(next.penalty()); err != nil {
			return err
		}
	}
	return nil
}

// runs lists what is stepped.
func (l *lane) runs() []*fit.Run {
	switch {
	case l.run == nil:
		return nil
	case l.shadow == nil:
		return []*fit.Run{l.run}
	}
	return []*fit.Run{l.run, l.shadow}
}

func (l *lane) done() bool {
	for _, r := range l.runs() {
		if l.answer == nil && !r.Done() {
			return false
		}
	}
	return true
}

func (l *lane) step() {
	if l.done() {
		return
	}
	if !l.run.Done() {
		began := time.Now()
		l.run.Step()
		l.stepping += time.Since(began)
		l.steps++
	}
	if l.shadow != nil && !l.shadow.Done() {
		l.shadow.Step()
	}
}

// estimate returns the model that the lane shows, which is valid until its next step.
func (l *lane) estimate() ising.Model {
	switch {
	case l.answer != nil:
		return l.answer.Model
	case l.run != nil:
		return l.run.Estimate()
	}
	return ising.NewModel(len(l.instance.Names))
}

// rate returns the cost of the estimate, and its quality.
func (l *lane) rate() (cost float64, quality Quality) {
	switch {
	case l.answer != nil:
		return l.answer.Cost, l.answer.Quality
	case l.shadow != nil:
		return l.run.Cost(), l.judge(l.run.Estimate(), l.shadow.Estimate())
	case l.run != nil:
		return l.run.Cost(), l.judge(l.run.Estimate(), ising.Model{})
	}
	return math.Inf(1), Quality{Loss: math.Inf(1)}
}

// record adds the estimate to the curves.
func (l *lane) record(step int) {
	var cost float64
	cost, l.quality = l.rate()
	l.costs = l.costs.with(Point{float64(step), cost / l.costAtZero})
	if l.run != nil {
		l.trail.add(l.run.Estimate())
	}
	l.losses = l.losses.with(Point{float64(step), l.quality.Loss})
}

func (l *lane) fit() Fit {
	var f Fit
	switch {
	case l.answer != nil:
		f = *l.answer
	case l.run != nil:
		f.Result, f.Gradient = l.run.Result(), l.run.Gradient()
		f.StepTime = l.stepping / time.Duration(max(l.steps, 1))
	default:
		f.Model = l.estimate()
		f.Gradient, f.Penalty, f.Refusal = f.Model, l.penalty(), l.refusal
	}
	if l.canRun() {
		f.Kept = l.all.Kept()
	}
	f.Lambda, f.Done, f.Quality = l.Lambda, l.done(), l.quality
	f.CostCurve, f.LossCurve = l.costs.view(), l.losses.view()
	f.KL, f.KLCurve = l.divergences.measured()
	if !l.canRun() {
		f.KL = math.NaN() // the last one measured is that of an earlier method
	}
	return f
}
