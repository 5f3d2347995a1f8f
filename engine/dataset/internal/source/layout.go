package source

import (
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/cell"
)

// maxPreamble is how many rows of titles and headers may lie above the data.
const maxPreamble = 30

// locate finds the width of the table and the row it starts on.
func (t *Table) locate() error {
	sample, err := t.readSample()
	if err != nil {
		return err
	}
	t.Width = t.usualWidth(sample)
	sample = slices.DeleteFunc(sample, func(r *Record) bool {
		return r.hashed && (r.Len() != t.Width || t.Width == 1)
	})
	if len(sample) == 0 {
		return ErrEmpty
	}
	start := t.dataStart(sample)
	above, data := sample[:start], sample[start:]
	t.bits = findBits(data, t.Width)
	header, err := t.pickHeader(above, data)
	if err != nil {
		return err
	}
	above = slices.DeleteFunc(slices.Clone(above), func(r *Record) bool { return r == header })
	if len(above) > 0 {
		note := fmt.Sprintf("skipped %s %d (%q)", t.Unit, above[0].Line, excerpt(above[0]))
		if len(above) > 1 {
			note += fmt.Sprintf(" and %d more", len(above)-1)
		}
		t.notes = append(t.notes, note+" above the data")
	}

	t.ahead = data
	if header != nil {
		t.ahead = append([]*Record{header}, data...)
	}
	if t.Unit == "line" {
		// A separator at the end of a line is optional.
		t.minWidth = t.Width
		if !slices.ContainsFunc(t.ahead, func(r *Record) bool { return r.used() >= t.Width }) {
			t.minWidth--
		}
		if err := t.alignHeader(header != nil); err != nil {
			return err
		}
	}
	if t.Comment != nil && (t.Comment.used() != t.Width || t.bits.length > 0) {
		t.Comment = nil
	}
	if header != nil && t.bits.length > 0 {
		t.bits.header, t.Headed = header.Line, true
	}
	t.Width += t.bits.extra()
	return nil
}

// usualWidth returns the most common width of a line. A spreadsheet does not
// store empty cells, so there it is the greatest.
func (t *Table) usualWidth(sample []*Record) int {
	rows, best := map[int]int{}, 0
	for _, r := range sample {
		width := r.Len()
		if t.Unit != "line" {
			best = max(best, width)
			continue
		}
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

// dataStart returns how many rows at the top are titles or headers.
func (t *Table) dataStart(sample []*Record) int {
	start := 0
	for i, r := range sample[:min(len(sample)-1, maxPreamble)] {
		filled, likeData := weigh(r, sample[i+1:])
		misfit := t.Unit == "line" && r.Len() != t.Width
		switch {
		case misfit && likeData*2 <= filled && (likeData < filled-1 || isProse(r.Value(0))):
			start = i + 1
		case likeData == 0 && (start == 0 || filled*2 <= t.Width || len(sample)-i > 3 || !t.couldName(sample[start-1])):
			start = i + 1
		case filled*2 > t.Width || !isProse(r.Value(0)):
			return start
		}
		// What is left, such as "Wave,1,,,", is a title only if a header follows.
	}
	return start
}

// weigh counts the filled cells of a row, and those that look like data.
func weigh(r *Record, below []*Record) (filled, likeData int) {
	for i := range min(r.Len(), sampleColumns) {
		v := r.Value(i)
		if v.Text == "" {
			continue
		}
		filled++
		// Dashes rule off a header, or stand for "no unit" above numbers.
		rule := strings.Trim(v.Key, "-:") == "" && v.Kind == cell.Word &&
			(len(v.Key) > 2 && r.Len() > 2 || below[0].Value(i).Kind == cell.Number)
		if !isProse(v) && !rule || couldBeLabel(r, i, below) {
			likeData++
		}
	}
	return filled, likeData
}

// couldBeLabel reports whether a word comes back further down its column, or
// could be the rare partner of the only word there. A word alone in its row may
// come back in any column, as a tick does.
func couldBeLabel(r *Record, column int, below []*Record) bool {
	text, other := string(r.Cell(column)), below[0].Cell(column)
	if r.Len() == below[0].Len() && r.Len() > 1 && distinctCells(r) == 1 {
		for i := range min(r.Len(), sampleColumns) {
			if string(below[0].Cell(i)) == text {
				return true
			}
		}
	}
	alone := r.used() > 1 && r.Len() == below[0].Len() && len(below) > 1 && isProse(cell.Parse(other))
	for _, next := range below {
		if string(next.Cell(column)) == text {
			return true
		}
		alone = alone && string(next.Cell(column)) == string(other)
	}
	return alone
}

// couldName reports whether a row has the shape of a header.
func (t *Table) couldName(r *Record) bool {
	if t.Unit == "line" && (r.Len() < t.Width-1 || r.used() > t.Width) {
		return false
	}
	return distinctCells(r)*2 > min(t.Width, sampleColumns) || r.used() == t.Width
}

// pickHeader returns the row above the data that best names the columns. Group
// names above it are fewer, and units or descriptions come below it.
func (t *Table) pickHeader(above, data []*Record) (*Record, error) {
	if t.bits.length > 0 && t.Width == 1 {
		return nil, nil
	}
	var best *Record
	for _, r := range above {
		if !t.couldName(r) || r.Len() < t.Width && !hasRowNames(data) && data[0].used() == t.Width && t.Unit == "line" {
			continue
		}
		if best == nil || distinctCells(r) > distinctCells(best) || t.spaced && distinctCells(r) == distinctCells(best) {
			best = r
		}
	}
	if best == nil && len(above) > 0 && !t.spaced && t.Unit == "line" {
		// Too many cells for a title: this is a header that does not fit.
		if last := above[len(above)-1]; last.used() > 1 && last.used()*2 >= t.Width && !data[0].CountsUp() {
			return nil, t.ragged(last, t.Width)
		}
	}
	return best, nil
}

// alignHeader gives a header that is one cell short, as R writes it above row
// names, an empty first cell. It also notes a header marked by its quotes.
func (t *Table) alignHeader(known bool) error {
	if len(t.ahead) < 2 {
		return nil
	}
	first, rest := t.ahead[0], t.ahead[1:]
	if !first.bare && rest[0].bare {
		for i := range min(t.Width, sampleColumns) {
			t.Headed = t.Headed || rest[0].Value(i).Kind == cell.Number
		}
	}
	if first.Len() != t.Width-1 || t.minWidth < t.Width {
		return nil
	}
	if !hasRowNames(rest) || !known && first.bare && !first.CountsUp() && !isProse(first.Value(0)) {
		return t.ragged(first, t.Width)
	}
	aligned := &Record{Line: first.Line}
	aligned.endCell()
	for i := range first.Len() {
		aligned.add(first.Cell(i))
	}
	t.ahead[0], t.Headed = aligned, true
	return nil
}

func hasRowNames(rows []*Record) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[string(r.Cell(0))] = true
	}
	return len(seen) == len(rows)
}

func distinctCells(r *Record) int {
	seen := map[string]bool{"": true}
	for i := range min(r.Len(), sampleColumns) {
		seen[string(r.Cell(i))] = true
	}
	return len(seen) - 1
}
