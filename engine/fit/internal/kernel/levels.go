package kernel

import (
	"math"
	"slices"
)

// A spin's Hessian is Σ_rows c·x·xᵀ, with c the term's second derivative. Rows
// are sorted into batches of nearly equal c, and each batch takes its mean. What
// remains is counting bits, 64 rows at a time, and the result is still a sum of
// the same squares, each within a factor 1.5 of its true weight.
const (
	// A level is a float's exponent and first bit: two levels an octave. The bits
	// below those are the fraction.
	levelShift = 51
	// The levels span 2⁻⁹⁶ to 2³², and values beyond count as the nearest end.
	levels      = 256
	lowestLevel = 2 * (1023 - 96)
	// Batches left unfinished this many levels below the highest are negligible.
	depth     = 36
	batchRows = 64
)

// tally describes an unfinished batch in one word, which one addition updates: its
// number of rows in the low byte, and the sum of their fractions above that.
type tally uint64

func (t tally) rows() int { return int(uint8(t)) }

// mean returns the mean curvature. Within a level, a float is linear in its bits.
func (t tally) mean(level int) float64 {
	return math.Float64frombits(uint64(lowestLevel+level)<<levelShift + uint64(t&^0xff)/uint64(t.rows()))
}

// sorter fills one batch for each level, and counts it when it is full.
type sorter struct {
	tallies [levels]tally
	members [levels][batchRows]uint16 // rows, from the slab's first
	square  [batchRows]uint64
	columns []uint64

	// What is being counted: see addDifferences.
	bits  []uint64 // the slab's rows
	words int
	spin  int32
	near  []int32
	sums  []float64
	total float64
	top   int // the highest level counted
}

// addDifferences takes the residuals of the slab. For each two of the columns
// near a spin, it adds below the diagonal of sums the curvature of the rows in
// which they differ. It returns the curvature of all the rows.
func (w *worker) addDifferences(in slab, spin int, near []int32, sums []float64) float64 {
	if w.sorter == nil {
		w.sorter = new(sorter)
	}
	d, s := w.data, w.sorter
	s.bits, s.words = d.bits[in.lo*d.words:], d.words
	s.spin, s.near, s.sums, s.total, s.top = int32(spin), near, sums, 0, 0
	s.columns = slices.Grow(s.columns[:0], Stride(len(near)))[:len(near)]
	for _, r := range in.runs {
		a, b := d.loss.curvature(r.weight)
		for row, end := r.lo-in.lo, r.hi-in.lo; row < end; {
			var level uint8
			row, level = s.sort(w.residuals[:end], row, a, b)
			if s.tallies[level].rows() == batchRows {
				s.count(int(level))
			}
		}
	}
	for level := levels - 1; level >= max(0, s.top-depth); level-- {
		if s.tallies[level] != 0 {
			s.count(level)
		}
	}
	clear(s.tallies[:])
	return s.total
}

// sort puts rows in their batches until one is full, and returns the next row and
// the last level. A residual of size r has the curvature a·r − b·r².
func (s *sorter) sort(residuals []vec, row int, a, b float64) (next int, level uint8) {
	const least, most = lowestLevel << levelShift, (lowestLevel+levels)<<levelShift - 1
	const fraction = 1<<levelShift - 1<<8
	lane := uint(s.spin) % lanes
	for ; row < len(residuals); row++ {
		r := math.Abs(residuals[row][lane])
		bits := min(max(int64(math.Float64bits(r*(a-b*r))), least), most)
		level = uint8(bits>>levelShift - lowestLevel)
		t := s.tallies[level]
		s.members[level][t%batchRows] = uint16(row)
		s.tallies[level] = t + tally(bits&fraction) + 1
		if t%batchRows == batchRows-1 {
			return row + 1, level
		}
	}
	return row, level
}

// count adds a level's batch to the sums, and empties it. The spin's own column
// stands for the constant +1. The other columns come in rising order, so each
// word is transposed once.
func (s *sorter) count(level int) {
	t := s.tallies[level]
	members, weight := s.members[level][:t.rows()], t.mean(level)
	loaded := -1
	for k, j := range s.near {
		if j == s.spin {
			s.columns[k] = math.MaxUint64 >> (batchRows - len(members))
			continue
		}
		if word := int(j >> 6); word != loaded {
			s.transpose(members, word)
			loaded = word
		}
		s.columns[k] = s.square[j&63]
	}
	active.countDifferences(s.sums, Stride(len(s.near)), s.columns, weight)
	s.total += weight * float64(len(members))
	s.tallies[level], s.top = 0, max(s.top, level)
}

// transpose sets bit k of square[j] to bit j of the given word of member k.
func (s *sorter) transpose(members []uint16, word int) {
	bits, words, square := s.bits[word:], s.words, s.square[:len(members)]
	for k, row := range members {
		square[k] = bits[int(row)*words]
	}
	clear(s.square[len(members):])
	active.transpose(&s.square)
}
