// Package trace follows every coefficient along a path of λ.
package trace

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Path holds the fits at several λ. The zero value is empty.
type Path struct {
	Lambdas []float64
	// values has no entry for a coupling that is zero throughout.
	values map[[2]int][]float64
}

// Curve is J_ij at each λ of a path, or h_i when I == J.
type Curve struct {
	I, J   int
	Values []float64
}

// Add appends the fit at one more λ.
func (p *Path) Add(lambda float64, m ising.Model) {
	if p.values == nil {
		p.values = map[[2]int][]float64{}
		for i := range m.N {
			p.values[[2]int{i, i}] = nil
		}
	}
	for _, e := range m.Edges() {
		if pair := [2]int{e.I, e.J}; p.values[pair] == nil {
			p.values[pair] = make([]float64, len(p.Lambdas))
		}
	}
	for pair, values := range p.values {
		p.values[pair] = append(values, m.Theta[m.Index(pair[0], pair[1])])
	}
	p.Lambdas = append(p.Lambdas, lambda)
}

// Curves returns the fields, and the couplings that are not zero throughout, row by row.
func (p *Path) Curves() (curves []Curve) {
	byRow := func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }
	for _, pair := range slices.SortedFunc(maps.Keys(p.values), byRow) {
		curves = append(curves, Curve{I: pair[0], J: pair[1], Values: p.values[pair]})
	}
	return curves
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
