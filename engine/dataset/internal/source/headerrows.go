package source

import (
	"fmt"

	"isinglass/engine/dataset/internal/cell"
)

// maxHeaderRows is how many rows may describe the columns: names, questions,
// choices, units and the like.
const maxHeaderRows = 5

// bodyColumn sums up a column in rows that are surely data.
type bodyColumn struct {
	values        map[string]int // cells by key
	filled, prose int
}

func surveyBody(rows []*Record, width int) []bodyColumn {
	columns := make([]bodyColumn, min(width, sampleColumns))
	for i := range columns {
		c := &columns[i]
		c.values = map[string]int{}
		for _, r := range rows {
			v := r.Value(i)
			if v.Kind == cell.Missing {
				continue
			}
			c.values[v.Key]++
			c.filled++
			if isProse(v) {
				c.prose++
			}
		}
	}
	return columns
}

// isClosed reports whether a new word would be out of place in the column: it
// holds numbers or codes, or the same few labels again and again.
func (c bodyColumn) isClosed() bool {
	repeats := 8
	if len(c.values) <= 2 {
		repeats = 3
	}
	return c.filled > 0 && (c.prose == 0 || c.filled >= repeats*len(c.values))
}

// skipHeaderRows moves start past further rows that describe the columns. Such
// a row may repeat the one above it, or name a choice as the ticks below it do,
// so it is judged against the body of the table and not against its neighbours.
func (t *Table) skipHeaderRows(sample []*Record, start int) int {
	if sample[start].plain {
		return start
	}
	end := start + min(maxHeaderRows, (len(sample)-start+1)/2)
	body := surveyBody(sample[end:], t.Width)
	for ; start < end; start++ {
		var above *Record
		if start > 0 {
			above = sample[start-1]
		}
		if !t.hasFullWidth(sample[start]) || !describesColumns(sample[start], above, body) {
			break
		}
	}
	return start
}

// describesColumns reports whether a row has words where the body has none, or
// fills in the names that the row above lacks, and holds next to no data.
func describesColumns(r, above *Record, body []bodyColumn) bool {
	var alien, native, completes, leavesUnnamed int
	for i, column := range body {
		v := r.Value(i)
		isTick := len(column.values) == 1 && column.values[v.Key] > 0 && (isProse(v) || above != nil && !above.isFilled(i))
		switch {
		case v.Kind == cell.Missing:
		case isTick:
		case !isProse(v) || column.values[v.Key] > 0:
			native++
		case column.isClosed():
			alien++
		}
		if above != nil && !above.isFilled(i) && column.filled > 0 {
			if isProse(v) {
				completes++
			} else {
				leavesUnnamed++
			}
		}
	}
	if completes > 0 && leavesUnnamed == 0 && native == 0 && distinctCells(above) > 1 && distinctCells(r) > 1 {
		return true
	}
	return alien >= 2 && alien > 3*native
}

func (t *Table) hasFullWidth(r *Record) bool { return t.sheet != nil || r.Len() == t.Width }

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
