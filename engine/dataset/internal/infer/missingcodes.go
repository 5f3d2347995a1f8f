package infer

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/sliceops"
)

// This file tells codes for missing answers from real answers. It judges each column
// by itself and by the columns that are coded like it, since a 9 or a -1 that means
// "refused" in one column is often a real value in another.

// scaleUse sums up how the columns that hold one number use it.
type scaleUse struct {
	// within counts the columns that have the number as a step of a long scale. apart counts the columns
	// in which it stands apart from the steps or was declared missing.
	within, apart int
	low, high     float64 // the lowest and the highest step of those long scales
}

// signUse sums up some columns that hold -1, 0 and 1. rarerCells counts the cells with the rarer of -1 and
// 0.
type signUse struct{ columns, rarerCells, cells int }

// missingCodes returns the values of a column that advice may call missing. These are the values that look
// like codes for missing, and any further values of a binary column that are not answers. A step of a
// scale or a common category is never a code, but a step that looks like a code is returned as a doubt.
func (b codebook) missingCodes(c *column) (codes, doubts []cell.Value) {
	codes, doubts = b.sortSuspects(c)
	own, found := b.strayedFrom(c)
	rest := without(c, codes)
	if usual := b.usual(); !found && len(rest) < longScale && holdsKey(rest, usual.minus) && holdsKey(rest, usual.plus) {
		own, found = usual, true
	}
	if len(rest) <= 2 && len(codes) > 0 || areSigns(rest) {
		return codes, doubts
	}
	if !found && len(rest) == 3 && c.Count(rest[1].Key) > mostSlips {
		own, found = orderedPair(rest[0], rest[1]), true
	}
	extras := sliceops.Filter(rest, func(v cell.Value) bool { return !own.holds(v) })
	isAnswer := func(v cell.Value) bool { return b.isAnswer(v, own) }
	if !found || c.Overflows || len(extras) > mostCodes || slices.ContainsFunc(extras, isAnswer) {
		return codes, doubts
	}
	return append(codes, extras...), doubts
}

// sortSuspects decides, for each value of a column that looks like a code for missing, whether it is a
// code or a step of a scale. A number is a step if two things hold: other columns have it on a scale that
// also fits this column, and it is near this column's other steps or so rare that chance explains the gap.
// A step with weaker evidence is returned as a doubt.
func (b codebook) sortSuspects(c *column) (codes, doubts []cell.Value) {
	all := suspects(c.Column)
	if areSigns(without(c, all)) {
		all = append(b.codeAmongSigns(c), all...)
	}
	rest := without(c, all)
	low, high := numberRange(rest)
	isBinary := len(rest) == 2 && b.uses[orderedPair(rest[0], rest[1]).key()] > 1
	for _, v := range all {
		use, gap, isRare := b.scales[v.Key], max(low-v.Number, v.Number-high), c.Count(v.Key) <= mostSlips
		fitsScale := use.within > 0 && use.low <= low && high <= max(use.high, -use.low)
		isUsuallyStep := fitsScale && use.within > use.apart && !isBinary
		isLoneTail := gap == 2 && v.Number > high && isRare && use.apart == 1 && len(rest) >= longScale
		switch {
		case isUsuallyStep && v.Number > high && (gap <= 2 || isRare && use.apart == 1):
			high = v.Number
		case gap <= 1 && (fitsScale || low < 0 && len(rest) > 2), isUsuallyStep && isRare, isLoneTail:
			doubts, low, high = append(doubts, v), min(low, v.Number), max(high, v.Number)
		default:
			codes = append(codes, v)
		}
	}
	// A column from -1 to 2 may be a scale from 0 to 2, with -1 for missing.
	if low == -1 && high == 2 {
		doubts = addNew(doubts, []cell.Value{cell.Parse([]byte("-1"))})
	}
	return codes, doubts
}

// addScale records which numbers a column has as steps of a scale, and which as codes for missing.
func (b codebook) addScale(c *column, steps, codes []cell.Value) {
	if len(steps) <= 2 || c.AllDifferent() {
		return
	}
	low, high := numberRange(steps)
	markedMissing := sliceops.Filter(c.Values, func(v cell.Value) bool { return v.Kind == cell.Missing && v.Number != 0 })
	numbers := sliceops.Filter(without(c, nil), func(v cell.Value) bool { return v.Kind == cell.Number })
	for _, v := range slices.Concat(numbers, markedMissing) {
		use, known := b.scales[v.Key]
		if !known {
			use.low, use.high = v.Number, v.Number
		}
		if v.Kind == cell.Missing || holdsKey(codes, v) {
			use.apart++
		} else if len(steps) >= longScale {
			use.within, use.low, use.high = use.within+1, min(use.low, low), max(use.high, high)
		}
		b.scales[v.Key] = use
	}
}

// numberRange returns the least and the greatest number among some values.
func numberRange(values []cell.Value) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if v.Kind == cell.Number {
			low, high = min(low, v.Number), max(high, v.Number)
		}
	}
	return low, high
}

// areSigns reports whether the values are -1, 0 and 1.
func areSigns(values []cell.Value) bool {
	return len(values) == 3 && !slices.ContainsFunc(values, func(v cell.Value) bool { return v.Key != "-1" && v.Key != "0" && v.Key != "1" })
}

// rarerSign returns whichever of -1 and 0 a column holds less often.
func rarerSign(c *column) string {
	if c.Count("0") < c.Count("-1") {
		return "0"
	}
	return "-1"
}

// codeAmongSigns returns the code for missing in a column of -1, 0 and 1: either 0 beside ±1, or -1 beside
// 0 and 1. The code is the rarer of 0 and -1 in this column, unless the other is rarer in most such
// columns. If both 0 and -1 are common, the columns are scales and have no code.
func (b codebook) codeAmongSigns(c *column) []cell.Value {
	const minority = 4 // a minority is less than one in four
	code, other := rarerSign(c), "0"
	if code == "0" {
		other = "-1"
	}
	if own, others := b.signs[code].columns, b.signs[other].columns; own*minority < own+others {
		code, other = other, code
	}
	use := b.signs[code]
	isOnlyOne := use.columns == 1 && b.signs[other].columns == 0 && b.uses[[2]string{other, "1"}] > 1
	if use.rarerCells*minority > use.cells && !isOnlyOne || code == "0" && c.Count("-2") > 0 {
		return nil
	}
	return []cell.Value{cell.Parse([]byte(code))}
}

// isAnswer reports whether a third value in a column with the main values own is likely to be a real
// answer.
func (b codebook) isAnswer(v cell.Value, own pair) bool {
	isRare := float64(b.cells[v.Key]) <= (1-mainShare)*float64(b.total)
	low, high := own.minus.Number, own.plus.Number
	switch {
	case b.answers[v.Key], v.Kind == cell.Word && v.Sense() != 0 && own.plus.Kind == cell.Word:
		return true
	case v.Kind == cell.Word || own.plus.Kind == cell.Word:
		return b.cells[v.Key] > mostSlips && (!own.isUsual() || !isRare || b.holders[v.Key] < 2 || v.IsMiddle())
	case v.IsFraction() || own.minus.IsFraction() || own.plus.IsFraction():
		return b.cells[v.Key] > mostSlips || !own.isUsual()
	case high-low > 2 && own.key() == b.usual().key() && !b.isUnbroken(low, high):
		return false // main values such as 1 and 6 are not steps of a scale
	}
	return b.isUnbroken(min(low, v.Number), max(high, v.Number)) && (high-low <= 2 || !isRare) || own.key() != b.usual().key() && b.cells[v.Key] > mostSlips
}

// isUnbroken reports whether the file holds every whole number from low to high.
func (b codebook) isUnbroken(low, high float64) bool {
	for step := 0.0; step <= high-low; step++ {
		if b.cells[cell.FormatNumber(low+step)] == 0 || step > float64(len(b.cells)) {
			return false
		}
	}
	return true
}

// suspects returns the values of a column that look like codes for missing: words
// such as "Refused", and numbers such as 99 that stand well apart from the rest.
func suspects(c *grid.Column) (found []cell.Value) {
	codes := map[float64]bool{}
	low, high := math.Inf(1), math.Inf(-1)
	for x := range c.DistinctNumbers {
		if cell.IsMissingCode(x) {
			codes[x] = true
		} else {
			low, high = min(low, x), max(high, x)
		}
	}
	// A scale with two poles, such as -2 to 2, reaches about as far below zero as above.
	hasOnePole := low >= 0 && high >= 3 && (high >= 4 || !codes[-2])
	isSigned := low < 0
	distance := func(x float64) float64 { return max(low-x, x-high) }
	nearestFirst := func(a, b float64) int { return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(a, b)) }
	// The numbers nearest to the scale come first, since each that adjoins the scale extends it, as 7
	// extends 1 to 6.
	for _, x := range slices.SortedFunc(maps.Keys(codes), nearestFirst) {
		isOnScale := low > high || -9 <= x && x < 0 && isSigned || x == -1 && high <= 1
		if !isOnScale && (x < 0 && hasOnePole || distance(x) >= max(2, (high-low)/4)) {
			found = append(found, cell.Parse([]byte(cell.FormatNumber(x))))
		} else if !isOnScale {
			low, high = min(low, x), max(high, x)
		}
	}
	isAmongWords := low > high && c.Numeric*2 < c.Present
	for _, l := range c.Levels {
		if (l.Kind == cell.Word || isAmongWords) && l.LooksMissing() {
			found = append(found, l.Value)
		}
	}
	return found
}
