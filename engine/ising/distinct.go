package ising

import (
	"math/bits"
	"slices"
)

// partRows is about how many rows are merged at a time: few enough for them and
// their hash table to stay in the cache.
const partRows = 1 << 14

// Distinct merges equal rows and adds their counts. The order of the result
// depends on nothing but s.
func (s *Samples) Distinct() *Samples {
	partBits := bits.Len(uint(s.Rows() / partRows))
	out, ends := s.dealt(partBits)
	// Open addressing on row numbers: a map would need a string key for each row.
	var slots []int32
	kept, row := 0, 0
	for _, end := range ends {
		slotBits := bits.Len(uint(2*(end-row) + 1))
		slots = slices.Grow(slots[:0], 1<<slotBits)[:1<<slotBits]
		clear(slots)
		for ; row < end; row++ {
			spins := out.Row(row)
			slot := int(hash(spins) << partBits >> (64 - slotBits))
			for slots[slot] != 0 && !slices.Equal(out.Row(int(slots[slot])-1), spins) {
				slot = (slot + 1) & (len(slots) - 1)
			}
			if equal := int(slots[slot]) - 1; equal >= 0 {
				out.counts[equal] += out.counts[row]
				continue
			}
			out.set(kept, spins, out.counts[row])
			kept++
			slots[slot] = int32(kept)
		}
	}
	out.bits, out.counts = out.bits[:kept*s.words], out.counts[:kept]
	return out
}

// dealt returns a copy of s in parts, by the top bits of each row's hash, and
// the row at which each part ends. Equal rows fall in the same part.
func (s *Samples) dealt(partBits int) (out *Samples, ends []int) {
	rows := s.Rows()
	next := make([]int, 1<<partBits)
	for row := range rows {
		next[hash(s.Row(row))>>(64-partBits)]++
	}
	start := 0
	for part, size := range next {
		next[part] = start
		start += size
	}
	out = &Samples{spins: s.spins, words: s.words, bits: make([]uint64, len(s.bits)), counts: make([]int, rows), total: s.total}
	for row := range rows {
		at := &next[hash(s.Row(row))>>(64-partBits)]
		out.set(*at, s.Row(row), s.Count(row))
		*at++
	}
	return out, next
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
