package dependence

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// OfSeries returns the inflation of rows in time order, by Bartlett's formula: the
// mean over pairs of
//
//	1 + 2·Σ_k ρ_i(k)·ρ_j(k)
//
// where ρ_i(k) is the autocorrelation of E_i at lag k. The sum stops where the mean of
// the ρ_i is within noise of zero. Weights, if any, multiply each term by their own
// autocorrelation about zero.
func (r *Residuals) OfSeries(weights []float64) float64 {
	const lagsAtOnce = 16
	rows, spins := r.samples.Rows(), float64(len(r.coefficients))
	if spins < 2 {
		return 1
	}
	noise := 2 / math.Sqrt(float64(rows)*spins)
	values, inflation := make([]float64, rows), 1.0
	for first := 1; first <= rows/2; {
		// Far lags are spaced out, each standing for those up to the next, so that the
		// time stays nearly linear in the rows however long the memory is.
		lags := []int{first}
		for len(lags) <= lagsAtOnce && first <= rows/2 {
			first += 1 + first/lagsAtOnce
			lags = append(lags, first)
		}
		var sums, squares [lagsAtOnce]float64
		for a := range r.coefficients {
			r.column(a, values)
			variance := floats.Dot(values, values)
			for k, lag := range lags[:len(lags)-1] {
				rho := laggedSum(values, lag) / variance
				sums[k] += rho
				squares[k] += rho * rho
			}
		}
		for k, lag := range lags[:len(lags)-1] {
			if !(math.Abs(sums[k]/spins) >= noise) {
				return max(inflation, 1)
			}
			product := (sums[k]*sums[k] - squares[k]) / (spins * (spins - 1))
			if weights != nil {
				product *= laggedSum(weights, lag) / floats.Dot(weights, weights)
			}
			inflation += 2 * product * float64(lags[k+1]-lag)
		}
	}
	return max(inflation, 1)
}

func laggedSum(values []float64, lag int) float64 {
	return floats.Dot(values[lag:], values[:len(values)-lag])
}

// NeighbourScore returns how much more alike neighbouring rows are than chance makes
// them. For independent rows, with standardised spins Z and their correlations R,
//
//	z = (Σ_t Σ_i Z_t,i·Z_t+1,i + N) / √(D·Σ_ij R_ij²)
//
// is a standard normal variate. R is dear, and can only bring z nearer to zero. So
// where z is below the bound without it, that upper limit is returned.
func NeighbourScore(s *ising.Samples, bound float64, correlations func() ising.Model) float64 {
	rows := s.Rows()
	ups, changes := countBits(s)
	var sum, varying float64
	for i, up := range ups {
		if up == 0 || up == rows {
			continue
		}
		mean := 2*float64(up)/float64(rows) - 1
		products := float64(rows - 1 - 2*changes[i])
		ends := float64(s.Spin(0, i) + s.Spin(rows-1, i))
		sum += (products - float64(rows+1)*mean*mean + mean*ends) / (1 - mean*mean)
		varying++
	}
	if varying == 0 {
		return 0
	}
	if z := (sum + varying) / math.Sqrt(float64(rows)*varying); z <= bound {
		return z
	}
	between := correlations().Couplings()
	return (sum + varying) / math.Sqrt(float64(rows)*(varying+2*floats.Dot(between, between)))
}

// countBits returns how often each spin is +1, and how often it differs from the row before.
func countBits(s *ising.Samples) (ups, changes []int) {
	ups, changes = make([]int, 64*s.Words()), make([]int, 64*s.Words())
	for w := range s.Words() {
		var up, changed bitCounter
		previous := s.Row(0)[w]
		for row := range s.Rows() {
			word := s.Row(row)[w]
			up.add(word)
			changed.add(word ^ previous)
			previous = word
			if row%counterCapacity == counterCapacity-1 || row == s.Rows()-1 {
				up.emptyInto(ups[64*w:])
				changed.emptyInto(changes[64*w:])
			}
		}
	}
	return ups[:s.Spins()], changes[:s.Spins()]
}

// bitCounter counts 64 bits at once: byte b of word k counts bit 8b + k.
type bitCounter [8]uint64

const counterCapacity = math.MaxUint8

func (c *bitCounter) add(word uint64) {
	const lowBits = 0x0101010101010101
	for k := range c {
		c[k] += word & lowBits
		word = bits.RotateLeft64(word, -1)
	}
}

func (c *bitCounter) emptyInto(counts []int) {
	for bit := range 64 {
		counts[bit] += int(uint8(c[bit%8] >> (bit &^ 7)))
	}
	*c = bitCounter{}
}
