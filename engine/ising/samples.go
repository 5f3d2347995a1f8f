package ising

import (
	"math/bits"
	"slices"
)

// Samples is a list of spin configurations, each with a count.
//
// A row is packed into words: spin i is bit i%64 of word i/64, set for +1.
// Bits beyond the last spin are zero.
type Samples struct {
	spins, words int
	bits         []uint64
	counts       []int // nil while every count is 1
	total        int
}

// NewSamples returns an empty list for the given number of spins, at least one.
func NewSamples(spins int) *Samples {
	return &Samples{spins: spins, words: (spins + 63) / 64}
}

// Spins returns N.
func (s *Samples) Spins() int { return s.spins }

// Words returns the length of a packed row.
func (s *Samples) Words() int { return s.words }

// Rows returns the number of stored rows.
func (s *Samples) Rows() int { return len(s.bits) / s.words }

// Total returns D, the sum of the counts.
func (s *Samples) Total() int { return s.total }

// Row returns packed row d. The caller must not change it.
func (s *Samples) Row(d int) []uint64 { return s.bits[d*s.words : (d+1)*s.words : (d+1)*s.words] }

// Count returns how many samples row d stands for.
func (s *Samples) Count(d int) int {
	if s.counts == nil {
		return 1
	}
	return s.counts[d]
}

// Spin returns spin i of row d as ±1.
func (s *Samples) Spin(d, i int) int {
	return int(s.bits[d*s.words+i/64]>>(i%64)&1)*2 - 1
}

// Append copies in a packed row that was seen count times. A count below one
// adds nothing.
func (s *Samples) Append(row []uint64, count int) {
	if count < 1 {
		return
	}
	if count != 1 && s.counts == nil {
		s.counts = slices.Repeat([]int{1}, s.Rows())
	}
	if s.counts != nil {
		s.counts = append(s.counts, count)
	}
	s.bits = append(s.bits, row[:s.words]...)
	s.total += count
}

// Head returns the first rows of s, sharing its memory.
func (s *Samples) Head(rows int) *Samples {
	rows = min(rows, s.Rows())
	head := &Samples{spins: s.spins, words: s.words, bits: slices.Clip(s.bits[:rows*s.words])}
	if s.counts != nil {
		head.counts = slices.Clip(s.counts[:rows])
	}
	for d := range rows {
		head.total += s.Count(d)
	}
	return head
}

// Distinct merges equal rows and adds their counts. Rows keep the order in
// which they first appear.
func (s *Samples) Distinct() *Samples {
	out := NewSamples(s.spins)
	out.total = s.total
	out.bits = make([]uint64, 0, len(s.bits))
	out.counts = make([]int, 0, s.Rows())
	// Open addressing on row numbers: a map would need a string key for each row.
	shift := bits.LeadingZeros64(uint64(2*s.Rows() + 1))
	slots := make([]int32, 1<<(64-shift))
	var first [64]int
	for lo := 0; lo < s.Rows(); lo += len(first) {
		// Looking up a whole batch first lets its cache misses overlap.
		batch := first[:min(len(first), s.Rows()-lo)]
		for k := range batch {
			batch[k] = int(hash(s.Row(lo+k)) >> shift)
		}
		for k, slot := range batch {
			if at := int(slots[slot]) - 1; at >= 0 && slices.Equal(out.Row(at), s.Row(lo+k)) {
				out.counts[at] += s.Count(lo + k)
				batch[k] = -1
			}
		}
		for k, slot := range batch {
			if slot >= 0 {
				out.merge(slots, slot, s.Row(lo+k), s.Count(lo+k))
			}
		}
	}
	return out
}

func hash(row []uint64) (h uint64) {
	for _, word := range row {
		h = (bits.RotateLeft64(h, 29) ^ word) * 0x9e3779b97f4a7c15
	}
	return h
}

// merge adds a row's count to its equal, searching from slot on, or appends it.
func (s *Samples) merge(slots []int32, slot int, row []uint64, count int) {
	for slots[slot] != 0 && !slices.Equal(s.Row(int(slots[slot])-1), row) {
		slot = (slot + 1) & (len(slots) - 1)
	}
	if slots[slot] == 0 {
		s.bits = append(s.bits, row...)
		s.counts = append(s.counts, 0)
		slots[slot] = int32(len(s.counts))
	}
	s.counts[slots[slot]-1] += count
}
