package infer

import (
	"math"
	"slices"
	"sort"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
)

// isScale reports whether Options.Binarize applies to a column.
func (p *plan) isScale(c *column) bool {
	if p.Binarize == "" || !c.MostlyNumbers() || !c.named && isID(c) {
		return false
	}
	if p.Binarize == "median" {
		return !c.Has(1) && !c.Has(2)
	}
	return !p.missesThreshold(c)
}

// isID reports whether a column holds whole numbers that only rise.
func isID(c *column) bool {
	const shortest = 8 // fewer ratings could rise by chance
	last := math.Inf(-1)
	for _, x := range c.Numbers() {
		if x <= last || x != math.Trunc(x) {
			return false
		}
		last = x
	}
	return len(c.Codes) >= shortest
}

// missesThreshold reports whether a column has a usual binary coding with both values on one side of the
// threshold. A 0/1 column beside ratings that are cut at 3 is an example.
func (p *plan) missesThreshold(c *column) bool {
	threshold, ok := p.threshold()
	if !ok || !c.Has(2) || c.Numeric < c.Present {
		return false
	}
	a, b := c.Levels[0].Value, c.Levels[1].Value
	return cell.UsualPair(a, b) && (a.Number > threshold) == (b.Number > threshold)
}

// cut codes the numbers of a column as below or above a threshold.
func (p *plan) cut(c *column) (*coding, reason) {
	if c.Numeric < c.Present {
		return nil, wordsInScale
	}
	threshold, given := p.threshold()
	inclusive := false
	if !given {
		var greatest float64
		threshold, greatest = p.median(c)
		inclusive = threshold == greatest // or else no value would be above it
	}
	below, above := "<= ", "> "
	if inclusive {
		below, above = "< ", ">= "
	}
	isAbove := func(x float64) bool { return x > threshold || inclusive && x == threshold }
	text := cell.FormatNumber(threshold)
	k := newCoding(c, byCut, below+text, above+text, func(v cell.Value) bool { return v.Key != "" && isAbove(v.Number) })
	if c.Overflows {
		c.Cut(isAbove)
		k.states[grid.NumberAbove] = plus
	}
	return k, ""
}

// median returns the lower median of a column, which is the least value with at
// least half of the samples at or below it, and the greatest value.
func (p *plan) median(c *column) (median, greatest float64) {
	if p.table.Reserve(c.Present, 8) != nil {
		return 0, 0
	}
	defer func() { _ = p.table.Reserve(-c.Present, 8) }()
	sorted, total := make([]float64, 0, c.Present), 0
	for row, x := range c.Numbers() {
		if !math.IsNaN(x) && p.count(row) > 0 {
			sorted, total = append(sorted, x), total+p.count(row)
		}
	}
	if total == 0 {
		return 0, 0
	}
	slices.Sort(sorted)
	middle := (len(sorted) - 1) / 2
	if p.counts != nil {
		middle = sort.Search(len(sorted), func(i int) bool {
			atOrBelow := 0
			for row, x := range c.Numbers() {
				if x <= sorted[i] {
					atOrBelow += p.counts[row]
				}
			}
			return 2*atOrBelow >= total
		})
	}
	return sorted[middle], sorted[len(sorted)-1]
}
