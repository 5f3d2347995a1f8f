package posterior

import "isinglass/engine/fit/internal/kernel"

// matrix holds z = (1, the neighbours' spins) for every cell of a small table as floats, so that products with it
// can use the processor's vector instructions. Those instructions add whole rows of a matrix, so the matrix is
// kept twice: with a row for each cell, and with a row for each parameter. Rows are padded to a kernel.Stride.
type matrix struct {
	cells, size         int
	byCell, byParameter []float64
	// up lists, for each parameter, the cells in which its z is +1.
	up [][]int32
	// indices is 0, 1, 2, …, for a sum over all rows.
	indices    []int32
	total, row []float64
}

// fill takes the neighbours' values in each cell, eight to a byte.
func (m *matrix) fill(keys [][]uint8, cells, neighbours int) {
	m.cells, m.size = cells, 1+neighbours
	width, height := kernel.Stride(m.size), kernel.Stride(cells)
	m.byCell, m.byParameter = zeroed(m.byCell, cells*width), zeroed(m.byParameter, m.size*height)
	m.total, m.row, m.up = resized(m.total, width), resized(m.row, width), resized(m.up, m.size)
	m.indices = indices(m.indices, max(cells, m.size))
	for c := range cells {
		m.byCell[c*width], m.byParameter[c] = 1, 1
	}
	for k := 1; k < m.size; k++ {
		column, row, up, ups := m.byCell[k:], m.byParameter[k*height:][:cells], resized(m.up[k], cells), 0
		place := uint(k-1) % 8
		for c, key := range keys[(k-1)/8][:cells] {
			bit := key >> place & 1
			column[c*width], row[c] = spinValues[bit], spinValues[bit]
			// A branch on the spin would often be mispredicted. So every cell is written to the list, and the list
			// grows only if the spin is +1.
			up[ups] = int32(c)
			ups += int(bit)
		}
		m.up[k] = up[:ups]
	}
}

var spinValues = [2]float64{-1, 1}

// times sets fields to θ·z in every cell.
func (m *matrix) times(fields, theta []float64) {
	kernel.CombineRows(fields, m.byParameter, m.indices[:m.size], theta)
}

// sum returns Σ weight·z. The result is valid until the next call.
func (m *matrix) sum(weights []float64) []float64 {
	kernel.CombineRows(m.total, m.byCell, m.indices[:m.cells], weights)
	return m.total[:m.size]
}

// lowerTriangle fills in the lower triangle of Σ weight·z·zᵀ. Row k is twice the sum of weight·z over the cells
// with z_k = +1, minus the sum over all cells.
func (m *matrix) lowerTriangle(out, weights []float64) {
	total := m.sum(weights)
	out[0] = total[0]
	for k := 1; k < m.size; k++ {
		kernel.CombineRows(m.row, m.byCell, m.up[k], weights)
		for l, up := range m.row[:k+1] {
			out[k*m.size+l] = 2*up - total[l]
		}
	}
}

// indices returns 0, 1, 2, … up to at least n − 1, given such a list of any length.
func indices(list []int32, n int) []int32 {
	for len(list) < n {
		list = append(list, int32(len(list)))
	}
	return list
}
