package fit

import (
	"context"
	"fmt"
	"math"

	"isinglass/engine/ising"
)

const (
	reweightings = 3
	// reweightScale is the size at which a coupling's λ is halved.
	reweightScale = 0.1
)

// Refine fits at o.Penalty.J without L1's shrinkage and false edges:
//
//  1. reweighted L1 proposes edges, easing the penalty on large couplings and
//     on spins that seldom flip;
//  2. those edges are refitted under a N(0, 1) prior, which keeps them finite
//     even where the data separate perfectly;
//  3. edges with too little evidence, or smaller than threshold, are removed
//     and the rest refitted, until none is left to remove.
//
// A method whose cost is no sum over spins takes its graph from PL, and refits it.
// The result's Objective and KKT are those of the last refit.
func (p *Problem) Refine(ctx context.Context, o Options, threshold float64) (Result, error) {
	if err := checkRefining(o.Penalty, threshold); err != nil {
		return Result{}, err
	}
	if !p.method.Refines {
		return Result{}, fmt.Errorf("%s minimises no cost, so there is none to refit by; refine pl instead", p.method.name)
	}
	result, _, err := p.graphFinder().refine(ctx, o, threshold)
	if err != nil || p.graphFinder() == p {
		return result, err
	}
	o.Start = result.Model
	return p.refitGraph(ctx, o)
}

// refitGraph refits the edges of o.Start by this problem's own cost.
func (p *Problem) refitGraph(ctx context.Context, o Options) (Result, error) {
	r, err := p.start(o, true)
	if err == nil {
		err = r.refit(ctx)
	}
	if err != nil {
		return Result{}, err
	}
	return r.Result(), nil
}

// refine also returns how many edges the first round proposed.
func (p *Problem) refine(ctx context.Context, o Options, threshold float64) (result Result, proposed int, err error) {
	r, err := p.Start(o)
	if err != nil {
		return Result{}, 0, err
	}
	// A coupling to a constant spin is just a field, and would share the field's
	// work to spread the prior; it is held at zero.
	spread := p.pairSpreads()
	var toConstants []int
	for k, coupling := range r.Estimate().Couplings() {
		if spread[k] == 0 && coupling != 0 {
			toConstants = append(toConstants, k)
		}
	}
	if toConstants != nil {
		r.zero(toConstants)
	}
	steps := 0
	for round := range reweightings {
		c := p.prior()
		for k, coupling := range r.Estimate().Couplings() {
			c.each[k] = o.Penalty.J * spread[k]
			if round > 0 {
				c.each[k] /= 1 + math.Abs(coupling)/reweightScale
			}
			if spread[k] == 0 {
				c.each[k] = math.Inf(1)
			}
		}
		r.setTerms(c)
		if err := r.finish(ctx); err != nil {
			return Result{}, 0, err
		}
		steps += r.steps
		if round == 0 {
			proposed = r.Estimate().EdgeCount()
		}
	}
	for {
		if err := r.refit(ctx); err != nil {
			return Result{}, 0, err
		}
		steps += r.steps
		edges, err := p.weigh(ctx, r.Estimate(), r.options.Threads)
		if err != nil {
			return Result{}, 0, err
		}
		removals := unsupported(r.Estimate(), edges, threshold)
		if len(removals) == 0 {
			result = r.Result()
			result.Iterations = steps
			return result, proposed, nil
		}
		r.zero(removals)
	}
}

// pairSpreads returns the product of each pair's standard deviations, which is
// about how much noise its gradient carries; or zero if a spin is constant.
func (p *Problem) pairSpreads() []float64 {
	floor := 10 / float64(p.samples.Total()) // a few flips are noisier than their variance says
	means := p.means()
	spreads := make([]float64, 0, len(means)*(len(means)-1)/2)
	for i, a := range means {
		for _, b := range means[i+1:] {
			spread := 0.0
			if p.varies(a) && p.varies(b) {
				spread = math.Sqrt(min(1, (1-a*a)*(1-b*b)+floor))
			}
			spreads = append(spreads, spread)
		}
	}
	return spreads
}

// prior returns the N(0, 1) prior as a penalty, with no L1 yet. Where the cost
// counts a coupling's evidence from both of its spins, its prior counts twice too.
func (p *Problem) prior() penaltyTerms {
	pairs := ising.Model{N: p.spins()}.Pairs()
	weight := 1 / float64(p.samples.Total())
	return penaltyTerms{pairs: pairs, coupling: penaltyTerm{l2: weight * p.method.pairCount / 2}, field: penaltyTerm{l2: weight / 2}, each: make([]float64, pairs)}
}

// refit frees the estimate's edges from L1 and holds every other pair at zero.
func (r *Run) refit(ctx context.Context) error {
	c := r.problem.prior()
	for k, coupling := range r.Estimate().Couplings() {
		if coupling == 0 {
			c.each[k] = math.Inf(1)
		}
	}
	r.setTerms(c)
	r.eval.confine(r.options.Solver == Fast) // the others find their columns anew at each step
	return r.finish(ctx)
}

// zero moves the run to its estimate with some parameters set to zero.
func (r *Run) zero(parameters []int) {
	start := r.solver.estimate()
	for _, k := range parameters {
		start.Theta[k] = 0
	}
	// Removing one of two large couplings that cancel can overflow MPF.
	start.evaluate(r.eval.Gradient)
	for start.overflows() {
		for k := range start.Theta {
			start.Theta[k] /= 2
		}
		start.evaluate(r.eval.Gradient)
	}
	r.begin(start)
}
