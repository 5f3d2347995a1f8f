package infer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
)

const (
	// mostSteps is how many remedies may be joined into one: a shape, a choice of
	// rows, the codes for missing, and what becomes of incomplete rows.
	mostSteps = 4
	// mostTrials bounds the time that advice takes. A remedy that is still untried by then is not offered.
	mostTrials = 40
	// trialMemory is the memory for one trial. It comes from the part of budget.Bound that the main
	// reading leaves free.
	trialMemory = budget.Bound / 8
)

// adviser tries remedies on the head of a file, which is a copy of its first rows.
type adviser struct {
	ctx    context.Context
	head   *source.Head
	trials int
	// offered holds the settings of the advice so far, by settingsKey, so that equal advice is spelled
	// alike everywhere.
	offered map[string][]reading.Setting
}

// tried is a remedy under which the head can be read, with the number of cells that it keeps.
type tried struct {
	reading.Remedy
	kept int
	// isLastResort means that the remedy merges the two values that make up most of some variable.
	isLastResort bool
}

// advise removes the remedies that do not work from the plan's refusal and notes.
func advise(ctx context.Context, p *plan) {
	a := &adviser{ctx: ctx, head: p.table.File.Head, offered: map[string][]reading.Setting{}}
	if note, isNote := errors.AsType[reading.Note](p.refusal); isNote {
		note.Remedies = a.vet(p, note.Remedies, mostSteps)
		p.refusal = note
	}
	steps := mostSteps
	if p.refusal != nil {
		steps = 1 // or every warning would repeat the remedy of the refusal
	}
	for i, note := range p.notes {
		p.notes[i].Remedies = a.vet(p, note.Remedies, steps)
	}
}

// vet returns the remedies that work. If the file is refused, the remedy that keeps most cells comes
// first.
func (a *adviser) vet(p *plan, remedies []reading.Remedy, steps int) []reading.Remedy {
	var passed []tried
	for _, remedy := range remedies {
		// These remedies cannot be tried, since the head has no other sheet and no counts for the whole
		// file.
		if advice.Sets(remedy, "Sheet") || a.head.Cut && advice.Sets(remedy, "MinCount") || a.head.IsEmpty() {
			passed = append(passed, tried{Remedy: remedy})
		} else if result, ok := a.try(p.Options, remedy, steps, p.refusal != nil); ok {
			passed = append(passed, result)
		}
	}
	// A last resort is offered only if no other remedy recodes or transposes the table.
	if slices.ContainsFunc(passed, func(t tried) bool { return !t.isLastResort && advice.Sets(t.Remedy, "Binarize", "Plus", "Transpose") }) {
		passed = slices.DeleteFunc(passed, func(t tried) bool { return t.isLastResort })
	}
	if p.refusal != nil {
		slices.SortStableFunc(passed, func(x, y tried) int { return cmp.Compare(y.kept, x.kept) })
	}
	// Remedies that were joined in another order come to the same settings.
	var different []reading.Remedy
	for _, same := range sliceops.Group(passed, func(t tried) string { return settingsKey(t.Settings) }) {
		first, key := same[0].Remedy, settingsKey(same[0].Settings)
		if a.offered[key] == nil {
			a.offered[key] = first.Settings
		}
		different = append(different, reading.Remedy{When: first.When, Settings: a.offered[key]})
	}
	return different
}

// settingsKey is equal for lists of settings that differ only in the order of the settings or of their
// values.
func settingsKey(settings []reading.Setting) string {
	texts := sliceops.Map(settings, func(s reading.Setting) string {
		return fmt.Sprintf("%s %q", s.Option, slices.Sorted(slices.Values(s.Values)))
	})
	slices.Sort(texts)
	return strings.Join(texts, " ")
}

// try reads the head with a remedy. If the head is still refused, or a code for missing is read as an
// answer, try adds the first further remedy that works. Codes are looked for only if the remedy is to mend
// a refusal, or would merge a code with an answer.
func (a *adviser) try(o Options, remedy reading.Remedy, steps int, mendsRefusal bool) (tried, bool) {
	p := a.read(o.With(remedy))
	if p == nil {
		return tried{}, false
	}
	recodes := advice.Sets(remedy, "Binarize", "Plus")
	// The numbers in a row of totals may look like codes, but KeepRows declares them answers.
	mergesCodes := recodes && !advice.Sets(remedy, "KeepRows") && slices.ContainsFunc(p.variables, func(c *column) bool { return c.isRecoded() && len(p.doubtfulAnswers(c)) > 0 })
	var next []reading.Remedy
	if note, isNote := errors.AsType[reading.Note](p.refusal); isNote {
		// A further remedy may not change the shape or drop columns, since the user would then be fitting
		// other data.
		next = sliceops.Filter(note.Remedies, func(r reading.Remedy) bool {
			return !slices.Contains([]string{"Columns", "MinCount", "Transpose", "Long", "Sets", "Counts", "Header"}, r.Settings[0].Option)
		})
	} else if codes := p.codesRemedy(); len(codes.Settings) > 0 && (mendsRefusal || mergesCodes) {
		next = append(next, codes)
	}
	if first := remedy.Settings[0].Option; steps > 1 && first != "Columns" && first != "KeepRows" {
		for _, further := range next {
			if advice.Sets(further, "KeepMissing") {
				further.When = "rows with missing cells are to stay"
			}
			if result, ok := a.try(o, advice.Both(remedy, further), steps-1, mendsRefusal); ok {
				return result, true
			}
		}
	}
	if p.refusal != nil || mergesCodes || recodes && slices.ContainsFunc(p.variables, p.losesMeaning) {
		return tried{}, false
	}
	if advice.Sets(remedy, "Binarize") && advice.Sets(remedy, "NA") && !slices.ContainsFunc(p.variables, func(c *column) bool { return len(c.Levels) > 2 }) {
		return tried{}, false // without the codes there is no scale to cut
	}
	result := tried{Remedy: remedy}
	for _, c := range p.variables {
		result.kept += p.table.Rows - c.gaps()
		result.isLastResort = result.isLastResort || recodes && c.mergesCommonest(mainShare) && !p.isOnLongScale(c)
	}
	return result, true
}

// read makes and carries out the plan for the head under some options. It returns nil if the options are
// invalid, reading fails or the trials are used up.
func (a *adviser) read(o Options) *plan {
	if a.trials++; a.trials > mostTrials || o.Validate() != nil {
		return nil
	}
	memory := budget.New(trialMemory)
	file, err := a.head.Open(a.ctx, memory, o.forSource(""))
	if err != nil {
		return nil
	}
	p, _, err := readTable(a.ctx, file, o, memory)
	if err != nil {
		return nil
	}
	return p
}

// losesMeaning reports whether Options.Binarize or Options.Plus has spoiled a column of
// numbers: made it constant, hidden a guess at its sign, or merged two main values that lie on no scale.
func (p *plan) losesMeaning(c *column) bool {
	if !c.isRecoded() || c.Overflows || len(c.Levels) < 2 || c.Levels[0].Kind != cell.Number {
		return false
	}
	a, b := c.Levels[0].Value, c.Levels[1].Value
	isConstant := c.gaps() == c.Missing && !c.Holds(func(v cell.Value) bool { return c.stateOf(v) != c.stateOf(a) })
	return isConstant || hidesGuess(c) || c.mergesCommonest(mainShare) && !p.book.isUnbroken(min(a.Number, b.Number), max(a.Number, b.Number))
}

// hidesGuess reports whether a cut makes 1 the -1 of a binary column. In such a column 1 often means yes,
// and a cut would silence the warning about that.
func hidesGuess(c *column) bool {
	one := cell.Parse([]byte("1"))
	return c.coding.rule == byCut && c.Has(2) && c.Count(one.Key) > 0 && c.stateOf(one) == minus
}

// isOnLongScale reports whether the two commonest values of a column are neighbours on
// a scale of four or more steps. Every cut of such a scale merges some neighbours.
func (p *plan) isOnLongScale(c *column) bool {
	a, b := c.Levels[0].Number, c.Levels[1].Number
	low := min(a, b)
	return math.Abs(a-b) == 1 && (p.book.isUnbroken(low-2, low+1) || p.book.isUnbroken(low-1, low+2) || p.book.isUnbroken(low, low+3))
}
