package fit

import (
	"context"
	"fmt"
	"math"

	"isinglass/engine/fit/internal/boltzmann"
	"isinglass/engine/fit/internal/canonical"
	"isinglass/engine/ising"
)

// MaxSampledParameters is the most edges and spins, together, that refining refits to
// the likelihood by sampling. The time grows as their cube.
const MaxSampledParameters = 5000

// sampledLikelihoodMethod stands in for Likelihood where a refined fit has too many spins
// for the exact sum. PL finds the graph and a first set of values, as it does anyway, and
// its cost is the one reported. Boltzmann learning then gives the final values.
var sampledLikelihoodMethod = description{
	name: Likelihood, pairCount: plMethod.pairCount, Traits: likelihoodMethod.Traits, sampled: true,
	prepare: func(p *Problem) error {
		p.cost = p.pl().cost
		return nil
	},
}

// Sampled reports that refining ends with Boltzmann learning: the method is Likelihood,
// and there are more than MaxExactSpins. The result then depends on Selection.Seed. Its
// Cost is that of PL, and its KKT the gap that is left between the model's moments and the data's.
func (p *Problem) Sampled() bool { return p.method.sampled }

// refitBySampling maximises the likelihood on the edges of an earlier refit.
func (p *Problem) refitBySampling(ctx context.Context, o Options, refitted Result, prior variances) (Result, error) {
	if size := refitted.Model.EdgeCount() + p.spins(); size > MaxSampledParameters {
		return Result{}, fmt.Errorf("the likelihood is refitted by sampling for at most %d edges and variables together, and this network has %d; "+
			"refine pl instead, or keep fewer edges with a threshold or a larger lambda", MaxSampledParameters, size)
	}
	// In canonical order, each spin meets the same random numbers however the columns were given.
	order := make(subset, p.spins())
	for i, rank := range canonical.ColumnRanks(p.samples) {
		order[rank] = i
	}
	fitted, gap, err := boltzmann.Fit(ctx, order.columnsOf(p.samples), boltzmann.Options{
		Start: order.take(refitted.Model), Moments: order.take(p.moments()),
		CouplingPrecision: 1 / (prior.coupling * p.effective), FieldPrecision: 1 / (prior.field * p.effective),
		Seed: o.seed, Threads: o.withDefaults().Threads,
		Progress: func(step int, gap float64) {
			if o.Progress != nil {
				o.Progress(Progress{Lambda: o.Penalty.J, Iterations: step, KKT: gap, Planned: boltzmann.Steps})
			}
		},
	})
	if err != nil {
		return Result{}, err
	}
	result := Result{Model: ising.NewModel(p.spins()), Penalty: refitted.Penalty, KKT: gap, Iterations: boltzmann.Steps}
	order.put(fitted, result.Model)
	result.Cost = p.Cost(result.Model)
	result.Objective = result.Cost + p.priorTerms(prior).value(result.Model.Theta)
	// The chains leave about this much noise, and a gap below the data's own does no harm.
	const chainNoise = 0.02
	result.Converged = gap <= max(chainNoise, 1/math.Sqrt(p.effective))
	return result, nil
}
