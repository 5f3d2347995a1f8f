package engine

import (
	"cmp"
	"context"
	"slices"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Verdict compares the λ that was committed to in a blind round with other
// choices for the same lane. It does not change.
type Verdict struct {
	// Estimate is the fit at the committed λ, and Yours its figures.
	Estimate ising.Model
	Yours    PathPoint
	// EBIC and CrossValidation are what those criteria choose from the samples alone.
	// Either is nil where it fails, as it does with too few samples.
	EBIC, CrossValidation *PathPoint
	// BestGraph has the highest F1, and LeastError the least Loss, of the Points.
	BestGraph, LeastError PathPoint
	// Points are the lane's path and the choices above, by falling λ.
	Points []PathPoint
}

// judging returns the work of judging the first lane of the committed settings, on
// an instance that has its truth.
func judging(instance *Instance, committed Settings) work[*Verdict] {
	return func(ctx context.Context, to reporter[*Verdict]) error {
		lane := plansOf(committed)[0]
		lane.problems = newProblems(instance, lane.method, committed.Seed).under(lane.settings)
		if !lane.canRun() {
			return lane.refusal
		}
		yours, err := lane.all.Estimate(ctx, lane.fastProcedure())
		if err != nil {
			return err
		}
		v := &Verdict{Estimate: yours.Model, Yours: lane.pointOf(yours.Result)}
		v.EBIC, v.CrossValidation = lane.choiceBy(ctx, fit.EBIC), lane.choiceBy(ctx, fit.CrossValidation)

		t := &tracer{plan: lane, path: &LanePath{}}
		if err := t.addAllPoints(ctx, to.progress); err != nil {
			return err
		}
		v.rank(t.path.Points)
		to.value(v)
		return nil
	}
}

// choiceBy returns the lane's result at the λ that a criterion chooses, or nil if that fails.
// It is the result that the student would get at that λ. The automatic procedure would not
// do, since when it refines it searches for edges beyond any λ.
func (p plan) choiceBy(ctx context.Context, criterion fit.Criterion) *PathPoint {
	p.settings.Auto, p.settings.Criterion = false, criterion
	lambda, err := p.all.Select(ctx, p.settings.Selection())
	if err != nil {
		return nil
	}
	p.setLambda(lambda)
	estimate, err := p.all.Estimate(ctx, p.fastProcedure())
	if err != nil {
		return nil
	}
	return new(p.pointOf(estimate.Result))
}

func (p plan) pointOf(r fit.Result) PathPoint {
	return PathPoint{Lambda: r.Penalty.J, Edges: r.Model.Edges(), Fields: r.Model.Fields(), Quality: p.judge(r.Model, ising.Model{})}
}

// rank adds the choices to the path, so that none of them can beat the best, and finds the best.
func (v *Verdict) rank(path []PathPoint) {
	v.Points = path
	for _, choice := range []*PathPoint{&v.Yours, v.EBIC, v.CrossValidation} {
		if choice != nil {
			v.Points = append(v.Points, *choice)
		}
	}
	slices.SortStableFunc(v.Points, func(a, b PathPoint) int { return cmp.Compare(b.Lambda, a.Lambda) })
	byError := func(a, b PathPoint) int { return cmp.Compare(a.Loss, b.Loss) }
	v.LeastError = slices.MinFunc(v.Points, byError)
	v.BestGraph = slices.MinFunc(v.Points, func(a, b PathPoint) int {
		return cmp.Or(cmp.Compare(b.Score.F1(), a.Score.F1()), byError(a, b))
	})
}
