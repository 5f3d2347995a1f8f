package dataset

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// maxTotal keeps the sum of the counts exact as a float64.
const maxTotal = min(1e15, math.MaxInt)

// takeCounts reads the counts of a histogram. Without Options.Counts it only
// notes a series that could hold them.
func (g *grid) takeCounts() error {
	s := g.findCounter()
	if !g.Counts {
		if looksLikeCounts(s) {
			g.histogram = s
		}
		return nil
	}
	if s.has(2) && s.levels[0].IsCode() && s.levels[1].IsCode() && !namesCounts(s) {
		return fmt.Errorf("--counts finds no counts: %s is binary; put them first or name them count", g.describe(s))
	}
	g.counter, g.counts = s, make([]int, g.samples())
	total := 0.0
	for d, x := range s.eachNumber() {
		if x < 0 || x != math.Trunc(x) {
			text := s.values()[s.codes[d]].Text
			if s.codes[d] == otherNumber {
				text = cell.FormatNumber(x)
			}
			return fmt.Errorf("%s: --counts needs a whole number from 0 up, not %s", g.where(s, d), message.Quote(text))
		}
		if total += x; total > maxTotal {
			return fmt.Errorf("%s: the counts add up to more than the limit of %g", g.where(s, d), float64(maxTotal))
		}
		g.counts[d] = int(x)
	}
	if total == 0 {
		return fmt.Errorf("--counts finds only zeros in %s", g.describe(s))
	}
	g.warnOfCommas([]*series{s})
	return nil
}

// findCounter returns the series named as counts, or else the first that is not
// row names. The last serves when the first is binary, as in "0110 25".
func (g *grid) findCounter() *series {
	if i := slices.IndexFunc(g.series, namesCounts); i >= 0 {
		return g.series[i]
	}
	first, last := g.series[0], g.series[len(g.series)-1]
	if len(g.series) > 1 && (g.isRowNames(first) || first.present == 0) {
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

// mayBeHistogram reports whether counts seem to have been overlooked. Unless
// their name gives them away, they were left out and no row repeats.
func (g *grid) mayBeHistogram(variables []*variable, samples *ising.Samples) bool {
	if g.histogram == nil {
		return false
	}
	used := slices.ContainsFunc(variables, func(v *variable) bool { return v.series == g.histogram })
	return namesCounts(g.histogram) || !used && samples.Distinct().Rows() == samples.Rows()
}

// numbersRows reports whether a series starts by counting up in steps of one.
func (s *series) numbersRows() bool {
	values := s.values()
	start := values[s.codes[0]].Number
	for d, code := range s.codes[:min(len(s.codes), dictionarySize/2)] {
		if v := values[code]; v.Kind != cell.Number || v.Number != start+float64(d) {
			return false
		}
	}
	return len(s.codes) > 2
}

// warnOfCommas points out a number whose comma could also mark thousands.
func (g *grid) warnOfCommas(read []*series) {
	for _, s := range read {
		if s.commaNumber != "" {
			g.warn("read %s in %s with a decimal comma; if it marks thousands, save the file without such marks", message.Quote(s.commaNumber), g.describe(s))
			return
		}
	}
}
