package source

import (
	"cmp"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/reading"
)

// takeNames makes the names from the header and its neighbour, and notes the
// rows above the data that it has no use for.
func (t *Table) takeNames(header *Record, above []*Record) {
	t.Names = t.aligned(header)
	used := []*Record{header}
	stack := slices.DeleteFunc(slices.Clone(above), func(r *Record) bool { return r.Used() > t.Width || distinctCells(r) < 2 })
	lower := max(slices.Index(stack, header), 1)
	if lower < len(stack) && t.hasFullWidth(stack[lower]) && !t.spaced && t.bits.length == 0 && t.Width <= MaxColumns {
		if joined := joinHeader(stack[lower-1], stack[lower], cmp.Or(header, stack[lower]), t.Width); joined != nil {
			t.Names, used = joined, stack[lower-1:lower+1]
			t.notes = append(t.notes, advice.Note(fmt.Sprintf("made the names from %ss %d and %d", t.Unit, used[0].Line, used[1].Line)))
		}
	}

	skipped := slices.DeleteFunc(slices.Clone(above), func(r *Record) bool { return slices.Contains(used, r) })
	if len(skipped) == 0 {
		return
	}
	text := fmt.Sprintf("skipped %s %d (%s)", t.Unit, skipped[0].Line, excerpt(skipped[0]))
	if len(skipped) > 1 {
		text += fmt.Sprintf(" and %d more", len(skipped)-1)
	}
	var keep reading.Remedy
	if header != nil && skipped[len(skipped)-1].Line > header.Line && !t.Tagged {
		keep = advice.KeepRows()
	}
	t.notes = append(t.notes, advice.Note(text+" above the data", keep))
}

// couldName reports whether a row has the shape of a header.
func (t *Table) couldName(r *Record) bool {
	if t.sheet == nil && (r.Len() < t.Width-1 || r.Used() > t.Width) {
		return false
	}
	names := distinctCells(r)
	return names*2 > min(t.Width, sampleColumns) || r.Used() == t.Width || names > 1 && names*2 > t.inUse
}

// pickHeader returns the row above the data that best names the columns. Group
// names above it are fewer, and units or descriptions come below it.
func (t *Table) pickHeader(above, data []*Record) *Record {
	if t.bits.length > 0 && t.Width == 1 {
		return nil
	}
	var best *Record
	for _, r := range above {
		lacksAName := t.sheet == nil && r.Len() < t.Width && !hasRowNames(data) && data[0].Used() == t.Width // no data count as row names
		if !t.couldName(r) || lacksAName {
			continue
		}
		if best == nil || distinctCells(r) > distinctCells(best) || t.spaced && distinctCells(r) == distinctCells(best) {
			best = r
		}
	}
	if best == nil && len(above) > 0 && len(data) > 0 && !t.spaced {
		// Too many cells for a title: this is a header that does not fit.
		last := above[len(above)-1]
		if !t.hasFullWidth(last) && last.Used() > 1 && last.Used()*2 >= t.Width && !data[0].CountsUp() {
			t.failRagged(last, t.Width)
		}
	}
	return best
}

// aligned gives a header that is one cell short, as R writes it above row names,
// an empty first cell.
func (t *Table) aligned(header *Record) *Record {
	if header == nil || header.Len() != t.Width-1 || t.minWidth < t.Width {
		return header
	}
	longer := &Record{Line: header.Line}
	longer.endCell()
	for i := range header.Len() {
		longer.add(header.Cell(i))
	}
	return longer
}

func hasRowNames(rows []*Record) bool {
	return len(sliceops.Group(rows, func(r *Record) string { return string(r.Cell(0)) })) == len(rows)
}

// joinHeader returns the names that two rows give together, or nil if best, which
// is one of them, names the columns well enough alone. A cell of the upper row
// spans the empty cells to its right. Under a span the lower row has the names.
func joinHeader(upper, lower, best *Record, width int) *Record {
	other := upper
	if best == upper {
		other = lower
	}
	names, groups := make([]string, width), make([]string, width)
	uses, usesInBest := map[string]int{}, map[string]int{}
	group, incomplete := "", false
	for i := range width {
		if upper.isFilled(i) {
			group = cell.Text(upper.Cell(i))
		}
		spanned := !upper.isFilled(i) || !upper.isFilled(i+1) && lower.isFilled(i+1)
		names[i], groups[i] = cell.Text(upper.Cell(i)), group
		if spanned && lower.isFilled(i) {
			names[i] = cell.Text(lower.Cell(i))
		}
		uses[names[i]]++
		own := string(best.Cell(i))
		usesInBest[own]++
		incomplete = incomplete || other.isFilled(i) && (own == "" || usesInBest[own] > 1)
	}
	if !incomplete {
		return nil
	}
	joined := &Record{Line: upper.Line}
	for i, name := range names {
		if uses[name] > 1 && groups[i] != "" && lower.isFilled(i) {
			const longestGroup = 200 // or one long cell would be copied into every name
			name = fmt.Sprintf("%.*s: %s", longestGroup, groups[i], cell.Text(lower.Cell(i)))
		}
		joined.add([]byte(name))
	}
	return joined
}
