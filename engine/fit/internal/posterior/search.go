// Package posterior finds a graph by empirical Bayes, as Johnstone and Silverman
// (2004) find the non-zero terms of a sparse sequence. Search repeats four steps
// until the graph stops changing:
//
//  1. Fit each spin's logistic regression on its neighbours (regression.go).
//  2. For every pair, in the graph or not, approximate the log likelihood as a
//     function of that pair's J alone (profile.go and curve.go).
//  3. Learn from all those functions how common and how large edges are (prior.go).
//  4. Add or drop the pairs whose posterior probability is on the wrong side of
//     EdgeProbability (changes.go).
//
// Where rows are dependent or weighted, it then measures the variance of each likely
// pair's own evidence, and goes on with that pair's likelihood flattened (inflation.go).
//
// The search is greedy, so a small difference early on can lead to another graph.
// No step may therefore depend on the order of the spins or of the samples.
package posterior

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

// Options controls a search.
type Options struct {
	// Start gives the first graph. Its values are not used: they come from a solver
	// whose last digits depend on the order of the spins.
	Start ising.Model
	// MayAdd and MayDrop say which pairs may enter and leave the graph. Nil means all.
	MayAdd, MayDrop func(i, j int) bool
	// Prior, if set, is the prior of the couplings, and only that of the fields is learned.
	Prior *Prior
	// Inflations, if set, returns how many times more each pair's evidence varies than
	// that of the data's effective number of independent samples, given a fit m.
	Inflations func(m ising.Model, pairs []ising.Edge) []float64
	Threads    int
	// Progress, if set, is called after every round.
	Progress func(round int)
}

// Graph is the outcome of a search.
type Graph struct {
	// Model has the chosen edges, each with the mean of its two regressions' values.
	Model ising.Model
	// Probability holds each pair's chance of being coupled, in place of J.
	Probability ising.Model
	Prior       Prior
	// LeastInformation is 1/variance of the least certain edge's J, or +Inf if there is no edge.
	LeastInformation float64
}

// search is the state between rounds. Its lists of pairs are ordered like a model's couplings.
type search struct {
	data      *Data
	options   Options
	pool      *threadpool.Pool
	profilers []profiler
	weighings []weighing

	spins []spin
	prior Prior
	// curves[i][j] is the curve of J_ij in spin i's regression.
	curves      [][]curve
	likelihoods []parabola
	probability ising.Model
	dropped     map[int]dropped
	// inflations has an entry, of 1 or more, for each pair that has been measured.
	inflations map[int]float64
}

// Search finds the graph of at least two spins. The result does not depend on the number of threads.
func Search(ctx context.Context, d *Data, o Options) (Graph, error) {
	s := newSearch(d, o)
	for round := 1; ; round++ {
		if err := s.profile(ctx); err != nil {
			return Graph{}, err
		}
		settled, err := s.learnPrior(ctx)
		if err != nil {
			return Graph{}, err
		}
		if o.Progress != nil {
			o.Progress(round)
		}
		// Where the data say little about the prior it may never settle, so stop waiting for it.
		const mostRoundsToSettle = 10
		changed := s.apply(s.wantedChanges())
		if !changed && (settled || round >= mostRoundsToSettle) && !s.measureInflations() {
			return Graph{Model: s.model(), Probability: s.probability, Prior: s.prior, LeastInformation: s.leastEdgeInformation()}, nil
		}
	}
}

func newSearch(d *Data, o Options) *search {
	// Below this many cells of data, waking a second thread costs more than it saves.
	const worthSharing = 20_000
	if d.spins*len(d.counts) < worthSharing {
		o.Threads = 1
	}
	pairs, edges := o.Start.Pairs(), o.Start.Edges()
	s := &search{
		data: d, options: o, pool: threadpool.New(o.Threads),
		prior:       firstPrior(float64(len(edges)+1) / float64(pairs)),
		likelihoods: make([]parabola, pairs), probability: ising.NewModel(d.spins), dropped: map[int]dropped{}, inflations: map[int]float64{},
	}
	s.profilers = slices.Repeat([]profiler{{data: d}}, s.pool.Size())
	s.weighings = make([]weighing, s.pool.Size())
	if o.Prior != nil {
		s.prior = *o.Prior
	}
	for _, mean := range d.moments.Fields()[:d.spins] {
		// Half a sample of each value is added, to keep the field finite.
		field := math.Atanh(mean * min(d.effective/(d.effective+1), 1-1e-12))
		s.spins = append(s.spins, spin{theta: []float64{field}, effects: make([]float64, len(d.terms)), stale: true})
		s.curves = append(s.curves, make([]curve, d.spins))
	}
	for _, e := range edges {
		s.spins[e.I].link(e.J, 0)
		s.spins[e.J].link(e.I, 0)
	}
	return s
}

// pairsOf returns where the pairs of spin i with the later spins lie in the lists of pairs.
func (s *search) pairsOf(i int) (lo, hi int) {
	lo = s.probability.Index(i, i+1)
	return lo, lo + len(s.spins) - i - 1
}

// eachSpin shares the first count spins among the threads, and skips the rest once ctx ends.
func (s *search) eachSpin(ctx context.Context, count int, do func(thread, i int)) error {
	s.pool.Each(count, func(thread, i int) {
		if ctx.Err() == nil {
			do(thread, i)
		}
	})
	return ctx.Err()
}

// profile brings every pair's likelihood up to date.
func (s *search) profile(ctx context.Context) error {
	refitted := make([]bool, len(s.spins))
	err := s.eachSpin(ctx, len(s.spins), func(thread, i int) {
		refitted[i] = s.spins[i].outdatedBy(s.prior)
		if refitted[i] {
			s.profilers[thread].profile(i, &s.spins[i], s.prior, s.curves[i])
		}
	})
	if err != nil {
		return err
	}
	variance := s.prior.CouplingVariance()
	err = s.eachSpin(ctx, len(s.spins)-1, func(_, i int) {
		lo, hi := s.pairsOf(i)
		for k, j := lo, i+1; k < hi; k, j = k+1, j+1 {
			s.likelihoods[k] = average(s.curves[i][j], s.curves[j][i]).nearPeak(variance)
		}
	})
	s.flattenLikelihoods()
	return err
}

// learnPrior updates the prior, and reports whether it has stopped changing.
func (s *search) learnPrior(ctx context.Context) (settled bool, err error) {
	// The fields' variance is the posterior mean of h², with one more field of size 1.
	squares := 1.0
	for _, spin := range s.spins {
		squares += spin.theta[0]*spin.theta[0] + spin.fieldVariance
	}
	s.prior.FieldVariance = max(squares/float64(len(s.spins)+1), leastFieldVariance)

	if s.options.Prior == nil {
		settled, err = s.learnCouplingPrior(ctx)
		if !settled {
			return false, err
		}
	}
	return !slices.ContainsFunc(s.spins, func(sp spin) bool { return sp.outdatedBy(s.prior) }), nil
}

// learnCouplingPrior takes a few steps of EM, and reports whether the last one changed little.
func (s *search) learnCouplingPrior(ctx context.Context) (settled bool, err error) {
	const steps, tolerance = 4, 0.03
	information := s.medianInformation()
	parts := make([]expectation, len(s.spins)-1)
	for step := 0; step < steps && !settled; step++ {
		err := s.eachSpin(ctx, len(parts), func(thread, i int) {
			lo, hi := s.pairsOf(i)
			parts[i] = expect(s.prior.weigh(s.likelihoods[lo:hi], &s.weighings[thread]))
		})
		if err != nil {
			return false, err
		}
		var sum expectation
		for _, part := range parts {
			sum.add(part)
		}
		next := s.prior.maximise(sum, information)
		densityChange := math.Abs(next.Density/s.prior.Density - 1)
		scaleChange := math.Abs(next.CouplingVariance()/s.prior.CouplingVariance() - 1)
		s.prior, settled = next, max(densityChange, scaleChange) < tolerance
	}
	return settled, nil
}

// medianInformation returns the median over the pairs, to within 1%. Sorting
// millions of pairs each round would be slow, so they are counted in bins. The
// leading bits of a positive float rise with its value, and serve as its bin.
func (s *search) medianInformation() float64 {
	const droppedBits = 16
	binOf := func(l parabola) uint32 { return math.Float32bits(float32(l.information)) >> droppedBits }
	first, last := uint32(math.MaxUint32), uint32(0)
	for _, l := range s.likelihoods {
		first, last = min(first, binOf(l)), max(last, binOf(l))
	}
	counts := make([]int, last-first+1)
	for _, l := range s.likelihoods {
		counts[binOf(l)-first]++
	}
	bin := first
	for seen := counts[0]; seen <= len(s.likelihoods)/2; seen += counts[bin-first] {
		bin++
	}
	return float64(math.Float32frombits(bin << droppedBits))
}

func (s *search) model() ising.Model {
	m := ising.NewModel(len(s.spins))
	for i, spin := range s.spins {
		m.Fields()[i] = spin.theta[0]
		for k, j := range spin.neighbours {
			m.Theta[m.Index(i, j)] += spin.theta[k+1] / 2
		}
	}
	return m
}

func (s *search) leastEdgeInformation() float64 {
	least := math.Inf(1)
	for i, spin := range s.spins {
		for _, j := range spin.neighbours {
			least = min(least, s.likelihoods[s.probability.Index(i, j)].information)
		}
	}
	return least + 1/s.prior.CouplingVariance()
}
