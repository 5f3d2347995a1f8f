package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// maxTotal keeps the sum of the counts exact as a float64.
const maxTotal = min(1e15, math.MaxInt)

// takeCounts reads the counts of a histogram. Without Options.Counts it only
// notes a series that could hold them.
func (g *grid) takeCounts() error {
	if g.reshaped {
		return nil
	}
	s := g.findCounter()
	if !g.Counts {
		if looksLikeCounts(s) {
			g.histogram = s
		}
		return nil
	}
	if s.has(2) && s.levels[0].IsCode() && s.levels[1].IsCode() && !namesCounts(s) {
		return advice.About("Counts", "finds no counts: "+g.describe(s)+" is binary; put them first or name them count")
	}
	s.leftOut = holdsCounts
	if err := g.memory.Take(g.rows, 8); err != nil {
		return err
	}
	counts := make([]int, g.rows)
	total := 0.0
	for row, x := range s.eachNumber() {
		if x < 0 || x != math.Trunc(x) {
			text := s.at(row).Text
			if s.codes[row] == otherNumber {
				text = cell.FormatNumber(x)
			}
			return advice.About("Counts", fmt.Sprintf("needs a whole number from 0 up, not %s, in %s", message.Quote(text), g.place(s, row)))
		}
		total += x
		if total > maxTotal {
			return fmt.Errorf("%s: the counts add up to more than the limit of %g", g.place(s, row), float64(maxTotal))
		}
		counts[row] = int(x)
	}
	if total == 0 {
		return advice.About("Counts", "finds only zeros in "+g.describe(s))
	}
	g.counts = counts
	g.warnOfCommas([]*series{s})
	return nil
}

// count returns how many samples a row stands for.
func (g *grid) count(row int) int {
	if g.counts == nil {
		return 1
	}
	return g.counts[row]
}

// findCounter returns the series named as counts, or else the first that is not
// row names. The last serves when the first is binary, as in "0110 25".
func (g *grid) findCounter() *series {
	if i := slices.IndexFunc(g.series, namesCounts); i >= 0 {
		return g.series[i]
	}
	first, last := g.series[0], g.series[len(g.series)-1]
	if len(g.series) > 1 && (g.isRowNames(first) || first.present == 0 || first.leftOut != "") {
		first = g.series[1]
	}
	if first.has(2) && first.levels[0].IsCode() && first.levels[1].IsCode() && looksLikeCounts(last) {
		return last
	}
	return first
}

func namesCounts(s *series) bool {
	switch strings.ToLower(s.name) {
	case "count", "counts", "freq", "frequency", "occurrences", "num_occurrences":
		return s.mostlyNumbers()
	case "n":
		// Also a likely name for a spin.
		return slices.ContainsFunc(s.levels, func(l level) bool { return l.Number > 1 })
	}
	return false
}

// looksLikeCounts reports whether a series holds whole numbers that are
// neither spins nor the numbers of the rows.
func looksLikeCounts(s *series) bool {
	if s.numeric != len(s.codes) || slices.ContainsFunc(s.levels, func(l level) bool { return l.Number < 0 || l.Number != math.Trunc(l.Number) }) {
		return false
	}
	if namesCounts(s) {
		return slices.ContainsFunc(s.levels, func(l level) bool { return l.Number > 1 })
	}
	return len(s.levels) > 2 && !s.numbersRows()
}

// warnOfHistogram warns if counts seem to have been overlooked. Unless their
// name gives them away, they were left out and no row repeats.
func (g *grid) warnOfHistogram() {
	s := g.histogram
	if s == nil || !namesCounts(s) && (s.coding != nil || rowsRepeat(g.samples)) {
		return
	}
	g.warn(g.describe(s)+" looks like counts", advice.Set("if it says how often each "+g.rowNoun()+" was seen", "Counts", "true"))
}

// rowsRepeat looks only at the first rows, which bounds its time and memory.
func rowsRepeat(samples *ising.Samples) bool {
	head := samples.Head(1 << 16)
	return head.Distinct().Rows() < head.Rows()
}

// warnOfCommas points out a number whose comma could also mark thousands.
func (g *grid) warnOfCommas(read []*series) {
	for _, s := range read {
		if s.commaNumber != "" {
			g.warn(fmt.Sprintf("read %s in %s with a decimal comma; if it marks thousands, save the file without such marks",
				message.Quote(s.commaNumber), g.describe(s)))
			return
		}
	}
}
