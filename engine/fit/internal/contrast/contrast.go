// Package contrast tests whether two groups of samples have the same couplings,
// whatever their fields. It is a score test (Rao 1948), so only the model in which
// the couplings are the same is fitted:
//
//  1. Regress each spin on the other spins, the group g = ±1 and any covariates.
//  2. For each pair, take the score of a term g·x_i·x_j that would let J_ij differ
//     between the groups, and divide it by its standard deviation (scores.go).
//  3. Draw from the joint law that those z have if no coupling differs, by the
//     Gaussian multiplier bootstrap (Chernozhukov, Chetverikov and Kato 2013; null.go).
//     If the same subjects are in both groups, flip the signs of their scores instead.
//  4. Compare three statistics of the z with their values in the draws.
package contrast

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// Data is the samples of both groups. Its slices have an entry for each row.
type Data struct {
	Samples *ising.Samples
	// Group is −1 or +1.
	Group []float64
	// Weights sum, within each group, to its effective number of samples. Each group then
	// counts by its precision, and the pooled J is uncorrelated with the groups' difference.
	Weights []float64
	// Inflation is the factor, 1 or more, by which dependence raises a typical score's
	// variance in the row's group.
	Inflation []float64
	// Covariates holds standardised columns.
	Covariates [][]float64
	// Clusters numbers, from 0, the sets of rows that are independent of each other:
	// subjects, or stretches of a series. It is nil if all samples are independent.
	Clusters []int
	// Paired says that the clusters are subjects, and that most of them are in both groups.
	Paired bool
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
	// Draws is the number that were taken. Borderline is set if so many cannot tell
	// on which side of the level P lies.
	Draws      int
	Borderline bool
}

// level is the p-value at which the verdict changes.
const level = 0.05

// Test carries out the test. If the result is borderline, it takes ten times as many draws.
func Test(ctx context.Context, d Data, o Options) (Result, error) {
	const moreDraws = 10
	s, err := scoresOf(ctx, d, o.Threads)
	if err != nil {
		return Result{}, err
	}
	s.standardiseUnits()
	draws, err := s.drawNull(ctx, o)
	if err != nil {
		return Result{}, err
	}
	if result := s.compareWith(draws); !result.Borderline {
		return result, nil
	}
	o.Draws = moreDraws*(o.Draws+1) - 1
	if draws, err = s.drawNull(ctx, o); err != nil {
		return Result{}, err
	}
	return s.compareWith(draws), nil
}

// compareWith returns the p-values of the observed statistics among the drawn ones.
func (s *scores) compareWith(draws []statistics) Result {
	// A product of the score and J has their covariance for its mean, and the draws have no such term.
	strength := s.strengthScore(s.z) - floats.Sum(s.covariance)
	ofData := s.statisticsOf(s.z)
	ofData[Strength] = math.Abs(strength)
	// The observed statistics count as one more draw, so that no p-value is zero.
	all := append([]statistics{ofData}, draws...)
	var laws [statisticCount]law
	for k := range laws {
		for _, drawn := range all {
			laws[k] = append(laws[k], drawn[k])
		}
		slices.Sort(laws[k])
	}

	result := Result{Z: s.z, Stronger: math.Copysign(1, strength), Draws: len(draws)}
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
	// P is at most three times the least p-value, which is a share of the draws. So from one
	// seed to another its variance is at most 3·P/draws, and that of √P at most 3/(4·draws).
	const fewestErrors = 3
	standardError := math.Sqrt(3 / (4 * float64(len(all))))
	result.Borderline = math.Abs(math.Sqrt(result.P)-math.Sqrt(level)) < fewestErrors*standardError
	for k := range laws {
		result.Each[k] = laws[k].atLeast(all[0][k])
	}
	for _, z := range s.z {
		result.PairP = append(result.PairP, laws[OneEdge].atLeast(math.Abs(z)))
	}
	return result
}

// law is a statistic's values in the draws, rising.
type law []float64

// atLeast returns the share of the values that are v or more.
func (l law) atLeast(v float64) float64 {
	return float64(len(l)-sort.SearchFloat64s(l, v)) / float64(len(l))
}
