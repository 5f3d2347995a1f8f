package infer

import (
	"slices"

	"isinglass/engine/dataset/internal/cell"
)

// state is what a cell is in the result.
type state byte

const (
	minus state = iota
	plus
	absent
)

// coding gives a meaning to each code of a series.
type coding struct {
	minusLabel, plusLabel string
	states                [maxCodes]state
	// pair is set if the series has at most two values, and the user has not said which is +1.
	pair *pair
}

// reason says why a series is no variable.
type reason string

const (
	notChosen     reason = "not chosen"
	holdsCounts   reason = "holds the counts"
	selectsRows   reason = "selects the rows"
	noValues      reason = "no values"
	notCalculated reason = "formulas not calculated"
	rowNames      reason = "row names"
	allDiffer     reason = "every value differs"
	manyValues    reason = "more than two values"
	oneValue      reason = "one value only"
	fewRemarks    reason = "occasional remarks"
	strayValues   reason = "stray values"
	wordsInScale  reason = "words among the numbers"
	bookkeeping   reason = "a record, not an answer"
	tooRare       reason = "too rare"
)

// isNotBinary groups the reasons that share one warning.
func (r reason) isNotBinary() bool {
	return slices.Contains([]reason{rowNames, allDiffer, manyValues, oneValue, fewRemarks}, r)
}

// code is the fourth stage. Each chosen series gets a coding, or a reason to be left out.
func (g *grid) code() {
	g.markBookkeeping()
	plusValues := g.resolvePlus()
	g.pairs = filePairs(g.chosen)
	for _, s := range g.chosen {
		if g.stopped() {
			return
		}
		if s.leftOut == "" {
			s.coding, s.leftOut = g.codeSeries(s, plusValues)
		}
	}
	g.markLeadingConstants()
	g.variables = slices.DeleteFunc(slices.Clone(g.chosen), func(s *series) bool { return s.coding == nil })
	for _, s := range g.variables {
		if g.blankIsNo() {
			s.readEmptyAsMinus()
		}
	}
	g.judgeCodings()
}

// codeSeries tries the rules in turn, from what the user said to what is guessed.
func (g *grid) codeSeries(s *series, plusValues plusValues) (*coding, reason) {
	switch {
	case s.isItem:
		return orderedPair(itemValues[0], itemValues[1]).apply(s), ""
	case s.present == 0:
		return g.codeNothing(s)
	case g.isRowNames(s) && !s.demanded:
		return nil, rowNames
	case plusValues.cover(s) && (!g.isScale(s) || len(s.levels) <= 2 || plusValues.byColumn[s] != nil):
		return plusValues.apply(s), ""
	case g.isScale(s):
		return g.binarize(s)
	case g.blankIsNo() && s.empty > 0 && !s.holds(cell.Value.MeansNo):
		return g.codeTicks(s)
	}
	return g.codeBinary(s)
}

// newCoding makes +1 of the values of a series that pass the test.
func newCoding(s *series, minusLabel, plusLabel string, isPlus func(cell.Value) bool) *coding {
	c := &coding{minusLabel: minusLabel, plusLabel: plusLabel}
	for code, v := range s.values {
		if v.Kind == cell.Missing {
			c.states[code] = absent
		} else if isPlus(v) {
			c.states[code] = plus
		}
	}
	return c
}

// codeBinary codes a series by its own two values, or by those of its like.
func (g *grid) codeBinary(s *series) (*coding, reason) {
	if len(s.levels) == 0 {
		return nil, manyValues // all overflowed
	}
	usual := g.usualPair()
	if _, strayed := strayedFrom(s.profile, usual); strayed {
		return nil, strayValues
	}
	top := s.levels[0].Value
	isRemark := top.Kind == cell.Word || s.name == "" && g.headerPlace != ""
	switch {
	// Occasional remarks would cost most rows as missing.
	case s.missing > s.present && isRemark && !top.IsCode() && !usual.holds(top) && !s.demanded:
		return nil, fewRemarks
	case s.has(2):
		return orderedPair(top, s.levels[1].Value).apply(s), ""
	case s.allDifferent() && !s.has(1):
		return nil, allDiffer
	case !s.has(1):
		return nil, manyValues
	}
	return g.codeConstant(s, top)
}

func (g *grid) codeConstant(s *series, only cell.Value) (*coding, reason) {
	for _, p := range g.pairs {
		if p.holds(only) {
			return p.apply(s), ""
		}
	}
	switch {
	// A word in every row, such as "checked" or "F", is a remark if no variable uses it.
	case !s.demanded && (!only.IsCode() || only.Kind == cell.Word && len(g.pairs) > 0) && !g.isTickEverywhere(s):
		return nil, oneValue
	case only.MeansNo() || only.Number < 0:
		return pair{minus: only}.apply(s), ""
	}
	return pair{plus: only}.apply(s), ""
}

// isRowNames reports whether s is the unnamed first column that R and pandas write.
func (g *grid) isRowNames(s *series) bool {
	return s.position == 0 && g.headerPlace != "" && !g.Transpose && s.allDifferent() && len(g.series) > 1 &&
		(s.name == "" || s.name == "Unnamed: 0" && s.at(0).Key == "0")
}
