package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// problems is one method's cost on an instance.
type problems struct {
	method fit.Method
	// all is nil if the method cannot run, and refusal then says why.
	all     *fit.Problem
	refusal error
	// train and test give held-out PL. They are nil if there is a truth, or too few samples.
	train, test *fit.Problem
}

func newProblems(in *Instance, method fit.Method, seed uint64) problems {
	p := problems{method: method}
	if p.all, p.refusal = fit.NewProblem(in.Samples, method); p.refusal == nil && !in.HasTruth() {
		if train, test, err := p.all.Fold(0, seed); err == nil {
			p.train, p.test = train, test
		}
	}
	return p
}

// judge rates an estimate; trained is the same fit to the training samples.
func (p problems) judge(in *Instance, estimate, trained ising.Model) Quality {
	switch {
	case in.HasTruth():
		score := fit.Compare(estimate, in.Truth)
		return Quality{
			Score: score, Loss: score.Err(),
			SizeJ: slope(estimate.Couplings(), in.Truth.Couplings()), SizeH: slope(estimate.Fields(), in.Truth.Fields()),
		}
	case p.test != nil:
		return Quality{Loss: p.test.Cost(trained)}
	}
	return Quality{Loss: math.Inf(1)}
}

func slope(estimate, truth []float64) float64 {
	if squares := floats.Dot(truth, truth); squares > 0 {
		return floats.Dot(estimate, truth) / squares
	}
	return 0
}

// track is one method's run, with its shadow on the training samples.
type track struct {
	problems
	instance    *Instance
	run, shadow *fit.Run
	penalty     fit.Penalty
	costAtZero  float64

	// refined, if set, is shown in place of the run.
	refined *Fit
	quality Quality
	costs   history
	losses  history
}

// begin starts the runs at an estimate, or at zero if it has no spins or overflows.
func (t *track) begin(solver fit.Solver, penalty fit.Penalty, from ising.Model) error {
	t.run, t.shadow, t.penalty = nil, nil, penalty
	if t.all == nil {
		return nil
	}
	// Every term is log 2 or 1 at zero.
	if t.costAtZero = float64(len(t.instance.Names)) * t.all.Kept(); t.method == fit.PL {
		t.costAtZero *= math.Ln2
	}
	var err error
	o := fit.Options{Solver: solver, Penalty: penalty, Start: from}
	if t.run, err = t.all.Start(o); err == nil && t.train != nil {
		t.shadow, err = t.train.Start(o)
	}
	if err != nil && from.N > 0 {
		return t.begin(solver, penalty, ising.Model{})
	}
	return err
}

func (t *track) runs() []*fit.Run {
	switch {
	case t.run == nil:
		return nil
	case t.shadow == nil:
		return []*fit.Run{t.run}
	}
	return []*fit.Run{t.run, t.shadow}
}

func (t *track) estimate() ising.Model {
	if t.run == nil {
		return ising.Model{}
	}
	return t.run.Estimate()
}

func (t *track) setPenalty(p fit.Penalty) error {
	if p == t.penalty {
		return nil
	}
	t.penalty = p
	for _, r := range t.runs() {
		if err := r.SetPenalty(p); err != nil {
			return err
		}
	}
	return nil
}

// refine returns what stands in for the run while refining is on.
func (t *track) refine(ctx context.Context, o fit.Options, threshold float64) (*Fit, error) {
	if t.run == nil {
		return nil, nil
	}
	result, err := t.all.Refine(ctx, o, threshold)
	var trained fit.Result
	if err == nil && t.train != nil {
		trained, err = t.train.Refine(ctx, o, threshold)
	}
	if err != nil {
		return nil, err
	}
	_, gradient := t.all.Gradient(result.Model)
	return &Fit{Result: result, Gradient: gradient, Quality: t.judge(t.instance, result.Model, trained.Model)}, nil
}

func (t *track) done() bool {
	for _, r := range t.runs() {
		if t.refined == nil && !r.Done() {
			return false
		}
	}
	return true
}

func (t *track) step() {
	for _, r := range t.runs() {
		if !r.Done() {
			r.Step()
		}
	}
}

// record rates the estimate and adds it to the curves.
func (t *track) record(step int) {
	cost := math.Inf(1)
	switch {
	case t.run == nil:
		t.quality = Quality{Loss: math.Inf(1)}
	case t.refined != nil:
		cost, t.quality = t.refined.Cost/t.costAtZero, t.refined.Quality
	default:
		runs := t.runs()
		cost, t.quality = t.run.Cost()/t.costAtZero, t.judge(t.instance, t.run.Estimate(), runs[len(runs)-1].Estimate())
	}
	t.costs = t.costs.with(Point{float64(step), cost})
	t.losses = t.losses.with(Point{float64(step), t.quality.Loss})
}

func (t *track) fit() Fit {
	var f Fit
	switch {
	case t.run == nil:
		f.Model = ising.NewModel(len(t.instance.Names))
		f.Gradient, f.Penalty, f.Refusal = f.Model, t.penalty, t.refusal
	case t.refined != nil:
		f = *t.refined
		f.Kept = t.all.Kept()
	default:
		f.Result, f.Gradient, f.Kept = t.run.Result(), t.run.Gradient(), t.all.Kept()
	}
	f.Method, f.Done, f.Edges, f.Quality = t.method, t.done(), f.Model.EdgeCount(), t.quality
	f.CostCurve, f.LossCurve = t.costs.view(), t.losses.view()
	return f
}

// slice samples the cost over a range that shows zero, the start and the landing.
func (t *track) slice(at Pair) Slice {
	const points = 41
	if t.run == nil {
		return Slice{}
	}
	last := len(t.instance.Names) - 1
	i, j := max(0, min(at.I, last)), max(0, min(at.J, last))
	m, y := t.run.Majorizer(i, j)
	// The range moves in jumps, so that the picture holds still between steps.
	// Near zero it is a few dead zones wide, where the kink is plain to see.
	snap := func(v float64) float64 { return math.Exp2(math.Ceil(2*math.Log2(max(1e-5, min(v, 50)))) / 2) }
	margin := max(2.5*max(m.Lambda, math.Abs(m.Gradient))/m.L, 0.3*max(math.Abs(m.From), math.Abs(m.To)))
	low, high := -snap(margin-min(0, m.From, m.To)), snap(margin+max(0, m.From, m.To))
	offsets := make([]float64, points)
	for k := range offsets {
		offsets[k] = low + (high-low)*float64(k)/(points-1) - m.From
	}
	s := Slice{Majorizer: m}
	for k, change := range t.all.Profile(y, i, j, offsets) {
		s.Cost = append(s.Cost, Point{m.From + offsets[k], change})
	}
	return s
}
