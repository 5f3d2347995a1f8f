package infer

import (
	"cmp"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/internal/message"
)

const (
	// A column counts as binary if two values, its main values, fill mainShare of its cells. If other
	// values fill more than the remainder, they could be a third answer.
	mainShare = 0.9
	// A stray is a rare third value in a binary column. If no other column has the same two main values,
	// they must fill more of the cells for the rest to count as strays: usualShare for a usual coding such
	// as yes and no, and ownShare for any other coding.
	usualShare, ownShare = 0.95, 0.98
	// A value in at most this many cells of the whole file is a typing error.
	mostSlips = 2
	// A column with longScale different numbers is taken to show the steps of a scale.
	longScale = 5
	// mostCodes is the most values of one file that can plausibly all mean missing.
	mostCodes = 8
)

// pair is the two values of a variable. A value that the file does not show is the zero Value.
type pair struct{ minus, plus cell.Value }

func orderedPair(a, b cell.Value) pair {
	if cell.Compare(a, b) > 0 {
		return pair{b, a}
	}
	return pair{a, b}
}

func (p pair) key() [2]string          { return [2]string{p.minus.Key, p.plus.Key} }
func (p pair) holds(v cell.Value) bool { return v.Key == p.minus.Key || v.Key == p.plus.Key }
func (p pair) isUsual() bool           { return cell.UsualPair(p.minus, p.plus) }
func (p pair) cellsIn(c *column) int   { return c.Count(p.minus.Key) + c.Count(p.plus.Key) }

// codebook sums up the values of all chosen columns, so that one column can be judged by the others.
type codebook struct {
	// pairs are the main values of binary columns, the most widely used first.
	pairs []pair
	// For each value in a categorical column, cells counts the cells that hold the value, and holders
	// counts the columns.
	cells, holders map[string]int
	total          int // the number of cells in categorical columns
	// uses counts the binary columns that have each pair.
	uses map[[2]string]int
	// answers are the words that some binary column uses as one of its two values.
	answers map[string]bool
	// scales says, for each number, how the columns with more than two values use that number.
	scales map[string]scaleUse
	// signs sums up the columns that hold -1, 0 and 1. The key is whichever of -1 and 0 is rarer in the
	// column.
	signs map[string]signUse
	// partners counts, for each label, the different labels that it is paired with in binary columns. The
	// count is 0 for a label whose meaning makes it +1 in some column.
	partners map[string]int
	// ticks are the values of the columns that look like tick boxes.
	ticks map[string]bool
}

func newCodebook(chosen []*column) codebook {
	b := codebook{
		cells: map[string]int{}, holders: map[string]int{}, uses: map[[2]string]int{}, answers: map[string]bool{},
		scales: map[string]scaleUse{}, signs: map[string]signUse{}, ticks: map[string]bool{},
	}
	var constants []cell.Value
	for _, c := range sliceops.Filter(chosen, func(c *column) bool { return !c.IsItem && !c.Overflows && c.leftOut == "" }) {
		codes := suspects(c.Column)
		own, isBinary := mainPair(c, codes)
		rest := without(c, codes)
		b.addScale(c, rest, codes)
		if areSigns(rest) {
			rarer := rarerSign(c)
			use := b.signs[rarer]
			b.signs[rarer] = signUse{use.columns + 1, use.rarerCells + c.Count(rarer), use.cells + c.Present}
		}
		for _, l := range c.Levels {
			if c.IsCategorical() {
				b.cells[l.Key], b.holders[l.Key], b.total = b.cells[l.Key]+l.Count, b.holders[l.Key]+1, b.total+l.Count
				b.ticks[l.Key] = b.ticks[l.Key] || looksTicked(c)
			}
			isUsed := c.Has(2) && len(codes) == 0 && float64(c.Levels[0].Count) <= mainShare*float64(c.Present)
			b.answers[l.Key] = b.answers[l.Key] || isUsed && l.Kind == cell.Word && l.Count > mostSlips
		}
		if isBinary {
			if b.uses[own.key()]++; b.uses[own.key()] == 1 {
				b.pairs = append(b.pairs, own)
			}
		} else if c.Has(1) && len(constants) < 3 && !holdsKey(constants, c.Levels[0].Value) {
			constants = append(constants, c.Levels[0].Value)
		}
	}
	if len(b.pairs) == 0 && len(constants) == 2 && cell.UsualPair(constants[0], constants[1]) {
		// Nothing varies, as in a file of one row: the row itself shows the coding.
		b.pairs = []pair{orderedPair(constants[0], constants[1])}
	}
	// If 0/1 and 1/2 are equally common, 0/1 comes first, so that a column of only 1 is +1.
	slices.SortStableFunc(b.pairs, func(x, y pair) int { return cmp.Or(b.uses[y.key()]-b.uses[x.key()], y.plus.Sign()-x.plus.Sign()) })
	b.partners = countPartners(b.pairs)
	b.pairs = sliceops.Map(b.pairs, func(own pair) pair { return b.order(own.minus, own.plus) })
	return b
}

func countPartners(pairs []pair) map[string]int {
	partners := map[string]int{}
	for _, own := range pairs {
		for _, v := range []cell.Value{own.minus, own.plus} {
			if len(v.Text) > 1 || v.Key == "0" { // one letter may stand for a different word in each column
				partners[v.Key]++
			}
		}
	}
	for _, own := range pairs {
		if !cell.ByAlphabet(own.minus, own.plus) {
			partners[own.plus.Key] = 0
		}
	}
	return partners
}

// order returns the two values of a column as -1 and +1. If their meaning does not
// decide, the label that is paired with several different labels in the file is -1,
// as "Not selected" is beside "Bus", "Train" and "None of the above".
func (b codebook) order(x, y cell.Value) pair {
	own := orderedPair(x, y)
	if cell.ByAlphabet(x, y) && b.partners[own.plus.Key] > max(b.partners[own.minus.Key], 1) {
		return pair{own.plus, own.minus}
	}
	return own
}

// isGuess reports whether neither the labels of a pair nor the other columns show which label means no.
func (b codebook) isGuess(own pair) bool {
	isSharedNo := own.minus.Sense() < 0 && b.partners[own.minus.Key] > max(b.partners[own.plus.Key], 1)
	return cell.ByAlphabet(own.minus, own.plus) && !isSharedNo
}

// mainPair returns the two commonest values of a column, ignoring the given codes for missing. It reports
// whether those two values fill nearly all the other cells.
func mainPair(c *column, codes []cell.Value) (pair, bool) {
	rest := without(c, codes)
	if len(rest) < 2 || len(rest) > 2 && c.AllDifferent() {
		return pair{}, false
	}
	own, cells := orderedPair(rest[0], rest[1]), 0
	for _, v := range rest {
		cells += c.Count(v.Key)
	}
	return own, float64(own.cellsIn(c)) >= mainShare*float64(cells)
}

// usual returns the file's most common pair, or the zero pair.
func (b codebook) usual() pair {
	if len(b.pairs) == 0 {
		return pair{}
	}
	return b.pairs[0]
}

// strayedFrom reports whether a column is binary except for a few stray cells, and returns its two main
// values.
func (b codebook) strayedFrom(c *column) (pair, bool) {
	if len(c.Levels) < 2 || c.AllDifferent() && (c.Numeric == c.Present || c.Numeric == 0) {
		return pair{}, false // a column of ids such as 0, 1, 2 also holds 0 and 1
	}
	usual, common, rare := b.usual(), c.Levels[0], c.Levels[1]
	own := orderedPair(common.Value, rare.Value)
	isWithin := func(p pair, share float64, slips int) bool {
		strays := c.Present - p.cellsIn(c)
		return strays > 0 && strays*2 < c.Present && (strays <= slips || float64(strays) <= (1-share)*float64(c.Present)+1e-9)
	}
	if c.Has(2) {
		// The rarer value may be a typing error in a constant column. It is not taken for one if both
		// values are single letters, as F and M are, or if it is a word that occurs more than once.
		isWord := common.Kind == cell.Word && rare.Kind == cell.Word && !rare.LooksMissing()
		couldSlip := !isWord || rare.Count == 1 && len(common.Text)+len(rare.Text) > 2
		return usual, usual.isUsual() && usual.holds(common.Value) && !own.isUsual() && couldSlip && isWithin(usual, usualShare, 1)
	}
	switch {
	case isWithin(usual, mainShare, mostSlips):
		return usual, true
	case own.isUsual() && len(b.pairs) == 0:
		return own, isWithin(own, mainShare, mostSlips)
	case own.isUsual():
		return own, isWithin(own, usualShare, 1)
	}
	return own, isWithin(own, ownShare, 0) || rare.Count > mostSlips && isWithin(own, 1, 1)
}

// without returns the values of a column, the commonest first, except for the given values.
func without(c *column, some []cell.Value) []cell.Value {
	values := sliceops.Map(c.Levels, func(l grid.Level) cell.Value { return l.Value })
	return sliceops.Filter(values, func(v cell.Value) bool { return !holdsKey(some, v) })
}

func holdsKey(values []cell.Value, v cell.Value) bool {
	return slices.ContainsFunc(values, func(other cell.Value) bool { return other.Key == v.Key })
}

// addNew adds the values that the list lacks. It stops at mostCodes+1 values, which is enough to show that
// there are too many.
func addNew(values, more []cell.Value) []cell.Value {
	for _, v := range more {
		if len(values) <= mostCodes && !holdsKey(values, v) {
			values = append(values, v)
		}
	}
	return values
}

// gather returns the different values that valuesOf finds in the columns, up to mostCodes+1 of them.
func gather(columns []*column, valuesOf func(*column) []cell.Value) (values []cell.Value) {
	for _, c := range columns {
		values = addNew(values, valuesOf(c))
	}
	return values
}

func labels(values []cell.Value) []string { return sliceops.Map(values, cell.Value.Label) }

func quoteValues(values []cell.Value) string { return message.List(message.QuoteAll(labels(values))) }
