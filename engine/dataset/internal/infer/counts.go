package infer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/internal/message"
)

// maxTotal keeps the sum of the counts exact as a float64.
const maxTotal = min(1e15, math.MaxInt)

// takeCounts applies Options.Counts.
func (p *plan) takeCounts() error {
	if !p.Counts {
		return nil
	}
	c := p.counter()
	if holdsSpins(c) && !namesCounts(c) {
		return advice.About("Counts", "finds no counts: "+p.describe(c)+" is binary; put them first or name them count")
	}
	c.leftOut = holdsCounts
	if err := p.table.Reserve(p.table.Rows, 8); err != nil {
		return err
	}
	counts, total := make([]int, p.table.Rows), 0.0
	for row, x := range c.Numbers() {
		if x < 0 || x != math.Trunc(x) {
			text := c.At(row).Text
			if text == "" && !math.IsNaN(x) {
				text = cell.FormatNumber(x)
			}
			return advice.About("Counts", fmt.Sprintf("needs a whole number from 0 up, not %s, in %s", message.Quote(text), p.table.Place(c.Column, row)))
		}
		if total += x; total > maxTotal {
			return fmt.Errorf("%s: the counts add up to more than the limit of %g", p.table.Place(c.Column, row), float64(maxTotal))
		}
		counts[row] = int(x)
	}
	if total == 0 {
		return advice.About("Counts", "finds only zeros in "+p.describe(c))
	}
	p.counts = counts
	p.warnOfCommas(c)
	return nil
}

// counter returns the column that most likely holds counts: a column with a name such as "count", or else
// the first column that is not row names. If that first column is binary, as in "0110 25", the last column
// is taken.
func (p *plan) counter() *column {
	free := sliceops.Filter(p.columns, func(c *column) bool { return !c.KeepsText && c.Present > 0 && !p.isRowNames(c) })
	if len(free) == 0 {
		return p.columns[0]
	}
	if i := slices.IndexFunc(free, namesCounts); i >= 0 {
		return free[i]
	}
	if last := free[len(free)-1]; holdsSpins(free[0]) && looksLikeCounts(last) {
		return last
	}
	return free[0]
}

func holdsSpins(c *column) bool { return c.Has(2) && c.Levels[0].IsCode() && c.Levels[1].IsCode() }

func isAboveOne(v cell.Value) bool { return v.Number > 1 }

func namesCounts(c *column) bool {
	switch strings.ToLower(c.Name) {
	case "count", "counts", "freq", "frequency", "occurrences", "num_occurrences":
		return c.MostlyNumbers()
	case "n": // also a likely name for a spin
		return c.Holds(isAboveOne)
	}
	return false
}

// looksLikeCounts reports whether a column holds whole numbers that are neither
// spins nor the numbers of the rows.
func looksLikeCounts(c *column) bool {
	if c.Numeric != len(c.Codes) || c.Holds(func(v cell.Value) bool { return v.Number < 0 || v.IsFraction() }) {
		return false
	}
	return namesCounts(c) && c.Holds(isAboveOne) || len(c.Levels) > 2 && !c.NumbersRows()
}
