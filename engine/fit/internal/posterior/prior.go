package posterior

import "math"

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
	// leastFieldVariance bounds the fields' variance. Many balanced spins would teach a
	// tiny one, which would shrink the large field of a rare spin towards zero.
	leastFieldVariance = 1
	// signPseudocount imaginary edges of each sign keep Positive away from 0 and 1.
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
	// logBayesFactor compares the slab with J = 0.
	logBayesFactor float64
	// These are posterior means, given that the pair is an edge. With s = ±1 for the
	// Gaussian N(s·Size, Scatter) that J came from, they are P(s = +1), ⟨s·J⟩ and ⟨J²⟩.
	positive, size, square float64
}

// weigh integrates exp(likelihood) against the slab. For one half, N(μ, v), the
// posterior has the variance V = 1/(information + 1/v) and the mean
// m = V·(slope + μ/v), and the integral is √(V/v)·exp(offset + m²/2V − μ²/2v).
func (p Prior) weigh(likelihood parabola) belief {
	precision := likelihood.information + 1/p.Scatter
	variance, pull := 1/precision, p.Size/p.Scatter
	up, down := variance*(likelihood.slope+pull), variance*(likelihood.slope-pull)
	larger := max(up*up, down*down)
	upWeight, downWeight := p.Positive, 1-p.Positive
	if up*up < larger {
		upWeight *= math.Exp((up*up - larger) * precision / 2)
	} else {
		downWeight *= math.Exp((down*down - larger) * precision / 2)
	}
	weight := upWeight + downWeight
	positive := upWeight / weight
	return belief{
		logBayesFactor: likelihood.offset + (larger*precision-p.Size*pull+math.Log(weight*weight*variance/p.Scatter))/2,
		positive:       positive,
		size:           positive*up - (1-positive)*down,
		square:         positive*up*up + (1-positive)*down*down + variance,
	}
}

// probability is Bayes' rule: the chance of an edge, given its Bayes factor.
func (p Prior) probability(logBayesFactor float64) float64 {
	return p.Density / (p.Density + (1-p.Density)*math.Exp(-logBayesFactor))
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
func (p Prior) expect(likelihoods []parabola) (sum expectation) {
	for _, likelihood := range likelihoods {
		b := p.weigh(likelihood)
		chance := p.probability(b.logBayesFactor)
		sum.add(expectation{1, chance, chance * b.positive, chance * b.size, chance * b.square})
	}
	return sum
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
