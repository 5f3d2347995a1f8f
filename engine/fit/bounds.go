package fit

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/ising"
)

// boundedSearch looks for the least EBIC among the candidates of chooseDownwards, but
// refits only the graphs that could have it. This is branch and bound. As λ falls the
// graph gains edges, so its misfit falls and its complexity rises. No graph between a
// sparse one and a dense one can then score less than
//
//	misfit of the dense graph + complexity of the sparse graph
//
// L1 now and then drops an edge as λ falls, so the bound is nearly exact, but no theorem.
type boundedSearch struct {
	descent
	ctx context.Context
	// lambdas are the candidates, falling. Every index below is a place among them.
	lambdas []float64
	// fits holds the L1 fits that have been made.
	fits map[int]ising.Model
	// scoreOf refits by the problem's own method, and scoreByPL by PL.
	scoreOf, scoreByPL func(ising.Model) (graphScore, error)
	best               int
	least              float64
	// err is the first failure, after which nothing more is computed.
	err error
}

// chooseWithinBounds starts from the λ of the noise, near which the least EBIC usually
// is. It goes down and then up, each until the bound rules out all that is left.
func (p *Problem) chooseWithinBounds(ctx context.Context, s Selection) (float64, error) {
	b := &boundedSearch{
		descent: descent{problem: p, selection: s}, ctx: ctx,
		lambdas: p.candidates(false), fits: map[int]ising.Model{}, least: math.Inf(1),
	}
	b.scoreOf = p.graphScorer(ctx, s)
	b.scoreByPL = b.scoreOf
	if p.method.name != PL {
		b.scoreByPL = p.pl().graphScorer(ctx, s)
	}
	noise := p.noiseLambda(p.informative())
	first := slices.IndexFunc(b.lambdas, func(lambda float64) bool { return lambda <= noise })
	b.try(first)
	for k := first; b.denserMayWin(k); k++ {
		b.try(k + 1)
	}
	for k := first; b.sparserMayWin(k); k-- {
		b.try(k - 1)
	}
	return b.lambdas[b.best], b.err
}

// try makes candidate k the best if its score is lower, or is equal and its λ is smaller.
func (b *boundedSearch) try(k int) {
	score := b.score(k, b.scoreOf).total()
	if score < b.least-equalScores || score <= b.least+equalScores && k > b.best {
		b.best, b.least = k, score
	}
}

// denserMayWin reports whether a candidate after k could be the best.
func (b *boundedSearch) denserMayWin(k int) bool {
	if b.err != nil || k == len(b.lambdas)-1 {
		return false
	}
	if k == b.best {
		return true // the bound is below this graph's own score, so it need not be computed
	}
	last := b.lastCandidate()
	return k < last && b.leastMisfit(last)+b.score(k, b.scoreOf).complexity <= b.least+equalScores
}

// sparserMayWin reports whether a candidate before k could be the best. The sparsest
// graph has no edges, and so no complexity.
func (b *boundedSearch) sparserMayWin(k int) bool {
	if b.err != nil || k == 0 {
		return false
	}
	// The first test needs no further refit, and implies the second.
	return b.score(k, b.scoreOf).misfit <= b.least || b.leastMisfit(k) <= b.least
}

// lastCandidate returns where chooseDownwards would stop if the best stayed the best.
func (b *boundedSearch) lastCandidate() int {
	last, bestEdges := b.best, b.fit(b.best).EdgeCount()
	for last < len(b.lambdas)-1 && (last < b.best+patience || !b.problem.farDenser(b.fit(last).EdgeCount(), bestEdges)) {
		last++
	}
	return last
}

// leastMisfit returns a lower bound on the misfit of any model whose edges are among those of
// candidate k. PL's refit minimises the misfit less ‖h‖²/2, so its objective is such a bound.
func (b *boundedSearch) leastMisfit(k int) float64 { return b.score(k, b.scoreByPL).objective }

func (b *boundedSearch) score(k int, scoreOf func(ising.Model) (graphScore, error)) (score graphScore) {
	if m := b.fit(k); b.err == nil {
		score, b.err = scoreOf(m)
	}
	return score
}

func (b *boundedSearch) fit(k int) ising.Model {
	if _, made := b.fits[k]; !made && b.err == nil {
		b.err = b.moveTo(b.ctx, b.lambdas[k])
		b.fits[k] = b.model.Clone()
	}
	return b.fits[k]
}
