package infer

import (
	"errors"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/source"
)

const whatATableIs = "a table of samples has a row for each sample and a column for each variable, with two values such as 0 and 1"

// wrongShape refuses a file that gives next to no variables because it is laid
// out in some other way than as a table of samples.
func (g *grid) wrongShape() error {
	varying := 0
	for _, s := range g.variables {
		if len(s.levels) > 1 || s.isTicks() {
			varying++
		}
	}
	if varying > 2 || g.reshaped || g.Transpose || g.Counts || len(g.Columns) > 0 || len(g.SetsIn) > 0 {
		return nil
	}
	if g.file.LikeLists && varying < 2 {
		return source.ListsNote()
	}
	if remedy := g.longRemedy(); remedy.Settings != nil {
		note := advice.Note("the file seems to hold one cell of a table in each row", remedy)
		if varying < 2 {
			return note
		}
		g.notes = append(g.notes, note)
	}
	if len(g.variables) > 0 && g.Binarize == "" {
		return nil
	}
	if times := g.eventTimes(); times != nil {
		text := "the file is not a table of samples: it seems to list events, with their times in " + g.describe(times) + "; " +
			whatATableIs + "; count the events in bins of time, and write a row for each bin and a column for each source"
		if len(g.variables) == 0 {
			return errors.New(text)
		}
		g.warn(text)
	}
	return nil
}

// eventTimes returns the series of times in a file that lists events, such as
// spikes: nearly every number is above the last, and at most the event's source
// and one more thing stand beside it.
func (g *grid) eventTimes() *series {
	const fewestRows = 10
	others := g.filter(func(s *series) bool { return s.present > 0 && !g.isRowNames(s) })
	if g.rows < fewestRows || len(others) > 3 {
		return nil
	}
	isSource := func(s *series) bool { return !s.allDifferent() && !s.holds(isFraction) }
	for _, s := range others {
		if s.numeric < g.rows || isSource(s) || s.numbersRows() || !g.mostlyRises(s) {
			continue
		}
		// Whole numbers could also be ids, beside a few ratings.
		if len(others) == 1 || slices.ContainsFunc(others, isSource) && (s.holds(isFraction) || len(others) == 2) {
			return s
		}
	}
	return nil
}

// mostlyRises judges by the order in which the dictionary met new values, which
// outlasts any cutting of the series.
func (g *grid) mostlyRises(s *series) bool {
	values := s.values[int(firstEntry):]
	rises := 0
	for i := 1; i < len(values); i++ {
		if values[i].Number > values[i-1].Number {
			rises++
		}
	}
	return rises*10 >= len(values)*8
}
