package infer

import (
	"iter"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
)

// A series stores one byte a cell: a code of package source for 0, 1 or -1, a
// place in its dictionary, or, once that is full, only the kind of value.
const (
	emptyCell = source.MinusOne + 1 + iota
	otherMissing
	otherNumber
	otherWord
	firstEntry

	dictionarySize = 64
	maxCodes       = 256
)

// What things take in memory besides their text, with room for slices to grow.
const (
	stringSize = 16
	entrySize  = 384  // in the dictionary, and as a level
	seriesSize = 2048 // with its line of the report
)

// checkEvery is how many cells a loop may handle before it asks whether to stop.
const checkEvery = 1 << 16

// series holds the cells of one would-be variable: a column of the file, or a
// row when the file is transposed.
type series struct {
	name     string
	position int    // among the file's series, from 0
	parent   string // the name of the column of lists in which this is an item
	isItem   bool   // it only says which rows list an item

	lexicon *lexicon
	codes   []byte
	values  []cell.Value // the meaning of each code
	entries []string     // the dictionary: the text of each code from firstEntry on
	hashes  []uint32     // of the entries
	texts   *texts       // every cell's text, in a series that an option names

	numbers     []float64 // the values of the otherNumber cells, if the lexicon keeps them
	commaNumber string    // a number such as 1,234, whose comma has two readings

	profile
	demanded bool      // the user named it, so it may not be left out
	leftOut  reason    // why it is no variable
	coding   *coding   // set if it is one
	wasCut   bool      // by Options.Binarize
	outliers []float64 // its numbers that looked like missing codes before it was cut
	guessed  bool      // nothing says which value is +1
}

func newSeries(l *lexicon, position int) *series {
	_ = l.memory.Take(1, seriesSize) // the next check of the budget meets any failure
	return &series{position: position, lexicon: l, values: slices.Clip(l.fixed)}
}

// add appends a cell, for which there must be room in codes.
func (s *series) add(text []byte) {
	if s.texts != nil {
		s.texts.add(text)
	}
	switch {
	case len(text) == 0:
		s.codes = append(s.codes, emptyCell)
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
	if isNumber && s.commaNumber == "" && math.Abs(x) >= 1 && len(text) > 4 && len(text) < 32 && text[len(text)-4] == ',' {
		s.commaNumber = string(text)
	}
	isFull := len(s.entries) >= dictionarySize
	if isFull && isNumber && !s.lexicon.specialNumbers[x] {
		return s.overflow(cell.Value{Kind: cell.Number, Number: x})
	}
	v := s.lexicon.parse(text)
	if isFull && (!s.lexicon.special[v.Key] || len(s.values) == maxCodes) {
		return s.overflow(v)
	}
	if s.lexicon.memory.Take(1, len(text)+len(v.Text)+len(v.Key)+entrySize) != nil {
		return otherMissing
	}
	s.entries, s.hashes, s.values = append(s.entries, string(text)), append(s.hashes, hash), append(s.values, v)
	return byte(len(s.values) - 1)
}

// overflow returns the code of a value for which the dictionary has no room.
func (s *series) overflow(v cell.Value) byte {
	switch {
	case v.Kind == cell.Missing && v.Text == "":
		return emptyCell
	case v.Kind == cell.Missing:
		return otherMissing
	case v.Kind == cell.Word:
		if s.values[otherWord].Text == "" {
			_ = s.lexicon.memory.Take(len(v.Text), 1)
			s.values[otherWord].Text = v.Text // an example for messages
		}
		return otherWord
	}
	if s.lexicon.keepNumbers {
		s.numbers = budget.Append(s.lexicon.memory, s.numbers, v.Number)
	}
	return otherNumber
}

// at returns the value of a cell. Of one that overflowed, only the kind is right.
func (s *series) at(row int) cell.Value { return s.values[s.codes[row]] }

// eachNumber yields every cell as a number, or NaN if it is none or was not kept.
func (s *series) eachNumber() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		var known [maxCodes]float64
		for code, v := range s.values {
			known[code] = v.Number
			if v.Kind != cell.Number || code == int(otherNumber) {
				known[code] = math.NaN()
			}
		}
		numbers := s.numbers
		for row, code := range s.codes {
			x := known[code]
			if code == otherNumber && len(numbers) > 0 {
				x, numbers = numbers[0], numbers[1:]
			}
			if !yield(row, x) {
				return
			}
		}
	}
}

// find returns the first row whose value passes the test, or -1.
func (s *series) find(test func(cell.Value) bool) int {
	var passes [maxCodes]bool
	for code, v := range s.values {
		passes[code] = test(v)
	}
	return slices.IndexFunc(s.codes, func(code byte) bool { return passes[code] })
}

// remove deletes the marked cells, and any beyond the marks stay.
func (s *series) remove(marked []bool) {
	kept, numbersKept, numbersSeen := 0, 0, 0
	for row, code := range s.codes {
		hasNumber := code == otherNumber && numbersSeen < len(s.numbers)
		if row >= len(marked) || !marked[row] {
			s.codes[kept] = code
			if s.texts != nil {
				s.texts.cells[kept] = s.texts.cells[row]
			}
			if hasNumber {
				s.numbers[numbersKept] = s.numbers[numbersSeen]
				numbersKept++
			}
			kept++
		}
		if hasNumber {
			numbersSeen++
		}
	}
	s.codes, s.numbers = s.codes[:kept], s.numbers[:numbersKept]
	if s.texts != nil {
		s.texts.cells = s.texts.cells[:kept]
	}
}

// dropFirst deletes the first cell, which the dictionary always holds.
func (s *series) dropFirst() {
	s.codes = s.codes[1:]
	if s.texts != nil {
		s.texts.cells = s.texts.cells[1:]
	}
}

// numbersRows reports whether a series starts by counting up in steps of one.
func (s *series) numbersRows() bool {
	for row := range min(len(s.codes), dictionarySize/2) {
		if v := s.at(row); v.Kind != cell.Number || v.Number != s.at(0).Number+float64(row) {
			return false
		}
	}
	return len(s.codes) > 2 && !isFraction(s.at(0))
}
