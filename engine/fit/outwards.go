package fit

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/ising"
)

const (
	// Above manySpins each λ costs too much for all to be tried.
	manySpins = 200
	// hopeless is how far above its least EBIC must rise for the search to stop. It is
	// the cost of about ten false edges, more than EBIC fluctuates from one λ to the next.
	hopeless = 100
)

// chooseOutwards looks for the least EBIC from the λ of the noise, where it usually
// is: first down and then up, each until the score is hopeless. It returns the fit too.
func (p *Problem) chooseOutwards(ctx context.Context, s Selection) (chosen float64, fitted ising.Model, err error) {
	lambdas, noise := p.candidates(false), p.noiseLambda(p.informative())
	first := slices.IndexFunc(lambdas, func(lambda float64) bool { return lambda <= noise })
	d := &descent{problem: p, selection: s}
	try, least := p.judgeByEBIC(ctx, d), math.Inf(1)
	walk := func(from, step int) error {
		for k := from; k >= 0 && k < len(lambdas); k += step {
			c, err := try(lambdas[k])
			if err != nil || c.score > least+hopeless {
				return err
			}
			if c.score < least-equalScores || c.score <= least+equalScores && lambdas[k] < chosen {
				least, chosen, fitted = c.score, lambdas[k], d.model.Clone()
			}
		}
		return nil
	}
	if err := walk(first, 1); err != nil {
		return 0, ising.Model{}, err
	}
	// A pair that was far from entering at a smaller λ need not be looked at again.
	d.run.eval.confine(true)
	err = walk(first-1, -1)
	return chosen, fitted, err
}
