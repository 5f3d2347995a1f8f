// Package dependence measures how much less a set of rows says about the couplings
// than as many independent rows would. The measure is the inflation d: the factor by
// which the variance of an estimate grows. D rows are then worth D/d independent ones.
//
// The evidence for J_ij is a sum over the rows of E_i·E_j, where E_i is what the
// other spins and the covariates leave unexplained of spin i. So d compares the
// variance of such sums with what independent terms would give.
package dependence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/fit/internal/canonical"
	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/ising"
	"isinglass/engine/yield"
)

// mostSpins is enough to average over. Of more, the first in canonical order are taken.
const mostSpins = 128

// Residuals gives the columns of E = Z(R + ridge·I)⁻¹, for the standardised data Z and
// their correlation matrix R. They are made one at a time, to need little memory.
type Residuals struct {
	samples *ising.Samples
	// octets[k][row] holds the eight columns of the row from 8k on.
	octets [][]uint8
	// coefficients[a] holds residual a's coefficient on each column of the samples.
	coefficients [][]float64
}

// NewResiduals takes samples whose last columns are the bits of the terms, and their
// means ⟨x_i x_j⟩ and ⟨x_i⟩ in the shape of a model. Constant spins get no residual.
func NewResiduals(samples *ising.Samples, moments ising.Model, terms covariate.Terms) *Residuals {
	r := &Residuals{samples: samples}
	spins := samples.Spins() - terms.Bits()
	correlation, deviations := correlationOf(moments, terms)
	// The test of an absent pair allows only for a spin's neighbours, not for all other
	// spins, and a ridge near zero would understate its variance by about a tenth. With
	// nearly as many spins as rows, the regression would explain the dependence away too.
	ridge := max(1, 10*float64(spins)/float64(samples.Total()))
	for a := range deviations {
		correlation.SetSym(a, a, 1+ridge)
		if a >= spins {
			correlation.SetSym(a, a, 1+1e-6) // covariates are taken out in full
		}
	}
	var factor mat.Cholesky
	if !factor.Factorize(correlation) {
		return r
	}
	for _, i := range chosenSpins(samples, deviations[:spins]) {
		yield.IfDue()
		// Entry 0 is for the constant, which column drops by centring.
		short, long := make([]float64, 1+len(deviations)), make([]float64, 1+samples.Spins())
		unit := mat.NewVecDense(len(deviations), nil)
		unit.SetVec(i, 1)
		_ = factor.SolveVecTo(mat.NewVecDense(len(deviations), short[1:]), unit) // the ridge bounds the condition
		for a, deviation := range deviations {
			if deviation > 0 {
				short[1+a] /= deviation
			}
		}
		terms.Expand(long, short)
		r.coefficients = append(r.coefficients, long[1:])
	}
	for k := range (samples.Spins() + 7) / 8 {
		octets := make([]uint8, samples.Rows())
		for row := range octets {
			octets[row] = uint8(samples.Row(row)[k/8] >> (k % 8 * 8))
		}
		r.octets = append(r.octets, octets)
	}
	return r
}

// correlationOf returns the correlations of the spins and then the terms, off the
// diagonal, and their deviations.
func correlationOf(moments ising.Model, terms covariate.Terms) (*mat.SymDense, []float64) {
	size, means := 1+moments.N, moments.Fields()
	covariance := make([]float64, size*size) // the constant's row stays zero
	for i, mean := range means {
		for j := range i {
			covariance[(1+i)*size+1+j] = moments.J(i, j) - mean*means[j]
		}
		covariance[(1+i)*size+1+i] = 1 - mean*mean
	}
	covariance = terms.ReduceMatrix(covariance, size, size)
	size += len(terms) - terms.Bits()

	const constantBelow = 1e-12
	correlation, deviations := mat.NewSymDense(size-1, nil), make([]float64, size-1)
	for a := range deviations {
		row := covariance[(1+a)*size+1:]
		if row[a] < constantBelow {
			continue
		}
		deviations[a] = math.Sqrt(row[a])
		for b, other := range deviations[:a] {
			if other > 0 {
				correlation.SetSym(a, b, row[b]/(deviations[a]*other))
			}
		}
	}
	return correlation, deviations
}

// chosenSpins lists spins that vary. Where their order matters, it depends only on the data.
func chosenSpins(samples *ising.Samples, deviations []float64) (spins []int) {
	for i, deviation := range deviations {
		if deviation > 0 {
			spins = append(spins, i)
		}
	}
	if len(spins) > groupSize {
		ranks := canonical.ColumnRanks(samples)
		slices.SortFunc(spins, func(i, j int) int { return ranks[i] - ranks[j] })
	}
	return spins[:min(len(spins), mostSpins)]
}

// column writes residual a of every row, centred but on no particular scale.
func (r *Residuals) column(a int, values []float64) {
	yield.IfDue()
	clear(values)
	var part [256]float64
	for k, octets := range r.octets {
		coefficients := r.coefficients[a][8*k:]
		for bit, coefficient := range coefficients[:min(8, len(coefficients))] {
			for octet := range 1 << bit {
				part[octet+1<<bit] = part[octet] + coefficient
			}
		}
		for row, octet := range octets[:len(values)] {
			values[row] += part[octet]
		}
	}
	sum := floats.Sum(values)
	if r.samples.Total() > len(values) {
		for row, value := range values {
			sum += value * float64(r.samples.Count(row)-1)
		}
	}
	floats.AddConst(-sum/float64(r.samples.Total()), values)
}
