package source

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"
)

// bitColumn is a column of bit strings such as 01101 or +--+, each of which
// becomes one cell a character. The zero value stands for no such column.
type bitColumn struct {
	column, length int
	header         int // the line of the header, or 0
	spare          *Record
}

// findBits looks for bit strings that stand alone or beside one count or label.
func findBits(data []*Record, width int) bitColumn {
	var found bitColumn
	for column := 0; column < width && width <= 2; column++ {
		lengths, rows := map[int]int{}, 0
		for _, r := range data {
			// Beside another column, 10 and 11 are more likely to be numbers.
			if text := r.Cell(column); len(text) > width && isBits(text) {
				lengths[len(text)]++
				rows++
			}
		}
		if usual := commonest(lengths); rows*2 > len(data) && usual > found.length {
			found = bitColumn{column: column, length: usual, spare: new(Record)}
		}
	}
	return found
}

// isBits reports whether a text is written in 0 and 1, or else in + and -, with ? for missing.
func isBits(text []byte) bool {
	isDigits, isSigns := len(bytes.TrimLeft(text, "01?")) == 0, len(bytes.TrimLeft(text, "+-?")) == 0
	return isDigits != isSigns
}

// extra returns how many columns the table gains.
func (b bitColumn) extra() int { return max(b.length-1, 0) }

// expand rewrites a row of the given width with one cell a bit.
func (b bitColumn) expand(r *Record, width int) error {
	if b.length == 0 {
		return nil
	}
	bits := r.Cell(b.column)
	if n := utf8.RuneCount(bits); n != b.length && r.Line != b.header {
		return fmt.Errorf("line %d has a bit string of length %d where the others have %d; a spreadsheet may have dropped leading zeros",
			r.Line, n, b.length)
	}
	out := b.spare
	out.reset(r.Line)
	if width == 1 && !slices.ContainsFunc(bits, func(c byte) bool { return c-'0' > 1 }) {
		for _, c := range bits {
			out.text = append(out.text, Zero+c-'0')
		}
		out.plain, width = true, 0
	}
	for column := range width {
		switch {
		case column != b.column:
			out.add(r.Cell(column))
		case r.Line == b.header:
			for i := range b.length {
				out.add([]byte("x" + strconv.Itoa(i+1)))
			}
		default:
			for bit := range bytes.SplitSeq(bits, nil) {
				out.add(bit)
			}
		}
	}
	*r, *out = *out, *r
	return nil
}
