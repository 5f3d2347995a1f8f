package kernel

import "math"

// LogCosh returns Σ weight·log 2cosh f over the fields f. It sets slopes to weight·tanh f,
// and bends to weight·sech² f. All four have the same length, a Stride.
func LogCosh(slopes, bends, fields, weights []float64) float64 {
	return active.logCosh(slopes, bends, fields, weights)
}

// Exp replaces each value with its exponential, taking a value beyond ±600 as ±600.
// Their number is a Stride.
func Exp(values []float64) { active.exp(values) }

// AddCounts adds weights[k]·(byte j of counts) to sums[k][j], for each of three lists of sums.
func AddCounts(sums *[3][]float64, weights *[3]float64, counts []uint64) {
	active.addCounts(sums, weights, counts)
}

func expGo(values []float64) {
	const limit = 600
	for k, x := range values {
		values[k] = math.Exp(max(-limit, min(x, limit)))
	}
}

// logCoshGo uses log 2cosh f = |f| + log(1 + exp(−2|f|)). Logarithms are slow, so the
// terms whose weights are small whole numbers are multiplied together first.
func logCoshGo(slopes, bends, fields, weights []float64) float64 {
	const smallWeight, nearOverflow = 4, 1e300
	sum, product := 0.0, 1.0
	for c, weight := range weights {
		size := math.Abs(fields[c])
		odds := math.Exp(-2 * size)
		likelier := 1 / (1 + odds)
		slopes[c] = weight * math.Copysign((1-odds)*likelier, fields[c])
		bends[c] = weight * 4 * odds * likelier * likelier
		sum += weight * size
		if weight > smallWeight || weight != math.Trunc(weight) {
			sum -= weight * math.Log(likelier)
			continue
		}
		for range int(weight) {
			product *= 1 + odds
		}
		if product > nearOverflow {
			sum, product = sum+math.Log(product), 1
		}
	}
	return sum + math.Log(product)
}

func addCountsGo(sums *[3][]float64, weights *[3]float64, counts []uint64) {
	a, b, c := weights[0], weights[1], weights[2]
	for word, bytes := range counts {
		x, y, z := (*[8]float64)(sums[0][8*word:]), (*[8]float64)(sums[1][8*word:]), (*[8]float64)(sums[2][8*word:])
		for k := range 8 {
			count := byteValues[uint8(bytes)]
			bytes >>= 8
			x[k] += a * count
			y[k] += b * count
			z[k] += c * count
		}
	}
}

// byteValues converts a count faster than the conversion instruction does.
var byteValues = func() (values [256]float64) {
	for k := range values {
		values[k] = float64(k)
	}
	return values
}()
