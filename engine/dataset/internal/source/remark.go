package source

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// remarks sums up what was written to the right of the table.
type remarks struct {
	rows  int
	first string // its place and text
}

func (r remarks) note() reading.Note {
	text := "skipped what stands beside the table in " + r.first
	if r.rows > 1 {
		text += " and " + message.Plural(r.rows-1, "more row")
	}
	return advice.Note(text)
}

// cutRemark takes off the cells beyond the width of the table, if an empty cell
// sets them apart. In a sheet, where a cell cannot slip into the next column, it
// is enough that they are text.
func (t *Table) cutRemark(r *Record, width int) {
	used := r.Used()
	if used <= width {
		return
	}
	column := width
	for !r.isFilled(column) {
		column++
	}
	isText := isProse(r.Value(column))
	setApart := column > width
	if t.sheet != nil && !isText && !setApart || t.sheet == nil && (!isText || !setApart) {
		return
	}
	if t.remarks.rows == 0 {
		t.remarks.first = fmt.Sprintf("%s %d, column %d (%s)", t.Unit, r.Line, column+1, message.Quote(cell.Text(r.Cell(column))))
	}
	t.remarks.rows++
	r.text, r.ends = r.text[:r.ends[width-1]], r.ends[:width]
}

// filledCells counts the cells that are not empty in each of the first columns.
func filledCells(rows []*Record, columns int) []int {
	counts := make([]int, columns)
	for _, r := range rows {
		for i := range min(r.Len(), columns) {
			if r.isFilled(i) {
				counts[i]++
			}
		}
	}
	return counts
}

// sheetWidth returns where the table in a sheet ends. From the fullest column it
// goes right as long as columns hold something. It crosses a few empty ones only
// to a column that has a name in the table's top row, or is well filled.
func sheetWidth(sample []*Record) int {
	const widestSpacer = 8
	widest := slices.MaxFunc(sample, func(a, b *Record) int { return a.Len() - b.Len() })
	filled := filledCells(sample, widest.Len())
	fullest := slices.Index(filled, slices.Max(filled))
	top := sample[slices.IndexFunc(sample, func(r *Record) bool { return r.isFilled(fullest) })]
	if len(sample) > 1 && distinctCells(top) == 1 {
		top = slices.MaxFunc(sample, func(a, b *Record) int { return distinctCells(a) - distinctCells(b) }) // past a title
	}

	width := fullest + 1
	for column := width; column < len(filled) && column-width <= widestSpacer; column++ {
		adjoins := column == width && filled[column] > 0
		named := top.isFilled(column) && (column == width+1 || filled[column] > 1 || top.isFilled(column+1))
		if adjoins || named || filled[column]*4 > len(sample)+4 {
			width = column + 1
		}
	}
	return width
}
