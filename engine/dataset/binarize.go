package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// isScale reports whether Options.Binarize applies to a series.
func (g *grid) isScale(c choice) bool {
	if g.Binarize == "" || !c.mostlyNumbers() || !c.demanded && c.isID() {
		return false
	}
	if g.Binarize == "median" {
		return !c.has(1) && !c.has(2)
	}
	return !g.missesThreshold(c.series)
}

// isID reports whether a series only numbers the samples.
func (s *series) isID() bool {
	const shortest = 8 // fewer ratings could rise by chance
	if len(s.codes) < shortest {
		return false
	}
	last := math.Inf(-1)
	for _, x := range s.eachNumber() {
		if x <= last || x != math.Trunc(x) {
			return false
		}
		last = x
	}
	return true
}

// missesThreshold reports whether s has a usual binary coding that the given
// threshold would flatten, as a 0/1 column does beside ratings cut at 3.
func (g *grid) missesThreshold(s *series) bool {
	threshold, ok := g.threshold()
	if !ok || !s.has(2) || s.numeric < s.present {
		return false
	}
	a, b := s.levels[0].Value, s.levels[1].Value
	return cell.UsualPair(a, b) && (a.Number > threshold) == (b.Number > threshold)
}

// binarize rewrites a series of numbers as below or above a threshold.
func (g *grid) binarize(s *series) (*variable, error) {
	if s.numeric < s.present {
		d, stray := s.find(func(v cell.Value) bool { return v.Kind == cell.Word })
		return nil, fmt.Errorf("%s: --binarize needs a number, not %s; correct it, or write NA if it is missing", g.where(s, d), message.Quote(stray.Text))
	}
	threshold, given := g.threshold()
	inclusive := false
	if !given {
		var greatest float64
		threshold, greatest = g.median(s)
		inclusive = threshold == greatest // or else no value would be above it
	}
	text := cell.FormatNumber(threshold)
	v := &variable{series: s, coding: Coding{"<= " + text, "> " + text}}
	if inclusive {
		v.coding = Coding{"< " + text, ">= " + text}
	}
	v.states[source.One], v.states[otherMissing] = plus, absent
	for d, x := range s.eachNumber() {
		switch {
		case math.IsNaN(x):
			s.codes[d] = otherMissing
		case x > threshold || inclusive && x == threshold:
			s.codes[d] = source.One
		default:
			s.codes[d] = source.Zero
		}
	}
	s.numbers = nil
	return v, nil
}

// median returns the lower median of a series, weighted by any counts, and its
// greatest value.
func (g *grid) median(s *series) (median, greatest float64) {
	type weighted struct {
		x     float64
		count int
	}
	values, total := make([]weighted, 0, s.present), 0
	for d, x := range s.eachNumber() {
		if count := g.count(d); !math.IsNaN(x) && count > 0 {
			values = append(values, weighted{x, count})
			total += count
		}
	}
	slices.SortFunc(values, func(a, b weighted) int { return cmp.Compare(a.x, b.x) })
	seen := 0
	for _, v := range values {
		if seen += v.count; seen*2 >= total {
			return v.x, values[len(values)-1].x
		}
	}
	return 0, 0
}

func (g *grid) binarizeAdvice(helps bool) string {
	if !helps || g.Binarize != "" {
		return ""
	}
	return "; for ratings or measurements, pass --binarize median or a threshold"
}
