package infer

import (
	"math"
	"math/rand/v2"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
)

// isScale reports whether Options.Binarize applies to a series.
func (g *grid) isScale(s *series) bool {
	if g.Binarize == "" || !s.mostlyNumbers() || !s.demanded && s.isID() {
		return false
	}
	if g.Binarize == "median" {
		return !s.has(1) && !s.has(2)
	}
	return !g.missesThreshold(s)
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

// binarize rewrites the numbers of a series as below or above a threshold. Its
// profile goes on describing the cells as they were.
func (g *grid) binarize(s *series) (*coding, reason) {
	if s.numeric < s.present {
		return nil, wordsInScale
	}
	s.wasCut, s.outliers = true, s.outlyingCodes()
	threshold, given := g.threshold()
	inclusive := false
	if !given {
		var greatest float64
		threshold, greatest = g.median(s)
		inclusive = threshold == greatest // or else no value would be above it
	}
	text := cell.FormatNumber(threshold)
	c := &coding{minusLabel: "<= " + text, plusLabel: "> " + text}
	if inclusive {
		c.minusLabel, c.plusLabel = "< "+text, ">= "+text
	}
	c.states[source.One], c.states[emptyCell], c.states[otherMissing] = plus, absent, absent
	for row, x := range s.eachNumber() {
		switch {
		case x > threshold || inclusive && x == threshold:
			s.codes[row] = source.One
		case !math.IsNaN(x):
			s.codes[row] = source.Zero
		case isEmpty(s.at(row)):
			s.codes[row] = emptyCell
		default:
			s.codes[row] = otherMissing
		}
	}
	g.memory.Release(cap(s.numbers), 8)
	s.numbers = nil
	return c, ""
}

type weighted struct {
	x     float64
	count int
}

// median returns the lower median of a series, weighted by any counts, and its
// greatest value.
func (g *grid) median(s *series) (median, greatest float64) {
	const weightedSize = 16
	if g.memory.Take(s.present, weightedSize) != nil {
		return 0, 0
	}
	defer g.memory.Release(s.present, weightedSize)
	values, total := make([]weighted, 0, s.present), 0
	greatest = math.Inf(-1)
	for row, x := range s.eachNumber() {
		if count := g.count(row); !math.IsNaN(x) && count > 0 {
			values = append(values, weighted{x, count})
			total += count
			greatest = max(greatest, x)
		}
	}
	if total == 0 {
		return 0, 0
	}
	return g.selectRank(values, (total+1)/2), greatest
}

// selectRank returns the value at which the counts, in rising order of value,
// reach rank. It is Hoare's selection, which unlike a sort can be stopped. The
// random pivots affect only its time.
func (g *grid) selectRank(values []weighted, rank int) float64 {
	for !g.stopped() {
		pivot := values[rand.IntN(len(values))].x
		// Below the pivot go to [0, low), and above it to [high, len).
		low, high, countBelow, countEqual := 0, len(values), 0, 0
		for i := 0; i < high; {
			switch v := values[i]; {
			case v.x < pivot:
				values[i], values[low] = values[low], v
				countBelow += v.count
				low++
				i++
			case v.x > pivot:
				high--
				values[i], values[high] = values[high], v
			default:
				countEqual += v.count
				i++
			}
		}
		switch {
		case rank <= countBelow:
			values = values[:low]
		case rank <= countBelow+countEqual:
			return pivot
		default:
			values, rank = values[high:], rank-countBelow-countEqual
		}
	}
	return 0
}
