package source

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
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
	rows, best := map[int]int{}, 0
	for _, r := range sample {
		width := r.Len()
		rows[width] += 2
		if r.hashed || width == 1 && isProse(r.Value(0)) {
			rows[width] = max(rows[width]-2, 1)
		}
		if rows[width] > rows[best] || rows[width] == rows[best] && width > best {
			best = width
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
