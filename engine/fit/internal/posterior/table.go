package posterior

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit/internal/kernel"
)

// table is the contingency table of a spin's neighbours. The spin's local field
// is the same in all the rows of a cell, so a sparse graph is fitted on a few
// dozen cells however many samples there are.
//
// The cells are in sorted order, and each lists only the neighbours that differ
// from the cell before. Before the first cell every neighbour is −1.
//
// With many neighbours few rows share a cell, so sorting gains nothing. Each row
// is then a cell of its own, and cells, rows and flips are not used.
type table struct {
	data       *Data
	neighbours []int
	// unsorted is set if cell c is simply row c.
	unsorted bool

	// small is set if the table is sorted and has so few cells that the field matrix holds them all.
	small  bool
	matrix matrix

	samples []float64 // the effective number of samples in each cell, and then zeros up to a kernel.Stride
	cells   []cell
	rows    []int32 // cell by cell
	flips   []int32 // cell by cell; each is an index into θ, so neighbour k is k+1

	// keys holds the neighbours' values in each row, eight to a byte, and cellKeys those in each cell.
	keys, cellKeys [][]uint8
	spare          []int32
	differs        []uint8
	totals         []int
}

type cell struct {
	rows  []int32
	flips []int32
}

// fill makes the table of the given neighbours, reusing its memory.
func (t *table) fill(d *Data, neighbours []int) {
	t.keys = resized(t.keys, (len(neighbours)+7)/8)
	for k := range t.keys {
		t.keys[k] = resized(t.keys[k], len(d.byOctet[0]))
		d.gather(t.keys[k], neighbours[8*k:min(8*k+8, len(neighbours))])
	}
	// An unsorted table is summed by gram, which is accurate only over many rows.
	const fewestRows = 1000
	t.data, t.neighbours = d, neighbours
	t.unsorted = len(d.counts) >= fewestRows && len(neighbours) > bits.Len(uint(len(d.counts)))
	t.cellKeys = resized(t.cellKeys, len(t.keys))
	if t.unsorted {
		t.takeRowsAsCells(d)
	} else {
		t.sortIntoCells(d)
	}
	cells := len(t.samples)
	t.samples = append(t.samples, make([]float64, kernel.Stride(cells)-cells)...)
	// A larger matrix would not stay in the processor's cache.
	const mostEntries = 1 << 15
	t.small = !t.unsorted && cells*(1+len(neighbours)) <= mostEntries
	if t.small {
		t.matrix.fill(t.cellKeys, cells, len(neighbours))
	}
}

func (t *table) takeRowsAsCells(d *Data) {
	for k, keys := range t.keys {
		t.cellKeys[k] = append(t.cellKeys[k][:0], keys[:len(d.counts)]...)
	}
	t.samples = resized(t.samples, len(d.counts))
	for row, count := range d.counts {
		t.samples[row] = d.worth * float64(count)
	}
}

func (t *table) sortIntoCells(d *Data) {
	count := len(d.counts)
	t.rows, t.spare = resized(t.rows, count), resized(t.spare, count)
	for row := range t.rows {
		t.rows[row] = int32(row)
	}
	for _, keys := range t.keys {
		t.sortBy(keys[:count])
	}

	ends, totals := t.cellEnds()
	t.samples, t.cells, t.flips = resized(t.samples, len(ends)), resized(t.cells, len(ends)), t.flips[:0]
	for k := range t.cellKeys {
		t.cellKeys[k] = resized(t.cellKeys[k], len(ends))
	}
	start, before := int32(0), 0
	for c, end := range ends {
		first, flips := t.rows[start], t.flips
		for k, keys := range t.cellKeys {
			keys[c] = t.keys[k][first]
			changed := keys[c]
			if c > 0 {
				changed ^= keys[c-1]
			}
			for ; changed != 0; changed &= changed - 1 {
				flips = append(flips, int32(1+8*k+bits.TrailingZeros8(changed)))
			}
		}
		t.cells[c], t.samples[c] = cell{t.rows[start:end], flips[len(t.flips):]}, d.worth*float64(totals[c]-before)
		t.flips, start, before = flips, end, totals[c]
	}
}

// cellEnds returns where each cell ends in the sorted rows, and the total count up to there.
func (t *table) cellEnds() (ends []int32, totals []int) {
	rows := t.rows
	t.differs, t.totals = resized(t.differs, len(rows)), resized(t.totals, len(rows))
	differs := t.differs // from the row before
	clear(differs)
	for _, keys := range t.keys {
		previous := keys[rows[0]]
		for place, row := range rows {
			key := keys[row]
			differs[place] |= key ^ previous
			previous = key
		}
	}
	// A branch on whether a cell ends here would often be mispredicted. So every row is recorded as the end of its
	// cell, and the cell's next row overwrites that.
	ends, totals = t.spare, t.totals
	c, total, counts := 0, 0, t.data.counts
	for place, row := range rows {
		c += (int(differs[place]) + 255) >> 8 // 1 if it differs
		total += counts[row]
		ends[c], totals[c] = int32(place+1), total
	}
	return ends[:c+1], totals[:c+1]
}

// localFields sets fields to θ·z in every cell. Without a matrix, it tabulates each eight
// neighbours' part of the sum for all their values, and looks that up by the cell's key.
func (t *table) localFields(fields, theta []float64) {
	if t.small {
		t.matrix.times(fields, theta)
		return
	}
	clear(fields)
	floats.AddConst(theta[0]-floats.Sum(theta[1:]), fields) // with every neighbour at −1
	var part [256]float64
	for k, keys := range t.cellKeys {
		for bit, coupling := range theta[1+8*k : min(9+8*k, len(theta))] {
			for key := range 1 << bit {
				part[key+1<<bit] = part[key] + 2*coupling
			}
		}
		addByKey(fields, keys, &part)
	}
}

// addByKey adds part[keys[c]] to sums[c]. It reads eight keys at once, which is quicker.
func addByKey(sums []float64, keys []uint8, part *[256]float64) {
	for ; len(keys) >= 8; keys, sums = keys[8:], sums[8:] {
		k, s := binary.LittleEndian.Uint64(keys), (*[8]float64)(sums)
		s[0], s[1], s[2], s[3] = s[0]+part[uint8(k)], s[1]+part[uint8(k>>8)], s[2]+part[uint8(k>>16)], s[3]+part[uint8(k>>24)]
		s[4], s[5], s[6], s[7] = s[4]+part[uint8(k>>32)], s[5]+part[uint8(k>>40)], s[6]+part[uint8(k>>48)], s[7]+part[k>>56]
	}
	for c, key := range keys {
		sums[c] += part[key]
	}
}

// totalByKey adds weights[c] to totals[keys[c]], as far as both lists go. With eight
// keys read at once, the processor knows early which additions depend on each other.
func totalByKey(totals *[256]float64, keys []uint8, weights []float64) {
	for ; len(keys) >= 8 && len(weights) >= 8; keys, weights = keys[8:], weights[8:] {
		k := binary.LittleEndian.Uint64(keys)
		totals[uint8(k)] += weights[0]
		totals[uint8(k>>8)] += weights[1]
		totals[uint8(k>>16)] += weights[2]
		totals[uint8(k>>24)] += weights[3]
		totals[uint8(k>>32)] += weights[4]
		totals[uint8(k>>40)] += weights[5]
		totals[uint8(k>>48)] += weights[6]
		totals[k>>56] += weights[7]
	}
	for c := range min(len(keys), len(weights)) {
		totals[keys[c]] += weights[c]
	}
}

// sumCells sets sums to Σ weight·z over the cells.
func (t *table) sumCells(sums, weights []float64) {
	if t.small {
		copy(sums, t.matrix.sum(weights))
		return
	}
	sums[0] = sumSpins(sums[1:], t.cellKeys, weights)
}

// sumSpins sets sums[j] to Σ weight·x_j, where spin j is bit j%8 of keys[j/8], and returns Σ weight. It totals the
// weights by key first, and then sums those totals. The keys may be longer than the weights, or the weights longer
// than the keys if the extra weights are zero.
func sumSpins(sums []float64, keys [][]uint8, weights []float64) (total float64) {
	total = floats.Sum(weights)
	var byKey [256]float64
	for k, keys := range keys {
		own := sums[8*k : min(8*k+8, len(sums))]
		clear(byKey[:1<<len(own)])
		totalByKey(&byKey, keys, weights)
		for bit := len(own) - 1; bit >= 0; bit-- {
			up := 0.0
			for key, weight := range byKey[1<<bit : 2<<bit] {
				up += weight
				byKey[key] += weight
			}
			own[bit] = 2*up - total
		}
	}
	return total
}

// sortBy is one pass of a radix sort: it orders the rows by key, and keeps the
// order of equal ones.
func (t *table) sortBy(keys []uint8) {
	var next [256]int32
	for _, key := range keys {
		next[key]++
	}
	var start int32
	for key, size := range &next {
		next[key] = start
		start += size
	}
	for _, row := range t.rows {
		key := keys[row]
		t.spare[next[key]] = row
		next[key]++
	}
	t.rows, t.spare = t.spare, t.rows
}

// resized returns a slice of length n, in the buffer's memory if that is enough.
func resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

func zeroed(buffer []float64, n int) []float64 {
	buffer = resized(buffer, n)
	clear(buffer)
	return buffer
}
