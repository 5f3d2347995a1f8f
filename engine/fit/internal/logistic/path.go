package logistic

import (
	"context"
	"math"
	"slices"
)

// glmnet's defaults. Its path has pathLength values of λ, evenly spaced in the
// logarithm. After shortestPath it ends once the explained share of the deviance
// passes saturated, or grows by less than leastGain.
const (
	pathLength, shortestPath = 100, 5
	lastShare, lastShareWide = 1e-4, 1e-2 // of the first λ; wide means more predictors than samples
	saturated, leastGain     = 0.999, 1e-5
)

// BestOnPath returns the regression of a variable on all others that has the least
//
//	EBIC = deviance + (number of slopes)·(log D + 2γ·log(number of predictors))
//
// Its result means nothing once ctx is cancelled.
func (d *Design) BestOnPath(ctx context.Context, target int, gamma float64) Fit {
	if c := d.columns[target]; !c.usable {
		share := (c.mean*d.total + 0.5) / (d.total + 1)
		return d.decode(Fit{logit(share), make([]float64, len(d.columns))}, target)
	}
	r := d.newRegression(target)
	price := math.Log(d.total) + 2*gamma*math.Log(float64(len(r.predictors)))
	last := lastShare
	if d.total < float64(len(r.predictors)) {
		last = lastShareWide
	}
	ratio := math.Pow(last, 1.0/(pathLength-1))

	lambda, null := r.firstLambda(), r.deviance()
	best, leastScore, before := Fit{r.Intercept, slices.Clone(r.Slopes)}, null, null
	for step := 2; step <= pathLength && lambda > 0 && ctx.Err() == nil; step++ {
		lambda *= ratio
		r.solve(ctx, lambda)
		deviance, size := r.deviance(), r.size()
		score := deviance + size*price
		if score < leastScore {
			best, leastScore = Fit{r.Intercept, slices.Clone(r.Slopes)}, score
		}
		gain := before - deviance
		if step >= shortestPath && (1-deviance/null > saturated || gain/null < leastGain) {
			break
		}
		if hopeless(score-leastScore, gain/(1-ratio*ratio), size, price) {
			break
		}
		before = deviance
	}
	return d.decode(best, target)
}

// hopeless reports that the dense and slow end of the path, which glmnet walks,
// cannot hold the best score. Shrinkage adds about c·λ² to the deviance, so the last
// step's gain tells what the present slopes have left to gain. That must be far
// less than the deficit; and a new slope, which can gain no more than a present
// one's share of it, must not be worth its price.
func hopeless(deficit, leftToGain, size, price float64) bool {
	const safety, spareSlopes = 2, 3
	return deficit > safety*leftToGain+spareSlopes*price && leftToGain < size*price
}

func logit(p float64) float64 { return math.Log(p / (1 - p)) }
