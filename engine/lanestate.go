package engine

import (
	"math"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// laneState is one fit in progress.
type laneState struct {
	plan
	// run fits all the samples, and trainRun the training samples, for the held-out
	// loss. Either may be nil.
	run, trainRun *fit.Run
	// stepping is the total time of the steps of the field run.
	stepping time.Duration
	steps    int

	quality       Quality
	costs, losses history
	divergences   divergences
	trail         trail
	lastPlane     Plane
}

// startLane starts a lane from an estimate. It starts from zero if the estimate has no spins, or if its cost
// overflows.
func startLane(p plan, from ising.Model) (*laneState, error) {
	l := &laneState{plan: p}
	return l, l.begin(from)
}

func (l *laneState) begin(from ising.Model) error {
	l.run, l.trainRun, l.stepping, l.steps = nil, nil, 0, 0
	if !l.hasOwnCost() {
		return nil
	}
	var err error
	o := l.options
	o.Solver, o.Start = l.settings.Solver, from
	l.run, err = l.all.Start(o)
	if err == nil && l.train != nil {
		l.trainRun, err = l.train.Start(o)
	}
	if err != nil && from.N > 0 {
		return l.begin(ising.Model{})
	}
	return err
}

// follow carries on from the current estimate under another plan.
func (l *laneState) follow(next plan) error {
	before := l.plan
	l.plan = next
	if next.problems != before.problems {
		var from ising.Model
		if l.run != nil {
			from = l.run.Estimate()
		}
		return l.begin(from)
	}
	if next.sameOptimum(before) {
		return nil
	}
	for _, r := range l.runs() {
		if err := r.Continue(next.options); err != nil {
			return err
		}
	}
	return nil
}

// runs lists the fits that one step of the lane advances: the fit to all samples, and any fit to the training
// samples.
func (l *laneState) runs() []*fit.Run {
	switch {
	case l.run == nil:
		return nil
	case l.trainRun == nil:
		return []*fit.Run{l.run}
	}
	return []*fit.Run{l.run, l.trainRun}
}

func (l *laneState) done() bool {
	for _, r := range l.runs() {
		if l.answer == nil && !r.Done() {
			return false
		}
	}
	return true
}

func (l *laneState) step() {
	if l.done() {
		return
	}
	if !l.run.Done() {
		l.stepping += timeOf(l.run.Step)
		l.steps++
	}
	if l.trainRun != nil && !l.trainRun.Done() {
		l.trainRun.Step()
	}
}

// timeOf times a call. The result is above zero even where the clock is too coarse
// to see the call, as on Windows and in browsers.
func timeOf(do func()) time.Duration {
	began := time.Now()
	do()
	return max(time.Since(began), time.Nanosecond)
}

// estimate returns the model that the lane shows, which is valid until its next step.
func (l *laneState) estimate() ising.Model {
	switch {
	case l.answer != nil:
		return l.answer.Model
	case l.run != nil:
		return l.run.Estimate()
	}
	return ising.NewModel(len(l.instance.Names))
}

// rate returns the cost of the estimate, and its quality.
func (l *laneState) rate() (cost float64, quality Quality) {
	switch {
	case l.answer != nil:
		return l.answer.Cost, l.answer.Quality
	case l.trainRun != nil:
		return l.run.Cost(), l.judge(l.run.Estimate(), l.trainRun.Estimate())
	case l.run != nil:
		return l.run.Cost(), l.judge(l.run.Estimate(), ising.Model{})
	}
	return math.Inf(1), Quality{Loss: math.Inf(1)}
}

// record adds the estimate to the curves.
func (l *laneState) record(step int) {
	var cost float64
	cost, l.quality = l.rate()
	l.costs = l.costs.with(Point{float64(step), cost / l.costAtZero})
	if l.run != nil {
		l.trail.add(l.run.Estimate())
	}
	l.losses = l.losses.with(Point{float64(step), l.quality.Loss})
}

// fit returns the lane's part of a snapshot.
func (l *laneState) fit() Fit {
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
	f.Method, f.Settings = l.method, l.settings
	f.Done, f.Edges, f.Quality = l.done(), f.Model.EdgeCount(), l.quality
	f.CostCurve, f.LossCurve = l.costs.view(), l.losses.view()
	f.KL, f.KLCurve = l.divergences.measured()
	if !l.canRun() {
		f.KL = math.NaN() // the last one measured is that of an earlier method
	}
	return f
}
