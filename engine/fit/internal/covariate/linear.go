package covariate

import "gonum.org/v1/gonum/floats"

// The vectors here have two forms. Both start with an entry for the constant 1, and
// then any for spins. A short vector ends with an entry for each term, and a long
// one with an entry for each bit. With long = A·short, Expand multiplies by A, and
// the other functions by its transpose.

// Expand sets the coefficients of a local field on the bits from those on the terms.
func (t Terms) Expand(long, short []float64) {
	shared := copy(long, short[:len(short)-len(t)])
	for k := range t {
		effect := short[shared+k]
		long[0] += effect * t[k].offset
		for b, step := range t[k].steps {
			long[shared+t[k].first+b] = effect * step
		}
	}
}

// Reduce turns sums Σ weight·x over the bits into sums Σ weight·z over the terms.
func (t Terms) Reduce(short, long []float64) {
	shared := copy(short, long[:len(short)-len(t)])
	for k := range t {
		sum := t[k].offset * long[0]
		for b, step := range t[k].steps {
			sum += step * long[shared+t[k].first+b]
		}
		short[shared+k] = sum
	}
}

// ReduceRows reduces every column of a matrix, whose rows have the given width.
func (t Terms) ReduceRows(short, long []float64, width int) {
	shared := len(short)/width - len(t)
	copy(short, long[:shared*width])
	for k := range t {
		row := floats.ScaleTo(short[(shared+k)*width:][:width], t[k].offset, long[:width])
		for b, step := range t[k].steps {
			floats.AddScaled(row, step, long[(shared+t[k].first+b)*width:][:width])
		}
	}
}

// ReduceMatrix returns AᵀMA for a long symmetric M of the given size, whose rows are
// a stride apart. Only its lower triangle need be filled in.
func (t Terms) ReduceMatrix(long []float64, size, stride int) []float64 {
	for a := range size {
		for b := range a {
			long[b*stride+a] = long[a*stride+b]
		}
	}
	shortSize := size - t.Bits() + len(t)
	rows, short := make([]float64, shortSize*stride), make([]float64, shortSize*shortSize)
	t.ReduceRows(rows, long, stride)
	for a := range shortSize {
		t.Reduce(short[a*shortSize:][:shortSize], rows[a*stride:][:size])
	}
	return short
}
