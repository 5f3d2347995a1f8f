package source

import (
	"bytes"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/reading"
)

// ListsNote is for a file whose rows look like lists of items.
func ListsNote() reading.Note {
	return advice.Note("the rows look like lists of different lengths, not a table with a column for each variable",
		advice.Set("if each row lists the items of one sample", "Sets", "true"))
}

// looksLikeLists reports whether rows differ in length, have no holes, and draw
// on one stock of items, each at most once and in no fixed column.
func looksLikeLists(sample []*Record) bool {
	type use struct {
		column, cells, lastRow int
		moves                  bool
	}
	items, lengths := map[string]*use{}, map[int]int{}
	cells, oddRows := 0, 0
	for row, r := range sample {
		if r.plain && r.Len() > 2 {
			return false
		}
		lengths[r.used()]++
		odd := false
		for column := range min(r.used(), sampleColumns) {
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
	moving, commonest := 0, 0
	for _, u := range items {
		if u.moves {
			moving += u.cells
		}
	}
	for _, rows := range lengths {
		commonest = max(commonest, rows)
	}
	return len(sample) >= 3 && len(items) >= 3 && commonest*10 <= len(sample)*8 && oddRows*10 <= len(sample) && moving*4 >= cells
}

// findListSeparator picks the separator that most lines have. Blanks serve only
// where there is no other, since the name of an item may hold one.
func findListSeparator(sample []line) byte {
	best, bestLines := byte(blanks), 0
	for _, separator := range []byte{'\t', ';', ',', '|'} {
		lines := 0
		for _, l := range sample {
			if bytes.IndexByte(l.text, separator) >= 0 {
				lines++
			}
		}
		if lines > bestLines {
			best, bestLines = separator, lines
		}
	}
	return best
}
