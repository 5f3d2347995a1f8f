package dataset

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
)

// A series stores one byte a cell: a code of package source for 0, 1 or -1, a
// place in its dictionary, or, once that is full, only the kind of value.
const (
	otherMissing = source.MinusOne + 1 + iota
	otherNumber
	otherWord
	firstEntry
	dictionarySize = 64
)

// series holds the cells of one would-be variable: a column of the file, or a
// row when the file is transposed.
type series struct {
	name     string
	position int // among the file's series, from 0
	codes    []byte
	entries  []string
	hashes   []uint32 // of the entries

	keepNumbers bool
	numbers     []float64 // the values of the otherNumber cells, if kept
	firstWord   string    // the text of the first otherWord cell
	commaNumber string    // a number such as 1,234, whose comma has two readings

	profile
}

func (s *series) add(text []byte) {
	switch {
	case len(text) == 1 && text[0]-'0' <= 1:
		s.codes = append(s.codes, source.Zero+text[0]-'0')
	case string(text) == "-1":
		s.codes = append(s.codes, source.MinusOne)
	default:
		s.codes = append(s.codes, s.encode(text))
	}
}

func (s *series) encode(text []byte) byte {
	var hash uint32
	for _, c := range text {
		hash = hash*31 + uint32(c)
	}
	for i, h := range s.hashes {
		if h == hash && s.entries[i] == string(text) {
			return firstEntry + byte(i)
		}
	}
	x, isNumber := cell.ParseNumber(text)
	if isNumber && s.commaNumber == "" && math.Abs(x) >= 1 && len(text) > 4 && text[len(text)-4] == ',' {
		s.commaNumber = string(text)
	}
	if len(s.entries) < dictionarySize {
		s.entries, s.hashes = append(s.entries, string(text)), append(s.hashes, hash)
		return firstEntry + byte(len(s.entries)-1)
	}
	if !isNumber {
		v := cell.Parse(text)
		if v.Kind == cell.Missing {
			return otherMissing
		}
		if v.Kind == cell.Word {
			s.firstWord = cmp.Or(s.firstWord, v.Text)
			return otherWord
		}
		x = v.Number
	}
	if s.keepNumbers {
		s.numbers = append(s.numbers, x)
	}
	return otherNumber
}

// values returns the meaning of each code in use.
func (s *series) values() []cell.Value {
	values := []cell.Value{
		source.Zero:     {Kind: cell.Number, Text: "0", Key: "0"},
		source.One:      {Kind: cell.Number, Text: "1", Key: "1", Number: 1},
		source.MinusOne: {Kind: cell.Number, Text: "-1", Key: "-1", Number: -1},
		otherMissing:    {Kind: cell.Missing},
		otherNumber:     {Kind: cell.Number},
		otherWord:       {Kind: cell.Word, Text: s.firstWord},
	}
	for _, entry := range s.entries {
		values = append(values, cell.Parse([]byte(entry)))
	}
	return values
}

// eachNumber yields every cell as a number, or NaN. It needs keepNumbers.
func (s *series) eachNumber() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		values, numbers := s.values(), s.numbers
		for d, code := range s.codes {
			x := values[code].Number
			if code == otherNumber {
				x, numbers = numbers[0], numbers[1:]
			} else if values[code].Kind != cell.Number {
				x = math.NaN()
			}
			if !yield(d, x) {
				return
			}
		}
	}
}

// find returns the first cell whose value passes the test, or -1.
func (s *series) find(test func(cell.Value) bool) (int, cell.Value) {
	values := s.values()
	for d, code := range s.codes {
		if test(values[code]) {
			return d, values[code]
		}
	}
	return -1, cell.Value{}
}

// remove deletes the marked cells.
func (s *series) remove(marked []bool) {
	codes, numbers, next := s.codes[:0], s.numbers[:0], 0
	for d, code := range s.codes {
		if code == otherNumber && s.keepNumbers {
			if !marked[d] {
				numbers = append(numbers, s.numbers[next])
			}
			next++
		}
		if !marked[d] {
			codes = append(codes, code)
		}
	}
	s.codes, s.numbers = codes, numbers
}

// level is a value and the number of cells that hold it.
type level struct {
	cell.Value
	count int
}

// profile sums up the cells of a series.
type profile struct {
	levels           []level // most common first; without what overflowed the dictionary
	present, missing int
	numeric          int // how many of the present cells are numbers
	overflow         bool
}

// survey returns the profile of the cells from the given one on.
func (s *series) survey(from int) profile {
	var p profile
	for code, v := range s.values() {
		count := bytes.Count(s.codes[from:], []byte{byte(code)})
		if v.Kind == cell.Missing || count == 0 {
			p.missing += count
			continue
		}
		p.present += count
		if v.Kind == cell.Number {
			p.numeric += count
		}
		if v.Key == "" {
			p.overflow = true
		} else if i := p.index(v); i >= 0 {
			p.levels[i].count += count
		} else {
			p.levels = append(p.levels, level{v, count})
		}
	}
	slices.SortStableFunc(p.levels, func(a, b level) int { return cmp.Compare(b.count, a.count) })
	return p
}

func (p profile) index(v cell.Value) int {
	return slices.IndexFunc(p.levels, func(l level) bool { return l.Key == v.Key })
}

// has reports whether the series holds exactly n different values.
func (p profile) has(n int) bool { return len(p.levels) == n && !p.overflow }

// allDifferent reports whether no value is known to repeat, as in a column of ids.
func (p profile) allDifferent() bool { return len(p.levels) > 0 && p.levels[0].count == 1 }

func (p profile) mostlyNumbers() bool { return p.numeric*2 > p.present }
