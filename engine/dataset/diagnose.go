package dataset

import (
	"fmt"
	"math/bits"

	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// Diagnose warns of what makes a table hard to fit or its fit easy to misread.
// It returns at most one line for each kind of trouble.
func Diagnose(t *Table) []string {
	s := t.Samples
	n, total := s.Spins(), s.Total()
	if total == 0 {
		return nil
	}
	var warnings []string
	switch n {
	case 1:
		warnings = append(warnings, "there is only one variable, so there are no couplings to fit")
	case 2:
		warnings = append(warnings, "there are only two variables, so the network has at most one edge")
	}
	if n > total {
		warnings = append(warnings, fmt.Sprintf(
			"there are more variables (%d) than samples (%d), so few edges can be found; if the table is on its side, --transpose turns it", n, total))
	}

	var constant, rare, equal, opposite []string
	firstWith := map[uint64]int{}
	for i, c := range summarize(s) {
		name := message.Quote(t.Names[i])
		fewer := min(c.plus, total-c.plus)
		if fewer == 0 {
			constant = append(constant, name)
			continue
		}
		if fewer*100 < total || fewer < 5 && fewer*20 < total {
			rare = append(rare, fmt.Sprintf("%s (%d of %d differ)", name, fewer, total))
		}
		j, seen := firstWith[c.hash]
		switch {
		case !seen:
			firstWith[c.hash] = i
		case !locked(s, i, j):
		case s.Spin(0, i) == s.Spin(0, j):
			equal = append(equal, message.Quote(t.Names[j])+" and "+name)
		default:
			opposite = append(opposite, message.Quote(t.Names[j])+" and "+name)
		}
	}
	for _, kind := range []struct {
		found        []string
		noun, effect string
	}{
		{constant, "constant variable", "the data say nothing about couplings there"},
		{rare, "nearly constant variable", "couplings there rest on few samples"},
		{equal, "equal pair", "only the penalty keeps such a coupling finite, and --columns can leave one out"},
		{opposite, "opposite pair", "only the penalty keeps such a coupling finite, and --columns can leave one out"},
	} {
		if len(kind.found) > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: %s; %s", message.Plural(len(kind.found), kind.noun), message.List(kind.found), kind.effect))
		}
	}
	return warnings
}

// summary describes the values of one spin.
type summary struct {
	plus int    // samples in which it is +1
	hash uint64 // the same for equal and for opposite spins
}

// summarize works on 64 rows at a time, turned so that a word holds one spin.
func summarize(s *ising.Samples) []summary {
	spins := make([]summary, 64*s.Words())
	rows, weighted := s.Rows(), s.Total() != s.Rows()
	for start := 0; start < rows; start += 64 {
		height := min(64, rows-start)
		for w := range s.Words() {
			var block [64]uint64
			for d := range height {
				block[d] = s.Row(start + d)[w]
			}
			transposeBits(&block)
			first := s.Row(0)[w]
			for b, word := range block[:min(64, s.Spins()-64*w)] {
				spin := &spins[64*w+b]
				spin.plus += bits.OnesCount64(word)
				for rest := word; weighted && rest != 0; rest &= rest - 1 {
					spin.plus += s.Count(start+bits.TrailingZeros64(rest)) - 1
				}
				flips := (word ^ -(first >> b & 1)) << (64 - height)
				high, low := bits.Mul64(spin.hash^flips^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
				spin.hash = high ^ low
			}
		}
	}
	return spins[:s.Spins()]
}

// transposeBits turns a 64×64 matrix of bits by swapping ever smaller blocks.
func transposeBits(m *[64]uint64) {
	mask := uint64(1<<32 - 1)
	for size := 32; size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			swap := (m[i]>>size ^ m[i+size]) & mask
			m[i] ^= swap << size
			m[i+size] ^= swap
		}
	}
}

// locked reports whether two spins are always equal or always opposite.
func locked(s *ising.Samples, i, j int) bool {
	product := s.Spin(0, i) * s.Spin(0, j)
	for d := range s.Rows() {
		if s.Spin(d, i)*s.Spin(d, j) != product {
			return false
		}
	}
	return true
}
