package source

import (
	"cmp"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
)

// takeHeader returns the names that the rows above the data give, or nil, and
// notes the rows that it has no use for.
func (t *Table) takeHeader(above, data []*Record) *Record {
	header := t.pickHeader(above, data)
	used := []*Record{header}
	stack := slices.DeleteFunc(slices.Clone(above), func(r *Record) bool { return r.used() > t.Width || distinctCells(r) < 2 })
	for _, r := range stack {
		if t.hasFullWidth(r) {
			t.HeaderRows++
		}
	}
	lower := max(slices.Index(stack, header), 1)
	if lower < len(stack) && t.hasFullWidth(stack[lower]) && !t.spaced && t.bits.length == 0 && t.Width <= MaxColumns {
		joined := joinHeader(stack[lower-1], stack[lower], cmp.Or(header, stack[lower]), t.Width)
		if joined != nil {
			header, used, t.Headed = joined, stack[lower-1:lower+1], true
			t.notes = append(t.notes, advice.Note(fmt.Sprintf("made the names from %ss %d and %d", t.Unit, used[0].Line, used[1].Line)))
		}
	}

	skipped := slices.DeleteFunc(slices.Clone(above), func(r *Record) bool { return slices.Contains(used, r) })
	if len(skipped) > 0 {
		text := fmt.Sprintf("skipped %s %d (%s)", t.Unit, skipped[0].Line, excerpt(skipped[0]))
		if len(skipped) > 1 {
			text += fmt.Sprintf(" and %d more", len(skipped)-1)
		}
		t.notes = append(t.notes, advice.Note(text+" above the data"))
	}
	return header
}

// couldName reports whether a row has the shape of a header.
func (t *Table) couldName(r *Record) bool {
	if t.sheet == nil && (r.Len() < t.Width-1 || r.used() > t.Width) {
		return false
	}
	names := distinctCells(r)
	return names*2 > min(t.Width, sampleColumns) || r.used() == t.Width || names > 1 && names*2 > t.inUse
}

// pickHeader returns the row above the data that best names the columns. Group
// names above it are fewer, and units or descriptions come below it.
func (t *Table) pickHeader(above, data []*Record) *Record {
	if t.bits.length > 0 && t.Width == 1 {
		return nil
	}
	var best *Record
	for _, r := range above {
		lacksAName := t.sheet == nil && r.Len() < t.Width && !hasRowNames(data) && data[0].used() == t.Width
		if !t.couldName(r) || lacksAName {
			continue
		}
		if best == nil || distinctCells(r) > distinctCells(best) || t.spaced && distinctCells(r) == distinctCells(best) {
			best = r
		}
	}
	if best == nil && len(above) > 0 && !t.spaced {
		// Too many cells for a title: this is a header that does not fit.
		last := above[len(above)-1]
		if !t.hasFullWidth(last) && last.used() > 1 && last.used()*2 >= t.Width && !data[0].CountsUp() {
			t.failRagged(last, t.Width)
		}
	}
	return best
}

// alignHeader gives a header that is one cell short, as R writes it above row
// names, an empty first cell. It also notes a header marked by its quotes.
func (t *Table) alignHeader(known bool) {
	if len(t.ahead) < 2 {
		return
	}
	first, rest := t.ahead[0], t.ahead[1:]
	if !first.bare && rest[0].bare {
		for i := range min(t.Width, sampleColumns) {
			t.Headed = t.Headed || rest[0].Value(i).Kind == cell.Number
		}
	}
	if first.Len() != t.Width-1 || t.minWidth < t.Width {
		return
	}
	if !hasRowNames(rest) || !known && first.bare && !first.CountsUp() && !isProse(first.Value(0)) {
		return // the row does not fit, as Next will find
	}
	aligned := &Record{Line: first.Line}
	aligned.endCell()
	for i := range first.Len() {
		aligned.add(first.Cell(i))
	}
	t.ahead[0], t.Headed = aligned, true
}

func hasRowNames(rows []*Record) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		seen[string(r.Cell(0))] = true
	}
	return len(seen) == len(rows)
}
