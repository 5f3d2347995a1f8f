package posterior

import (
	"math"
	"math/bits"

	"isinglass/engine/fit/internal/kernel"
)

// gram approximates Σ_rows weight·x_j·x_k for any two spins, 64 rows at a time.
// Rows whose weights agree to within an eighth form a batch, and each is given the
// batch's mean weight. A batch's sum is then a count of the bits in which two
// columns differ. Over a thousand rows or more, the errors in the weights cancel.
type gram struct {
	total   float64 // Σ weight
	batches []batch
	// columns holds a column of bits for each spin, with the rows in the order of the
	// batches. Each batch is padded with zeros to a whole number of words.
	columns []uint64
	words   int // in a column

	levels      []uint8
	blocks      [][64]uint64
	chosen      []uint64
	differences []float64
}

// batch is a set of rows with nearly equal weights. They fill the words from lo to hi of each column, and weight
// is their mean weight.
type batch struct {
	lo, hi int
	weight float64
}

// fill sorts the data's rows into batches, reusing the memory of the last ones.
func (g *gram) fill(d *Data, weights []float64) {
	// A weight's level is the exponent and the first three fraction bits of its float, so a doubling of the weight
	// spans eight levels. The last level takes all weights below 2⁻³² of the largest.
	const droppedBits, levels = 49, 256
	top := uint64(0)
	for _, weight := range weights {
		top = max(top, math.Float64bits(weight)>>droppedBits)
	}
	var sizes [levels]int
	var sums [levels]float64
	g.levels = resized(g.levels, len(weights))
	for row, weight := range weights {
		g.levels[row] = uint8(min(top-math.Float64bits(weight)>>droppedBits, levels-1))
	}
	totalByKey(&sums, g.levels, weights)
	for _, level := range g.levels {
		sizes[level]++
	}

	var starts [levels]int
	g.total, g.batches, g.words = 0, g.batches[:0], 0
	for level, size := range &sizes {
		if size > 0 {
			starts[level] = 64 * g.words
			g.batches = append(g.batches, batch{g.words, g.words + (size+63)/64, sums[level] / float64(size)})
			g.words += (size + 63) / 64
			g.total += sums[level]
		}
	}

	g.blocks, g.columns = resized(g.blocks, g.words), resized(g.columns, d.columns*g.words)
	for first := 0; first < d.columns; first += 64 {
		clear(g.blocks)
		next, blocks := starts, g.blocks
		for row, level := range g.levels {
			place := uint(next[level])
			next[level]++
			blocks[place/64][place%64] = d.distinct.Row(row)[first/64]
		}
		for word := range g.blocks {
			kernel.Transpose(&g.blocks[word])
			for k, column := range g.blocks[word][:min(64, d.columns-first)] {
				g.columns[(first+k)*g.words+word] = column
			}
		}
	}
}

func (g *gram) column(j int) []uint64 { return g.columns[j*g.words:][:g.words] }

// sum returns Σ weight·x_j.
func (g *gram) sum(j int) float64 {
	column, up := g.column(j), 0.0
	for _, b := range g.batches {
		count := 0
		for _, word := range column[b.lo:b.hi] {
			count += bits.OnesCount64(word)
		}
		up += b.weight * float64(count)
	}
	return 2*up - g.total
}

// lowerTriangle sets out[a*stride+b] to Σ weight·x_i·x_j, for i = spins[a], j = spins[b]
// and b ≤ a. That is Σ weight, less twice the weight of the rows in which the two spins differ.
func (g *gram) lowerTriangle(out []float64, stride int, spins []int) {
	padded := kernel.Stride(len(spins))
	g.chosen, g.differences = resized(g.chosen, padded)[:len(spins)], zeroed(g.differences, len(spins)*padded)
	for _, b := range g.batches {
		for word := b.lo; word < b.hi; word++ {
			for k, j := range spins {
				g.chosen[k] = g.columns[j*g.words+word]
			}
			kernel.CountDifferences(g.differences, padded, g.chosen, b.weight)
		}
	}
	for a := range spins {
		for b := range a {
			out[a*stride+b] = g.total - 2*g.differences[a*padded+b]
		}
		out[a*stride+a] = g.total
	}
}
