package infer

import (
	"cmp"
	"slices"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/slice"
	"isinglass/engine/internal/message"
)

const (
	// mainShare of a column's cells in two values makes it binary, and those two
	// its main values. Of the rest, more could be a third answer.
	mainShare = 0.9
	// Fewer strays are believed beside two values that no other column has: these
	// shares hold for a usual coding such as yes and no, and for any other.
	usualShare, ownShare = 0.95, 0.98
	// A value in at most this many cells of the whole file is a typing error.
	mostSlips = 2
	// A column with longScale different numbers is taken to show the steps of a scale.
	longScale = 5
	// mostCodes is how many values can plausibly all mean missing.
	mostCodes = 8
)

// pair is the two values of a variable. One is the zero Value if it is unknown.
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

// codebook is what the chosen columns say together about their values.
type codebook struct {
	// pairs are the main values of binary columns, the most widely used first.
	pairs []pair
	// cells and holders count, for each value of a categorical column, its cells
	// and its columns.
	cells, holders map[string]int
	total          int // of the cells
	// uses counts the binary columns that have each pair.
	uses map[[2]string]int
	// answers are the words that some binary column uses as one of its two values.
	answers map[string]bool
	// scales says, for each number, what the columns with more than two values make of it.
	scales map[string]scaleUse
	// signs sums up the columns of -1, 0 and 1, under whichever of -1 and 0 is rarer in them.
	signs map[string]signUse
	// partners counts, for a label, the different labels that it is paired with in
	// binary columns. It is 0 for a label that the sense of some pair makes +1.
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
	for _, c := range slice.Filter(chosen, func(c *column) bool { return !c.IsItem && !c.Overflows && c.leftOut == "" }) {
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
	// On a tie 0/1 comes before 1/2, so that a constant 1 keeps its usual sign.
	slices.SortStableFunc(b.pairs, func(x, y pair) int { return cmp.Or(b.uses[y.key()]-b.uses[x.key()], y.plus.Sign()-x.plus.Sign()) })
	b.partners = countPartners(b.pairs)
	b.pairs = slice.Map(b.pairs, func(own pair) pair { return b.order(own.minus, own.plus) })
	return b
}

func countPartners(pairs []pair) map[string]int {
	partners := map[string]int{}
	for _, own := range pairs {
		for _, v := range []cell.Value{own.minus, own.plus} {
			if len(v.Text) > 1 || v.Key == "0" { // a letter stands for another word in each column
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

// order returns the two values of a column as -1 and +1. Where their sense does not
// decide, a label that other columns pair with other labels is -1, as "Not selected"
// is beside "Bus", "Train" and "None of the above".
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

// mainPair returns the two values that nearly all cells of a column hold, apart
// from some codes.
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

// strayedFrom returns the two values that a column would have but for a few cells.
func (b codebook) strayedFrom(c *column) (pair, bool) {
	if len(c.Levels) < 2 || c.AllDifferent() && (c.Numeric == c.Present || c.Numeric == 0) {
		return pair{}, false // ids such as 0, 1, 2 start like spins
	}
	usual, common, rare := b.usual(), c.Levels[0], c.Levels[1]
	own := orderedPair(common.Value, rare.Value)
	isWithin := func(p pair, share float64, slips int) bool {
		strays := c.Present - p.cellsIn(c)
		return strays > 0 && strays*2 < c.Present && (strays <= slips || float64(strays) <= (1-share)*float64(c.Present)+1e-9)
	}
	if c.Has(2) {
		// The rarer may be a slip in a constant column. But F is false beside T and
		// female beside M, and a slip of a word is seldom made twice.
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

// without returns the values of a column other than some, the commonest first.
func without(c *column, some []cell.Value) []cell.Value {
	values := slice.Map(c.Levels, func(l grid.Level) cell.Value { return l.Value })
	return slice.Filter(values, func(v cell.Value) bool { return !holdsKey(some, v) })
}

func holdsKey(values []cell.Value, v cell.Value) bool {
	return slices.ContainsFunc(values, func(other cell.Value) bool { return other.Key == v.Key })
}

// addNew adds the values that a list lacks, until it has one too many for codes.
func addNew(values, more []cell.Value) []cell.Value {
	for _, v := range more {
		if len(values) <= mostCodes && !holdsKey(values, v) {
			values = append(values, v)
		}
	}
	return values
}

// gather returns the different values that a function finds in some columns, as far as addNew goes.
func gather(columns []*column, valuesOf func(*column) []cell.Value) (values []cell.Value) {
	for _, c := range columns {
		values = addNew(values, valuesOf(c))
	}
	return values
}

func labels(values []cell.Value) []string { return slice.Map(values, cell.Value.Label) }

func quoteValues(values []cell.Value) string { return message.List(message.QuoteAll(labels(values))) }
