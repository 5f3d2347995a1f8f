package dataset

import (
	"fmt"
	"math/bits"
	"strconv"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// diagnose finds what makes samples hard to fit, or their fit easy to misread. It
// returns at most one note for each kind of trouble. The report of how the
// samples were read gives the remedies their columns; it may be empty.
func diagnose(s *ising.Samples, names []string, report *reading.Report) []reading.Note {
	if s.Total() == 0 {
		return nil
	}
	t := findTroubles(s, names)
	withoutTwins := advice.Choose(report.Columns, func(i int) bool {
		return report.Columns[i].LeftOut == "" && !t.twins[report.Columns[i].Name]
	})
	oneOfEach := advice.Set("to keep one of each pair", "Columns", withoutTwins...)

	withoutRare := func(count int) reading.Remedy {
		if len(t.constant)+len(t.rare) == s.Spins() {
			return reading.Remedy{} // none would be left
		}
		return advice.Set("to leave such variables out", "MinCount", strconv.Itoa(count))
	}

	notes := shapeNotes(s, report)
	for _, kind := range []struct {
		found        []string
		noun, effect string
		remedy       reading.Remedy
	}{
		{t.constant, "constant variable", "the data say nothing about couplings there", withoutRare(1)},
		{t.rare, "nearly constant variable", "couplings there rest on few samples", withoutRare(t.mostRare + 1)},
		{t.equal, "equal pair", "only the penalty keeps such a coupling finite", oneOfEach},
		{t.opposite, "opposite pair", "only the penalty keeps such a coupling finite", oneOfEach},
	} {
		if len(kind.found) > 0 {
			text := fmt.Sprintf("%s: %s; %s", message.Plural(len(kind.found), kind.noun), message.List(kind.found), kind.effect)
			notes = append(notes, advice.Note(text, kind.remedy))
		}
	}
	return notes
}

func shapeNotes(s *ising.Samples, report *reading.Report) []reading.Note {
	var notes []reading.Note
	switch s.Spins() {
	case 1:
		notes = append(notes, advice.Note("there is only one variable, so there are no couplings to fit"))
	case 2:
		notes = append(notes, advice.Note("there are only two variables, so the network has at most one edge"))
	}
	if s.Spins() > s.Total() {
		var turn reading.Remedy
		if !report.Reshaped && s.Total() > 1 {
			turn = advice.Turn(report.Transposed)
		}
		text := fmt.Sprintf("there are more variables (%d) than samples (%d), so few edges can be found", s.Spins(), s.Total())
		notes = append(notes, advice.Note(text, turn))
	}
	return notes
}

// troubles lists variables, as a note names them.
type troubles struct {
	constant, rare, equal, opposite []string

	mostRare int             // the highest count of a rarer value among the rare
	twins    map[string]bool // the names of the second of each equal or opposite pair
}

func findTroubles(s *ising.Samples, names []string) troubles {
	t, total := troubles{twins: map[string]bool{}}, s.Total()
	firstWith := map[uint64]int{}
	for i, c := range summarize(s) {
		name := message.Quote(names[i])
		fewer := min(c.plus, total-c.plus)
		if fewer == 0 {
			t.constant = append(t.constant, name)
			continue
		}
		if fewer*100 < total || fewer < 5 && fewer*20 < total {
			t.rare = append(t.rare, fmt.Sprintf("%s (%d of %d differ)", name, fewer, total))
			t.mostRare = max(t.mostRare, fewer)
		}
		j, seen := firstWith[c.hash]
		if !seen {
			firstWith[c.hash] = i
		}
		if !seen || !locked(s, i, j) {
			continue
		}
		t.twins[names[i]] = true
		both := message.Quote(names[j]) + " and " + name
		if s.Spin(0, i) == s.Spin(0, j) {
			t.equal = append(t.equal, both)
		} else {
			t.opposite = append(t.opposite, both)
		}
	}
	return t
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
