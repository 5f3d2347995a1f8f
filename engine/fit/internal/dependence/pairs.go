package dependence

import (
	"math"

	"isinglass/engine/ising"
)

// PairSums measures, for some pairs, how much more the evidence for each varies than a fit
// supposes. A row's evidence for the pair (i, j) is s = r_i·r_j less its mean, where r is
// what the fit leaves unexplained of each spin. A fit takes a row of weight w for w
// independent samples, so it supposes the variance Σ w·s². The real variance is found from
// the sums over G independent units, as in a cluster-robust variance. Their ratio is
//
//	Σ_units (Σ_its rows w·s)² / Σ_rows w·s² · G/(G − 1)
type PairSums struct {
	pairs []pairSum
	// weight is Σ w over all rows, unitWeight is W = Σ w over the present unit, and
	// unitWeightSquares is Σ W² over the units that have ended.
	weight, unitWeight, unitWeightSquares float64
	units                                 float64
}

// pairSum holds sums of the product p = r_i·r_j, whose mean is not known until the end.
type pairSum struct {
	i, j int
	// sum and squares are Σ w·p and Σ w·p² over all rows.
	sum, squares float64
	// unitSum is U = Σ w·p over the present unit. The others are Σ U² and Σ U·W over the units that have ended.
	unitSum, unitSquares, unitsByWeight float64
}

// NewPairSums starts the sums of the pairs. Their weights are not used.
func NewPairSums(pairs []ising.Edge) *PairSums {
	s := &PairSums{}
	for _, e := range pairs {
		s.pairs = append(s.pairs, pairSum{i: e.I, j: e.J})
	}
	return s
}

// Add adds copies of a row to the present unit. Copies belong to different units, as when
// a resample draws a subject twice, so m of them vary √m times as much as one.
func (s *PairSums) Add(residuals []float64, weight, copies float64) {
	inAll, inUnit := weight*copies, weight*math.Sqrt(copies)
	s.weight += inAll
	s.unitWeight += inUnit
	for k := range s.pairs {
		pair := &s.pairs[k]
		product := residuals[pair.i] * residuals[pair.j]
		pair.sum += inAll * product
		pair.squares += inAll * product * product
		pair.unitSum += inUnit * product
	}
}

// EndUnit ends the present unit, which stands for so many copies of itself.
func (s *PairSums) EndUnit(copies float64) {
	for k := range s.pairs {
		pair := &s.pairs[k]
		pair.unitSquares += pair.unitSum * pair.unitSum
		pair.unitsByWeight += pair.unitSum * s.unitWeight
		pair.unitSum = 0
	}
	s.unitWeightSquares += s.unitWeight * s.unitWeight
	s.unitWeight = 0
	s.units += copies
}

// Ratios returns each pair's ratio. It is 1 where the sums cannot tell.
func (s *PairSums) Ratios() []float64 {
	const rounding = 1e-9
	ratios := make([]float64, len(s.pairs))
	for k, pair := range s.pairs {
		mean := pair.sum / s.weight
		supposed := pair.squares - mean*pair.sum
		amongUnits := pair.unitSquares - 2*mean*pair.unitsByWeight + mean*mean*s.unitWeightSquares
		ratios[k] = 1
		if s.units > 1 && supposed > rounding*pair.squares {
			ratios[k] = amongUnits / supposed * s.units / (s.units - 1)
		}
	}
	return ratios
}
