package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"isinglass/engine/internal/timeline"
	"isinglass/engine/ising"
)

// A cause that moves all spins together shows in a fit's residuals r_i = x_i − tanh(local field),
// even after false edges have absorbed much of it. So add up each row's residuals to R,
// sort the rows into bins along a column, and ask whether R differs between the bins.
// That is a one-way analysis of variance.

// tenths is the number of bins along a covariate or a series.
const tenths = 10

// findCausesLeft looks along the subjects, along time, and along each numeric covariate.
func (p *Problem) findCausesLeft(ctx context.Context, design ising.Design, found *DesignCheck) error {
	const roughly = 1e-2
	o := Options{Penalty: L1(p.noiseLambda(p.informative())), Start: p.independentFields(), Tolerance: roughly}
	fitted, err := p.forSearch().Solve(ctx, o)
	if err != nil {
		return err
	}
	residuals := p.sumResiduals(fitted.Model)

	inflation := max(p.design.dependence, 1)
	isAdjustedFor := slices.ContainsFunc(design.Covariates, func(c ising.Covariate) bool { return namesSubjects(c, design.Subjects) })
	if p.design.subjects != nil && !isAdjustedFor {
		for _, sums := range residuals.sums {
			if a := p.analyse(sums, p.design.subjects); a.exceedsSpinsOwn(residuals) {
				// A covariate that describes the subjects would otherwise be blamed too.
				found.Subjects, inflation = true, max(inflation, a.ratio())
			}
		}
	}
	if design.Series {
		times := timeline.Shares(p.rows.Rows(), p.design.subjects).Values
		coarse, fine := quantileBins(times, tenths), quantileBins(times, 4*tenths)
		found.Drift = slices.ContainsFunc(residuals.sums, func(sums []float64) bool { return drifts(p.analyse(sums, coarse), p.analyse(sums, fine), inflation) })
	}
	for _, c := range design.Covariates {
		if c.Levels != nil {
			continue
		}
		deciles := quantileBins(c.Values, tenths)
		if slices.ContainsFunc(residuals.sums, func(sums []float64) bool { return p.analyse(sums, deciles).isHarmful(inflation) }) {
			found.Curved = append(found.Curved, c.Name)
		}
	}
	return nil
}

// summedResiduals is what the check keeps of a fit's residuals.
type summedResiduals struct {
	// sums holds each row's R in two forms. Items that are worded the other way round cancel in
	// the plain sum, so the second form takes them with the signs of the first principal component.
	sums [][]float64
	// varianceOfSpins adds up the variances of the r_i. excessOfSpins adds up by how much
	// each r_i varies more between subjects than between rows.
	varianceOfSpins, excessOfSpins float64
}

func (p *Problem) sumResiduals(m ising.Model) summedResiduals {
	rows, signs, residualsOf := p.rows.Rows(), leadingSigns(p.correlationMatrix(0)), p.residuals(m)
	s := summedResiduals{sums: [][]float64{make([]float64, rows), make([]float64, rows)}}
	unitSums, allWeightSquares := make([]float64, m.N), 0.0
	p.eachUnit(func(unit []int) {
		clear(unitSums)
		var rowSquares, weightSquares float64
		for _, row := range unit {
			r, weight, count := residualsOf(row), p.design.weight(row), float64(p.rows.Count(row))
			s.sums[0][row], s.sums[1][row] = floats.Sum(r), floats.Dot(r, signs)
			floats.AddScaled(unitSums, count*weight, r)
			rowSquares += count * weight * weight * floats.Dot(r, r)
			weightSquares += count * weight * weight
		}
		s.excessOfSpins += (floats.Dot(unitSums, unitSums) - rowSquares) / weightSquares
		s.varianceOfSpins += rowSquares
		allWeightSquares += weightSquares
	})
	s.varianceOfSpins /= allWeightSquares
	return s
}

// analysis splits the variance of R. If the rows are independent and the bins alike,
// between/variance follows the χ² law with so many degrees of freedom.
type analysis struct {
	// between is Σ_bins (Σ w·R)²/Σ w², and variance is that of R in one row.
	between, variance, degrees float64
	// explained is the share of R's variance that lies between the bins.
	explained float64
}

// analyse returns the analysis of a value R for each row, given each row's bin from 0.
func (p *Problem) analyse(sums []float64, bins []int) (a analysis) {
	count := slices.Max(bins) + 1
	mean := 0.0
	for row, sum := range sums {
		mean += sum * float64(p.samples.Count(row)) / float64(p.samples.Total())
	}
	totals, weightSquares := make([]float64, count), make([]float64, count)
	for row, bin := range bins {
		centred, weight, count := sums[row]-mean, p.design.weight(row), float64(p.rows.Count(row))
		totals[bin] += count * weight * centred
		weightSquares[bin] += count * weight * weight
		a.variance += count * weight * weight * centred * centred
	}
	a.variance /= floats.Sum(weightSquares)
	a.degrees = -1
	for bin, total := range totals {
		if weightSquares[bin] > 0 {
			a.between += total * total / weightSquares[bin]
			a.degrees++
		}
	}
	a.explained = a.between / (a.variance * float64(p.rows.Total()) / max(p.design.imbalance, 1))
	return a
}

// ratio is about 1 if the rows are independent and the bins alike.
func (a analysis) ratio() float64 { return a.between / (a.variance * max(a.degrees, 1)) }

// isHarmful reports whether R differs between the bins by enough to give false edges.
// inflation is the design's d. R remembers longer than the products from which d was
// measured, so the ratio of a harmless series is several times d.
func (a analysis) isHarmful(inflation float64) bool {
	// With very many rows, a difference can be certain and yet explain too little to matter.
	const mostRatio, leastExplained = 10, 0.01
	return a.ratio() > mostRatio*inflation && a.explained > leastExplained
}

// drifts reports whether R differs between the tenths of a series, and far more than between the
// quarters of each tenth (the F of a nested analysis of variance). A few slow spins raise both.
func drifts(coarse, fine analysis, inflation float64) bool {
	const mostF = 6
	within := (fine.between - coarse.between) / max(fine.degrees-coarse.degrees, 1)
	return coarse.isHarmful(inflation) && coarse.between/coarse.degrees > mostF*within
}

// exceedsSpinsOwn reports whether R differs between subjects by more than the spins' own
// differences add up to. Slow change, or a liking for single items, raises each r_i by itself
// and does no harm. A subject's overall level raises them together, and R up to N times as much.
func (a analysis) exceedsSpinsOwn(r summedResiduals) bool {
	const confidence, leastRatio = 0.999, 1.25
	// Coupled spins change more slowly together than apart, so their excess gets an allowance. It falls
	// where false edges have made R vary less than its terms. Both factors are from simulated diaries.
	allowance := min(1.8, 1.45*a.variance/r.varianceOfSpins)
	harmless := a.variance*a.degrees + allowance*max(r.excessOfSpins, 0)
	byChance := distuv.ChiSquared{K: a.degrees}.Quantile(confidence) / a.degrees
	return a.between > harmless*max(byChance, leastRatio)
}

// quantileBins numbers each value's bin, of so many of equal size. Equal values share a bin.
func quantileBins(values []float64, count int) []int {
	sorted, bins := slices.Sorted(slices.Values(values)), make([]int, len(values))
	for row, value := range values {
		smaller, _ := slices.BinarySearch(sorted, value)
		bins[row] = smaller * count / len(values)
	}
	return bins
}

// leadingSigns returns the signs of the leading eigenvector of MᵀM, found by power iteration.
func leadingSigns(m mat.Matrix) []float64 {
	const steps = 30
	_, columns := m.Dims()
	signs := slices.Repeat([]float64{1}, columns)
	var image mat.VecDense
	vector := mat.NewVecDense(columns, signs)
	for range steps {
		image.MulVec(m, vector)
		vector.MulVec(m.T(), &image)
		floats.Scale(1/max(floats.Norm(signs, 2), 1e-300), signs)
	}
	for i, entry := range signs {
		signs[i] = math.Copysign(1, entry)
	}
	return signs
}
