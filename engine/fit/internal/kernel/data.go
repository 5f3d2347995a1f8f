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
	"runtime"
	"slices"
	"sort"

	"isinglass/engine/internal/threadpool"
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
	Adjustment
	loss        *shape
	spins, rows int
	// columns counts the spins and then the covariates' bits, which bitColumns lists.
	columns    int
	bitColumns []int32
	words      int
	bits       []uint64 // packed rows, by falling count
	slabs      []slab
	// bands are ranges of slabs. A thread takes one block in one band at a time.
	bands [][]slab
	// own[b][d] holds the spins of block b in row d, and keep[b][d] the lanes
	// whose term counts. Both are padded to a multiple of eight rows.
	own, keep [][]uint8
	all       *patterns
	kept      float64
}

// NewData merges equal rows of the samples and lays them out. Many rows are shared
// among GOMAXPROCS threads.
func NewData(samples *ising.Samples, loss Loss) *Data {
	return NewAdjustedData(samples, loss, Adjustment{})
}

// NewAdjustedData is NewData for samples whose last columns are the bits of covariates.
func NewAdjustedData(samples *ising.Samples, loss Loss, adjustment Adjustment) *Data {
	distinct := samples.Distinct()
	d := &Data{
		Adjustment: adjustment, loss: losses[loss].shape, spins: samples.Spins() - adjustment.Terms.Bits(),
		columns: samples.Spins(), rows: distinct.Rows(), words: samples.Words(), kept: 1,
	}
	order := byFallingCount(distinct)
	d.cutRuns(distinct, order)
	d.bits = make([]uint64, d.rows*d.words)
	padded := (d.rows + 7) &^ 7
	keepAll := slices.Repeat([]uint8{0xff}, padded)
	for range (d.columns + lanes - 1) / lanes {
		d.own, d.keep = append(d.own, make([]uint8, padded)), append(d.keep, keepAll)
	}
	d.cutBands()
	every := make([]int32, d.columns)
	for i := range every {
		every[i] = int32(i)
	}
	d.all, d.bitColumns = d.emptyPatterns(every), every[d.spins:]
	threadpool.New(min(runtime.GOMAXPROCS(0), len(d.slabs))).Each(len(d.slabs), func(_, k int) {
		d.copyRows(d.slabs[k], distinct, order)
		d.fillIndex(d.all, d.slabs[k].lo, d.slabs[k].hi)
	})
	if losses[loss].strict {
		d.dropFlipsIntoData()
	}
	return d
}

// copyRows fills a slab's part of bits and own.
func (d *Data) copyRows(s slab, distinct *ising.Samples, order []int32) {
	for row := s.lo; row < s.hi; row++ {
		for w, word := range distinct.Row(int(order[row])) {
			d.bits[row*d.words+w] = word
		}
	}
	for b, own := range d.own {
		for row := s.lo; row < s.hi; row++ {
			own[row] = uint8(d.bits[row*d.words+b/8] >> (b % 8 * 8))
		}
	}
}

// Kept returns the weighted share of the terms that the loss keeps.
func (d *Data) Kept() float64 { return d.kept }

func (d *Data) blocks() int { return (d.spins + lanes - 1) / lanes }

func (d *Data) row(at int) []uint64 { return d.bits[at*d.words : (at+1)*d.words] }

// byFallingCount orders rows so that equal weights are adjacent: PL then takes
// one logarithm a run instead of one a term.
func byFallingCount(s *ising.Samples) []int32 {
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
	order := make([]int32, s.Rows())
	for row := range order {
		at := &next[min(s.Count(row), common)]
		order[*at] = int32(row)
		*at++
	}
	slices.SortFunc(order[:next[common]], func(a, b int32) int { return cmp.Or(s.Count(int(b))-s.Count(int(a)), int(a-b)) })
	return order
}

// cutRuns divides the ordered rows into slabs, and those into runs.
func (d *Data) cutRuns(distinct *ising.Samples, order []int32) {
	for lo := 0; lo < d.rows; lo += slabRows {
		s := slab{lo: lo, hi: min(lo+slabRows, d.rows)}
		for start := s.lo; start < s.hi; {
			count := distinct.Count(int(order[start]))
			end := start + sort.Search(s.hi-start, func(k int) bool { return distinct.Count(int(order[start+k])) < count })
			s.runs = append(s.runs, run{lo: start, hi: end, weight: float64(count) / float64(distinct.Total())})
			start = end
		}
		d.slabs = append(d.slabs, s)
	}
}

// cutBands divides the rows where blocks alone are too few to share evenly.
func (d *Data) cutBands() {
	const wantedTasks, leastSlabs = 16, 2
	count := max(1, min(wantedTasks/d.blocks(), len(d.slabs)/leastSlabs))
	for k := range count {
		d.bands = append(d.bands, d.slabs[k*len(d.slabs)/count:(k+1)*len(d.slabs)/count])
	}
}
