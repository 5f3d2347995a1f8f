// Package lambdapath helps the commands to follow a path of λ.
package lambdapath

import (
	"context"
	"errors"
	"slices"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Point returns the fit at one λ as a point of a path.
func Point(lambda float64, m ising.Model) engine.PathPoint {
	return engine.PathPoint{Lambda: lambda, Edges: m.Edges(), Fields: slices.Clone(m.Fields())}
}

// ErrNoEdge says that the graph is empty however small λ is.
var ErrNoEdge = errors.New("no edge enters at any lambda, since no two variables are correlated")

// FirstEdge returns the least λ at which the graph is still empty, to a
// thousandth. It bisects, since the fields' penalty moves with λ and each method
// has its own scale. Fits with next to no edges are quick.
func FirstEdge(ctx context.Context, problem *fit.Problem, penalty func(lambda float64) fit.Penalty, o fit.Options) (float64, error) {
	const closeEnough, smallest = 1.001, 1e-9
	// The answer lies between the largest λ known to have edges and the least known to have none.
	var withEdges, empty float64
	for lambda := 2.0; ; {
		o.Penalty = penalty(lambda)
		result, err := problem.Solve(ctx, o)
		if err != nil {
			return 0, err
		}
		if result.Model.EdgeCount() > 0 {
			withEdges = lambda
		} else {
			empty, o.Start = lambda, result.Model
		}
		switch {
		case empty == 0:
			lambda *= 2
		case empty < smallest:
			return 0, ErrNoEdge
		case empty < closeEnough*withEdges:
			return empty, nil
		default:
			lambda = (withEdges + empty) / 2
		}
	}
}
