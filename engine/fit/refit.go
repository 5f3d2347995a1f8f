package fit

import (
	"context"
	"math"

	"isinglass/engine/ising"
)

// variances gives every coupling and every field a Gaussian prior about zero.
// That keeps a refit finite even where the data separate perfectly.
type variances struct{ coupling, field float64 }

// unitVariances is the prior from which the paper draws its models.
var unitVariances = variances{1, 1}

// priorTerms returns the prior as a penalty, with no L1 yet. Where the cost
// counts a coupling's evidence from both of its spins, its prior counts twice too.
func (p *Problem) priorTerms(v variances) penaltyTerms {
	pairs := ising.Model{N: p.spins()}.Pairs()
	weight := 1 / (2 * p.effective)
	return penaltyTerms{
		pairs: pairs, each: make([]float64, pairs),
		coupling: penaltyTerm{l2: weight * p.method.pairCount / v.coupling},
		field:    penaltyTerm{l2: weight / v.field},
	}
}

// Refit returns the values that the edges of o.Start take without L1's shrinkage.
// It holds every other pair at zero, and puts a N(0, 1) prior on each parameter in
// place of o.Penalty. A method that minimises no cost is refitted by PL.
func (p *Problem) Refit(ctx context.Context, o Options) (Result, error) {
	if err := checkRefining(o.Penalty, 0); err != nil {
		return Result{}, err
	}
	if !p.method.Refines {
		p = p.pl()
	}
	r, err := p.refit(ctx, o, unitVariances)
	if err != nil {
		return Result{}, err
	}
	return r.Result(), nil
}

// refit returns the finished run on the edges of o.Start.
func (p *Problem) refit(ctx context.Context, o Options, prior variances) (*Run, error) {
	// Only the Fast solver can skip the gradient of the pairs that are held at zero.
	r, err := p.start(o, o.withDefaults().Solver == Fast)
	if err != nil {
		return nil, err
	}
	terms := p.priorTerms(prior)
	for k, coupling := range r.Estimate().Couplings() {
		if coupling == 0 {
			terms.each[k] = math.Inf(1)
		}
	}
	r.setTerms(terms)
	return r, r.finish(ctx)
}

// refitPrecisely is refit, taken beyond the tolerance where an edge has little
// information, as between rare spins. A KKT residual of ε can leave its value wrong
// by about ε·D/information.
func (p *Problem) refitPrecisely(ctx context.Context, o Options, prior variances, leastInformation float64) (*Run, error) {
	const wantedError, leastResidual = 2e-5, 1e-9
	asked := o.withDefaults()
	// Only the Fast solver gets that far in a step or two, and a rough fit need not.
	if asked.Solver == Fast && asked.Tolerance <= DefaultTolerance {
		o.Tolerance = min(asked.Tolerance, max(wantedError*leastInformation/p.effective, leastResidual))
	}
	r, err := p.refit(ctx, o, prior)
	if err != nil {
		return nil, err
	}
	r.options.Tolerance = asked.Tolerance // by which the result counts as converged
	return r, nil
}
