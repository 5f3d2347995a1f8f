package infer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// judgeCodings ends the coding stage. It refuses the file, for the deepest cause
// that it can find, or warns of what was left out and guessed.
func (g *grid) judgeCodings() {
	if err := cmp.Or(g.wrongShape(), g.badValues(), g.noVariables()); err != nil {
		g.refuse(err)
	}
	if len(g.variables) > 0 {
		g.warnOfLeftOut()
	}
	g.warnOfUnusedCodes()
	g.warnOfMissingCodes()
	g.warnOfGuessedSigns()
	g.warnOfCuts()
}

// leftOutFor returns the chosen series that were left out for some reason.
func (g *grid) leftOutFor(matches func(reason) bool) []*series {
	return slices.DeleteFunc(slices.Clone(g.chosen), func(s *series) bool { return !matches(s.leftOut) })
}

func is(wanted reason) func(reason) bool { return func(r reason) bool { return r == wanted } }

// badValues refuses a series that was meant to be a variable, but cannot be one.
func (g *grid) badValues() error {
	if strayed := g.leftOutFor(is(strayValues)); len(strayed) > 0 {
		return g.strayNote(strayed)
	}
	if scales := g.leftOutFor(is(wordsInScale)); len(scales) > 0 {
		s := scales[0]
		row := s.find(func(v cell.Value) bool { return v.Kind == cell.Word })
		text := fmt.Sprintf("needs a number, not %s, in %s", message.Quote(s.at(row).Text), g.place(s, row))
		return advice.About("Binarize", text, g.missingCodesRemedy(), g.leaveOut("to leave out "+g.describeAll(scales)))
	}
	for _, s := range g.chosen {
		if s.demanded && s.coding == nil {
			text := fmt.Sprintf("names %s, which is not binary: it holds %s", g.describe(s), s.examples())
			return advice.About("Columns", text, g.remediesFor([]*series{s}, 0)...)
		}
	}
	return nil
}

func (g *grid) noVariables() error {
	if len(g.variables) > 0 {
		return nil
	}
	if err := g.file.FormulaError(); err != nil {
		return err
	}
	rejected := g.leftOutFor(reason.isNotBinary)
	if len(rejected) == 0 {
		return errors.New("the table has no variable with a value")
	}
	last := rejected[len(rejected)-1]
	text := fmt.Sprintf("no %s is binary: %s holds %s", g.noun(), g.describe(last), last.examples())
	note := advice.Note(text, g.remediesFor(rejected, 0)...)
	if len(note.Remedies) == 0 {
		note.Text += "; " + whatATableIs
	}
	return note
}

func (g *grid) warnOfLeftOut() {
	if rejected := g.leftOutFor(reason.isNotBinary); len(rejected) > 0 {
		text := fmt.Sprintf("left out %s as not binary: %s", message.Plural(len(rejected), g.noun()), g.describeAll(rejected))
		g.warn(text, g.remediesFor(rejected, len(g.variables))...)
	}
	if records := g.leftOutFor(is(bookkeeping)); len(records) > 0 {
		var keep reading.Remedy
		if i := slices.IndexFunc(records, func(s *series) bool { return s.has(2) }); i >= 0 {
			entries := append(g.choose(func(s *series) bool { return s.coding != nil }), g.reference(records[i]))
			keep = advice.Set("to keep "+g.describe(records[i]), "Columns", entries...)
		}
		g.warn(fmt.Sprintf("left out %s about the responses: %s", message.Plural(len(records), g.noun()), g.describeAll(records)), keep)
	}
	// One without even a name or an NA is a margin, which is no loss.
	empty := slices.DeleteFunc(g.leftOutFor(is(noValues)), func(s *series) bool { return s.name == "" && s.empty == s.missing })
	if len(empty) > 0 {
		g.warn(fmt.Sprintf("left out %s with no values: %s", message.Plural(len(empty), g.noun()), g.describeAll(empty)))
	}
	if g.file.LikeLists {
		g.notes = append(g.notes, source.ListsNote())
	}
}

// remediesFor returns the ways to make variables of series that are not binary.
func (g *grid) remediesFor(rejected []*series, kept int) []reading.Remedy {
	var scales, lists, choices []*series
	for _, s := range rejected {
		switch {
		case len(g.obstacles(s)) > 0:
		case s.holdsLists():
			lists = append(lists, s)
		case s.mostlyNumbers() && len(s.levels) > 2 && !s.numbersRows():
			scales = append(scales, s)
		case s.isCategorical() && len(s.levels) > 2 && s.numeric == 0:
			choices = append(choices, s)
		}
	}
	remedies := []reading.Remedy{g.missingCodesRemedy(), g.tickRemedy(rejected)}
	if len(lists) > 0 && !g.reshaped {
		entries := slices.Concat(g.SetsIn, g.references(lists))
		remedies = append(remedies, advice.Set("to make a variable of each choice in "+g.describeAll(lists), "SetsIn", entries...))
	}
	if len(scales) > 0 && len(scales) >= kept && g.Binarize == "" {
		remedies = append(remedies, g.scaleRemedy(scales))
	}
	switch {
	case len(choices) > kept && len(g.Plus) == 0:
		remedies = append(remedies, g.choicesRemedy(choices[0]))
	case len(choices) > 0 && choices[0].isGroups() && len(g.Where) == 0 && !g.reshaped:
		remedies = append(remedies, g.takeGroup(choices[0]))
	}
	return remedies
}

func (g *grid) scaleRemedy(scales []*series) reading.Remedy {
	var codes []cell.Value
	for _, s := range scales {
		if !s.overflows {
			codes = addNew(codes, s.suspects())
		}
	}
	ordinary := ordinaryDigits(scales)
	codes = slices.DeleteFunc(codes, func(v cell.Value) bool { return ordinary[v.Key] })
	return advice.Both(advice.Set("if these are ratings or measurements", "Binarize", "median"), g.meansMissing(codes))
}

// choicesRemedy is for answers in words, such as never, sometimes and often. It
// offers those that say yes, or else all that do not say no.
func (g *grid) choicesRemedy(s *series) reading.Remedy {
	missing := s.suspects()
	answers := s.without(missing)
	affirms := func(v cell.Value) bool {
		lastWord := v.Key[strings.LastIndex(v.Key, " ")+1:]
		return !v.MeansNo() && (cell.Value{Key: lastWord}).Sign() > 0
	}
	yes := slices.DeleteFunc(slices.Clone(answers), func(v cell.Value) bool { return !affirms(v) })
	if len(yes) == 0 {
		yes = slices.DeleteFunc(slices.Clone(answers), cell.Value.MeansNo)
	}
	if len(yes) == len(answers) {
		yes = yes[:min(len(yes), 1)]
	}
	when := "if yes is " + strings.Join(message.QuoteAll(labels(yes)), " or ")
	return advice.Both(advice.Set(when, "Plus", labels(yes)...), g.meansMissing(missing))
}
