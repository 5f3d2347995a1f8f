package infer

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// Package source has decided which lines are rows of the table (source/rowkind.go).
// This file decides which of those rows are samples. That takes whole columns, such
// as their sums, which are known only once every row is stored.

const (
	// A total must sum at least fewestSummed rows. A row could equal the sum of two rows by chance.
	fewestSummed = 3
	// In a row of totals, one cell in this many may differ from its column's total, as the cell under an
	// id or an age does.
	cellsPerMismatch = 5
)

// removeNonSamples removes the rows that are not samples: totals, notes below the table, and empty rows
// that only add space.
func (p *plan) removeNonSamples() error {
	t := p.table
	if t.File.Array || p.Sets || p.KeepRows {
		return nil
	}
	isEmpty := p.emptyRows()
	marked := make([]bool, t.Rows)
	end := t.Rows // where the notes below the table start
	for row := t.Rows - 1; row >= max(2, t.Rows-grid.EdgeRows) && (isEmpty[row] || p.isNote(row)); row-- {
		if !isEmpty[row] {
			end = row
		}
	}
	if end < t.Rows {
		var keep reading.Remedy
		if p.blankIsNo() {
			keep = advice.KeepRows() // without Blank "no", the rows would be dropped anyway for their missing cells
		}
		p.warn("left out the text below the table, from "+t.RowPlace(end), keep)
	}
	for row := end; row < t.Rows; row++ {
		marked[row] = true
	}
	p.markTotals(marked, end)
	if p.blankIsNo() && !t.Transposed {
		p.markSpacers(marked, isEmpty)
	}
	return t.Remove(marked)
}

// emptyRows marks the rows without any entry. Such rows are stored only under Blank "no".
func (p *plan) emptyRows() []bool {
	isEmpty := slices.Repeat([]bool{p.blankIsNo()}, p.table.Rows)
	for _, c := range p.columns {
		for row := 0; row < len(isEmpty) && p.blankIsNo(); row++ {
			isEmpty[row] = isEmpty[row] && c.At(row).IsEmpty()
		}
	}
	return isEmpty
}

// isNote reports whether a row holds nothing but one text that is out of place
// in its column: a word among numbers, or a sentence among ids.
func (p *plan) isNote(row int) bool {
	filled := sliceops.Filter(p.columns, func(c *column) bool { return !c.At(row).IsEmpty() })
	if len(filled) != 1 || len(p.columns) == 1 || p.table.Transposed {
		return false
	}
	c := filled[0]
	v := c.At(row)
	if v.Kind != cell.Word || v.IsCode() || c.Count(v.Key) > 1 || p.blankIsNo() && c.Empty*2 >= c.Present {
		return false
	}
	if c.Position == 0 {
		v.Text = p.table.Label(row)
	}
	hasSpace := func(other cell.Value) bool { return other.Text != v.Text && strings.Contains(other.Text, " ") }
	return c.MostlyNumbers() || strings.Contains(v.Text, " ") && !c.Holds(hasSpace) && c.Empty*2 < c.Present
}

var totalLabel = regexp.MustCompile(`(?i)^((grand|column|col\.?|overall)[ _]?)?(totals?|sums?|means?|averages?|avg|median|counts?|all|overall|` +
	`totale|totaal|totaux|totalt|summe|somme|suma|summa|gesamt|insgesamt|gesamtergebnis|mittelwert|moyenne|итого|合计|总计|合計|σ)\s*(:|\(.*\))?$`)

// markTotals marks a row that sums up the others, if it is the first row or is near the end. It also marks
// further rows of statistics below that row. A label such as "Total" is not enough evidence to drop a row.
func (p *plan) markTotals(marked []bool, end int) {
	if p.sumsUp(0, 1, end) {
		marked[0] = true
		p.warnOfTotal(0, 0)
		return
	}
	for row := max(end-grid.EdgeRows, p.table.Rows-grid.EdgeRows, 0); row < end; row++ {
		if p.sumsUp(row, 0, row) {
			marked[row] = true
			further := 0
			for below := row + 1; below < end; below++ {
				if marked[below] = p.newNumbers(below, row, end) > 0; marked[below] {
					further++
				}
			}
			p.warnOfTotal(row, further)
			return
		}
		if label := p.table.Label(row); totalLabel.MatchString(label) && p.newNumbers(row, row, end) > 1 {
			p.warn(fmt.Sprintf("read %s (%s) as a sample, since it does not hold the columns' sums or means; remove it if it is none",
				p.table.RowPlace(row), message.Quote(label)))
		}
	}
}

func (p *plan) warnOfTotal(row, further int) {
	text := "left out " + p.table.RowPlace(row)
	if label := p.table.Label(row); label != "" {
		text += " (" + message.Quote(label) + ")"
	}
	text += ", which sums up the others"
	if further > 0 {
		text += ", and the " + message.Plural(further, p.table.RowNoun()) + " after it"
	}
	keep := advice.KeepRows()
	if p.Binarize == "" {
		keep.Settings = append(keep.Settings, cutAbove("0").Settings...)
	}
	p.warn(text, keep)
}

// newNumbers counts the cells of a row whose number occurs nowhere in its column outside the rows from
// start to end. Columns with a different number in every row, such as ids, are not counted.
func (p *plan) newNumbers(row, start, end int) (n int) {
	for _, c := range p.columns {
		v := c.At(row)
		if v.Kind != cell.Number || v.IsCode() || c.NumbersRows() || p.Binarize == "" && (c.Overflows || c.AllDifferent()) {
			continue
		}
		elsewhere := c.Count(v.Key)
		for other := start; other < end; other++ {
			if c.At(other).Key == v.Key {
				elsewhere--
			}
		}
		if elsewhere <= 0 {
			n++
		}
	}
	return n
}

// sumsUp reports whether a row holds the sums, counts, means or percentages of the rows from start to end.
// An ordinary sample could match them by chance, so the row must also hold a number that no other row has
// in that column.
func (p *plan) sumsUp(row, start, end int) bool {
	if end-start < fewestSummed || p.newNumbers(row, row, max(row+1, p.table.Rows*min(row, 1))) == 0 {
		return false
	}
	numeric := sliceops.Filter(p.columns, func(c *column) bool {
		return c.At(row).Kind == cell.Number && !c.NumbersRows() && (!c.Overflows || p.Binarize != "" || p.Counts)
	})
	var misses [4]int
	for _, c := range numeric {
		var own, sum, count float64
		for at, x := range c.Numbers() {
			if at == row {
				own = x
			} else if start <= at && at < end && !math.IsNaN(x) {
				sum, count = sum+x, count+1
			}
		}
		for k, statistic := range [...]float64{sum, count, sum / count, 100 * sum / count} {
			if !isRounded(own, statistic, k >= 2) {
				misses[k]++
			}
		}
		if slices.Min(misses[:]) > len(numeric)/cellsPerMismatch {
			return false
		}
	}
	return len(numeric) >= 2
}

// isRounded reports whether shown is x, rounded as a spreadsheet may display it.
func isRounded(shown, x float64, isMean bool) bool {
	_, decimals, _ := strings.Cut(cell.FormatNumber(shown), ".")
	digits := len(decimals)
	if digits == 0 && (!isMean || math.Abs(shown) < 10) {
		digits = 2 // a small whole number would be the rounded mean of too many columns
	}
	return math.Abs(shown-x) <= 0.501*math.Pow10(-digits)+1e-9*math.Abs(x)
}

// markSpacers marks the empty rows that only add space. An empty row is a sample without ticks, unless
// some column, such as an id, has an entry in all the rows that are not empty.
func (p *plan) markSpacers(marked, isEmpty []bool) {
	inner, removed := 0, 0
	for row := len(marked) - 1; row >= 0; row-- {
		// An empty row just above a total or a note only sets that apart from the table.
		marked[row] = marked[row] || isEmpty[row] && row+1 < len(marked) && marked[row+1] && row > 0
		if marked[row] {
			removed++
		} else if isEmpty[row] {
			inner++
		}
	}
	isAlwaysFilled := func(c *column) bool { return len(c.Levels) > 1 && c.Present > 2 && c.Empty <= inner+removed }
	if !slices.ContainsFunc(p.columns, isAlwaysFilled) {
		if last := len(marked) - 1; isEmpty[last] && !marked[last] {
			p.warn("counted the empty rows at the end of the table as samples with no ticks; remove them if they are not")
		}
		return
	}
	for row := range marked {
		marked[row] = marked[row] || isEmpty[row]
	}
	p.table.Skipped += inner
}
