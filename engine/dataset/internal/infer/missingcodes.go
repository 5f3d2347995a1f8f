package infer

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// outlyingCodes returns the numbers of a series that look like codes for missing
// and stand well apart from the rest, as 99 does from ratings of 1 to 5.
func (s *series) outlyingCodes() []float64 {
	codes := map[float64]bool{}
	low, high := math.Inf(1), math.Inf(-1)
	see := func(x float64) {
		if cell.IsMissingCode(x) {
			codes[x] = true
		} else if !math.IsNaN(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	for _, l := range s.levels {
		if l.Kind == cell.Number {
			see(l.Number)
		}
	}
	for _, x := range s.numbers {
		see(x)
	}
	if low > high {
		return nil
	}
	// A small negative number is a code only below a scale that has none, and -1
	// beside 1 is a spin.
	isOnScale := func(x float64, _ bool) bool { return -9 <= x && x < 0 && low < 0 || x == -1 && high <= 1 }
	maps.DeleteFunc(codes, isOnScale)

	// A scale with two poles, such as -2 to 2, reaches about as far below zero as above.
	depth := 1.0
	if codes[-2] {
		depth = 2
	}
	hasOnePole := low >= 0 && high >= depth+2

	// From the inside out: a code next to the scale is part of it, as 7 is of 1 to 7.
	distance := func(x float64) float64 { return max(low-x, x-high) }
	nearestFirst := slices.SortedFunc(maps.Keys(codes), func(a, b float64) int { return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(a, b)) })
	var outliers []float64
	for _, x := range nearestFirst {
		if x < 0 && hasOnePole || distance(x) >= max(2, (high-low)/4) {
			outliers = append(outliers, x)
		} else {
			low, high = min(low, x), max(high, x)
		}
	}
	return outliers
}

// suspects returns the values of a series that look like codes for missing.
func (s *series) suspects() []cell.Value {
	outliers := s.outliers
	if !s.wasCut {
		outliers = s.outlyingCodes()
	}
	var found []cell.Value
	for _, x := range outliers {
		found = append(found, cell.Parse([]byte(cell.FormatNumber(x))))
	}
	for _, l := range s.levels {
		if l.Kind == cell.Word && l.LooksMissing() {
			found = append(found, l.Value)
		}
	}
	return found
}

// ordinaryDigits returns the keys of 7, 8 and 9 where more series have them within
// their scale than apart from it. A gap below them in a few is then chance.
func ordinaryDigits(among []*series) map[string]bool {
	digits := []string{"7", "8", "9"}
	votes := map[string]int{}
	for _, s := range among {
		if !s.holds(func(v cell.Value) bool { return slices.Contains(digits, v.Key) }) || s.overflows {
			continue
		}
		for _, l := range s.levels {
			if slices.Contains(digits, l.Key) {
				votes[l.Key]++
			}
		}
		for _, v := range s.suspects() {
			votes[v.Key] -= 2 // its vote above is turned round
		}
	}
	ordinary := map[string]bool{}
	for _, digit := range digits {
		ordinary[digit] = votes[digit] > 0
	}
	return ordinary
}

// without returns the values of a series other than some.
func (s *series) without(some []cell.Value) []cell.Value {
	var rest []cell.Value
	for _, l := range s.levels {
		if !slices.ContainsFunc(some, func(v cell.Value) bool { return v.Key == l.Key }) {
			rest = append(rest, l.Value)
		}
	}
	return rest
}

// obstacles returns the values that keep a series from being a variable, if
// reading them as missing would mend it.
func (g *grid) obstacles(s *series) []cell.Value {
	if s.leftOut == wordsInScale {
		words := slices.DeleteFunc(s.without(nil), func(v cell.Value) bool { return v.Kind == cell.Number })
		if example := s.values[otherWord].Text; example != "" {
			words = append(words, cell.Parse([]byte(example)))
		}
		return words
	}
	if s.overflows || s.leftOut != strayValues && s.leftOut != manyValues {
		return nil
	}
	if suspects := s.suspects(); len(suspects) > 0 && len(s.without(suspects)) <= 2 {
		return suspects
	}
	own, strayed := strayedFrom(s.profile, g.usualPair())
	if !strayed {
		own = orderedPair(s.levels[0].Value, s.levels[1].Value)
	}
	others := s.without([]cell.Value{own.minus, own.plus})
	// Beside yes and no, a third word or a negative number is no step of a scale.
	isThird := len(others) == 1 && cell.UsualPair(own.minus, own.plus) && (others[0].Kind == cell.Word || others[0].Number < 0)
	if strayed || isThird {
		return others
	}
	return nil
}

// missingCodesRemedy reads as missing all that keeps series from being variables.
// If that leaves a pair such as 1 and 6, it also says which is +1.
func (g *grid) missingCodesRemedy() reading.Remedy {
	var codes []cell.Value
	var yes reading.Remedy
	for _, s := range g.chosen {
		found := g.obstacles(s)
		codes = addNew(codes, found)
		if len(found) > 0 && yes.Settings == nil {
			yes = g.oneMeansYes(s.without(found))
		}
	}
	if len(codes) == 0 || len(codes) > mostCodes {
		return reading.Remedy{}
	}
	return advice.Both(g.meansMissing(codes), yes)
}

// oneMeansYes is the remedy for two numbers of which the lower is 1, other than 1 and 2.
func (g *grid) oneMeansYes(values []cell.Value) reading.Remedy {
	if len(values) != 2 || len(g.Plus) > 0 || g.Binarize != "" {
		return reading.Remedy{}
	}
	p := orderedPair(values[0], values[1])
	if p.minus.Key != "1" || p.plus.Kind != cell.Number || cell.UsualPair(p.minus, p.plus) {
		return reading.Remedy{}
	}
	return advice.Set("1 means yes", "Plus", "1")
}

// mostCodes is how many values can plausibly all mean missing.
const mostCodes = 8

func addNew(values, more []cell.Value) []cell.Value {
	for _, v := range more {
		if len(values) <= mostCodes && !slices.ContainsFunc(values, func(old cell.Value) bool { return old.Key == v.Key }) {
			values = append(values, v)
		}
	}
	return values
}

func labels(values []cell.Value) []string {
	var texts []string
	for _, v := range values {
		texts = append(texts, v.Label())
	}
	return texts
}

// meansMissing is the remedy of adding values to Options.NA.
func (g *grid) meansMissing(codes []cell.Value) reading.Remedy {
	if len(codes) == 0 {
		return reading.Remedy{}
	}
	verb := " means missing"
	if len(codes) > 1 {
		verb = " mean missing"
	}
	return advice.Set("if "+message.List(message.QuoteAll(labels(codes)))+verb, "NA", slices.Concat(g.NA, labels(codes))...)
}

// warnOfMissingCodes points out variables in which such a code counts as an answer.
func (g *grid) warnOfMissingCodes() {
	var codes []cell.Value
	var affected []*series
	ordinary := ordinaryDigits(g.variables)
	for _, s := range g.variables {
		suspects := s.suspects()
		// Two values are one's own business, unless the other is a usual code.
		isOwnPair := !s.wasCut && s.has(2) && !s.holds(cell.Value.IsCode)
		suspects = slices.DeleteFunc(suspects, func(v cell.Value) bool { return g.lexicon.special[v.Key] || ordinary[v.Key] })
		if len(suspects) > 0 && !isOwnPair {
			codes, affected = addNew(codes, suspects), append(affected, s)
		}
	}
	if len(affected) > 0 {
		g.warn("read "+message.List(message.QuoteAll(labels(codes)))+" as an answer in "+g.describeAll(affected), g.meansMissing(codes))
	}
}

// warnOfUnusedCodes points out entries of Options.NA that changed nothing.
func (g *grid) warnOfUnusedCodes() {
	unused := slices.DeleteFunc(slices.Clone(g.NA), func(text string) bool {
		key := keyOf(text)
		return key == "" || slices.ContainsFunc(g.series, func(s *series) bool {
			return s.isItem || s.missing > 0 && slices.ContainsFunc(s.values, func(v cell.Value) bool { return v.Key == key })
		})
	})
	if len(unused) > 0 {
		g.notes = append(g.notes, advice.About("NA", "names what no cell holds: "+message.List(message.QuoteAll(unused))))
	}
}
