// Package contrast tests whether two groups of samples have the same couplings,
// whatever their fields. It is a score test (Rao 1948), so only the model in which
// the couplings are the same is fitted:
//
//  1. Regress each spin on the other spins, the group g = ±1 and any covariates.
//  2. For each pair, take the score of a term g·x_i·x_j that would let J_ij differ
//     between the groups, and divide it by its standard deviation (scores.go).
//  3. Draw from the joint law that those z have if no coupling differs, by the
//     Gaussian multiplier bootstrap (Chernozhukov, Chetverikov and Kato 2013; null.go).
//  4. Compare three statistics of the z with their values in the draws.
package contrast

import (
	"context"
	"math"
	"slices"
	"sort"

	"isinglass/engine/ising"
)

// Data is the samples of both groups. Its slices have an entry for each row.
type Data struct {
	Samples *ising.Samples
	// Group is −1 or +1.
	Group []float64
	// Weights have a mean of 1 over the samples.
	Weights []float64
	// Covariates holds standardised columns.
	Covariates [][]float64
	// Clusters numbers, from 0, the sets of rows that are independent of each other:
	// subjects, or stretches of a series. It is nil if all samples are independent.
	Clusters []int
	// Inflation is the factor, 1 or more, by which dependence raises a typical score's variance.
	Inflation float64
	// Tested says for each spin whether its pairs take part.
	Tested []bool
}

// Options control a test. Its result does not depend on Threads.
type Options struct {
	Draws   int
	Seed    uint64
	Threads int
}

// The statistics. Each suits one way in which networks can differ.
const (
	// OneEdge is max|z|.
	OneEdge = iota
	// ManyEdges is Σz².
	ManyEdges
	// Strength is |Σ z·sd·J|, the score of multiplying every coupling by one factor.
	Strength
	statisticCount
)

type statistics [statisticCount]float64

// Result holds the p-values. Its lists of pairs are ordered like a model's couplings.
type Result struct {
	// P is that of the least of the three in Each, allowing for there being three.
	P    float64
	Each statistics
	// Z is positive where J is larger in group +1. PairP allows for all pairs, since it
	// is from the law of max|z|.
	Z, PairP []float64
	// Stronger is the group, −1 or +1, whose couplings seem the larger overall.
	Stronger float64
}

// Test carries out the test.
func Test(ctx context.Context, d Data, o Options) (Result, error) {
	s, err := scoresOf(ctx, d, o)
	if err != nil {
		return Result{}, err
	}
	draws, err := s.drawNull(ctx, o)
	if err != nil {
		return Result{}, err
	}
	// The observed statistics count as one more draw, so that no p-value is zero.
	all := append([]statistics{s.statisticsOf(s.z)}, draws...)
	var laws [statisticCount]law
	for k := range laws {
		for _, drawn := range all {
			laws[k] = append(laws[k], drawn[k])
		}
		slices.Sort(laws[k])
	}

	result := Result{Z: s.z, Stronger: math.Copysign(1, s.strengthScore(s.z))}
	leastP := func(drawn statistics) float64 {
		return min(laws[OneEdge].atLeast(drawn[OneEdge]), laws[ManyEdges].atLeast(drawn[ManyEdges]), laws[Strength].atLeast(drawn[Strength]))
	}
	observed, asSmall := leastP(all[0]), 0
	for _, drawn := range all {
		if leastP(drawn) <= observed {
			asSmall++
		}
	}
	result.P = float64(asSmall) / float64(len(all))
	for k := range laws {
		result.Each[k] = laws[k].atLeast(all[0][k])
	}
	for _, z := range s.z {
		result.PairP = append(result.PairP, laws[OneEdge].atLeast(math.Abs(z)))
	}
	return result, nil
}

// law is a statistic's values in the draws, rising.
type law []float64

// atLeast returns the share of the values that are v or more.
func (l law) atLeast(v float64) float64 {
	return float64(len(l)-sort.SearchFloat64s(l, v)) / float64(len(l))
}
