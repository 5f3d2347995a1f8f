package contrast

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

// scores has an entry, or a column, for each pair.
type scores struct {
	z, deviation []float64
	// coupling is J in the model without differences.
	coupling []float64
	// covariance is that of the score with the coupling. Weighting the groups by their
	// precision makes it zero, unless the units are paired.
	covariance []float64
	// byUnit has a row for each unit: its part of each score. Units are independent of each other.
	byUnit *mat.Dense
	paired bool
}

// mostUnits bounds the time and memory of the draws. More rows or clusters than this are
// pooled in a shuffled order, which leaves the units independent. The shuffle is always
// the same one, so that no z depends on the seed.
const mostUnits = 2000

// unitsOf returns each row's unit, and the number of units.
func unitsOf(d Data) (units []int, count int) {
	units = slices.Clone(d.Clusters)
	for row := len(units); row < d.Samples.Rows(); row++ {
		units = append(units, row)
	}
	count = slices.Max(units) + 1
	if count <= mostUnits {
		return units, count
	}
	shuffled := rand.New(rand.NewPCG(0, 0)).Perm(count)
	for row, unit := range units {
		units[row] = shuffled[unit] % mostUnits
	}
	return units, mostUnits
}

// end is what the regression of spin i says of the pairs (i, j), for every j.
type end struct {
	// score is Σ residual·T, and variance is its variance under the model.
	score, variance, coupling, covariance []float64
	byUnit                                *mat.Dense
}

func endOf(ctx context.Context, d Data, spin int, units []int, unitCount int) (end, error) {
	n := d.Samples.Spins()
	r := regression{Data: d, spin: spin, theta: make([]float64, n+1+len(d.Covariates))}
	if err := r.fit(ctx); err != nil {
		return end{}, err
	}
	e := end{score: make([]float64, n), variance: make([]float64, n), coupling: r.theta[:n], byUnit: mat.NewDense(unitCount, n, nil)}
	err := r.eachContrast(ctx, func(b batch, t *mat.Dense) {
		contrasts := make([]float64, n)
		for k, residual := range b.residual {
			row := b.first + k
			mat.Col(contrasts, k, t)
			floats.AddScaled(e.score, b.weight[k]*residual, contrasts)
			// This is count·weight²·Var(residual), raised by the dependence between the rows.
			rowVariance := b.weight[k] * d.Weights[row] * b.curvature[k] * d.Inflation[row]
			for j, contrast := range contrasts {
				e.variance[j] += rowVariance * contrast * contrast
			}
			share := b.weight[k]
			if d.Clusters == nil {
				// The sum of m independent samples varies √m times as much as one.
				share /= math.Sqrt(float64(d.Samples.Count(row)))
			}
			floats.AddScaled(e.byUnit.RawRowView(units[row]), share*residual, contrasts)
		}
	})
	e.covariance = make([]float64, n)
	if err != nil || !d.Paired {
		return e, err
	}
	influences, err := r.influences(ctx, units, unitCount)
	for j := range n {
		e.covariance[j] = mat.Dot(e.byUnit.ColView(j), influences.RowView(j))
	}
	return e, err
}

func scoresOf(ctx context.Context, d Data, threads int) (*scores, error) {
	shape := ising.Model{N: d.Samples.Spins()}
	units, unitCount := unitsOf(d)
	pairs := shape.Pairs()
	total, variance := make([]float64, pairs), make([]float64, pairs)
	s := &scores{
		z: make([]float64, pairs), deviation: make([]float64, pairs), coupling: make([]float64, pairs), covariance: make([]float64, pairs),
		byUnit: mat.NewDense(unitCount, pairs, nil), paired: d.Paired,
	}

	// Each sum has two terms, one from each end of the pair, so their order does not matter.
	var adding sync.Mutex
	threadpool.New(threads).Each(shape.N, func(_, i int) {
		if !d.Tested[i] {
			return
		}
		e, err := endOf(ctx, d, i, units, unitCount)
		adding.Lock()
		defer adding.Unlock()
		for j := range shape.N {
			if err != nil || j == i || !d.Tested[j] {
				continue
			}
			k := shape.Index(i, j)
			total[k] += e.score[j]
			// The two ends are nearly the same evidence, and Var(a + b) ≤ 2·(Var a + Var b).
			variance[k] += 2 * e.variance[j]
			s.coupling[k] += e.coupling[j] / 2
			s.covariance[k] += e.covariance[j]
			for unit := range unitCount {
				s.byUnit.RawRowView(unit)[k] += e.byUnit.At(unit, j)
			}
		}
	})

	// A pair's variance is the model's, or the one seen among the units if that is larger.
	// The second allows for dependence in that very pair, and for a score that rests on a few rows.
	squares := s.sumsOfSquares()
	if d.Paired {
		floats.Scale(shareLeftByPairing(total, squares, variance, unitCount), variance)
	}
	for k := range pairs {
		if variance[k] > noInformation {
			s.deviation[k] = math.Sqrt(max(variance[k], squares[k]))
			s.z[k] = total[k] / s.deviation[k]
		}
	}
	return s, ctx.Err()
}

// noInformation is the variance below which a pair's score is only rounding.
const noInformation = 1e-6

// shareLeftByPairing returns the mean over the pairs of the score's variance among the
// subjects, divided by the model's. The model takes the groups to be independent. But what
// a subject brings to both groups cancels in their difference, so the share is often far below 1.
func shareLeftByPairing(totals, squares, modelVariances []float64, subjects int) float64 {
	var sum, pairs float64
	count := float64(subjects)
	for k, modelVariance := range modelVariances {
		if modelVariance > noInformation {
			amongSubjects := (squares[k] - totals[k]*totals[k]/count) * count / (count - 1)
			sum += amongSubjects / modelVariance
			pairs++
		}
	}
	return sum / max(pairs, 1)
}

// sumsOfSquares returns that of each column of byUnit.
func (s *scores) sumsOfSquares() []float64 {
	squares := make([]float64, len(s.z))
	for unit := range s.byUnit.RawMatrix().Rows {
		for k, part := range s.byUnit.RawRowView(unit) {
			squares[k] += part * part
		}
	}
	return squares
}

func (s *scores) statisticsOf(z []float64) statistics {
	return statistics{OneEdge: floats.Norm(z, math.Inf(1)), ManyEdges: floats.Dot(z, z), Strength: math.Abs(s.strengthScore(z))}
}

func (s *scores) strengthScore(z []float64) (score float64) {
	for k := range z {
		score += z[k] * s.deviation[k] * s.coupling[k]
	}
	return score
}
