package infer

import (
	"cmp"
	"errors"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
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

// headColumn is a column in the first rows of the file, with its values numbered.
type headColumn struct {
	*series
	ids      []int
	distinct int
	runs     int // of equal values
}

func (g *grid) headColumns() []headColumn {
	var columns []headColumn
	for _, s := range g.series {
		c, ids := headColumn{series: s}, map[string]int{}
		for i := g.headerRows; i < g.head.Len(); i++ {
			r := g.head.Row(i)
			id, known := ids[string(r.Cell(s.position))]
			if !known {
				id = len(ids)
				ids[string(r.Cell(s.position))] = id
			}
			if len(c.ids) == 0 || c.ids[len(c.ids)-1] != id {
				c.runs++
			}
			c.ids = append(c.ids, id)
		}
		c.distinct = len(ids)
		if c.distinct > 1 && c.distinct*3 <= len(c.ids)*2 && !s.holds(isFraction) {
			columns = append(columns, c)
		}
	}
	return columns
}

// cross reports whether two columns look like the samples and variables of a
// table: their pairs do not repeat, although by chance many would.
func cross(a, b headColumn) bool {
	pairs := map[[2]int]bool{}
	for i := range a.ids {
		pairs[[2]int{a.ids[i], b.ids[i]}] = true
	}
	rows := len(a.ids)
	// Among n random pairs from m there are about n²/2m repeats.
	byChance := float64(rows) * float64(rows) / float64(2*a.distinct*b.distinct)
	repeats := float64(rows - len(pairs))
	return byChance >= 4 && repeats*20 <= min(byChance, float64(rows)) && max(a.distinct, b.distinct) > 2
}

// longRemedy returns the options that read a file with one cell a row, or the
// zero Remedy if the file does not look like one.
func (g *grid) longRemedy() reading.Remedy {
	if g.head == nil {
		return reading.Remedy{}
	}
	columns := g.headColumns()
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if cross(a, b) {
				return g.longRemedyFor(a, b)
			}
		}
	}
	return reading.Remedy{}
}

func (g *grid) longRemedyFor(sample, variable headColumn) reading.Remedy {
	// There are usually more samples than variables. A column in sorted runs goes
	// on to new values below the first rows.
	size := func(c headColumn) float64 {
		if c.runs == c.distinct {
			return float64(c.distinct) * float64(g.rows) / float64(len(c.ids))
		}
		return float64(c.distinct)
	}
	if size(variable) > size(sample) {
		sample, variable = variable, sample
	}
	entries := []string{g.reference(sample.series), g.reference(variable.series)}
	when := "if " + g.describe(sample.series) + " names the sample, " + g.describe(variable.series) + " the variable"

	candidates := g.filter(func(s *series) bool {
		return s != sample.series && s != variable.series && len(s.levels) > 1 && s.isCategorical()
	})
	const severalRatings = 3
	ratings := slices.DeleteFunc(slices.Clone(candidates), func(s *series) bool { return len(s.levels) <= 2 || !s.mostlyNumbers() })
	if len(ratings) >= severalRatings {
		return reading.Remedy{} // such as a row for each person and day
	}
	if len(candidates) == 0 {
		return advice.Set(when, "Long", entries...)
	}
	// The value usually follows the two, and what describes them comes before.
	after := max(sample.position, variable.position)
	values := slices.MinFunc(candidates, func(a, b *series) int {
		return cmp.Compare((a.position-after+narrow)%narrow, (b.position-after+narrow)%narrow)
	})
	remedy := advice.Set(when, "Long", append(entries, g.reference(values))...)
	codes := values.suspects()
	answers := values.without(codes)
	remedy = advice.Both(remedy, g.meansMissing(codes))
	if len(answers) > 2 && values.mostlyNumbers() && g.Binarize == "" {
		return advice.Both(remedy, advice.Set("the values are ratings", "Binarize", "median"))
	}
	return advice.Both(remedy, g.oneMeansYes(answers))
}
