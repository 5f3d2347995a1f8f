// Package grid stores the cells of a file by column, at about a byte each, and
// reshapes them. It knows what each cell holds, but not what a column is for.
package grid

import (
	"iter"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
)

// A cell is stored as a code: that of package source for 0, 1 or -1, a place in
// its column's dictionary, or, once that is full, only the kind of value.
const (
	emptyCell = source.MinusOne + 1 + iota
	otherMissing
	otherNumber
	// NumberAbove is the code that Column.Cut gives.
	NumberAbove
	otherWord
	firstEntry

	// dictionarySize is far more values than a question has answers.
	dictionarySize = 64
	// MaxCodes is how many codes a byte holds.
	MaxCodes = 256
)

// What things take in memory besides their text, with room for slices to grow.
const (
	entrySize  = 384  // in a dictionary, and as a level
	columnSize = 2048 // with its part of the plan and the report
)

// Lexicon is what the columns of a file share: the meaning that options give to values.
type Lexicon struct {
	memory      *budget.Budget
	keepNumbers bool
	missing     map[string]bool
	// named values get a code of their own even in a full dictionary.
	named        map[string]bool
	namedNumbers map[float64]bool
	fixed        []cell.Value // the meanings of the codes below firstEntry
}

// Parse is cell.Parse with the user's codes for missing, which keep their key.
func (l *Lexicon) Parse(text []byte) cell.Value {
	v := cell.Parse(text)
	if l.missing[v.Key] {
		v.Kind = cell.Missing
	}
	return v
}

// Names reports whether an option names the value.
func (l *Lexicon) Names(v cell.Value) bool { return l.named[v.Key] }

// Column holds the cells of one would-be variable, which are a row of the file
// if that is transposed.
type Column struct {
	Name     string
	Position int    // among the file's columns, from 0
	IsItem   bool   // it only says which rows list an item
	Parent   string // the name of the column of lists that holds this item
	Profile

	Codes  []byte
	Values []cell.Value // the meaning of each code; without a key if it stands for many
	// Spellings are the file's own bytes for the values in the dictionary.
	Spellings []string
	// CommaNumber is a number such as 1,234, whose comma has two readings.
	CommaNumber string
	// KeepsText means that Text works. It is set for the columns that options name.
	KeepsText bool

	lexicon *Lexicon
	hashes  []uint32  // of the spellings
	numbers []float64 // of the otherNumber cells, if the lexicon keeps them
	text    []byte    // every cell, end to end
	ends    []int32
}

func (l *Lexicon) newColumn(name string, position int) *Column {
	_ = l.memory.Take(1, columnSize+len(name)) // the next check of the budget meets any failure
	return &Column{Name: name, Position: position, lexicon: l, Values: slices.Clip(l.fixed)}
}

// add appends a cell, for which there must be room in Codes. After an error of
// the budget the column is of no use.
func (c *Column) add(text []byte) {
	if c.KeepsText {
		c.text = budget.Append(c.lexicon.memory, c.text, text...)
		c.ends = budget.Append(c.lexicon.memory, c.ends, int32(len(c.text)))
	}
	switch {
	case len(text) == 0:
		c.Codes = append(c.Codes, emptyCell)
	case len(text) == 1 && text[0]-'0' <= 1:
		c.Codes = append(c.Codes, source.Zero+text[0]-'0')
	case string(text) == "-1":
		c.Codes = append(c.Codes, source.MinusOne)
	default:
		c.Codes = append(c.Codes, c.encode(text))
	}
}

func (c *Column) encode(text []byte) byte {
	var hash uint32
	for _, b := range text {
		hash = hash*31 + uint32(b)
	}
	for i, h := range c.hashes {
		if h == hash && c.Spellings[i] == string(text) {
			return firstEntry + byte(i)
		}
	}
	x, isNumber := cell.ParseNumber(text)
	if isNumber && c.CommaNumber == "" && math.Abs(x) >= 1 && len(text) > 4 && len(text) < 32 && text[len(text)-4] == ',' {
		c.CommaNumber = string(text)
	}
	isFull := len(c.Spellings) >= dictionarySize
	if isFull && isNumber && !c.lexicon.namedNumbers[x] {
		return c.overflow(cell.Value{Kind: cell.Number, Number: x})
	}
	v := c.lexicon.Parse(text)
	if isFull && (!c.lexicon.Names(v) || len(c.Values) == MaxCodes) || c.lexicon.memory.Take(1, 3*len(text)+entrySize) != nil {
		return c.overflow(v)
	}
	c.Spellings, c.hashes, c.Values = append(c.Spellings, string(text)), append(c.hashes, hash), append(c.Values, v)
	return byte(len(c.Values) - 1)
}

// overflow returns the code of a value for which the dictionary has no room.
func (c *Column) overflow(v cell.Value) byte {
	switch {
	case v.IsEmpty():
		return emptyCell
	case v.Kind == cell.Missing:
		return otherMissing
	case v.Kind == cell.Word:
		if c.Values[otherWord].Text == "" && c.lexicon.memory.Take(len(v.Text), 1) == nil {
			c.Values[otherWord].Text = v.Text // an example for messages
		}
		return otherWord
	}
	if c.lexicon.keepNumbers {
		c.numbers = budget.Append(c.lexicon.memory, c.numbers, v.Number)
	}
	return otherNumber
}

// At returns the value of a cell. Of one beyond the dictionary, only the kind is right.
func (c *Column) At(row int) cell.Value { return c.Values[c.Codes[row]] }

// Text returns a cell as the file has it, if the column keeps its text.
func (c *Column) Text(row int) []byte {
	if row == 0 {
		return c.text[:c.ends[0]]
	}
	return c.text[c.ends[row-1]:c.ends[row]]
}

// Numbers yields every cell as a number, or NaN if it is none or was not kept.
func (c *Column) Numbers() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		var known [MaxCodes]float64
		for code, v := range c.Values {
			known[code] = v.Number
			if v.Kind != cell.Number || v.Key == "" {
				known[code] = math.NaN()
			}
		}
		numbers := c.numbers
		for row, code := range c.Codes {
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

// DistinctNumbers yields each number in the column at least once.
func (c *Column) DistinctNumbers(yield func(float64) bool) {
	for _, l := range c.Levels {
		if l.Kind == cell.Number && !yield(l.Number) {
			return
		}
	}
	slices.Values(c.numbers)(yield)
}

// Cut gives the code NumberAbove to the numbers beyond the dictionary that pass a
// test, and then forgets their values.
func (c *Column) Cut(isAbove func(float64) bool) {
	for row, x := range c.Numbers() {
		if c.Codes[row] == otherNumber && isAbove(x) {
			c.Codes[row] = NumberAbove
		}
	}
	c.lexicon.memory.Release(cap(c.numbers), 8)
	c.numbers = nil
}

// MarkMissing makes a value missing in this column alone. The table must have been
// told of the value when it was made, so that the value has a code of its own.
func (c *Column) MarkMissing(key string) {
	c.Values = slices.Clone(c.Values) // columns share the first values
	for code, v := range c.Values {
		if v.Key == key && key != "" {
			c.Values[code].Kind = cell.Missing
		}
	}
	c.survey()
}

// Find returns the first row whose value passes the test, or -1.
func (c *Column) Find(test func(cell.Value) bool) int {
	return slices.IndexFunc(c.Codes, func(code byte) bool { return test(c.Values[code]) })
}

// remove deletes the marked cells in place.
func (c *Column) remove(marked []bool) {
	codes, numbers, text, ends := c.Codes[:0], c.numbers[:0], c.text[:0], c.ends[:0]
	var start, end int32
	for row, x := range c.Numbers() {
		if c.KeepsText {
			start, end = end, c.ends[row]
		}
		if marked[row] {
			continue
		}
		if c.Codes[row] == otherNumber && c.lexicon.keepNumbers {
			numbers = append(numbers, x)
		}
		if c.KeepsText {
			text = append(text, c.text[start:end]...)
			ends = append(ends, int32(len(text)))
		}
		codes = append(codes, c.Codes[row])
	}
	c.Codes, c.numbers, c.text, c.ends = codes, numbers, text, ends
}

// NumbersRows reports whether a column starts by counting up in steps of one.
func (c *Column) NumbersRows() bool {
	for row := range min(len(c.Codes), dictionarySize/2) {
		if v := c.At(row); v.Kind != cell.Number || v.Number != c.At(0).Number+float64(row) {
			return false
		}
	}
	return len(c.Codes) > 2 && !c.At(0).IsFraction()
}
