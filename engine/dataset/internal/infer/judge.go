package infer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const whatATableIs = "a table of samples has a row for each sample and a column for each variable, with two values such as 0 and 1"

// judge is the last step of detection. It warns of the columns that the plan leaves out, the signs that it
// guesses and the values that it merges. If the file has several faults, judge returns the most basic one.
func (p *plan) judge() error {
	if err := p.wrongShape(); err != nil {
		return err // warnings about single columns would mislead if the whole shape is wrong
	}
	if len(p.variables) > 0 {
		p.warnOfLeftOut()
	}
	p.warnOfUnusedCodes()
	p.warnOfMissingCodes()
	p.warnOfGuessedSigns()
	p.warnOfMerging()
	p.warnOfCuts()
	return cmp.Or(p.badValues(), p.noVariables(), p.wrongSize())
}

// badValues refuses a column that was meant to be a variable, but cannot be one.
func (p *plan) badValues() error {
	if strayed := p.leftOutFor(strayValues); len(strayed) > 0 {
		return p.strayNote(strayed)
	}
	if scales := p.leftOutFor(wordsInScale); len(scales) > 0 {
		c := scales[0]
		row := c.Find(func(v cell.Value) bool { return v.Kind == cell.Word })
		words := func(scale *column) []cell.Value {
			found := sliceops.Filter(scale.Values, func(v cell.Value) bool { return v.Kind == cell.Word && v.Text != "" })
			return sliceops.Map(found, func(v cell.Value) cell.Value { return cell.Parse([]byte(v.Text)) })
		}
		text := fmt.Sprintf("needs a number, not %s, in %s", message.Quote(c.At(row).Text), p.table.Place(c.Column, row))
		return advice.About("Binarize", text, p.meansMissing(scales, words), p.leaveOut("to leave out "+p.describe(scales...)))
	}
	for _, c := range p.chosen {
		if c.named && c.coding == nil && c.leftOut != tooRare {
			text := fmt.Sprintf("names %s, which is not binary: it holds %s", p.describe(c), c.Examples())
			return advice.About("Columns", text, p.waysToKeep([]*column{c})...)
		}
	}
	return nil
}

// strayNote refuses the file for the first stray value.
func (p *plan) strayNote(strayed []*column) reading.Note {
	c := strayed[0]
	own, _ := p.book.strayedFrom(c)
	row := c.Find(func(v cell.Value) bool { return v.Kind != cell.Missing && (v.Key == "" || !own.holds(v)) })
	text := fmt.Sprintf("%s: %s is neither %s nor %s", p.table.Place(c.Column, row),
		message.Quote(c.At(row).Text), message.Quote(own.minus.Label()), message.Quote(own.plus.Label()))

	remedies := p.waysToKeep(append(p.leftOutFor(manyValues), strayed...))
	if row == 0 && p.header == "" && !p.Transpose && !p.table.File.Array {
		remedies = append(remedies, advice.Set("if the row holds names", "Header", "yes"))
	}
	without := fmt.Sprintf("to leave out the %s with such values", message.Plural(len(strayed), p.table.Noun()))
	if len(strayed) == 1 {
		without = "to leave out " + p.describe(c)
		isAmongScales := len(p.leftOutFor(manyValues)) > len(p.variables)
		if c == p.counter() && looksLikeCounts(c) && len(suspects(c.Column)) == 0 && !isAmongScales {
			remedies = append(remedies, p.countsRemedy())
		}
	}
	return advice.Note(text, append(remedies, p.leaveOut(without))...)
}

func (p *plan) noVariables() error {
	ticks := p.tickRemedy(p.variables)
	if len(ticks.Settings) > 0 && len(p.variables) > 1 && !slices.ContainsFunc(p.variables, func(c *column) bool { return len(c.Levels) > 1 }) {
		// No cell of the file says no, and neither dropping rows nor imputing cells would change that.
		return advice.Note("every variable holds one value or nothing, so none varies", ticks)
	}
	if len(p.variables) > 0 {
		return nil
	}
	rejected := p.leftOutFor(notBinary...)
	if err := p.table.File.FormulaError(); err != nil || len(rejected) == 0 {
		return cmp.Or(err, errors.New("the table has no variable with a value"))
	}
	last := rejected[len(rejected)-1]
	note := advice.Note(fmt.Sprintf("no %s is binary: %s holds %s", p.table.Noun(), p.describe(last), last.Examples()), p.waysToKeep(rejected)...)
	if len(note.Remedies) == 0 {
		note.Text += "; " + whatATableIs
	}
	return note
}

// wrongSize refuses a table with too many variables, or one that surely has its variables in rows.
func (p *plan) wrongSize() error {
	// Nobody records so many variables, without names, in so few samples.
	const wide, variablesPerSample = 256, 50
	n := len(p.variables)
	switch {
	case n > ising.MaxSpins:
		return advice.Note(fmt.Sprintf("%d variables are more than the limit of %d", n, ising.MaxSpins), p.turn(),
			advice.Set("to keep those that vary most", "MinCount", countThatLeaves(ising.MaxSpins, p.rarerCounts(nil))),
			p.leaveOut("to take the first ones", p.variables[ising.MaxSpins:]...))
	case n >= wide && n > variablesPerSample*p.table.Rows && p.header == "" && len(p.Columns) == 0 && !p.Counts:
		return advice.Note(fmt.Sprintf("the table has %d variables but only %s", n, message.Plural(p.table.Rows, "sample")),
			p.turn(), p.leaveOut("to read it as it is"))
	}
	return nil
}

func (p *plan) warnOfLeftOut() {
	count := func(columns []*column) string { return message.Plural(len(columns), p.table.Noun()) }
	if rejected := p.leftOutFor(notBinary...); len(rejected) > 0 {
		remedies := slices.Concat(p.designRemedies(rejected), p.waysToKeep(rejected))
		if len(sliceops.Filter(remedies, func(r reading.Remedy) bool { return len(r.Settings) > 0 })) == 0 {
			remedies = []reading.Remedy{p.keepOne(rejected)}
		}
		p.warn(fmt.Sprintf("left out %s as not binary: %s", count(rejected), p.describe(rejected...)), remedies...)
	}
	if records := p.leftOutFor(bookkeeping); len(records) > 0 {
		p.warn(fmt.Sprintf("left out %s about the responses: %s", count(records), p.describe(records...)), p.keepOne(records))
	}
	const fewestRecords = 3 // any survey may have one or two columns with such names
	records := p.records()
	if kept := sliceops.Filter(records, func(c *column) bool { return c.coding != nil && !c.named }); len(records) >= fewestRecords && len(kept) > 0 {
		p.warn("made variables of "+p.describe(kept...), p.leaveOut("if these are a survey tool's records and no answers", kept...))
	}
	// An empty column with no name and no NA is only a margin, so it needs no warning.
	if empty := sliceops.Filter(p.leftOutFor(noValues), func(c *column) bool { return c.Name != "" || c.Empty < c.Missing }); len(empty) > 0 {
		p.warn(fmt.Sprintf("left out %s with no values: %s", count(empty), p.describe(empty...)), p.tickRemedy(p.chosen))
	}
	if p.table.Skipped > 0 {
		keep := p.tickRemedy(p.chosen)
		if p.blankIsNo() {
			keep = advice.KeepRows()
		}
		p.warn("skipped "+message.Plural(p.table.Skipped, "empty row"), keep)
	}
	if merged := p.table.File.MergedCells(); merged != "" && slices.ContainsFunc(p.variables, func(c *column) bool { return c.gaps() < c.Missing }) {
		p.warn("read empty cells as no" + merged)
	}
}

// warnOfUnusedCodes points out entries of Options.NA that changed nothing.
func (p *plan) warnOfUnusedCodes() {
	unused := sliceops.Filter(p.NA, func(text string) bool {
		columns, key := p.scopeOf(text)
		if columns == nil {
			columns = p.columns
		}
		return key != "" && !slices.ContainsFunc(columns, func(c *column) bool { return c.IsItem || c.Missing > 0 && holdsKey(c.Values, cell.Value{Key: key}) })
	})
	if len(unused) > 0 {
		p.notes = append(p.notes, advice.About("NA", "names what no cell holds: "+message.List(message.QuoteAll(unused))))
	}
}

// doubtfulAnswers returns the values that a variable reads as answers although they may be codes for
// missing. If a column has just two values, and neither is a usual way to write yes or no, both count as
// answers.
func (p *plan) doubtfulAnswers(c *column) []cell.Value {
	if c.coding.rule != byCut && c.Has(2) && !c.Holds(cell.Value.IsCode) && !c.Holds(p.book.usual().holds) {
		return nil
	}
	return sliceops.Filter(c.codes, func(v cell.Value) bool {
		return !slices.ContainsFunc(valuesIn(p.Plus), func(text string) bool { return keyOf(text) == v.Key })
	})
}

func (p *plan) warnOfMissingCodes() {
	for _, valuesOf := range []func(*column) []cell.Value{p.doubtfulAnswers, func(c *column) []cell.Value { return c.doubts }} {
		if affected := sliceops.Filter(p.variables, func(c *column) bool { return len(valuesOf(c)) > 0 }); len(affected) > 0 {
			p.warn("read "+quoteValues(gather(affected, valuesOf))+" as an answer in "+p.describe(affected...), p.meansMissing(affected, valuesOf))
		}
	}
}

// warnOfGuessedSigns points out the variables in which nothing says which value is +1. A wrong guess flips
// the sign of every coupling of that variable.
func (p *plan) warnOfGuessedSigns() {
	const mostWarnings = 4
	binary := sliceops.Filter(p.variables, func(c *column) bool { return c.coding.rule == ownPair && c.Has(2) })
	// If every variable is coded in 1 and 2, a wrong guess flips all the variables and so changes no
	// coupling.
	hasOtherCodings := slices.ContainsFunc(p.variables, func(c *column) bool { return c.coding.pair.key() != [2]string{"1", "2"} })
	for _, c := range binary {
		own := c.coding.pair
		// In survey files 1 often means yes, and 2 or 6 means no.
		oneMayBeYes := own.minus.Key == "1" && (hasOtherCodings || !own.isUsual())
		c.coding.guessed = (p.book.isGuess(own) || oneMayBeYes) && len(p.doubtfulAnswers(c)) == 0
	}
	guessed := sliceops.Filter(binary, func(c *column) bool { return c.coding.guessed })
	groups := sliceops.Group(guessed, func(c *column) [2]string { return c.coding.pair.key() })
	for i, users := range groups {
		own, how := users[0].coding.pair, "from their size "
		if i == mostWarnings {
			p.warn("also guessed which value is +1 in "+p.describe(slices.Concat(groups[i:]...)...), p.flip(users))
			return
		}
		if cell.ByAlphabet(own.minus, own.plus) {
			how = "from the alphabet "
			if own.minus.Key > own.plus.Key {
				// The order came from a lone n or from a label that other columns share.
				how = ""
			}
		}
		p.warn(fmt.Sprintf("guessed %sthat %s is +1 and %s is -1 in %s", how,
			message.Quote(own.plus.Label()), message.Quote(own.minus.Label()), p.describe(users...)), p.flip(users))
	}
}

// mergesCommonest reports whether Options.Plus or Options.Binarize gave the same sign to the two commonest
// values of a variable, and those two values fill more than the given share of its cells.
func (c *column) mergesCommonest(share float64) bool {
	if !c.isRecoded() || len(c.Levels) < 2 || !c.IsCategorical() {
		return false
	}
	first, second := c.Levels[0], c.Levels[1]
	isClear := len(c.Levels) == 2 || second.Count > c.Levels[2].Count
	return isClear && float64(first.Count+second.Count) > share*float64(c.Present) && c.stateOf(first.Value) == c.stateOf(second.Value)
}

// warnOfMerging points out where Options.Binarize or Options.Plus erase a
// difference that the user may not know of.
func (p *plan) warnOfMerging() {
	// If the two commonest values fill under half of the cells, the column has no two main answers to
	// merge.
	if merged := sliceops.Filter(p.variables, func(c *column) bool { return c.coding.rule == byCut && c.mergesCommonest(0.5) }); len(merged) > 0 {
		c := merged[0]
		own := orderedPair(c.Levels[0].Value, c.Levels[1].Value)
		text := fmt.Sprintf("%s merges the two commonest values of %s, such as %s and %s in %s", p.Binarize, message.Plural(len(merged), "variable"),
			message.Quote(own.minus.Label()), message.Quote(own.plus.Label()), p.describe(c))
		p.notes = append(p.notes, advice.About("Binarize", text))
	}

	// A value that under half of the columns hold is more likely a code for missing than an answer.
	coded := sliceops.Filter(p.variables, func(c *column) bool { return c.coding.rule == byPlus })
	var rare []cell.Value
	affected := sliceops.Filter(coded, func(c *column) bool {
		others := sliceops.Filter(without(c, c.codes), func(v cell.Value) bool { return c.stateOf(v) == minus })
		few := sliceops.Filter(others, func(v cell.Value) bool {
			return c.IsCategorical() && len(others) > 1 && p.book.holders[v.Key]*2 < len(coded)
		})
		rare = addNew(rare, few)
		return len(few) > 0
	})
	if len(affected) > 0 {
		text := fmt.Sprintf("makes -1 of %s, which few variables hold: %s; check that this means no, and not missing", quoteValues(rare), p.describe(affected...))
		p.notes = append(p.notes, advice.About("Plus", text))
	}
}

// warnOfCuts says where Options.Binarize or Blank "no" may not have done what was meant.
func (p *plan) warnOfCuts() {
	cut := sliceops.Filter(p.variables, func(c *column) bool { return c.coding.rule == byCut })
	if uncut := sliceops.Filter(p.variables, func(c *column) bool { return c.coding.rule == ownPair && p.missesThreshold(c) }); len(uncut) > 0 {
		p.notes = append(p.notes, advice.About("Binarize", p.Binarize+" was not applied to what is binary already: "+p.describe(uncut...)))
	}
	if sums := sliceops.Filter(cut, func(c *column) bool { return !c.named && totalLabel.MatchString(c.Name) && !namesCounts(c) }); len(sums) > 0 {
		p.warn("made a variable of "+p.describe(sums...), p.leaveOut("if that only sums up the others", sums...))
	}
	if varied := sliceops.Filter(p.variables, func(c *column) bool { return c.coding.rule == anyEntry && !c.Has(1) }); len(varied) > 0 {
		text := fmt.Sprintf("read every entry as +1 in %s, although they differ, as %s", p.describe(varied...), varied[0].Examples())
		p.warn(text, p.leaveOut("if these are no tick boxes", varied...))
	}
	p.warnOfCommas(cut...)
}

// warnOfHistogram warns if a column seems to hold counts although Options.Counts is not set. The evidence
// is the column's name, or else that the column is not a variable and no row of the table repeats.
func (p *plan) warnOfHistogram(samples *ising.Samples) {
	const rowsLookedAt = 1 << 16 // bounds the time and the memory
	c := p.counter()
	if p.Counts || p.table.Reshaped || c.KeepsText || !looksLikeCounts(c) {
		return
	}
	if head := samples.Head(rowsLookedAt); namesCounts(c) || c.coding == nil && head.Distinct().Rows() == head.Rows() {
		p.warn(p.describe(c)+" looks like counts", p.countsRemedy())
	}
}
