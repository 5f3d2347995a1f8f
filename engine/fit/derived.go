package fit

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"isinglass/engine/ising"
)

// derivesFromSpins reports whether a covariate seems to have been computed from the spins.
func (p *Problem) derivesFromSpins(c ising.Covariate) bool {
	// A cut-off score is a function of the total that no weighted sum comes near.
	const leastExplainedByTotal = 0.98
	if p.rows.Total() < 2*p.spins() {
		return false // so many spins explain any column
	}
	totals := make([]int, p.rows.Rows())
	for row := range totals {
		totals[row] = countPlus(p.rows.Row(row))
	}
	z := asNumbers(c, totals)
	return p.analyse(z, totals).explained > leastExplainedByTotal || p.isWeightedSum(z)
}

// isWeightedSum reports whether a column z is nearly a weighted sum of the spins.
//
// With the spins' correlations C, and their correlations r with z, the best such sum has the
// weights β = C⁻¹·r, and explains the share R² = β·r of z's variance. A real cause of many
// spins has a high R² too. But given a real cause, the sum still varies as it would for independent
// spins, by Σ β_i²·(1 − r_i²). Given the sum itself, its variance R²·(1 − R²) is far below that.
func (p *Problem) isWeightedSum(z []float64) bool {
	const leastExplained, mostVarianceLeft, ridge, rounding = 0.8, 0.5, 1e-6, 1e-4
	spins, rows := p.spins(), float64(p.rows.Total())
	r := mat.NewVecDense(spins, p.correlationsWith(z))
	var factor mat.Cholesky
	var beta mat.VecDense
	if !factor.Factorize(p.correlationMatrix(ridge)) || factor.SolveVecTo(&beta, r) != nil {
		return false
	}
	// This is the adjusted R², which takes off what so many spins would explain by chance.
	explained := 1 - (1-mat.Dot(&beta, r))*rows/(rows-float64(spins))
	ifIndependent := 0.0
	for i := range spins {
		ifIndependent += beta.AtVec(i) * beta.AtVec(i) * (1 - r.AtVec(i)*r.AtVec(i))
	}
	return explained > leastExplained && explained*(1-explained) < mostVarianceLeft*ifIndependent+rounding
}

// asNumbers returns a covariate's numbers. For a category, it gives each row the mean total at its level.
func asNumbers(c ising.Covariate, totals []int) []float64 {
	if c.Levels == nil {
		return c.Values
	}
	sums, rows := make([]float64, len(c.Levels)), make([]float64, len(c.Levels))
	for row, level := range c.Values {
		sums[int(level)] += float64(totals[row])
		rows[int(level)]++
	}
	numbers := make([]float64, len(c.Values))
	for row, level := range c.Values {
		numbers[row] = sums[int(level)] / rows[int(level)]
	}
	return numbers
}

// correlationsWith returns each spin's correlation with a column, or 0 for a constant spin.
func (p *Problem) correlationsWith(column []float64) []float64 {
	shares := make([]float64, len(column))
	for row := range shares {
		shares[row] = float64(p.samples.Count(row)) / float64(p.samples.Total())
	}
	mean, deviation := stat.PopMeanStdDev(column, shares)
	correlations := make([]float64, p.spins())
	for row, value := range column {
		standardised := shares[row] * (value - mean) / deviation
		for i := range correlations {
			correlations[i] += standardised * float64(p.rows.Spin(row, i))
		}
	}
	for i, spinMean := range p.means() {
		if p.varies(spinMean) {
			correlations[i] /= math.Sqrt(1 - spinMean*spinMean)
		} else {
			correlations[i] = 0
		}
	}
	return correlations
}

// correlationMatrix returns the spins' correlations, with 1 + ridge on the diagonal.
func (p *Problem) correlationMatrix(ridge float64) *mat.SymDense {
	correlations, matrix := p.Correlations(), mat.NewSymDense(p.spins(), nil)
	for i := range p.spins() {
		matrix.SetSym(i, i, 1+ridge)
		for j := range i {
			matrix.SetSym(i, j, correlations.J(i, j))
		}
	}
	return matrix
}
