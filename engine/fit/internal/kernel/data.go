// Package kernel evaluates the PL and MPF costs and their derivatives on rows
// of packed bits.
//
// Both costs depend on a row through exp(−s·f_i), where f_i is the local field
// of spin i and s is 2 for PL and 1 for MPF. That is a product over groups of
// bits, so a few table look-ups replace a matrix product and an exponential,
// and the gradient gathers in tables of the same shape. Eight spins, a block,
// go through the rows together, one in each lane of a vector. The data
// alone decides how the work is cut up, so results do not depend on the number
// of threads.
package kernel

import (
	"cmp"
	"math/bits"
	"slices"

	"isinglass/engine/ising"
)

const lanes = 8

type vec = [lanes]float64

var ones = vec{1, 1, 1, 1, 1, 1, 1, 1}

// slabRows rows are handled at a time, which bounds the scratch memory.
const slabRows = 8192

// run is a range of rows with one weight, inside one slab.
type run struct {
	lo, hi int
	weight float64
}

// slab is a range of rows and the runs that cover it.
type slab struct {
	lo, hi int
	runs   []run
}

// Data is a set of distinct weighted rows, laid out for the kernels. It does
// not change after NewData.
type Data struct {
	loss        *shape
	spins, rows int
	words       int
	bits        []uint64 // packed rows, by falling count
	slabs       []slab
	// bands are ranges of slabs. A thread takes one block in one band at a time.
	bands [][]slab
	// own[b][d] holds the spins of block b in row d, and keep[b][d] the lanes
	// whose term counts. Both are padded to a multiple of eight rows.
	own, keep [][]uint8
	all       *patterns
	kept      float64
}

// NewData merges equal rows of the samples and lays them out.
func NewData(samples *ising.Samples, loss Loss) *Data {
	distinct := samples.Distinct()
	d := &Data{loss: losses[loss].shape, spins: samples.Spins(), rows: distinct.Rows(), words: samples.Words(), kept: 1}
	d.bits = make([]uint64, 0, d.rows*d.words)
	for at, row := range byFallingCount(distinct) {
		d.bits = append(d.bits, distinct.Row(row)...)
		d.extendRuns(at, float64(distinct.Count(row))/float64(distinct.Total()))
	}
	padded := (d.rows + 7) &^ 7
	keepAll := slices.Repeat([]uint8{0xff}, padded)
	for b := range (d.spins + lanes - 1) / lanes {
		own := make([]uint8, padded)
		for row := range d.rows {
			own[row] = uint8(d.bits[row*d.words+b/8] >> (b % 8 * 8))
		}
		d.own = append(d.own, own)
		d.keep = append(d.keep, keepAll)
	}
	d.cutBands()
	if losses[loss].strict {
		d.dropFlipsIntoData()
	}
	every := make([]int32, d.spins)
	for i := range every {
		every[i] = int32(i)
	}
	d.all = d.newPatterns(every)
	return d
}

// Kept returns the weighted share of the terms that the loss keeps.
func (d *Data) Kept() float64 { return d.kept }

func (d *Data) row(at int) []uint64 { return d.bits[at*d.words : (at+1)*d.words] }

// byFallingCount orders rows so that equal weights are adjacent: PL then takes
// one logarithm a run instead of one a term.
func byFallingCount(s *ising.Samples) []int {
	// A counting sort places all but the few rows that are very common.
	const common = 64
	var next [common + 1]int
	for row := range s.Rows() {
		next[min(s.Count(row), common)]++
	}
	start := 0
	for count := common; count > 0; count-- {
		start, next[count] = start+next[count], start
	}
	order := make([]int, s.Rows())
	for row := range order {
		at := &next[min(s.Count(row), common)]
		order[*at] = row
		*at++
	}
	slices.SortFunc(order[:next[common]], func(a, b int) int { return cmp.Or(s.Count(b)-s.Count(a), a-b) })
	return order
}

func (d *Data) extendRuns(row int, weight float64) {
	if row%slabRows == 0 {
		d.slabs = append(d.slabs, slab{lo: row})
	}
	s := &d.slabs[len(d.slabs)-1]
	if len(s.runs) == 0 || s.runs[len(s.runs)-1].weight != weight {
		s.runs = append(s.runs, run{lo: row, weight: weight})
	}
	s.hi = row + 1
	s.runs[len(s.runs)-1].hi = row + 1
}

// cutBands divides the rows where blocks alone are too few to share evenly.
func (d *Data) cutBands() {
	const wantedTasks, leastSlabs = 16, 2
	count := max(1, min(wantedTasks/len(d.own), len(d.slabs)/leastSlabs))
	for k := range count {
		d.bands = append(d.bands, d.slabs[k*len(d.slabs)/count:(k+1)*len(d.slabs)/count])
	}
}

// dropFlipsIntoData clears the keep bit of every term whose flip is a row too.
// A row's hash is the XOR of one key for each up spin, so a flip is one XOR.
func (d *Data) dropFlipsIntoData() {
	key := func(spin int) uint64 {
		x := uint64(spin+1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		return (x ^ x>>27) * 0x94d049bb133111eb
	}
	shift := bits.LeadingZeros64(uint64(4*d.rows + 1))
	slots := make([]int32, 1<<(64-shift))
	hashes := make([]uint64, d.rows)
	for row := range d.rows {
		for w, word := range d.row(row) {
			for ; word != 0; word &= word - 1 {
				hashes[row] ^= key(64*w + bits.TrailingZeros64(word))
			}
		}
		slot := int(hashes[row] >> shift)
		for slots[slot] != 0 {
			slot = (slot + 1) & (len(slots) - 1)
		}
		slots[slot] = int32(row + 1)
	}
	flipped := make([]uint64, d.words)
	flipIsRow := func(row, spin int) bool {
		hash := hashes[row] ^ key(spin)
		for slot := int(hash >> shift); slots[slot] != 0; slot = (slot + 1) & (len(slots) - 1) {
			if other := int(slots[slot]) - 1; hashes[other] == hash {
				copy(flipped, d.row(row))
				flipped[spin/64] ^= 1 << (spin % 64)
				if slices.Equal(flipped, d.row(other)) {
					return true
				}
			}
		}
		return false
	}
	for b := range d.keep {
		d.keep[b] = slices.Clone(d.keep[b])
	}
	d.kept = 0
	for _, s := range d.slabs {
		for _, r := range s.runs {
			for row := r.lo; row < r.hi; row++ {
				for spin := range d.spins {
					if flipIsRow(row, spin) {
						d.keep[spin/lanes][row] &^= 1 << (spin % lanes)
					} else {
						d.kept += r.weight / float64(d.spins)
					}
				}
			}
		}
	}
}
