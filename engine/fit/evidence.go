package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
)

// weighedEdge is a refitted edge with its information: 1 over its variance.
type weighedEdge struct {
	ising.Edge
	information float64
}

// weigh estimates each edge's information from PL's Hessian and the N(0, 1)
// prior. Either spin's conditional bounds it from below, so the larger counts.
func (p *Problem) weigh(m ising.Model, threads int) []weighedEdge {
	var edges []weighedEdge
	near, incident := make([][]int32, m.N), make([][]int, m.N)
	for i := range near {
		near[i] = []int32{int32(i)}
	}
	for k, e := range m.Edges() {
		edges = append(edges, weighedEdge{e, 1})
		near[e.I], near[e.J] = append(near[e.I], int32(e.J)), append(near[e.J], int32(e.I))
		incident[e.I], incident[e.J] = append(incident[e.I], k), append(incident[e.J], k)
	}
	hessians := make([][]float64, m.N)
	for i, list := range near {
		hessians[i] = make([]float64, len(list)*kernel.Stride(len(list)))
	}
	eval := p.likelihood().data.NewEvaluator(threads)
	eval.Restrict(near)
	eval.Curvature(m, near, hessians)
	for i, list := range near {
		precision := mat.NewSymDense(len(list), nil)
		for a := range list {
			for b := range a + 1 {
				precision.SetSym(a, b, float64(p.samples.Total())*hessians[i][a*kernel.Stride(len(list))+b])
			}
			precision.SetSym(a, a, precision.At(a, a)*(1+1e-9)+1)
		}
		var factor mat.Cholesky
		var covariance mat.SymDense
		if !factor.Factorize(precision) || factor.InverseTo(&covariance) != nil {
			continue // this spin then vouches for nothing beyond the prior
		}
		for slot, k := range incident[i] {
			edges[k].information = max(edges[k].information, 1/covariance.At(slot+1, slot+1))
		}
	}
	return edges
}

// logBayesFactor compares the edge with none, by Laplace's approximation. The
// edge's prior is the moment prior ∝ J²·N(0, 1/3), of variance 1: it holds that
// a real edge is not almost zero, which is what a false one looks like.
func (e weighedEdge) logBayesFactor() float64 {
	const scale = 1.0 / 3
	square := e.Weight * e.Weight
	return (square*e.information-math.Log(scale*e.information))/2 + math.Log((square+1/e.information)/scale)
}

// unsupported returns the couplings to remove next: the weakest first, and at
// most one a spin, because two edges may each be standing in for the other.
func (p *Problem) unsupported(m ising.Model, threshold float64, threads int) (doomed []int) {
	// F1 gains from an edge whose probability is above half of F1, so about 0.4.
	const keepOdds = 0.4 / 0.6
	edges := p.weigh(m, threads)
	priorOdds := float64(len(edges)) / float64(m.Pairs()-len(edges)+1)
	edges = slices.DeleteFunc(edges, func(e weighedEdge) bool {
		return e.logBayesFactor() >= math.Log(keepOdds/priorOdds) && math.Abs(e.Weight) >= threshold
	})
	slices.SortStableFunc(edges, func(a, b weighedEdge) int { return cmp.Compare(a.logBayesFactor(), b.logBayesFactor()) })
	touched := make([]bool, m.N)
	for _, e := range edges {
		if !touched[e.I] && !touched[e.J] {
			touched[e.I], touched[e.J] = true, true
			doomed = append(doomed, m.Index(e.I, e.J))
		}
	}
	return doomed
}

// ebic scores a refitted model; lower is better. It is the extended BIC with
// γ = 1 before its last simplification: each edge costs the log of its own
// information, not of D, which matters where spins seldom flip.
//
//	D·PL + Σ_edges log(information) + ‖θ‖² + 2·log C(pairs, edges)
//
// D·PL stands for −2·log likelihood, since PL counts every edge twice.
func (p *Problem) ebic(refitted ising.Model, threads int) float64 {
	edges := p.weigh(refitted, threads)
	score := float64(p.samples.Total()) * p.likelihood().data.NewEvaluator(threads).Cost(refitted)
	for _, e := range edges {
		score += math.Log(e.information)
	}
	score += floats.Dot(refitted.Theta, refitted.Theta)
	// Past half of the pairs the count of graphs falls again; a denser graph is
	// given no credit for that.
	pairs := float64(refitted.Pairs())
	return score + 2*combin.LogGeneralizedBinomial(pairs, min(float64(len(edges)), pairs/2))
}

// EBIC scores the graph of m, after refitting its values; lower is better.
func (p *Problem) EBIC(ctx context.Context, m ising.Model, threads int) (float64, error) {
	r, err := p.Start(Options{Start: m, Threads: threads, Tolerance: searchTolerance})
	if err == nil {
		err = r.refit(ctx)
	}
	if err != nil {
		return 0, err
	}
	return p.ebic(r.Estimate(), r.options.Threads), nil
}
