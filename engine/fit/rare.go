package fit

import (
	"context"
	"math"

	"isinglass/engine/fit/internal/posterior"
)

// pairFilter reports whether the pair of spins i and j is included.
type pairFilter func(i, j int) bool

func everyPair(int, int) bool { return true }
func noPair(int, int) bool    { return false }

// passesLambda includes the pairs that standardized L1 would let into an empty
// graph at λ. PL's gradient there is −2 times the pair's covariance.
func (p *Problem) passesLambda(lambda float64) pairFilter {
	moments, means := p.moments(), p.means()
	return func(i, j int) bool {
		covariance := moments.J(i, j) - means[i]*means[j]
		spread := math.Sqrt((1 - means[i]*means[i]) * (1 - means[j]*means[j]))
		return 2*math.Abs(covariance) > lambda*p.gradientNoise(spread)
	}
}

// searchRareSpins looks for the edges of the spins that vary but are not informative,
// and returns a graph on all the varying spins. The edges of o.Start and the prior
// were learned from the informative spins, and are held fixed. So however many rare
// spins there are, they cannot add or remove an edge between two others.
func (p *Problem) searchRareSpins(ctx context.Context, o Options, learned posterior.Prior, eligible pairFilter) (posterior.Graph, error) {
	spins, deviations := p.varying(), p.deviations()
	part, err := p.forSearch().pl().restrictedTo(spins)
	if err != nil {
		return posterior.Graph{}, err
	}
	hasRareSpin := func(a, b int) bool { return deviations[spins[a]] == 0 || deviations[spins[b]] == 0 }
	return part.search(ctx, o, posterior.Options{
		Start:   spins.take(o.Start),
		Prior:   new(learned.Diluted(p.informative().pairs(), spins.pairs())),
		MayAdd:  func(a, b int) bool { return hasRareSpin(a, b) && eligible(spins[a], spins[b]) },
		MayDrop: hasRareSpin,
	})
}
