// Package source turns the bytes of a file into the rows of one table. It knows
// containers, encodings, separators and what surrounds a table, but not which
// columns are variables.
package source

import (
	"bytes"
	"slices"

	"isinglass/engine/dataset/internal/cell"
)

// Limits on any input. They bound the time that a damaged or endless file can
// take; package budget bounds the memory.
const (
	MaxLines = 50_000_000
	// MaxColumns leaves room to choose variables from a wider file.
	MaxColumns   = 1 << 16
	maxLineBytes = 32 << 20
	maxUnpacked  = 2 << 30
)

// The codes of a plain record, which holds nothing but these three values.
const (
	Zero byte = iota
	One
	MinusOne
)

// plainText is the text of each code.
var plainText = [...][]byte{Zero: []byte("0"), One: []byte("1"), MinusOne: []byte("-1")}

// Record is one row of cells.
type Record struct {
	// Line is where the row starts in the file, counting from 1.
	Line int
	// Gap is the number of empty rows just above it.
	Gap int

	text   []byte  // the cells end to end, or one code a cell when plain
	ends   []int32 // where each cell ends in text
	plain  bool
	bare   bool // some cell that is not empty has no quotes
	hashed bool // the line starts with #, so it may be a comment
}

// Len returns the number of cells.
func (r *Record) Len() int {
	if r.plain {
		return len(r.text)
	}
	return len(r.ends)
}

// Codes returns one code a cell if the record is plain, and otherwise nil.
func (r *Record) Codes() []byte {
	if !r.plain {
		return nil
	}
	return r.text
}

// Cell returns the text of cell i, which is empty beyond the end of the row.
// It is valid until the record is filled again.
func (r *Record) Cell(i int) []byte {
	switch {
	case i >= r.Len():
		return nil
	case r.plain:
		return plainText[r.text[i]]
	case i == 0:
		return r.text[:r.ends[0]]
	}
	return r.text[r.ends[i-1]:r.ends[i]]
}

// Value parses cell i.
func (r *Record) Value(i int) cell.Value { return cell.Parse(r.Cell(i)) }

// CountsUp reports whether the cells number the columns, as in 0,1,2 or 1,2,3,
// after at most one cell for row names.
func (r *Record) CountsUp() bool {
	start, end := 0, r.Used()
	if r.Value(0).Kind != cell.Number {
		start = 1
	}
	base := r.Value(start).Number
	for i := start; i < end; i++ {
		if v := r.Value(i); v.Kind != cell.Number || v.Number != base+float64(i-start) {
			return false
		}
	}
	return end >= 3 && (base == 0 || base == 1)
}

// Clone returns a copy that stays valid when r is filled again.
func (r *Record) Clone() *Record {
	clone := *r
	clone.text, clone.ends = slices.Clone(r.text), slices.Clone(r.ends)
	return &clone
}

func (r *Record) isFilled(i int) bool { return len(bytes.TrimSpace(r.Cell(i))) > 0 }

// Used returns the number of cells up to the last that is not empty.
func (r *Record) Used() int {
	n := r.Len()
	for !r.plain && n > 0 && !r.isFilled(n-1) {
		n--
	}
	return n
}

// Size returns the bytes that r holds.
func (r *Record) Size() int { return cap(r.text) + 4*cap(r.ends) }

// length returns the bytes that the cells take.
func (r *Record) length() int { return len(r.text) + 4*len(r.ends) }

// set copies another record into the memory of r.
func (r *Record) set(other *Record) {
	text, ends := append(r.text[:0], other.text...), append(r.ends[:0], other.ends...)
	*r = *other
	r.text, r.ends = text, ends
}

func (r *Record) reset(line int) {
	*r = Record{Line: line, text: r.text[:0], ends: r.ends[:0]}
}

func (r *Record) endCell() { r.ends = append(r.ends, int32(len(r.text))) }

func (r *Record) add(text []byte) {
	r.text = append(r.text, text...)
	r.endCell()
}
