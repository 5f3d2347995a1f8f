package partition

import (
	"math"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// Under couplings in the tens or more, as mean field gives for frozen spins, the
// trace can underflow. These loops then add energies in place of multiplying
// their exponentials: several times slower, but right for any model.

// highestEnergy returns the largest energy of any state.
func (t *Trace) highestEnergy() float64 {
	left, right, closing := t.factors[2], t.factors[0], t.factors[1]
	highest := make([]float64, left.Rows)
	t.pool.Each(left.Rows, func(_, r int) {
		closings := column(closing, r)
		best := math.Inf(-1)
		for middle, first := range row(left, r) {
			for c, second := range row(right, middle) {
				if energy := first + second + closings[c]; energy > best {
					best = energy
				}
			}
		}
		highest[r] = best
	})
	return floats.Max(highest)
}

// sumOutEnergies is sumOut for factors that hold energies.
func (t *Trace) sumOutEnergies(left, right, closing, out blas64.General) {
	const invisible = -60 // 2^MaxSpins such states together are lost in rounding
	t.pool.Each(out.Rows, func(_, r int) {
		sums, closings := row(out, r), column(closing, r)
		clear(sums)
		for middle, first := range row(left, r) {
			for c, second := range row(right, middle) {
				if energy := first + second + closings[c] - t.shift; energy > invisible {
					sums[c] += math.Exp(energy)
				}
			}
		}
	})
}

func column(m blas64.General, c int) []float64 {
	values := make([]float64, m.Rows)
	for r := range values {
		values[r] = m.Data[r*m.Stride+c]
	}
	return values
}
