package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/fit/internal/posterior"
	"isinglass/engine/ising"
)

// EdgeProbability is the posterior probability from which refining makes a pair an edge.
const EdgeProbability = 0.4

// Refine fits at o.Penalty.J without L1's shrinkage and false edges:
//
//  1. reweighted L1 proposes edges, easing the penalty on large couplings and
//     on spins that seldom flip;
//  2. a prior is learned from the evidence for every pair, and the edges that
//     it leaves improbable are dropped;
//  3. the rest are refitted under that prior, less those smaller than threshold.
//
// It adds no edge that L1 would not admit at this λ; Estimate with an automatic λ
// does. The result's Objective and KKT are those of the last refit.
func (p *Problem) Refine(ctx context.Context, o Options, threshold float64) (Result, error) {
	estimate, _, err := p.prune(ctx, o, threshold)
	return estimate.Result, err
}

func (p *Problem) checkRefinable() error {
	if !p.method.Refines {
		return fmt.Errorf("%s minimises no cost, so there is none to refit by; refine pl instead", p.method.name)
	}
	return nil
}

// prune is Refine. It also returns how many edges were proposed at first.
func (p *Problem) prune(ctx context.Context, o Options, threshold float64) (estimate Estimate, proposed int, err error) {
	const reweightings = 2
	if err := cmp.Or(checkRefining(o.Penalty, threshold), p.checkRefinable()); err != nil {
		return Estimate{}, 0, err
	}
	start, err := p.forSearch().graphFinder().propose(ctx, o, reweightings)
	if err != nil {
		return Estimate{}, 0, err
	}
	spins := p.informative()
	graph := posterior.Graph{}
	if len(spins) >= 2 {
		part, err := p.forSearch().pl().restrictedTo(spins)
		if err != nil {
			return Estimate{}, 0, err
		}
		graph, err = part.search(ctx, o, posterior.Options{Start: spins.take(start.model), MayAdd: noPair})
		if err != nil {
			return Estimate{}, 0, err
		}
	}
	estimate, err = p.conclude(ctx, o, spins, graph, p.passesLambda(o.Penalty.J), threshold)
	estimate.Iterations += start.steps
	return estimate, start.firstEdges, err
}

// learn is refining with no λ given. The search may add edges as well as drop
// them, so it ends much the same from any sparse start.
func (p *Problem) learn(ctx context.Context, o Options, s Selection) (Estimate, error) {
	if err := p.checkRefinable(); err != nil {
		return Estimate{}, err
	}
	spins := p.informative()
	o.Penalty = s.Penalty(p.noiseLambda(spins))
	if len(spins) < 2 {
		return p.conclude(ctx, o, spins, posterior.Graph{}, everyPair, s.Threshold)
	}
	part, err := p.forSearch().pl().restrictedTo(spins)
	if err != nil {
		return Estimate{}, err
	}
	if s.Criterion == CrossValidation || s.Gamma != nil {
		plain := s
		plain.Refine, plain.Penalty = false, standardizedL1
		lambda, err := part.Select(ctx, plain)
		if err != nil {
			return Estimate{}, err
		}
		o.Penalty = s.Penalty(lambda)
	}
	// The start is fitted to its optimum, which is unique. Which edges a rougher
	// fit has depends on the order in which the solver visits them.
	exact := Options{Penalty: o.Penalty, Start: part.independentFields(), Threads: o.Threads, Progress: o.Progress}
	start, err := part.propose(ctx, exact, 0)
	if err != nil {
		return Estimate{}, err
	}
	graph, err := part.search(ctx, o, posterior.Options{Start: start.model})
	if err != nil {
		return Estimate{}, err
	}
	estimate, err := p.conclude(ctx, o, spins, graph, everyPair, s.Threshold)
	estimate.Iterations += start.steps
	return estimate, err
}

// proposal is a sparse fit, from which a search starts.
type proposal struct {
	model             ising.Model
	steps, firstEdges int
}

// propose fits with each pair's λ in proportion to the noise in its gradient. Each
// reweighting fits again, with less λ for the couplings that came out large.
func (p *Problem) propose(ctx context.Context, o Options, reweightings int) (proposal, error) {
	// halvedAt is the size at which reweighting halves a coupling's λ.
	const halvedAt = 0.1
	spreads := p.pairSpreads()
	r, err := p.Start(o)
	if err != nil {
		return proposal{}, err
	}
	var made proposal
	for round := range 1 + reweightings {
		terms := p.priorTerms(unitVariances)
		for k, coupling := range r.Estimate().Couplings() {
			terms.each[k] = o.Penalty.J * p.gradientNoise(spreads[k])
			if round > 0 {
				terms.each[k] /= 1 + math.Abs(coupling)/halvedAt
			}
			if spreads[k] == 0 {
				terms.each[k] = math.Inf(1)
			}
		}
		r.setTerms(terms)
		if err := r.finish(ctx); err != nil {
			return proposal{}, err
		}
		made.model, made.steps = r.Estimate(), made.steps+r.steps
		if round == 0 {
			made.firstEdges = made.model.EdgeCount()
		}
	}
	// A pair on the point of entering may be left at zero or just beside it, depending on
	// the order of the spins. It is no edge in either case.
	const negligible = 1e-3
	dropSmall(made.model, negligible)
	return made, nil
}

// gradientNoise returns the noise in the gradient of a pair, relative to that of two
// balanced spins, from the product of its spins' standard deviations.
func (p *Problem) gradientNoise(spread float64) float64 {
	// A count of a few samples has heavier tails than its variance implies.
	floor := 10 / p.effective
	return math.Sqrt(min(1, spread*spread+floor))
}

// search weighs the evidence for every pair by PL, whatever the method: MPF's cost
// is no log probability, and between rare spins it finds edges that are not there.
func (p *Problem) search(ctx context.Context, o Options, options posterior.Options) (posterior.Graph, error) {
	options.Threads = o.withDefaults().Threads
	if o.Progress != nil {
		options.Progress = func(round int) { o.Progress(Progress{Lambda: o.Penalty.J, Iterations: round}) }
	}
	joined, moments := p.samples, p.moments
	if p.design.bits != nil {
		joined = covariate.Join(p.samples, p.design.bits)
		moments = func() ising.Model { return momentsOf(joined) }
	}
	return posterior.Search(ctx, posterior.NewData(joined, moments(), p.effective, p.design.terms), options)
}

// conclude takes the graph that was found on the informative spins, adds the edges
// of the rare spins among the eligible pairs, and refits it by the problem's own
// cost. With fewer than two informative spins, the graph that it is given is unset.
func (p *Problem) conclude(ctx context.Context, o Options, spins subset, graph posterior.Graph, eligible pairFilter, threshold float64) (Estimate, error) {
	probability, prior, leastInformation := ising.NewModel(p.spins()), unitVariances, graph.LeastInformation
	o.Start = p.independentFields()
	if len(spins) >= 2 {
		spins.put(graph.Model, o.Start)
		prior = variances{graph.Prior.CouplingVariance(), graph.Prior.FieldVariance}
	}
	if varying := p.varying(); len(varying) > max(len(spins), 1) {
		wider, err := p.searchRareSpins(ctx, o, graph.Prior, eligible)
		if err != nil {
			return Estimate{}, err
		}
		leastInformation = wider.LeastInformation
		varying.put(wider.Model, o.Start)
		varying.put(wider.Probability, probability)
	}
	if len(spins) >= 2 {
		spins.put(graph.Probability, probability)
	}
	refitter := p
	if p.data != nil {
		refitter = p.forSearch()
	}
	steps := 0
	for {
		r, err := refitter.refitPrecisely(ctx, o, prior, leastInformation)
		if err != nil {
			return Estimate{}, err
		}
		result := r.Result()
		steps += result.Iterations
		dropped := dropSmall(result.Model, threshold)
		if !dropped && p.method.sampled {
			if result, err = p.refitBySampling(ctx, o, result, prior); err != nil {
				return Estimate{}, err
			}
			steps, dropped = result.Iterations, dropSmall(result.Model, threshold)
		}
		if !dropped {
			result.Iterations = steps
			return Estimate{Result: result, Probability: probability}, nil
		}
		o.Start = result.Model
	}
}

// independentFields returns the model with no edges that has the data's means,
// once half a sample of each value is added to keep it finite.
func (p *Problem) independentFields() ising.Model {
	m, total := ising.NewModel(p.spins()), p.effective
	for i, mean := range p.means() {
		m.Fields()[i] = math.Atanh(mean * min(total/(total+1), 1-1e-12))
	}
	return m
}

// dropSmall zeroes the couplings below the threshold, and reports whether there were any.
func dropSmall(m ising.Model, threshold float64) (dropped bool) {
	for k, coupling := range m.Couplings() {
		if coupling != 0 && math.Abs(coupling) < threshold {
			m.Theta[k], dropped = 0, true
		}
	}
	return dropped
}
