// Package posterior finds a graph by empirical Bayes, as Johnstone and Silverman
// (2004) find the signals in a sparse sequence. It repeats four steps
// until the graph stops changing:
//
//  1. regress each spin on its neighbours, under the current prior;
//  2. profile that likelihood along the coupling of every pair, in the graph or
//     not, and average the curves from the pair's two ends;
//  3. learn the prior from all those curves;
//  4. add or drop the pairs whose posterior probability crosses keepAbove.
//
// Only the spins whose neighbours or prior have changed are fitted again.
package posterior

import (
	"cmp"
	"context"
	"math"
	"slices"

	"isinglass/engine/fit/internal/crew"
	"isinglass/engine/ising"
)

// keepAbove is the probability from which a pair is an edge. F1 gains from an
// edge whose chance is above half of F1 (Lipton, Elkan and Narayanaswamy 2014),
// and F1 is typically 0.8.
const keepAbove = 0.4

// mostDrops ends cycles: a pair that has been dropped this often stays out.
const mostDrops = 2

// Options controls a search.
type Options struct {
	// Start gives the first graph, and values to fit it from. It is not changed.
	Start ising.Model
	// Grow lets edges be added as well as dropped.
	Grow    bool
	Threads int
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
}

// search is the state between rounds. Its lists of pairs are ordered like a model's couplings.
type search struct {
	data      *Data
	grow      bool
	crew      *crew.Crew
	profilers []profiler

	spins []spin
	prior Prior
	// curves[i][j] is the curve of J_ij in spin i's regression.
	curves      [][]curve
	likelihoods []parabola
	probability ising.Model
	dropped     map[int]dropped
}

// dropped says how often a pair has left the graph, and its probability when it last did.
type dropped struct {
	times       int
	probability float64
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
		// The prior may drift for ever, where the data say little about it.
		const mostRoundsToSettle = 10
		changed := s.apply(s.wantedChanges())
		if !changed && (settled || round >= mostRoundsToSettle) {
			return Graph{Model: s.model(), Probability: s.probability, Prior: s.prior}, nil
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
		data: d, grow: o.Grow, crew: crew.New(o.Threads),
		prior:       firstPrior(float64(len(edges)+1) / float64(pairs)),
		likelihoods: make([]parabola, pairs), probability: ising.NewModel(d.spins), dropped: map[int]dropped{},
	}
	s.profilers = slices.Repeat([]profiler{{data: d}}, s.crew.Size())
	for _, field := range o.Start.Fields() {
		s.spins = append(s.spins, spin{theta: []float64{field}, stale: true})
		s.curves = append(s.curves, make([]curve, d.spins))
	}
	for _, e := range edges {
		s.spins[e.I].link(e.J, e.Weight)
		s.spins[e.J].link(e.I, e.Weight)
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
	s.crew.Each(count, func(thread, i int) {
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
	return s.eachSpin(ctx, len(s.spins)-1, func(_, i int) {
		lo, hi := s.pairsOf(i)
		for k, j := lo, i+1; k < hi; k, j = k+1, j+1 {
			s.likelihoods[k] = average(s.curves[i][j], s.curves[j][i]).nearPeak(s.prior.CouplingVariance())
		}
	})
}

// learnPrior takes a few steps of EM, and reports whether the prior has settled.
func (s *search) learnPrior(ctx context.Context) (settled bool, err error) {
	const steps, tolerance = 4, 0.03
	squares := 1.0 // one field of size 1 is counted beside the real ones
	for _, spin := range s.spins {
		squares += spin.theta[0]*spin.theta[0] + spin.fieldVariance
	}
	s.prior.FieldVariance = max(squares/float64(len(s.spins)+1), leastFieldVariance)

	information := s.typicalInformation()
	parts := make([]expectation, len(s.spins)-1)
	for step := 0; step < steps && !settled; step++ {
		err := s.eachSpin(ctx, len(parts), func(_, i int) {
			lo, hi := s.pairsOf(i)
			parts[i] = s.prior.expect(s.likelihoods[lo:hi])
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
	return settled && !slices.ContainsFunc(s.spins, func(sp spin) bool { return sp.outdatedBy(s.prior) }), nil
}

// typicalInformation returns the median over the pairs, or over a thousand spread evenly among them.
func (s *search) typicalInformation() float64 {
	var sample []float64
	for k := 0; k < len(s.likelihoods); k += 1 + len(s.likelihoods)/1000 {
		sample = append(sample, s.likelihoods[k].information)
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

// change is a pair that is on the wrong side of keepAbove.
type change struct {
	i, j int
	// urgency is the distance from keepAbove in log odds.
	urgency float64
}

// wantedChanges sets every pair's probability, and lists the changes that they call for.
func (s *search) wantedChanges() []change {
	needed := math.Log(keepAbove / (1 - keepAbove) * (1 - s.prior.Density) / s.prior.Density)
	var changes []change
	linked := make([]bool, len(s.spins))
	for i := range len(s.spins) - 1 {
		clear(linked)
		for _, j := range s.spins[i].neighbours {
			linked[j] = true
		}
		lo, hi := s.pairsOf(i)
		for k, j := lo, i+1; k < hi; k, j = k+1, j+1 {
			evidence := s.prior.weigh(s.likelihoods[k]).logBayesFactor
			s.probability.Theta[k] = s.prior.probability(evidence)
			switch {
			case linked[j] == (evidence >= needed):
			case s.dropped[k].times >= mostDrops:
				// Its curve was known better while it was in the graph.
				s.probability.Theta[k] = s.dropped[k].probability
			case linked[j] || s.grow:
				changes = append(changes, change{i, j, math.Abs(evidence - needed)})
			}
		}
	}
	return changes
}

// apply makes the most urgent changes, and reports whether there were any. Two
// edges of a spin may each be standing in for the other, so it takes only one
// change a round, and one more for every few neighbours.
func (s *search) apply(changes []change) bool {
	const neighboursPerChange = 6
	allowed := make([]int, len(s.spins))
	for i := range allowed {
		allowed[i] = 1 + len(s.spins[i].neighbours)/neighboursPerChange
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(b.urgency, a.urgency) })
	for _, c := range changes {
		if allowed[c.i] > 0 && allowed[c.j] > 0 {
			allowed[c.i]--
			allowed[c.j]--
			s.toggle(c.i, c.j)
		}
	}
	return len(changes) > 0
}

// toggle adds or drops an edge. Each field takes up the edge's mean effect, so
// that the next fit starts near its optimum.
func (s *search) toggle(i, j int) {
	k := s.probability.Index(i, j)
	adding := !slices.Contains(s.spins[i].neighbours, j)
	if !adding {
		s.dropped[k] = dropped{s.dropped[k].times + 1, s.probability.Theta[k]}
	}
	peak := s.likelihoods[k].slope / (s.likelihoods[k].information + 1/s.prior.CouplingVariance())
	for _, ends := range [][2]int{{i, j}, {j, i}} {
		spin, other := &s.spins[ends[0]], ends[1]
		shift := peak
		if adding {
			spin.link(other, peak)
		} else {
			shift = -spin.unlink(other)
		}
		spin.theta[0] -= shift * s.data.moments.Fields()[other]
	}
}

func (s *spin) link(neighbour int, coupling float64) {
	s.neighbours, s.theta, s.stale = append(s.neighbours, neighbour), append(s.theta, coupling), true
}

// unlink returns the coupling that the neighbour had.
func (s *spin) unlink(neighbour int) float64 {
	k := slices.Index(s.neighbours, neighbour)
	coupling := s.theta[k+1]
	s.neighbours, s.theta, s.stale = slices.Delete(s.neighbours, k, k+1), slices.Delete(s.theta, k+1, k+2), true
	return coupling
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
