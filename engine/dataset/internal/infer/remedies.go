package infer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/slice"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// The remedies in this file are guesses. None reaches the user before trial.go has
// tried it. A function returns the zero Remedy where it has none to offer.

var binarizeMedian = advice.Set("if these are ratings or measurements", "Binarize", "median")

func cutAbove(value string) reading.Remedy {
	return advice.Set("if every value above "+value+" means yes", "Binarize", value)
}

func (p *plan) countsRemedy() reading.Remedy {
	return advice.Set("if it says how often each "+p.table.RowNoun()+" was seen", "Counts", "true")
}

// leaveOut chooses all the variables but some.
func (p *plan) leaveOut(when string, unwanted ...*column) reading.Remedy {
	isUnwanted := setOf(unwanted)
	return advice.Set(when, "Columns", p.positions(slice.Filter(p.variables, func(c *column) bool { return !isUnwanted[c] }))...)
}

// turn swaps samples and variables.
func (p *plan) turn() reading.Remedy {
	switch {
	case len(p.Long) > 0:
		return advice.Set("if samples and variables are swapped", "Long", append([]string{p.Long[1], p.Long[0]}, p.Long[2:]...)...)
	case p.Sets:
		return reading.Remedy{}
	}
	return advice.Turn(p.Transpose)
}

// takeGroup keeps the rows that share the commonest value of a column.
func (p *plan) takeGroup(c *column) reading.Remedy {
	if len(c.Levels) == 0 {
		return reading.Remedy{}
	}
	group := c.Levels[0].Label()
	return advice.Set("to take only the "+p.table.RowNoun()+"s of "+message.Quote(group), "Where", p.references(c)[0]+"="+group)
}

// meansMissing adds values to Options.NA.
func (p *plan) meansMissing(codes []cell.Value) reading.Remedy {
	if len(codes) == 0 || len(codes) > mostCodes {
		return reading.Remedy{}
	}
	verb := " means missing"
	if len(codes) > 1 {
		verb = " mean missing"
	}
	return advice.Set("if "+quoteValues(codes)+verb, "NA", slices.Concat(p.NA, labels(codes))...)
}

// codesRemedy reads as missing the codes of the variables, and those that keep
// other columns from being binary. If the file is then coded in 1 and a number
// such as 6, it also says that 1 is yes.
func (p *plan) codesRemedy() reading.Remedy {
	var codes []cell.Value
	for _, c := range p.variables {
		codes = addNew(codes, p.doubtfulAnswers(c))
	}
	for _, c := range p.leftOutFor(strayValues, manyValues) {
		if own := p.book.missingCodes(c); !c.Overflows && len(c.Levels)-len(own) <= 2 {
			codes = addNew(codes, own)
		}
	}
	slices.SortStableFunc(codes, func(a, b cell.Value) int { return cmp.Compare(p.book.holders[b.Key], p.book.holders[a.Key]) })
	remedy := p.meansMissing(codes)
	usual := p.book.usual()
	if usual.minus.Key == "1" && usual.plus.Kind == cell.Number && !usual.isUsual() && len(p.Plus) == 0 && p.Binarize == "" && len(codes) <= mostCodes {
		remedy = advice.Both(remedy, advice.Set("if 1 means yes", "Plus", "1"))
	}
	return remedy
}

// waysToKeep returns the ways to make variables of columns that are not binary.
// A way for some kind of column is offered where that kind outnumbers the variables.
func (p *plan) waysToKeep(rejected []*column) []reading.Remedy {
	var remedies []reading.Remedy
	var scales, lists, choices []*column
	for _, c := range rejected {
		answers := len(c.Levels) - len(p.book.missingCodes(c))
		switch {
		case answers <= 2 && len(c.Levels) > answers && !c.Overflows:
			if remedies == nil {
				remedies = append(remedies, p.codesRemedy())
			}
		case answers <= 2 && !c.Overflows:
		case c.HoldsLists():
			lists = append(lists, c)
		case c.MostlyNumbers() && !c.NumbersRows():
			scales = append(scales, c)
		case c.IsCategorical() && c.Numeric == 0:
			choices = append(choices, c)
		}
	}
	isMany := func(kind []*column) bool {
		return len(kind) > 0 && len(kind) >= len(p.variables) || slices.ContainsFunc(kind, func(c *column) bool { return c.leftOut == strayValues || c.named })
	}
	if len(p.leftOutFor(notBinary...)) > p.table.Rows {
		remedies = append(remedies, p.turn())
	}
	if len(p.variables) > 0 || len(slice.Filter(rejected, looksTicked))*3 >= len(rejected) {
		remedies = append(remedies, p.tickRemedy(rejected))
	}
	if len(lists) > 0 && !p.table.Reshaped {
		remedies = append(remedies, advice.Set("to make a variable of each choice in "+p.describe(lists...), "SetsIn", slices.Concat(p.SetsIn, p.references(lists...))...))
	}
	if isMany(scales) && p.Binarize == "" {
		remedies = append(remedies, p.cuts(scales)...)
	}
	const groupShare = 0.1 // the third group must be worth a fit of its own
	switch {
	case isMany(choices) && len(p.Plus) == 0:
		remedies = append(remedies, p.choicesRemedy(choices))
	case len(choices) > 0 && len(p.Where) == 0 && !p.table.Reshaped && choices[0].Missing == 0 &&
		float64(choices[0].Levels[2].Count) >= groupShare*float64(choices[0].Present):
		remedies = append(remedies, p.takeGroup(choices[0]))
	}
	return remedies
}

// cuts returns a cut between the two commonest values of scales that start with
// them, as counts and symptom scores do, and a cut at the median for longer scales.
func (p *plan) cuts(scales []*column) (remedies []reading.Remedy) {
	const shortScale = 3
	ratings := slice.Filter(scales, func(c *column) bool { return c.IsCategorical() })
	if len(ratings)*2 < len(scales) {
		return []reading.Remedy{binarizeMedian}
	}
	c := ratings[len(ratings)-1]
	answers := without(c, p.book.missingCodes(c))
	if len(answers) > 2 {
		lowest := slices.MinFunc(answers, cell.Compare)
		_, isBinary := mainPair(c, nil)
		if low := orderedPair(answers[0], answers[1]).minus; isBinary {
			remedies = append(remedies, cutAbove(low.Label()))
		} else if lowest.Key == "0" && (low.Key == "0" || len(answers) == shortScale) {
			remedies = append(remedies, cutAbove("0"))
		}
	}
	if len(remedies) == 0 || len(answers) > shortScale {
		remedies = append(remedies, binarizeMedian)
	}
	// A cut applies to every column of numbers, so an age beside the ratings is kept out.
	isAnswers := func(c *column) bool { return c.coding != nil || c.IsCategorical() && c.MostlyNumbers() && !c.Has(1) }
	if slices.ContainsFunc(p.leftOutFor(manyValues, allDiffer), func(c *column) bool { return c.MostlyNumbers() && !c.IsCategorical() && !c.NumbersRows() }) {
		for i := range remedies {
			remedies[i].Settings = append(slices.Clone(remedies[i].Settings), reading.Setting{Option: "Columns", Values: p.positions(slice.Filter(p.chosen, isAnswers))})
		}
	}
	return remedies
}

// choicesRemedy is for answers in words, such as never, sometimes and often. It
// offers those that say yes, or else all that do not say no.
func (p *plan) choicesRemedy(choices []*column) reading.Remedy {
	var answers, codes []cell.Value
	last := choices[len(choices)-1]
	for _, c := range slice.Filter(choices, func(c *column) bool { return c.Count(last.Levels[0].Key) > 0 }) {
		own := p.book.missingCodes(c)
		answers, codes = addNew(answers, without(c, own)), addNew(codes, own)
	}
	yes := slice.Filter(answers, func(v cell.Value) bool {
		lastWord := cell.Value{Key: v.Key[strings.LastIndex(v.Key, " ")+1:]}
		return !v.MeansNo() && (lastWord.Sign() > 0 || v.Sense() > 0)
	})
	if len(yes) == 0 {
		yes = slice.Filter(answers, func(v cell.Value) bool { return !v.MeansNo() })
	}
	if len(yes) == len(answers) {
		// Nothing says which is yes. Labels that only one column has are no answers at all.
		if p.book.holders[last.Levels[0].Key] < 2 && !last.named {
			return reading.Remedy{}
		}
		yes = yes[:min(len(yes), 1)]
	}
	when := "if yes is " + strings.Join(message.QuoteAll(labels(yes)), " or ")
	return advice.Both(advice.Set(when, "Plus", labels(yes)...), p.meansMissing(codes))
}

// tickRemedy is for a table in which empty cells may mean no.
func (p *plan) tickRemedy(among []*column) reading.Remedy {
	// A long file of amounts often leaves out its zeros.
	lacksZeros := func(c *column) bool { return c.coding != nil && c.coding.rule == byCut && c.Empty > 0 }
	ticked := slice.Filter(among, looksTicked)
	switch {
	case p.Blank != "":
	case len(p.Long) > 0 && slices.ContainsFunc(among, lacksZeros):
		return advice.Set("if a cell that no row gives means none", "Blank", "no")
	case slices.ContainsFunc(ticked, func(c *column) bool {
		return c.Has(1) || c.Numeric == 0 && p.book.holders[c.Levels[0].Key] > 1 && !c.Has(2)
	}):
		return advice.Set("if an empty cell means no, as in the tick box "+p.describe(ticked[0]), "Blank", "no")
	}
	return reading.Remedy{}
}

// keepOne makes a variable of the first of some columns that could be one.
func (p *plan) keepOne(columns []*column) reading.Remedy {
	for _, c := range columns {
		when, entry := "to keep "+p.describe(c), p.references(c)[0]
		switch {
		case c.Has(2), c.Has(1) && c.leftOut != bookkeeping && c.Missing == 0:
			return advice.Set(when, "Columns", append(p.positions(p.variables), entry)...)
		case c.AllDifferent() || c.leftOut != manyValues || c == p.counter() && looksLikeCounts(c):
		case c.MostlyNumbers() && p.Binarize == "":
			return advice.Set("to cut "+p.describe(c)+" at its median", "Binarize", "median")
		case len(c.Levels) > 0:
			value := c.Levels[0].Label()
			return advice.Set(when+" as "+message.Quote(value)+" or not", "Plus", append(slices.Clone(p.Plus), entry+"="+value)...)
		}
	}
	return reading.Remedy{}
}

var (
	subjectName = regexp.MustCompile(`(?i)^(.*[ _.])?(id|subj|subject|person|participant|patient|respondent|user|animal|pid|household|cluster)([ _.]?(id|no|nr|number))?$`)
	weightName  = regexp.MustCompile(`(?i)^(w|wt|wgt|pw|ipw|(sampling|sample|survey|design|case|person|p|final)?[ _.]?weights?|wt[a-z]*\d\w*|\w+_(wt|wgt|weight))$`)
)

// designRemedies suggests a role for columns whose names and values fit one.
func (p *plan) designRemedies(columns []*column) (remedies []reading.Remedy) {
	if i := slices.IndexFunc(columns, func(c *column) bool {
		return subjectName.MatchString(c.Name) && len(c.Levels) > 1 && c.Levels[len(c.Levels)/2].Count > 1
	}); i >= 0 && p.Subject == "" {
		remedies = append(remedies, advice.Set("if rows with one "+p.describe(columns[i])+" belong together", "Subject", p.references(columns[i])...))
	}
	if i := slices.IndexFunc(columns, func(c *column) bool { return weightName.MatchString(c.Name) && c.Numeric == c.Present }); i >= 0 && p.Weights == "" {
		remedies = append(remedies, advice.Set("if "+p.describe(columns[i])+" holds sampling weights", "Weights", p.references(columns[i])...))
	}
	return remedies
}

// flip makes +1 of the other value of the pair that some columns share. It names
// them if the value alone would change other columns too.
func (p *plan) flip(users []*column) reading.Remedy {
	value, isUser := users[0].coding.pair.minus, setOf(users)
	wouldChange := func(c *column) bool {
		return !isUser[c] && c.Count(value.Key) > 0 && c.IsCategorical() && c.leftOut != bookkeeping && (c.coding == nil || c.stateOf(value) != plus && !c.Has(1))
	}
	entries := []string{value.Label()}
	if slices.ContainsFunc(p.chosen, wouldChange) {
		entries = p.references(users...)
		for i := range entries {
			entries[i] += "=" + value.Label()
		}
	}
	return advice.Set("if "+message.Quote(value.Label())+" is the one that means yes", "Plus", slices.Concat(p.Plus, entries)...)
}
