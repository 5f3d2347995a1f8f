package ising

import (
	"math"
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

// NewSamples returns an empty list for the given number of spins. With fewer
// than one, the list stays empty.
func NewSamples(spins int) *Samples {
	spins = max(spins, 0)
	return &Samples{spins: spins, words: (spins + 63) / 64}
}

// Spins returns N.
func (s *Samples) Spins() int { return s.spins }

// Words returns the length of a packed row.
func (s *Samples) Words() int { return s.words }

// Rows returns the number of stored rows.
func (s *Samples) Rows() int { return len(s.bits) / max(s.words, 1) }

// Total returns D, the sum of the counts.
func (s *Samples) Total() int { return s.total }

// Row returns packed row d. The caller must not change it.
func (s *Samples) Row(d int) []uint64 {
	return slices.Clip(s.bits)[d*s.words : (d+1)*s.words : (d+1)*s.words] // spare capacity holds no rows
}

// Count returns how many samples row d stands for.
func (s *Samples) Count(d int) int {
	if s.counts == nil {
		_ = s.bits[d*s.words] // the row must exist
		return 1
	}
	return s.counts[d]
}

// Spin returns spin i of row d as ±1.
func (s *Samples) Spin(d, i int) int {
	if uint(i) >= uint(s.spins) {
		panic(noSuchSpin)
	}
	return int(s.bits[d*s.words+i/64]>>(i%64)&1)*2 - 1
}

// Append copies in a packed row that was seen count times. A count below one
// adds nothing, and bits beyond the last spin are dropped. It panics if the row
// is shorter than Words, or if the total would overflow.
func (s *Samples) Append(row []uint64, count int) {
	if count < 1 || s.spins == 0 {
		return
	}
	if len(row) < s.words {
		panic("ising: the row has too few words for the spins")
	}
	if count > math.MaxInt-s.total {
		panic("ising: the counts add up to more than an int holds")
	}
	if count != 1 && s.counts == nil {
		s.counts = slices.Repeat([]int{1}, s.Rows())
	}
	if s.counts != nil {
		s.counts = append(s.counts, count)
	}
	s.bits = append(s.bits, row[:s.words]...)
	s.bits[len(s.bits)-1] &= math.MaxUint64 >> (64*s.words - s.spins)
	s.total += count
}

// Head returns the first rows of s, or as many as there are, sharing its memory.
func (s *Samples) Head(rows int) *Samples {
	rows = max(0, min(rows, s.Rows()))
	head := &Samples{spins: s.spins, words: s.words, bits: slices.Clip(s.bits[:rows*s.words])}
	if s.counts != nil {
		head.counts = slices.Clip(s.counts[:rows])
	}
	for d := range rows {
		head.total += s.Count(d)
	}
	return head
}
