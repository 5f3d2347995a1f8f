package posterior

import (
	"math"

	"isinglass/engine/fit/internal/kernel"
)

// Prior is a spike and slab: a pair's J is exactly zero (the spike) or, with
// probability Density, drawn from the slab
//
//	Positive·N(+Size, Scatter) + (1 − Positive)·N(−Size, Scatter)
//
// With Size = 0 that is one Gaussian; with a small Scatter all edges are alike.
// Every field is drawn from N(0, FieldVariance).
type Prior struct {
	Density                 float64
	Positive, Size, Scatter float64
	FieldVariance           float64
}

// Limits on the learned prior. docs/choosing.md says how they were chosen.
const (
	// leastScale keeps the slab's root mean square above this many typical standard
	// errors. A narrower slab cannot be told from the spike, so noise would pass for edges.
	leastScale = 2
	// leastScatter is the slab's least deviation, as a share of its Size. A few
	// edges of one size do not show that all are.
	leastScatter = 0.3
	// fewestEdges and mostDensity bound the density, so that a lone edge can still be
	// found, and no pair is coupled without evidence of its own.
	fewestEdges, mostDensity = 0.1, 0.5
	// leastFieldVariance is the least variance of the fields' prior. If most spins have fields near zero, the
	// learned variance would be tiny, and would shrink the large field of a rare spin towards zero.
	leastFieldVariance = 1
	// signPseudocount is a number of imaginary edges of each sign. Adding them keeps Positive away from 0 and 1.
	signPseudocount = 2
)

// firstPrior is the wide prior from which EM starts, for a graph of the given density.
func firstPrior(density float64) Prior {
	return Prior{Density: min(density, mostDensity), Positive: 0.5, Size: 0.4, Scatter: 0.09, FieldVariance: 4}
}

// Diluted returns the prior for a search that takes in more pairs than the prior was
// learned from. It expects no more edges in all, so each added pair raises the
// evidence that an edge needs, as in Bonferroni's correction.
func (p Prior) Diluted(learnedFrom, pairs int) Prior {
	if learnedFrom == 0 {
		return firstPrior(fewestEdges / float64(pairs))
	}
	p.Density *= float64(learnedFrom) / float64(pairs)
	return p
}

// CouplingVariance returns the slab's mean of J².
func (p Prior) CouplingVariance() float64 { return p.Size*p.Size + p.Scatter }

// belief is what the prior and the data say about one pair.
type belief struct {
	// probability is the chance of an edge.
	probability float64
	// The Bayes factor of the slab against J = 0 is multiplier·exp(exponent).
	multiplier, exponent float64
	// These are posterior means, given that the pair is an edge. With s = ±1 for the
	// Gaussian N(s·Size, Scatter) that J came from, they are P(s = +1), ⟨s·J⟩ and ⟨J²⟩.
	positive, size, square float64
}

func (b belief) logBayesFactor() float64 { return math.Log(b.multiplier) + b.exponent }

// weighing is one thread's scratch memory for weigh.
type weighing struct {
	beliefs           []belief
	variances, powers []float64
}

// weigh returns a belief for each pair, by integrating exp(its log likelihood) against the slab. For one of the
// slab's two Gaussians, N(μ, v), the posterior has the variance V = 1/(information + 1/v) and the mean m =
// V·(slope + μ/v), and the integral is √(V/v)·exp(offset + m²/2V − μ²/2v). The beliefs are valid until w is used
// again.
func (p Prior) weigh(likelihoods []parabola, w *weighing) []belief {
	pairs := len(likelihoods)
	w.beliefs, w.variances, w.powers = resized(w.beliefs, pairs), resized(w.variances, pairs), resized(w.powers, kernel.Stride(2*pairs))
	slabPrecision, pull := 1/p.Scatter, p.Size/p.Scatter
	// Exponentials are quicker many at once, so their arguments are listed first.
	for k, l := range likelihoods {
		variance := 1 / (l.information + slabPrecision)
		// Of the slab's two Gaussians, the one whose mean has the sign of the slope has the larger exponent.
		larger := math.Abs(l.slope) + pull
		exponent := l.offset + (variance*larger*larger-p.Size*pull)/2
		w.variances[k], w.beliefs[k].exponent = variance, exponent
		w.powers[2*k], w.powers[2*k+1] = -exponent, -2*variance*math.Abs(l.slope)*pull
	}
	kernel.Exp(w.powers)
	for k, l := range likelihoods {
		b, variance := &w.beliefs[k], w.variances[k]
		against, smallerHalf := w.powers[2*k], w.powers[2*k+1]
		// halves holds the relative weights of the Gaussians at +Size and −Size. Indexing by the slope's sign
		// avoids a branch.
		halves := [2]float64{smallerHalf, smallerHalf}
		halves[math.Float64bits(l.slope)>>63] = 1
		upWeight, downWeight := p.Positive*halves[0], (1-p.Positive)*halves[1]
		b.multiplier = (upWeight + downWeight) * math.Sqrt(variance*slabPrecision)
		// This is Bayes' rule.
		b.probability = p.Density * b.multiplier / (p.Density*b.multiplier + (1-p.Density)*against)
		up, down := variance*(l.slope+pull), variance*(l.slope-pull)
		b.positive = upWeight / (upWeight + downWeight)
		b.size = b.positive*up - (1-b.positive)*down
		b.square = b.positive*up*up + (1-b.positive)*down*down + variance
	}
	return w.beliefs
}

// expectation sums beliefs over pairs, each weighted by its chance of an edge.
type expectation struct{ pairs, edges, positive, size, square float64 }

func (e *expectation) add(other expectation) {
	e.pairs += other.pairs
	e.edges += other.edges
	e.positive += other.positive
	e.size += other.size
	e.square += other.square
}

// expect is the E step of the EM algorithm.
func expect(beliefs []belief) expectation {
	var edges, positive, size, square float64
	for k := range beliefs {
		b := &beliefs[k]
		chance := b.probability
		edges += chance
		positive += chance * b.positive
		size += chance * b.size
		square += chance * b.square
	}
	return expectation{float64(len(beliefs)), edges, positive, size, square}
}

// maximise is the M step. It returns the prior under which the expected edges are
// likeliest, within the limits. information is that of a typical pair.
func (p Prior) maximise(e expectation, information float64) Prior {
	// Subtracting half an edge gives the mode under Jeffreys' prior, ∝ 1/√density.
	// Without it, chance correlations raise the density, which makes them more probable
	// in turn, and one data set of independent spins in ten ends with false edges.
	p.Density = min(max(e.edges-0.5, fewestEdges)/(e.pairs+1), mostDensity)
	p.Positive = (e.positive + signPseudocount) / (e.edges + 2*signPseudocount)
	if !(e.square > 0) {
		return p
	}
	// The variance is at least that of leastScale standard errors. Where most pairs have
	// no information that bound would be huge, so it is capped at 1, the paper's variance.
	variance := max(e.square/e.edges, min(leastScale*leastScale/information, 1))
	// alike is the share of that variance which Size accounts for.
	alike := min(e.size*e.size/(e.square*e.edges), 1/(1+leastScatter*leastScatter))
	p.Size, p.Scatter = math.Sqrt(alike*variance), (1-alike)*variance
	return p
}
