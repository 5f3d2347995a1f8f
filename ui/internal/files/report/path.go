package report

import (
	"context"
	"errors"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/ui/internal/lambdapath"
)

// pathMethod is the fit's own, except that refining starts from PL, and that a
// method with its own λ for each variable has no path.
func (r *Report) pathMethod() fit.Method {
	if r.Fit.Refined || r.Fit.Method.Traits().OwnLambda {
		return fit.PL
	}
	return r.Fit.Method
}

// tracePath goes from the empty graph to well past the λ that was used, or
// until the fits there are far denser than the network, and slow for nothing.
func (r *Report) tracePath(ctx context.Context) error {
	const points, pastMarked, withoutMark = 30, 5, 100
	problem, err := fit.Setup{Method: r.pathMethod(), Design: r.Data.Table.Design}.NewProblem(r.Data.Table.Samples)
	if err != nil {
		return err
	}
	penalty := func(lambda float64) fit.Penalty {
		p := r.Settings.Penalty(lambda)
		p.Standardize = p.Standardize || r.Fit.Refined // as in the start of a refined fit
		return p
	}
	o := fit.Options{Tolerance: 1e-4} // enough for a picture
	first, err := lambdapath.FirstEdge(ctx, problem, penalty, o)
	if errors.Is(err, lambdapath.ErrNoEdge) {
		return nil
	}
	if err != nil {
		return err
	}
	last := first / withoutMark
	if r.Fit.Penalty.J > 0 && !r.Fit.Method.Traits().OwnLambda {
		r.path.marked = r.Fit.Penalty.J
		last = max(min(first, r.path.marked)/pastMarked, last/withoutMark)
	}
	var penalties []fit.Penalty
	for _, lambda := range fit.Ladder(first, last, points) {
		penalties = append(penalties, penalty(lambda))
	}
	tooDense := max(1000, 3*r.Fit.Model.EdgeCount()+r.Fit.Model.N)
	for result, err := range problem.Path(ctx, penalties, o) {
		if err != nil {
			return err
		}
		edges := result.Model.EdgeCount()
		coded := dataset.Network{Model: result.Model, ZeroOne: r.Fit.ZeroOne}.Parameters()
		r.path.points = append(r.path.points, lambdapath.Point(result.Penalty.J, coded))
		if edges > tooDense && (result.Penalty.J < r.path.marked || r.path.marked == 0) {
			break
		}
	}
	return nil
}
