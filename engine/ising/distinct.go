package ising

import (
	"math/bits"
	"runtime"
	"slices"
	"sync"
)

// partRows is about how many rows are merged at a time: few enough for them and
// their hash table to stay in the cache.
const partRows = 1 << 14

// Distinct merges equal rows and adds their counts. Long lists are shared among
// GOMAXPROCS threads, but the order of the result depends on nothing but s.
func (s *Samples) Distinct() *Samples {
	partBits := bits.Len(uint(s.Rows() / partRows))
	parts := 1 << partBits
	threads := min(runtime.GOMAXPROCS(0), parts)
	out, starts := s.dealt(partBits, threads)
	kept := make([]int, parts)
	inShares(parts, threads, func(_, lo, hi int) {
		var slots []int32
		for part := lo; part < hi; part++ {
			size := 2 << bits.Len(uint(starts[part+1]-starts[part]))
			slots = slices.Grow(slots[:0], size)[:size]
			clear(slots)
			kept[part] = out.merge(starts[part], starts[part+1], partBits, slots)
		}
	})
	rows := 0
	for part, count := range kept {
		copy(out.bits[rows*s.words:], out.bits[starts[part]*s.words:][:count*s.words])
		copy(out.counts[rows:], out.counts[starts[part]:][:count])
		rows += count
	}
	out.bits, out.counts = out.bits[:rows*s.words], out.counts[:rows]
	return out
}

// merge moves the distinct rows from lo to hi to the front of that range, and
// returns their number. Their hashes have the top partBits in common. Slots is an
// empty hash table of row numbers, since a map would need a string key for each
// row; its length is a power of two.
func (s *Samples) merge(lo, hi, partBits int, slots []int32) (kept int) {
	shift := bits.LeadingZeros64(uint64(len(slots) - 1))
	for row := lo; row < hi; row++ {
		spins := s.Row(row)
		slot := int(hash(spins) << partBits >> shift)
		for slots[slot] != 0 && !slices.Equal(s.Row(int(slots[slot])-1), spins) {
			slot = (slot + 1) & (len(slots) - 1)
		}
		if equal := int(slots[slot]) - 1; equal >= 0 {
			s.counts[equal] += s.counts[row]
			continue
		}
		s.set(lo+kept, spins, s.counts[row])
		kept++
		slots[slot] = int32(lo + kept)
	}
	return kept
}

// dealt returns a copy of s in parts, by the top bits of each row's hash, so that
// equal rows fall in the same part. Part k runs from starts[k] to starts[k+1].
// This is a counting sort, which keeps the order within a part.
func (s *Samples) dealt(partBits, threads int) (out *Samples, starts []int) {
	rows, parts := s.Rows(), 1<<partBits
	// next[thread][part] is first a count, and then where the thread's next row goes.
	next := make([][]int, threads)
	inShares(rows, threads, func(thread, lo, hi int) {
		sizes := make([]int, parts)
		for row := lo; row < hi; row++ {
			sizes[hash(s.Row(row))>>(64-partBits)]++
		}
		next[thread] = sizes
	})
	starts = make([]int, parts+1)
	for part := range parts {
		start := starts[part]
		for _, own := range next {
			start, own[part] = start+own[part], start
		}
		starts[part+1] = start
	}
	out = &Samples{spins: s.spins, words: s.words, bits: make([]uint64, len(s.bits)), counts: make([]int, rows), total: s.total}
	inShares(rows, threads, func(thread, lo, hi int) {
		for row := lo; row < hi; row++ {
			at := &next[thread][hash(s.Row(row))>>(64-partBits)]
			out.set(*at, s.Row(row), s.Count(row))
			*at++
		}
	})
	return out, starts
}

// inShares cuts the range up to count into one share a thread, and runs them at once.
func inShares(count, threads int, do func(thread, lo, hi int)) {
	var others sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		others.Go(func() { do(thread, thread*count/threads, (thread+1)*count/threads) })
	}
	do(0, 0, count/threads)
	others.Wait()
}

func (s *Samples) set(d int, row []uint64, count int) {
	for w, word := range row { // most rows are too short for copy to pay
		s.bits[d*s.words+w] = word
	}
	s.counts[d] = count
}

func hash(row []uint64) (h uint64) {
	for _, word := range row {
		h = (bits.RotateLeft64(h, 29) ^ word) * 0x9e3779b97f4a7c15
	}
	return h
}
