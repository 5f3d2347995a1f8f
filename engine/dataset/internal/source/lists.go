package source

import (
	"bytes"
	"iter"
	"regexp"
	"slices"

	"isinglass/engine/dataset/internal/advice"
)

// ListsNote is for a file whose rows look like lists of items.
var ListsNote = advice.Note("the rows look like lists of different lengths, not a table with a column for each variable",
	advice.Set("if each row lists the items of one sample", "Sets", "true"))

// looksLikeLists reports whether the rows look like lists of items, such as shopping baskets. Such rows differ in
// length and have no empty cells. The same items recur from row to row, but at most once in a row, and in no fixed
// column.
func looksLikeLists(sample iter.Seq[*Record]) bool {
	type use struct {
		column, cells, lastRow int
		moves                  bool
	}
	items, lengths := map[string]*use{}, map[int]int{}
	row, cells, oddRows := 0, 0, 0
	for r := range sample {
		row++
		if r.plain && r.Len() > 2 {
			return false
		}
		lengths[r.Used()]++
		odd := false
		for column := range min(r.Used(), sampleColumns) {
			u := items[string(r.Cell(column))]
			if u == nil {
				u = &use{column: column, lastRow: -1}
				items[string(r.Cell(column))] = u
			}
			odd = odd || u.lastRow == row || !r.isFilled(column)
			u.lastRow, u.moves = row, u.moves || column != u.column
			u.cells++
			cells++
		}
		if odd {
			oddRows++
		}
	}
	moving := 0
	for _, u := range items {
		if u.moves {
			moving += u.cells
		}
	}
	const (
		fewest      = 3    // rows and items, to show any pattern
		mostAlike   = 0.9  // of rows with one length; a table has all
		mostOdd     = 0.1  // of rows with a hole or an item twice; in a table nearly all are
		leastMoving = 0.25 // of cells whose item is also met in another column
	)
	rows := float64(row)
	return row >= fewest && len(items) >= fewest && float64(lengths[commonest(lengths)]) <= mostAlike*rows && float64(oddRows) <= mostOdd*rows &&
		float64(moving) >= leastMoving*float64(cells)
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

// findListSeparator picks the first separator that a fair share of lines have.
// The order is that of how seldom the name of an item holds one.
func findListSeparator(sample []line) byte {
	separators := []byte{'\t', ';', '|', ','}
	lines := make([]int, len(separators))
	for _, l := range sample {
		unquoted := quotedText.ReplaceAll(l.text[:min(len(l.text), bufferSize)], nil)
		for i, separator := range separators {
			if bytes.IndexByte(unquoted, separator) >= 0 {
				lines[i]++
			}
		}
	}
	for i, separator := range separators {
		if lines[i]*2 > slices.Max(lines) {
			return separator
		}
	}
	return blanks
}
