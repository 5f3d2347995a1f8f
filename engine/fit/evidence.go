package fit

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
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
func (p *Problem) weigh(ctx context.Context, m ising.Model, threads int) ([]weighedEdge, error) {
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
	eval := p.pl().data.NewEvaluator(threads)
	eval.Restrict(near)
	if p.design.bits != nil {
		eval.Restricted(m, false) // which finds the covariates' effects
	}
	// Spins go in batches, because a dense graph's Hessians would not all fit in memory.
	for lo, hi := 0, 0; lo < m.N; lo = hi {
		hessians := make([][]float64, m.N)
		for entries := 0; hi < m.N && entries < maxHessianEntries/4; hi++ {
			hessians[hi] = make([]float64, len(near[hi])*kernel.Stride(len(near[hi])))
			entries += len(hessians[hi])
		}
		eval.Curvature(m, near, hessians)
		for i := lo; i < hi; i++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for slot, variance := range p.inverseDiagonal(hessians[i], len(near[i]))[1:] {
				e := &edges[incident[i][slot]]
				e.information = max(e.information, 1/variance)
			}
		}
	}
	return edges, nil
}

// inverseDiagonal returns the diagonal of (D·hessian + I)⁻¹, and overwrites the hessian.
func (p *Problem) inverseDiagonal(hessian []float64, size int) []float64 {
	stride := kernel.Stride(size)
	floats.Scale(p.effective, hessian)
	for a := range size {
		hessian[a*stride+a] = hessian[a*stride+a]*(1+1e-9) + 1
	}
	variances := slices.Repeat([]float64{1}, size) // the prior's, if rounding defeats the inverse
	// For a matrix UᵀU, the inverse's diagonal holds the squared lengths of the rows of U⁻¹.
	factor, ok := lapack64.Potrf(blas64.Symmetric{N: size, Stride: stride, Data: hessian, Uplo: blas.Upper})
	if ok && lapack64.Trtri(factor) {
		for a := range variances {
			row := hessian[a*stride:][a:size]
			variances[a] = floats.Dot(row, row)
		}
	}
	return variances
}

// defaultGamma is the γ at which EBIC's prior on graphs makes every number of edges equally likely.
const defaultGamma = 1

// EBIC scores the graph of m, after refitting its values; lower is better. It is
// ExtendedBIC with γ = 1.
func (p *Problem) EBIC(ctx context.Context, m ising.Model, threads int) (float64, error) {
	return p.ExtendedBIC(ctx, m, defaultGamma, threads)
}

// ExtendedBIC is the extended BIC, except that an edge costs the log of its own
// information in place of log D. The two differ where spins seldom flip.
//
//	D·PL + Σ_edges log(information) + ‖θ‖² + 2γ·log C(pairs, edges)
//
// D·PL stands for −2·log likelihood, since PL counts every edge twice. Spins with
// fewer than three of their rarer value are not counted in the pairs.
func (p *Problem) ExtendedBIC(ctx context.Context, m ising.Model, gamma float64, threads int) (float64, error) {
	if err := cmp.Or(checkModel(m, p.spins()), checkGamma(gamma)); err != nil {
		return 0, err
	}
	score, _, err := p.scoreGraph(ctx, m, Selection{Gamma: &gamma, Threads: threads}, math.Inf(1))
	return score.total, err
}

// graphScore is ExtendedBIC, with the parts from which boundedSearch bounds other graphs.
type graphScore struct {
	total float64
	// objective is D times what the refit minimised: its cost plus its prior.
	objective float64
	// logInformation has an entry for each edge, rising.
	logInformation []float64
}

// scoreGraph is ExtendedBIC, and returns the refit too. If the misfit, D·PL + ‖θ‖², is
// above the ceiling, the edges are not weighed and the total is +Inf.
func (p *Problem) scoreGraph(ctx context.Context, m ising.Model, s Selection, ceiling float64) (graphScore, ising.Model, error) {
	p = p.graphFinder()
	r, err := p.refit(ctx, Options{Start: m, Threads: s.Threads, Tolerance: searchTolerance}, unitVariances)
	if err != nil {
		return graphScore{}, ising.Model{}, err
	}
	refitted, cost := r.Estimate(), r.Cost()
	if p.method.name != PL {
		cost = p.pl().Cost(refitted)
	}
	score := graphScore{total: math.Inf(1), objective: p.effective * r.Objective()}
	misfit := p.effective*cost + floats.Dot(refitted.Theta, refitted.Theta)
	if misfit > ceiling {
		return score, refitted, nil
	}
	edges, err := p.weigh(ctx, refitted, r.options.Threads)
	for _, e := range edges {
		score.logInformation = append(score.logInformation, math.Log(e.information))
	}
	slices.Sort(score.logInformation)
	score.total = misfit + floats.Sum(score.logInformation) + p.priorOfGraph(len(edges), s.gamma())
	return score, refitted, err
}

// priorOfGraph is the last term of ExtendedBIC. Past half of the pairs the count
// of graphs falls again; a denser graph is given no credit for that.
func (p *Problem) priorOfGraph(edges int, gamma float64) float64 {
	pairs := float64(p.informative().pairs())
	return 2 * gamma * combin.LogGeneralizedBinomial(pairs, min(float64(edges), pairs/2))
}

// scorer is scoreGraph for the graphs of one search.
type scorer func(m ising.Model, ceiling float64) (graphScore, error)

// newScorer returns a scorer that refits no graph twice, so a graph keeps its first ceiling.
func (p *Problem) newScorer(ctx context.Context, s Selection) scorer {
	scores := map[string]graphScore{}
	var refitted ising.Model
	return func(m ising.Model, ceiling float64) (score graphScore, err error) {
		var graph []byte
		for k, coupling := range m.Couplings() {
			if coupling != 0 {
				graph = binary.AppendUvarint(graph, uint64(k))
			}
		}
		score, known := scores[string(graph)]
		if !known {
			score, refitted, err = p.scoreGraph(ctx, nearRefit(m, refitted), s, ceiling)
			scores[string(graph)] = score
		}
		return score, err
	}
}

// nearRefit returns the graph of m with the values of an earlier refit, where that
// has them. The next refit has less far to go from there than from L1's values.
func nearRefit(m, refitted ising.Model) ising.Model {
	start := m.Clone()
	for k, value := range refitted.Theta {
		if value != 0 && (start.Theta[k] != 0 || k >= m.Pairs()) {
			start.Theta[k] = value
		}
	}
	return start
}
