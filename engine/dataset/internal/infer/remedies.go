package infer

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// The remedies in this file are guesses. None reaches the user before trial.go has tried it. A function
// returns the zero Remedy if it has no remedy to offer.

var binarizeMedian = advice.Set("if these are ratings or measurements", "Binarize", "median")

func cutAbove(value string) reading.Remedy {
	return advice.Set("if every value above "+value+" means yes", "Binarize", value)
}

func (p *plan) countsRemedy() reading.Remedy {
	return advice.Set("if it says how often each "+p.table.RowNoun()+" was seen", "Counts", "true")
}

// leaveOut returns the remedy that chooses every variable except the unwanted ones.
func (p *plan) leaveOut(when string, unwanted ...*column) reading.Remedy {
	isUnwanted := setOf(unwanted)
	return advice.Set(when, "Columns", p.positions(sliceops.Filter(p.variables, func(c *column) bool { return !isUnwanted[c] }))...)
}

// turn returns the remedy that swaps samples and variables.
func (p *plan) turn() reading.Remedy {
	switch {
	case len(p.Long) > 0:
		return advice.Set("if samples and variables are swapped", "Long", append([]string{p.Long[1], p.Long[0]}, p.Long[2:]...)...)
	case p.Sets:
		return reading.Remedy{}
	}
	return advice.Turn(p.Transpose)
}

// takeGroup returns the remedy that keeps only the rows with the commonest value of a column.
func (p *plan) takeGroup(c *column) reading.Remedy {
	if len(c.Levels) == 0 {
		return reading.Remedy{}
	}
	group := c.Levels[0].Label()
	return advice.Set("to take only the "+p.table.RowNoun()+"s of "+message.Quote(group), "Where", p.references(c)[0]+"="+group)
}

// entriesFor returns entries for Options.NA or Options.Plus that apply a value to the columns in users.
// The entry is the bare value if that would harm no other column. Otherwise the entries have the form
// COLUMN=VALUE.
func (p *plan) entriesFor(v cell.Value, users []*column, wouldHarm func(*column) bool) []string {
	isUser := setOf(users)
	if !slices.ContainsFunc(p.columns, func(c *column) bool { return !isUser[c] && wouldHarm(c) }) {
		return []string{v.Label()}
	}
	return sliceops.Map(p.references(users...), func(column string) string { return column + "=" + v.Label() })
}

// meansMissing returns the remedy that adds to Options.NA the codes that codesOf finds in the given
// columns. The remedy spares every other column in which such a code is a real value.
func (p *plan) meansMissing(among []*column, codesOf func(*column) []cell.Value) reading.Remedy {
	codes := gather(among, codesOf)
	if len(codes) == 0 || len(codes) > mostCodes {
		return reading.Remedy{}
	}
	slices.SortStableFunc(codes, func(a, b cell.Value) int { return cmp.Compare(p.book.holders[b.Key], p.book.holders[a.Key]) })
	entries, isAmong := slices.Clone(p.NA), setOf(among)
	for _, v := range codes {
		isReal := func(c *column) bool { return p.mayHoldAsReal(c, v) }
		users := sliceops.Filter(p.columns, func(c *column) bool {
			return isAmong[c] && holdsKey(codesOf(c), v) || c.Count(v.Key) > 0 && c.IsCategorical() && c.leftOut != notChosen && !c.KeepsText && !isReal(c)
		})
		entries = append(entries, p.entriesFor(v, users, isReal)...)
	}
	verb := " means missing"
	if len(codes) > 1 {
		verb = " mean missing"
	}
	return advice.Set("if "+quoteValues(codes)+verb, "NA", entries...)
}

func (p *plan) meansMissingIn(c *column, codes []cell.Value) reading.Remedy {
	return p.meansMissing([]*column{c}, func(*column) []cell.Value { return codes })
}

// mayHoldAsReal reports whether declaring a value missing could erase real data in a column. Only columns
// that are in use count, and columns of answers that other advice may bring into use.
func (p *plan) mayHoldAsReal(c *column, v cell.Value) bool {
	isInUse := c.coding != nil || c.covariate != "" || c.leftOut == holdsGroups || c.leftOut == holdsCounts
	if !isInUse && (c.leftOut == notChosen || c.KeepsText || !c.IsCategorical()) || holdsKey(c.codes, v) {
		return false
	}
	// If the file's usual coding is 1 and 6, the 0 in a column of 0 and 6 is a code for missing. In a
	// column of 0 and 1 it is real, since 0/1 is a usual coding too.
	others := without(c, append(slices.Clone(c.codes), v))
	if len(others) == 1 && p.book.usual().holds(others[0]) && !p.book.usual().holds(v) && !cell.UsualPair(v, others[0]) && !c.KeepsText {
		return false
	}
	return c.Count(v.Key) > 0 || c.Overflows && v.Kind == cell.Number
}

// codesRemedy returns the remedy that declares codes missing: the codes in the variables, and the codes
// that keep other columns from being binary. If the file's usual coding is 1 and a number such as 6, the
// remedy also makes 1 the value for yes.
func (p *plan) codesRemedy() reading.Remedy {
	remedy := p.meansMissing(p.chosen, func(c *column) []cell.Value {
		switch {
		case c.coding != nil:
			return p.doubtfulAnswers(c)
		case (c.leftOut == strayValues || c.leftOut == manyValues) && !c.Overflows && len(c.Levels)-len(c.codes) <= 2:
			return c.codes
		}
		return nil
	})
	usual := p.book.usual()
	if usual.minus.Key == "1" && usual.plus.Kind == cell.Number && !usual.isUsual() && len(p.Plus) == 0 && p.Binarize == "" {
		users := sliceops.Filter(p.chosen, func(c *column) bool {
			return len(c.Levels) > 0 && !slices.ContainsFunc(without(c, c.codes), func(v cell.Value) bool { return !usual.holds(v) })
		})
		remedy = advice.Both(remedy, advice.Set("if 1 means yes", "Plus", p.plusEntries(usual.minus, users)...))
	}
	return remedy
}

// waysToKeep returns remedies that make variables of columns that are not binary. A remedy for scales or
// for answers in words is offered only if such columns are at least as many as the variables, or one of
// them causes the refusal.
func (p *plan) waysToKeep(rejected []*column) []reading.Remedy {
	var remedies []reading.Remedy
	var scales, lists, choices []*column
	for _, c := range rejected {
		answers := len(c.Levels) - len(c.codes)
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
	if len(p.variables) > 0 || len(sliceops.Filter(rejected, looksTicked))*3 >= len(rejected) {
		remedies = append(remedies, p.tickRemedy(rejected))
	}
	if len(lists) > 0 && !p.table.Reshaped {
		remedies = append(remedies, advice.Set("to make a variable of each choice in "+p.describe(lists...), "SetsIn", slices.Concat(p.SetsIn, p.references(lists...))...))
	}
	if isMany(scales) && p.Binarize == "" {
		remedies = append(remedies, p.cuts(scales)...)
	}
	const groupShare = 0.1 // even the third largest group must have enough rows for a fit of its own
	switch {
	case isMany(choices) && len(p.Plus) == 0:
		remedies = append(remedies, p.choicesRemedy(choices))
	case len(choices) > 0 && len(p.Where) == 0 && !p.table.Reshaped && choices[0].Missing == 0 &&
		float64(choices[0].Levels[2].Count) >= groupShare*float64(choices[0].Present):
		remedies = append(remedies, p.takeGroup(choices[0]))
	}
	return remedies
}

// cuts returns the remedies that cut scales in two. A cut at the median is always among them. Before it
// comes a cut between the two commonest values, if those fill nearly all cells, or else a cut above 0 for
// counts and symptom scores.
func (p *plan) cuts(scales []*column) (remedies []reading.Remedy) {
	const shortScale = 3
	ratings := sliceops.Filter(scales, func(c *column) bool { return c.IsCategorical() })
	if len(ratings)*2 < len(scales) {
		return []reading.Remedy{binarizeMedian}
	}
	c := ratings[len(ratings)-1]
	if answers := without(c, c.codes); len(answers) > 2 {
		lowest := slices.MinFunc(answers, cell.Compare)
		_, isBinary := mainPair(c, nil)
		if low := orderedPair(answers[0], answers[1]).minus; isBinary {
			remedies = append(remedies, cutAbove(low.Label()))
		} else if lowest.Key == "0" && (low.Key == "0" || len(answers) == shortScale) {
			remedies = append(remedies, cutAbove("0"))
		}
	}
	remedies = append(remedies, binarizeMedian)
	// A cut applies to every column of numbers, so an age beside the ratings is kept out.
	isAnswers := func(c *column) bool { return c.coding != nil || c.IsCategorical() && c.MostlyNumbers() && !c.Has(1) }
	if slices.ContainsFunc(p.leftOutFor(manyValues, allDiffer), func(c *column) bool { return c.MostlyNumbers() && !c.IsCategorical() && !c.NumbersRows() }) {
		for i := range remedies {
			remedies[i].Settings = append(slices.Clone(remedies[i].Settings), reading.Setting{Option: "Columns", Values: p.positions(sliceops.Filter(p.chosen, isAnswers))})
		}
	}
	return remedies
}

// choicesRemedy returns a remedy for answers in words, such as never, sometimes and often. It makes +1 of
// the answers that mean yes, or if there are none, of all answers that do not mean no.
func (p *plan) choicesRemedy(choices []*column) reading.Remedy {
	last := choices[len(choices)-1]
	alike := sliceops.Filter(choices, func(c *column) bool { return c.Count(last.Levels[0].Key) > 0 })
	answers := gather(alike, func(c *column) []cell.Value { return without(c, c.codes) })
	yes := sliceops.Filter(answers, func(v cell.Value) bool { return leaning(v) > 0 })
	if len(yes) == 0 {
		yes = sliceops.Filter(answers, func(v cell.Value) bool { return leaning(v) == 0 })
	}
	if len(yes) == len(answers) {
		// No label means yes or no. If only one column has these labels, they are categories rather than
		// answers.
		if p.book.holders[last.Levels[0].Key] < 2 && !last.named {
			return reading.Remedy{}
		}
		yes = yes[:min(len(yes), 1)]
		if steps := cell.SortedByCode(answers); steps != nil {
			yes = steps[len(steps)/2:]
		}
	}
	either := func(values []cell.Value) string { return strings.Join(message.QuoteAll(labels(values)), " or ") }
	no := sliceops.Filter(answers, func(v cell.Value) bool { return !holdsKey(yes, v) })
	plus := advice.Set("if yes is "+either(yes)+" and no is "+either(no), "Plus", labels(yes)...)
	return advice.Both(plus, p.meansMissing(alike, func(c *column) []cell.Value { return c.codes }))
}

// leaning is +1 for an answer that means yes, -1 for one that means no, and otherwise 0. The last word can
// decide, as in "strongly disagree".
func leaning(v cell.Value) int {
	lastWord := cell.Value{Key: v.Key[strings.LastIndex(v.Key, " ")+1:]}
	return cmp.Or(v.Sense(), lastWord.Sign(), ratingSigns[lastWord.Key])
}

// ratingSigns gives the side of the words that end the steps of common rating scales.
var ratingSigns = map[string]int{
	"good": 1, "excellent": 1, "satisfied": 1, "likely": 1, "important": 1,
	"bad": -1, "poor": -1, "dissatisfied": -1, "unsatisfied": -1, "unlikely": -1, "unimportant": -1,
}

// tickRemedy returns the remedy that reads empty cells as no, if some of the columns look like tick boxes.
func (p *plan) tickRemedy(among []*column) reading.Remedy {
	// A long file of amounts often leaves out its zeros.
	lacksZeros := func(c *column) bool { return c.coding != nil && c.coding.rule == byCut && c.Empty > 0 }
	ticked := sliceops.Filter(among, looksTicked)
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

// keepOne returns a remedy that makes a variable of the first suitable column.
func (p *plan) keepOne(columns []*column) reading.Remedy {
	for _, c := range columns {
		when, entry := "to keep "+p.describe(c), p.references(c)[0]
		switch {
		case c.Has(2), c.Has(1) && c.leftOut != bookkeeping && c.Missing == 0:
			return advice.Set(when, "Columns", append(p.positions(p.variables), entry)...)
		case c.AllDifferent() || c.leftOut != manyValues || c == p.counter() && looksLikeCounts(c):
		case c.MostlyNumbers() && p.Binarize == "":
			return advice.Set("to cut "+p.describe(c)+" at its median", "Binarize", "median")
		default:
			if yes := sliceops.Filter(without(c, c.codes), func(v cell.Value) bool { return leaning(v) >= 0 }); len(yes) > 0 {
				value := yes[0].Label()
				return advice.Set(when+" as "+message.Quote(value)+" or not", "Plus", append(slices.Clone(p.Plus), entry+"="+value)...)
			}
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

// flip returns the remedy that swaps +1 and -1 in columns that share one pair of values.
func (p *plan) flip(users []*column) reading.Remedy {
	value := users[0].coding.pair.minus
	return advice.Set("if "+message.Quote(value.Label())+" is the one that means yes", "Plus", slices.Concat(p.Plus, p.plusEntries(value, users))...)
}

// plusEntries returns the entries of Options.Plus that make a value +1 in some columns,
// and leave the coding of the others as it is.
func (p *plan) plusEntries(value cell.Value, users []*column) []string {
	isChosen := setOf(p.chosen)
	return p.entriesFor(value, users, func(c *column) bool {
		return isChosen[c] && c.Count(value.Key) > 0 && c.IsCategorical() && c.leftOut != bookkeeping && (c.coding == nil || c.stateOf(value) != plus && !c.Has(1))
	})
}
