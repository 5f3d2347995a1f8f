package contrast

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/internal/threadpool"
)

// drawNull returns the statistics of draws of z. A draw is Σ ε·(a unit's row), with a new
// ε ~ N(0, 1) for each unit, so its entries are correlated as the scores are.
//
// For paired units ε is a random sign: if the groups do not differ, a subject's difference
// between them is about as likely with either sign. The scores of other units are skewed,
// and signs would not hold the level.
func (s *scores) drawNull(ctx context.Context, o Options) ([]statistics, error) {
	const batchDraws = 64
	units := s.byUnit.RawMatrix().Rows
	draws := make([]statistics, o.Draws)
	threadpool.New(o.Threads).Each((o.Draws+batchDraws-1)/batchDraws, func(_, batch int) {
		if ctx.Err() != nil {
			return
		}
		part := draws[batch*batchDraws : min((batch+1)*batchDraws, o.Draws)]
		rng := rand.New(rand.NewPCG(o.Seed, uint64(1+batch)))
		multipliers := make([]float64, len(part)*units)
		for k := range multipliers {
			multipliers[k] = rng.NormFloat64()
			if s.paired {
				multipliers[k] = math.Copysign(1, multipliers[k])
			}
		}
		var z mat.Dense
		z.Mul(mat.NewDense(len(part), units, multipliers), s.byUnit)
		for k := range part {
			part[k] = s.statisticsOf(z.RawRowView(k))
		}
	})
	return draws, ctx.Err()
}

// standardiseUnits centres each column of byUnit and scales it to a length of 1, so that
// every drawn z has a variance of 1. The column of a pair that is not tested becomes zero.
func (s *scores) standardiseUnits() {
	units := s.byUnit.RawMatrix().Rows
	means := make([]float64, len(s.z))
	for unit := range units {
		floats.AddScaled(means, 1/float64(units), s.byUnit.RawRowView(unit))
	}
	for unit := range units {
		floats.Sub(s.byUnit.RawRowView(unit), means)
	}
	scales := make([]float64, len(s.z))
	for k, squares := range s.sumsOfSquares() {
		if s.deviation[k] > 0 && squares > 0 {
			scales[k] = 1 / math.Sqrt(squares)
		}
	}
	for unit := range units {
		floats.Mul(s.byUnit.RawRowView(unit), scales)
	}
}
