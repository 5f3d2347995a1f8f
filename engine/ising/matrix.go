package ising

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// SamplesOf returns the samples in a matrix with a row for each sample and a
// column for each spin. Its cells are 1 and −1, or 1 and 0; 1 becomes +1.
func SamplesOf(m mat.Matrix) (*Samples, error) {
	if m == nil {
		return nil, errors.New("there is no matrix of samples")
	}
	rows, spins := m.Dims()
	if rows < 1 || spins < 1 || spins > MaxSpins {
		return nil, fmt.Errorf("the matrix is %d×%d; it needs a row for each sample, and 1 to %d columns", rows, spins, MaxSpins)
	}
	samples := NewSamples(spins)
	row := make([]uint64, samples.Words())
	var hasZero, hasMinusOne bool
	for d := range rows {
		clear(row)
		for i := range spins {
			switch cell := m.At(d, i); cell {
			case 1:
				row[i/64] |= 1 << (i % 64)
			case 0:
				hasZero = true
			case -1:
				hasMinusOne = true
			default:
				return nil, fmt.Errorf("the matrix has %v at (%d, %d); its cells must be 1 and -1, or 1 and 0", cell, d, i)
			}
			// Beside ±1, a zero usually marks a missing cell.
			if hasZero && hasMinusOne {
				return nil, fmt.Errorf("the matrix has both 0 and -1, by (%d, %d); use one of them, and leave out rows with missing cells", d, i)
			}
		}
		samples.Append(row, 1)
	}
	return samples, nil
}

// Matrix returns a copy of the couplings J, with zeros on the diagonal.
func (m Model) Matrix() *mat.SymDense {
	if m.N == 0 {
		return &mat.SymDense{}
	}
	matrix := mat.NewSymDense(m.N, nil)
	for _, e := range m.Edges() {
		matrix.SetSym(e.I, e.J, e.Weight)
	}
	return matrix
}
