package source

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/internal/message"
)

// locate finds the width of the table, its names and the row on which its data start.
func (t *Table) locate(o Options) error {
	if t.Array || o.Lists {
		return nil
	}
	sample, err := t.readSample()
	if err != nil {
		return err
	}
	t.Head.table.Comment = t.Comment
	t.LikeLists = looksLikeLists(slices.Values(sample))
	sample = t.findWidth(sample)
	if len(sample) == 0 {
		return ErrEmpty
	}
	start, doubtful := t.findData(sample, o)
	t.bits = findBits(sample[start:], t.Width)
	header := t.pickHeader(sample[:start], sample[start:])
	switch {
	case o.Header == "no" && header != nil:
		start, header = slices.Index(sample, header), nil
	case o.Header == "yes" && header == nil && start < len(sample) && (t.bits.length == 0 || t.Width > 1 || start == 0):
		start, header = start+1, sample[start]
	case o.Header == "" && header != nil && doubtful && start < len(sample):
		t.notes = append(t.notes, advice.Note(fmt.Sprintf("took %s %d for names", t.Unit, header.Line), advice.Set("if it is data", "Header", "no")))
	}
	above := sample[:start]
	t.ahead, t.Tagged = sample[start:], slices.ContainsFunc(above, isImportRow)
	if len(t.ahead) > 0 {
		t.FirstLine = t.ahead[0].Line
		if header == nil && (start > 0 || t.sheet != nil) {
			t.ahead[0].Gap = 0 // these empty rows are above the table
		}
	}
	if t.sheet == nil {
		// A separator at the end of a line is optional.
		t.minWidth = t.Width
		if !slices.ContainsFunc(sample, func(r *Record) bool { return r.Used() == t.Width && (r == header || r.Line >= t.FirstLine) }) {
			t.minWidth--
		}
	}
	t.takeNames(header, above)
	if t.Comment != nil && (t.Comment.Used() != t.Width || t.bits.length > 0 || o.Header == "no") {
		t.Comment = nil
	}
	if t.bits.length > 0 {
		t.Format = "bit strings"
	}
	if t.Names != nil && t.bits.length > 0 {
		t.bits.header = t.Names.Line
		_ = t.bits.expand(t.Names, t.Width) // only a row of data can have the wrong length
	}
	t.Width += t.bits.extra()
	return t.room.fit(2 * splitGrowth * t.bits.length)
}

func (t *Table) hasFullWidth(r *Record) bool { return t.sheet != nil || r.Len() == t.Width }

// findWidth sets the width of the table. It returns the sample without the
// comments and the remarks that the width reveals.
func (t *Table) findWidth(sample []*Record) []*Record {
	if t.sheet != nil {
		t.Width = sheetWidth(sample)
	} else {
		t.Width = usualWidth(sample)
	}
	for _, r := range sample {
		if !r.hashed {
			t.cutRemark(r, t.Width)
		}
	}
	sample = slices.DeleteFunc(sample, func(r *Record) bool {
		return r.Used() == 0 || r.hashed && (r.Len() != t.Width || t.Width == 1)
	})
	for _, cells := range filledCells(sample, min(t.Width, sampleColumns)) {
		if cells > 1 {
			t.inUse++
		}
	}
	return sample
}

// usualWidth returns the most common width of a line.
func usualWidth(sample []*Record) int {
	rows := map[int]int{}
	for _, r := range sample {
		width := r.Len()
		rows[width] += 2
		if r.hashed || width == 1 && isProse(r.Value(0)) {
			rows[width] = max(rows[width]-2, 1)
		}
	}
	return commonest(rows)
}

// commonest returns the length with the highest count, and of several the longest.
func commonest(counts map[int]int) (best int) {
	for length, n := range counts {
		if n > counts[best] || n == counts[best] && length > best {
			best = length
		}
	}
	return best
}

func distinctCells(r *Record) int {
	seen := map[string]bool{"": true}
	for i := range min(r.Len(), sampleColumns) {
		seen[string(r.Cell(i))] = true
	}
	return len(seen) - 1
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
	if t.remarks == 0 {
		t.firstRemark = fmt.Sprintf("%s %d, column %d (%s)", t.Unit, r.Line, column+1, message.Quote(cell.Text(r.Cell(column))))
	}
	t.remarks++
	r.text, r.ends = r.text[:r.ends[width-1]], r.ends[:width]
}
