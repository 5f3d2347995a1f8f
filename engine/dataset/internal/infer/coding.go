package infer

import (
	"slices"
	"strings"
	"unicode"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/internal/message"
)

// state is what a cell is in the result.
type state byte

const (
	minus state = iota
	plus
	absent
)

// coding gives a meaning to each value of a column.
type coding struct {
	states                [grid.MaxCodes]state
	minusLabel, plusLabel string
	rule                  rule
	pair                  pair // set if the rule is ownPair
	guessed               bool // nothing says which value of the pair is +1
	emptyIsMinus          bool
}

// rule says what decided a coding.
type rule int

const (
	ownPair  rule = iota // the column's two values
	byPlus               // Options.Plus
	byCut                // Options.Binarize
	anyEntry             // Options.Blank
)

func newCoding(c *column, how rule, minusLabel, plusLabel string, isPlus func(cell.Value) bool) *coding {
	k := &coding{rule: how, minusLabel: minusLabel, plusLabel: plusLabel}
	for code, v := range c.Values {
		if v.Kind == cell.Missing {
			k.states[code] = absent
		} else if isPlus(v) {
			k.states[code] = plus
		}
	}
	return k
}

func (p pair) apply(c *column) *coding {
	k := newCoding(c, ownPair, p.minus.Label(), p.plus.Label(), func(v cell.Value) bool { return v.Key == p.plus.Key })
	k.pair = p
	return k
}

// stateOf returns the state that the column's coding gives to one of its values.
func (c *column) stateOf(v cell.Value) state {
	return c.coding.states[slices.IndexFunc(c.Values, func(other cell.Value) bool { return other.Key == v.Key })]
}

// isRecoded reports whether Options.Plus or Options.Binarize decided a variable's coding.
func (c *column) isRecoded() bool { return c.coding.rule == byPlus || c.coding.rule == byCut }

// gaps counts the cells that are missing in the result.
func (c *column) gaps() int {
	if c.coding != nil && c.coding.emptyIsMinus {
		return c.Missing - c.Empty
	}
	return c.Missing
}

// code gives each chosen column a coding, or a reason to be left out.
func (p *plan) code() error {
	for _, c := range p.records() {
		if p.table.File.Tagged && !c.named {
			c.leftOut = bookkeeping
		}
	}
	p.book = newCodebook(p.chosen)
	plusKeys := p.resolvePlus()
	p.table.InParallel(len(p.chosen), func(i int) {
		c := p.chosen[i]
		if c.leftOut != "" {
			return
		}
		if !c.IsItem {
			c.codes, c.doubts = p.book.missingCodes(c) // must come first, since a cut discards the column's numbers
		}
		if c.coding, c.leftOut = p.codeColumn(c, plusKeys); c.coding != nil {
			p.readEmptyCells(c)
		}
	})
	p.variables = sliceops.Filter(p.chosen, func(c *column) bool { return c.coding != nil })
	return nil
}

// codeColumn returns the coding of a column, or the reason why it has none. The user's options take
// precedence over the evidence of the cells.
func (p *plan) codeColumn(c *column, plusKeys plusKeys) (*coding, reason) {
	// Without a name, an empty column is more likely a margin or a trailing separator.
	isMargin := c.Name == "" && (p.header != "" || p.table.File.Unit == "row" && c.Position == 0)
	switch {
	case c.IsItem:
		return pair{c.Values[0], c.Values[1]}.apply(c), ""
	case c.Present == 0 && !p.table.Transposed && !p.table.Reshaped && p.table.File.Uncalculated(c.Position):
		return nil, notCalculated
	case c.Present == 0 && p.blankIsNo() && c.Empty > 0 && !isMargin:
		return pair{}.apply(c), "" // a box that nobody ticked
	case c.Present == 0:
		return nil, noValues
	case p.isRowNames(c) && !c.named:
		return nil, rowNames
	case plusKeys.cover(c) && (!p.isScale(c) || len(c.Levels) <= 2 || plusKeys.byColumn[c] != nil):
		return plusKeys.apply(c), ""
	case p.isScale(c):
		return p.cut(c)
	case p.isTickBox(c) && isMargin && !c.named && !c.Holds(cell.Value.IsCode):
		return nil, fewRemarks
	case p.isTickBox(c) && c.Has(1):
		return newCoding(c, anyEntry, "", c.Levels[0].Label(), func(cell.Value) bool { return true }), ""
	case p.isTickBox(c):
		return newCoding(c, anyEntry, "", "any entry", func(cell.Value) bool { return true }), ""
	}
	return p.codeBinary(c)
}

// codeBinary codes a column by its two values. A column with one value borrows the coding of other columns
// that hold that value.
func (p *plan) codeBinary(c *column) (*coding, reason) {
	if _, strayed := p.book.strayedFrom(c); strayed {
		return nil, strayValues
	}
	if len(c.Levels) == 0 {
		return nil, manyValues // none of the values fitted in the column's dictionary
	}
	top := c.Levels[0].Value
	isRemark := (top.Kind == cell.Word || c.Name == "" && p.header != "") && !top.IsCode() && p.book.holders[top.Key] <= 1
	isRemark = isRemark || top.Kind == cell.Word && !top.IsCode() && !p.book.usual().holds(top)
	switch {
	case c.Missing > c.Present && isRemark && !c.named:
		return nil, fewRemarks // as a variable, its empty cells would drop most rows
	case c.Has(2):
		return p.book.order(top, c.Levels[1].Value).apply(c), ""
	case c.AllDifferent() && !c.Has(1):
		return nil, allDiffer
	case !c.Has(1):
		return nil, manyValues
	}
	if i := slices.IndexFunc(p.book.pairs, func(own pair) bool { return own.holds(top) }); i >= 0 {
		return p.book.pairs[i].apply(c), ""
	}
	isTickEverywhere := p.blankIsNo() && (p.book.ticks[top.Key] || isAlike(c.Name, top.Text))
	switch {
	// A word in every row, such as "checked" or "F", is a remark if no variable uses it.
	case !c.named && !isTickEverywhere && (!top.IsCode() || top.Kind == cell.Word && len(p.book.pairs) > 0):
		return nil, oneValue
	case top.MeansNo() && !isTickEverywhere || top.Number < 0:
		return pair{minus: top}.apply(c), ""
	}
	return pair{plus: top}.apply(c), ""
}

// isRowNames reports whether c is the unnamed first column that R and pandas write.
func (p *plan) isRowNames(c *column) bool {
	return c.Position == 0 && p.header != "" && !p.Transpose && c.AllDifferent() && len(p.columns) > 1 &&
		(c.Name == "" || c.Name == "Unnamed: 0" && c.At(0).Key == "0")
}

// looksTicked reports whether a column, judged alone, looks like a tick box: each cell holds the same mark
// or is empty, or most cells are empty. An ordinary question is seldom left unanswered that often.
func looksTicked(c *column) bool {
	if c.Has(1) {
		return c.Levels[0].Sign() >= 0 && float64(c.Empty) > (1-mainShare)*float64(c.Present)
	}
	return c.Present > 0 && c.Empty >= c.Present && !c.Holds(cell.Value.MeansNo)
}

// isTickBox reports whether any entry of a column is +1, and an empty cell -1.
func (p *plan) isTickBox(c *column) bool {
	if !p.blankIsNo() || c.Empty == 0 {
		return false
	}
	if c.Has(1) {
		// A tick's label may be a negation, such as "No appetite", unless other columns use that label for
		// no.
		only := c.Levels[0].Value
		isNo := func(own pair) bool { return own.minus.Key == only.Key && only.MeansNo() }
		return only.Sign() >= 0 && !slices.ContainsFunc(p.book.pairs, isNo)
	}
	isOtherThanTick := func(v cell.Value) bool { return !p.book.ticks[v.Key] }
	hasTickedLabels := c.Holds(func(v cell.Value) bool { return p.book.ticks[v.Key] }) && (c.Numeric == 0 || !c.Holds(isOtherThanTick))
	return !c.Holds(cell.Value.MeansNo) && (looksTicked(c) || hasTickedLabels || c.named && !c.Has(2))
}

// readEmptyCells applies Blank "no" to a variable, so that its empty cells are -1. They stay missing if
// neither of the variable's two values means no, as with a gender.
func (p *plan) readEmptyCells(c *column) {
	k := c.coding
	if !p.blankIsNo() || c.Empty == 0 || k.rule == ownPair && k.pair.minus.Key != "" && !k.pair.minus.MeansNo() && cell.ByAlphabet(k.pair.minus, k.pair.plus) ||
		k.rule == ownPair && k.pair.minus.Number > 0 {
		return
	}
	for code, v := range c.Values {
		if v.IsEmpty() {
			k.states[code] = minus
		}
	}
	k.emptyIsMinus, k.minusLabel = true, strings.TrimPrefix(k.minusLabel+" or empty", " or ")
}

// recordNames are the columns that survey tools add about each response.
var recordNames = []string{
	"startdate", "enddate", "recordeddate", "submitdate", "datestamp", "lastpage", "startlanguage", "userlanguage",
	"status", "progress", "finished", "durationinseconds", "distributionchannel", "externalreference",
	"responseid", "respondentid", "collectorid", "ipaddress", "locationlatitude", "locationlongitude",
	"recipientlastname", "recipientfirstname", "recipientemail", "emailaddress", "firstname", "lastname", "customdata1",
}

// records returns the chosen columns whose names are in recordNames. Such columns are left out only if the
// file carries a survey tool's tag.
func (p *plan) records() []*column {
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return sliceops.Filter(p.chosen, func(c *column) bool {
		return !c.IsItem && slices.Contains(recordNames, strings.ToLower(strings.Join(strings.FieldsFunc(c.Name, isMark), "")))
	})
}

// plusKeys holds the values that Options.Plus makes +1, for every column or for single columns.
type plusKeys struct {
	everywhere map[string]bool
	byColumn   map[*column]map[string]bool
	others     map[string]bool // the values that share a column with a +1 value, and so mean -1
}

func (p *plan) resolvePlus() plusKeys {
	k := plusKeys{everywhere: map[string]bool{}, byColumn: map[*column]map[string]bool{}, others: map[string]bool{}}
	var unused []string
	for _, entry := range p.Plus {
		among, key := p.scopeOf(entry)
		for _, c := range among {
			if k.byColumn[c] == nil {
				k.byColumn[c] = map[string]bool{}
			}
			k.byColumn[c][key] = true
		}
		if among == nil {
			among, k.everywhere[key] = p.chosen, true
		}
		if !slices.ContainsFunc(among, func(c *column) bool { return c.Count(key) > 0 }) {
			unused = append(unused, entry)
		}
	}
	if len(unused) > 0 {
		p.notes = append(p.notes, advice.About("Plus", "names what no chosen cell holds: "+message.List(message.QuoteAll(unused))))
	}
	for _, c := range p.chosen {
		if k.byColumn[c] == nil && c.IsCategorical() && c.Holds(k.test(c)) {
			for _, l := range c.Levels {
				k.others[l.Key] = !k.everywhere[l.Key]
			}
		}
	}
	return k
}

// test returns a test for the values that are +1 in a column.
func (k plusKeys) test(c *column) func(cell.Value) bool {
	keys := k.byColumn[c]
	if keys == nil {
		keys = k.everywhere
	}
	return func(v cell.Value) bool { return v.Key != "" && keys[v.Key] }
}

// cover reports whether Options.Plus decides the coding of a column. An id or an age may hold a +1 value
// by chance, so a column with many values is covered only if the user names it.
func (k plusKeys) cover(c *column) bool {
	if k.byColumn[c] != nil || c.Holds(k.test(c)) {
		return k.byColumn[c] != nil || c.named || c.IsCategorical()
	}
	return len(c.Levels) > 0 && !c.Overflows && !c.Holds(func(v cell.Value) bool { return !k.others[v.Key] })
}

func (k plusKeys) apply(c *column) *coding {
	const mostListed = 5
	label := func(values []cell.Value, overflows bool) string {
		if len(values) > mostListed || overflows {
			return "anything else"
		}
		slices.SortFunc(values, cell.Compare)
		return strings.Join(labels(values), " or ")
	}
	plusValues := sliceops.Filter(without(c, nil), k.test(c))
	return newCoding(c, byPlus, label(without(c, plusValues), c.Overflows), label(plusValues, false), k.test(c))
}
