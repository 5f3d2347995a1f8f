package source

import (
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/cell"
)

// maxPreamble is how many rows of titles and headers may lie above the data.
const maxPreamble = 30

// locate finds the width of the table and the row it starts on.
func (t *Table) locate(o Options) error {
	sample, err := t.readSample()
	if err != nil {
		return err
	}
	t.LikeLists = looksLikeLists(sample)
	sample = t.findWidth(sample)
	if len(sample) == 0 {
		return ErrEmpty
	}
	start := t.skipHeaderRows(sample, t.dataStart(sample))
	isFull := func(r *Record) bool {
		return t.Width > 1 && r.Len() == t.Width && distinctCells(r) == min(t.Width, sampleColumns)
	}
	if first := slices.IndexFunc(sample[:start], isFull); o.NoHeader && first >= 0 {
		start = first
	}
	isKey := func(r *Record) bool { return t.hasFullWidth(r) && slices.Contains(o.KeyRows, r.Value(0).Text) }
	if first := slices.IndexFunc(sample[:start], isKey); first > 0 {
		start = first
	}
	above, data := sample[:start], sample[start:]
	t.bits = findBits(data, t.Width)
	header := t.takeHeader(above, data)

	t.ahead = data
	if header != nil {
		t.ahead = append([]*Record{header}, data...)
	}
	if len(above) > 0 || t.sheet != nil {
		t.ahead[0].Gap = 0 // these empty rows are above the table
	}
	if t.sheet == nil {
		// A separator at the end of a line is optional.
		t.minWidth = t.Width
		if !slices.ContainsFunc(t.ahead, func(r *Record) bool { return r.used() >= t.Width }) {
			t.minWidth--
		}
		t.alignHeader(header != nil)
	}
	if t.Comment != nil && (t.Comment.used() != t.Width || t.bits.length > 0) {
		t.Comment = nil
	}
	if t.bits.length > 0 {
		t.Format = "bit strings"
	}
	if header != nil && t.bits.length > 0 {
		t.bits.header, t.Headed = header.Line, true
	}
	t.Width += t.bits.extra()
	return t.room.fit(2 * splitGrowth * t.bits.length)
}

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
		return r.used() == 0 || r.hashed && (r.Len() != t.Width || t.Width == 1)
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

// dataStart returns how many rows at the top are titles or headers.
func (t *Table) dataStart(sample []*Record) int {
	start := 0
	for i, r := range sample[:min(len(sample)-1, maxPreamble)] {
		filled, likeData := weigh(r, sample[i+1:])
		misfit := t.sheet == nil && r.Len() != t.Width
		// Among ticks, a row may hold little but its id.
		belowHeader := start == i && i > 0 && t.couldName(sample[i-1]) && sample[i-1].isFilled(0)
		hasID := r.isFilled(0) && isProse(sample[i+1].Value(0))
		switch {
		case belowHeader && !misfit && (likeData > 0 || hasID && filled*2 <= t.Width):
			return start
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

func distinctCells(r *Record) int {
	seen := map[string]bool{"": true}
	for i := range min(r.Len(), sampleColumns) {
		seen[string(r.Cell(i))] = true
	}
	return len(seen) - 1
}
