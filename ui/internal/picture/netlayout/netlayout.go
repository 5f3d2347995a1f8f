// Package netlayout decides where the spins go in a picture of a network, and in
// which order in a matrix.
//
// A layout comes from the samples, or from the true model, and never from an
// estimate. So it holds still while λ moves, and all methods share it.
package netlayout

import (
	"context"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// seed fixes every random choice, so that the same data give the same picture.
const seed = 1

// Layout is an arrangement of spins. It does not change.
type Layout struct {
	// Places are within the unit square, with y upwards.
	Places []r2.Vec
	// Cluster numbers each spin's cluster from 0, or is Alone.
	Cluster []int
	// Clusters is how many there are.
	Clusters int
	// Order lists the spins cluster by cluster, with close ones together.
	Order Order
	// Grid is set if the spins form a lattice, and Places then show it.
	Grid Grid

	direct ties
}

// Alone is the cluster of a spin that is tied to no other.
const Alone = -1

// Of arranges the spins by the truth if it has any, or else by the samples.
func Of(ctx context.Context, samples *ising.Samples, truth ising.Model) (*Layout, error) {
	if truth.N > 0 {
		return OfModel(ctx, truth)
	}
	problem, err := fit.NewProblem(samples, fit.PL)
	if err != nil {
		return nil, err
	}
	direct, alike := tiesOfData(problem.Correlations(), samples.Total())
	return arrange(ctx, direct, alike)
}

// OfModel arranges the spins by their couplings.
func OfModel(ctx context.Context, m ising.Model) (*Layout, error) {
	direct, alike := tiesOfModel(m)
	return arrange(ctx, direct, alike)
}

// OfGrid arranges a lattice. It has no clusters, and keeps its own order, in
// which a matrix shows the bonds as diagonals.
func OfGrid(g Grid) *Layout {
	return &Layout{Places: g.Spread(r2.NewBox(0, 0, 1, 1)), Cluster: membership(g.Rows*g.Columns, nil), Grid: g}
}

// arrange finds clusters among the spins that are alike, and lets the direct
// ties, which are those that a fit is likely to draw, act as springs.
func arrange(ctx context.Context, direct, alike ties) (*Layout, error) {
	if grid := findGrid(direct); grid.Exists() {
		return OfGrid(grid), nil
	}
	clusters := findClusters(alike)
	places, err := settle(ctx, direct, clusters)
	if err != nil {
		return nil, err
	}
	sortLeftToRight(clusters, places)
	return &Layout{
		Places: places, Cluster: membership(len(direct), clusters), Clusters: len(clusters),
		Order: orderByCluster(direct, clusters), direct: direct,
	}, nil
}

// Coloured reports whether colours should tell the clusters apart, given how
// many colours there are.
func (l *Layout) Coloured(colours int) bool {
	return l.Clusters >= 2 && l.Clusters <= colours
}

// Style is the user's choice of arrangement. The zero value is the force layout,
// and the order of the file.
type Style struct{ Ring, ByCluster bool }

// MatrixOrder returns the order of a matrix's rows.
func (l *Layout) MatrixOrder(style Style) Order {
	if style.ByCluster && l.Clusters > 0 {
		return l.Order
	}
	return Order{}
}

// PlacesIn returns the places in the unit square that a style asks for.
func (l *Layout) PlacesIn(style Style) []r2.Vec {
	if style.Ring {
		return l.Order.Ring(len(l.Places))
	}
	return l.Places
}
