package fit

import (
	"math"
	"math/bits"
	"slices"

	"isinglass/engine/ising"
)

// The costs are means over rows with whole counts. Sampling weights become such counts,
// large enough to be precise, and the amount of evidence is kept apart from their sum.

// wholeWeights returns whole numbers in proportion to the weights, none below 1, or nil
// if they are all equal. Small multiples of the least weight stay exact.
func wholeWeights(weights []float64, samples *ising.Samples) []int {
	if weights == nil {
		return nil
	}
	// The mean weight becomes about 2^precision, unless the counts would then overflow.
	precision := min(16, 56-bits.Len(uint(samples.Total())))
	const negligible = 1e-100
	largest := slices.Max(weights)
	least, mean := max(slices.Min(weights)/largest, negligible), 0.0
	for row, weight := range weights {
		mean += weight / largest * float64(samples.Count(row)) / float64(samples.Total())
	}
	_, exponent := math.Frexp(mean / least)
	scale := math.Ldexp(1/least, precision+1-exponent)

	whole, divisor := make([]int, len(weights)), 0
	for row, weight := range weights {
		whole[row] = max(1, int(math.Round(weight/largest*scale)))
		if divisor != 1 {
			divisor = greatestCommonDivisor(whole[row], divisor)
		}
	}
	if slices.Max(whole) == divisor {
		return nil
	}
	for row := range whole {
		whole[row] /= divisor
	}
	return whole
}

func greatestCommonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// kishInflation returns D·Σw²/(Σw)², the factor by which unequal weights inflate the
// variance of a mean (Kish's design effect).
func kishInflation(weights []int, samples *ising.Samples) float64 {
	if weights == nil {
		return 1
	}
	var sum, squares float64
	for row, weight := range weights {
		share := float64(weight) * float64(samples.Count(row))
		sum, squares = sum+share, squares+share*float64(weight)
	}
	return float64(samples.Total()) * squares / (sum * sum)
}

// weight returns that of each of a row's samples.
func (d rowDesign) weight(row int) float64 {
	if d.weights == nil {
		return 1
	}
	return float64(d.weights[row])
}

// weighted returns the samples with each row's count multiplied by its weight.
func (d rowDesign) weighted(samples *ising.Samples) *ising.Samples {
	if d.weights == nil {
		return samples
	}
	weighted := ising.NewSamples(samples.Spins())
	for row, weight := range d.weights {
		weighted.Append(samples.Row(row), samples.Count(row)*weight)
	}
	return weighted
}

// withRoundedWeights returns the same problem with each weight rounded to six binary
// digits, which moves an estimate by about a hundredth of its standard error.
// The kernels take rows of
// equal weight together, so this is several times quicker where all weights differ.
func (p *Problem) withRoundedWeights() *Problem {
	const digits = 6
	if p.design.weights == nil || slices.Max(p.design.weights) < 1<<digits {
		return p
	}
	design := p.design
	design.weights = make([]int, len(p.design.weights))
	for row, weight := range p.design.weights {
		unit := 1 << max(0, bits.Len(uint(weight))-digits)
		design.weights[row] = (weight + unit/2) / unit * unit
	}
	rounded, err := prepared(p.rows, design, p.method)
	if err != nil {
		return p
	}
	rounded.forSearch = func() *Problem { return rounded }
	return rounded
}
