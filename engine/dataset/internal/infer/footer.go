package infer

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// footerRows is how many rows at the bottom may be sums or notes.
const footerRows = 8

var totalLabel = regexp.MustCompile(`^((grand|column|col\.?|overall)[ _]?)?(totals?|sums?|means?|averages?|avg|median|counts?|all|overall|` +
	`totale|totaal|totaux|totalt|summe|somme|suma|summa|gesamt|insgesamt|gesamtergebnis|mittelwert|moyenne|итого|合计|总计|合計|σ)($|[ _:(])`)

// noteTotal remembers whether the row just added is labelled as a sum. The
// series cannot tell, since a column of ids overflows its dictionary.
func (g *grid) noteTotal(r *source.Record) {
	const labelCells = 3
	for i := range min(r.Len(), labelCells) {
		if v := r.Value(i); v.Kind == cell.Word && len(v.Key) < 100 && totalLabel.MatchString(v.Key) && !g.series[i].hasAbove(v) {
			g.totals[g.rows-1] = v.Text
		}
	}
}

// hasAbove reports whether the last cell's value is also a little above it, as a
// group named "all" would be.
func (s *series) hasAbove(v cell.Value) bool {
	const reach = 1000
	last := len(s.codes) - 1
	code := s.codes[last]
	return s.values[code].Key == v.Key && slices.Contains(s.codes[max(last-reach, 0):last], code)
}

// removeNonSamples removes rows that sum up the table, notes below it, and empty
// rows that only space it out.
func (g *grid) removeNonSamples() {
	marked := g.newMarks()
	g.markFooter(marked)
	if g.rows > 3 && g.isTotal(0, 1, g.rows) && g.totals[g.headerRows] != "" {
		marked[0] = true
		g.warn(fmt.Sprintf("left out %s (%s), which sums up the others", g.rowPlace(0), message.Quote(g.totals[g.headerRows])))
	}
	g.markSpacers(marked)
	g.removeRows(marked)
}

// markFooter marks the notes at the bottom, and above them the rows from a total on.
func (g *grid) markFooter(marked []bool) {
	var bottom []int // rows that could be no samples, from the last up
	for row := g.rows - 1; row >= 2 && len(bottom) < footerRows; row-- {
		if g.isEmptyRow(row) {
			continue
		}
		if !g.isNote(row) && !g.hasLargeNumber(row) && g.totals[row+g.headerRows] == "" {
			break
		}
		bottom = append(bottom, row)
	}
	notes := 0
	for notes < len(bottom) && g.isNote(bottom[notes]) {
		notes++
	}
	start := g.rows
	if notes > 0 {
		start = bottom[notes-1]
	}
	for _, row := range slices.Backward(bottom[notes:]) {
		if g.isTotal(row, 0, row) {
			g.warnOfTotal(row, slices.Index(bottom, row)-notes)
			start = row
			break
		}
	}
	if notes > 0 {
		g.warn(fmt.Sprintf("left out the text below the table, from %s", g.rowPlace(bottom[notes-1])))
	}
	for start < g.rows && start > 1 && g.isEmptyRow(start-1) {
		start--
	}
	for row := start; row < g.rows; row++ {
		marked[row] = true
	}
}

func (g *grid) warnOfTotal(row, below int) {
	text := "left out " + g.rowPlace(row)
	if label := g.totals[row+g.headerRows]; label != "" {
		text += " (" + message.Quote(label) + ")"
	}
	text += ", which sums up the others"
	if below > 0 {
		text += ", and the " + message.Plural(below, g.rowNoun()) + " after it"
	}
	g.warn(text)
}

func (g *grid) isEmptyRow(row int) bool {
	record := row + g.headerRows
	return record < len(g.emptyRows) && g.emptyRows[record]
}

// isNote reports whether a row holds nothing but text that is out of place in its column.
func (g *grid) isNote(row int) bool {
	var only *series
	for _, s := range g.series {
		if isEmpty(s.at(row)) {
			continue
		}
		if only != nil {
			return false
		}
		only = s
	}
	if only == nil || len(g.series) == 1 {
		return false
	}
	v := only.at(row)
	if i := only.index(v); v.Kind != cell.Word || v.IsCode() || i >= 0 && only.levels[i].count > 1 {
		return false
	}
	isSentence := v.Key != "" && strings.Contains(v.Text, " ") && !strings.Contains(only.at(0).Text, " ") && only.empty*2 < only.present
	return isSentence || only.mostlyNumbers() && (!g.blankIsNo() || only.empty*2 < only.present)
}

// hasLargeNumber reports whether a row has a number other than 0 and ±1.
func (g *grid) hasLargeNumber(row int) bool {
	return slices.ContainsFunc(g.series, func(s *series) bool {
		v := s.at(row)
		return v.Kind == cell.Number && !v.IsCode()
	})
}

// isTotal reports whether a row sums up those from start to end: by its label and
// a number that no sample has, or by holding their sums.
func (g *grid) isTotal(row, start, end int) bool {
	labelled := g.totals[row+g.headerRows] != ""
	if !labelled && (row < g.rows-footerRows || !g.hasUniqueNumbers(row, 2) || end-start < 4) {
		return false
	}
	if labelled && g.hasUniqueNumbers(row, 1) {
		return true
	}
	sums, others := 0, 0
	for _, s := range g.series {
		if s.at(row).Kind != cell.Number || s.numbersRows() || g.stopped() {
			continue
		}
		if s.holdsSum(row, start, end) {
			sums++
		} else {
			others++
		}
		if others > 1+len(g.series)/5 {
			return false
		}
	}
	return sums >= 2 && others*4 <= sums
}

// hasUniqueNumbers reports whether n cells of a row hold a number that is next
// to nowhere else in their columns.
func (g *grid) hasUniqueNumbers(row, n int) bool {
	for _, s := range g.series {
		v := s.at(row)
		if v.Kind != cell.Number || v.IsCode() || s.numbersRows() {
			continue
		}
		if i := s.index(v); i < 0 || s.levels[i].count <= 2 {
			n--
		}
	}
	return n <= 0
}

// holdsSum reports whether a cell is the sum of those from start to end, but for
// the rounding of a spreadsheet's display.
func (s *series) holdsSum(row, start, end int) bool {
	var sum, own float64
	for at, x := range s.eachNumber() {
		if at == row {
			own = x
		} else if start <= at && at < end && !math.IsNaN(x) {
			sum += x
		}
	}
	return math.Abs(own-sum) <= 1e-3*math.Abs(own)
}

// markSpacers decides on the rows that are wholly empty. Under Blank "no" they
// are samples, unless some column shows that every sample has an entry.
func (g *grid) markSpacers(marked []bool) {
	empty := 0
	for row := range min(g.rows, len(g.emptyRows)) {
		if g.isEmptyRow(row) && !marked[row] {
			empty++
		}
	}
	if empty == 0 {
		return
	}
	removed := 0
	for _, isMarked := range marked {
		if isMarked {
			removed++
		}
	}
	isAlwaysFilled := func(s *series) bool {
		return len(s.levels) > 1 && s.empty <= empty+removed && !s.isTicks() && s.present > 2
	}
	if !slices.ContainsFunc(g.series, isAlwaysFilled) {
		if g.isEmptyRow(g.rows-1) && !marked[g.rows-1] {
			g.warn("counted the empty rows at the end of the table as samples with no ticks; remove them if they are not")
		}
		return
	}
	for row := range g.rows {
		marked[row] = marked[row] || g.isEmptyRow(row)
	}
	g.skipped += empty
}
