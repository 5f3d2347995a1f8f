package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// boundedSearch looks for the least EBIC among the candidates of chooseDownwards, but
// refits only the graphs that could have it. EBIC is a misfit plus a complexity. A graph's
// misfit is at least that of a denser one, and its complexity follows closely from its
// number of edges. Neither bound is a theorem: L1 now and then drops an edge as λ falls.
type boundedSearch struct {
	descent
	ctx context.Context
	// lambdas are the candidates, falling. Every index below is a place among them.
	lambdas []float64
	fits    []ising.Model
	// scoreOf refits by the problem's own method, and scoreByPL by PL.
	scoreOf, scoreByPL scorer
	best               int
	least              graphScore
	// err is the first failure, after which nothing more is computed.
	err error
}

func (p *Problem) newBoundedSearch(ctx context.Context, s Selection) *boundedSearch {
	b := &boundedSearch{
		descent: descent{problem: p, selection: s}, ctx: ctx,
		lambdas: p.candidates(false), least: graphScore{total: math.Inf(1)},
	}
	b.scoreOf = p.newScorer(ctx, s)
	b.scoreByPL = b.scoreOf
	if p.method.name != PL {
		b.scoreByPL = p.pl().newScorer(ctx, s)
	}
	return b
}

// choose starts from the λ of the noise, near which the least EBIC usually is,
// and goes down while the score falls. That score then rules out most other candidates.
func (b *boundedSearch) choose() (float64, error) {
	noise := b.problem.noiseLambda(b.problem.informative())
	b.best = slices.IndexFunc(b.lambdas, func(lambda float64) bool { return lambda <= noise })
	for k := b.best; k < len(b.lambdas) && k <= b.best+1; k++ {
		b.try(k)
	}
	// A better graph among the denser ones moves the last candidate on.
	for last := -1; last < b.lastCandidate(); {
		last = b.lastCandidate()
		b.tryUpwardsFrom(last)
	}
	return b.lambdas[b.best], b.err
}

// tryUpwardsFrom tries each candidate from the last to the first, unless the bounds rule it out.
func (b *boundedSearch) tryUpwardsFrom(last int) {
	leastMisfit := 0.0
	for k := last; k >= 0 && leastMisfit <= b.least.total && b.err == nil; k-- {
		if leastMisfit <= b.mostMisfit(k) {
			b.try(k)
			// PL's refit minimises the misfit less ‖h‖²/2, so no model on fewer of these edges has a smaller misfit.
			leastMisfit = b.score(k, b.scoreByPL, math.Inf(-1)).objective
		}
	}
}

// try makes candidate k the best if its score is lower, or is equal and its λ is smaller.
func (b *boundedSearch) try(k int) {
	score := b.score(k, b.scoreOf, b.mostMisfit(k))
	if score.total < b.least.total-equalScores || score.total <= b.least.total+equalScores && k > b.best {
		b.best, b.least = k, score
	}
}

// mostMisfit returns the misfit above which candidate k cannot be the best. It takes the candidate's edges
// to be the best graph's cheapest, and any further ones to cost half as much as the cheapest of all.
func (b *boundedSearch) mostMisfit(k int) float64 {
	// slack allows for an edge's information being a little different in another graph.
	const slack = 5
	edges, costs := b.fit(k).EdgeCount(), b.least.logInformation
	complexity := floats.Sum(costs[:min(edges, len(costs))]) + b.problem.priorOfGraph(edges, b.selection.gamma())
	if further := edges - len(costs); further > 0 && len(costs) > 0 {
		complexity += float64(further) * costs[0] / 2
	}
	return b.least.total - complexity + slack
}

// lastCandidate returns where chooseDownwards would stop if the best stayed the best.
func (b *boundedSearch) lastCandidate() int {
	last, bestEdges := b.best, b.fit(b.best).EdgeCount()
	for last < len(b.lambdas)-1 && (last < b.best+patience || !b.problem.farDenser(b.fit(last).EdgeCount(), bestEdges)) {
		last++
	}
	return last
}

func (b *boundedSearch) score(k int, scoreOf scorer, ceiling float64) (score graphScore) {
	if m := b.fit(k); b.err == nil {
		score, b.err = scoreOf(m, ceiling)
	}
	return score
}

// fit returns the L1 fit of candidate k. The fits are made in order, since short steps of λ are the quickest.
func (b *boundedSearch) fit(k int) ising.Model {
	for len(b.fits) <= k {
		if b.err == nil {
			b.err = b.moveTo(b.ctx, b.lambdas[len(b.fits)])
		}
		b.fits = append(b.fits, b.model.Clone())
	}
	return b.fits[k]
}
