package infer

import (
	"cmp"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/reading"
)

// headColumn is a column in the first rows of the file, with its values numbered.
type headColumn struct {
	*series
	ids      []int
	distinct int
	runs     int // of equal values
}

func (c *headColumn) add(id int) {
	if len(c.ids) == 0 || c.ids[len(c.ids)-1] != id {
		c.runs++
	}
	c.ids = append(c.ids, id)
}

// repeats reports that the column has several values, which recur.
func (c *headColumn) repeats() bool { return c.distinct > 1 && c.distinct*3 <= len(c.ids)*2 }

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
			c.add(id)
		}
		c.distinct = len(ids)
		if c.repeats() && !s.holds(isFraction) {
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
	if a, b, found := crossing(columns); found {
		return g.longRemedyFor(a, b, nil)
	}
	// Each cell may be there once for every wave of a study, and waves are fewer than variables.
	const mostWaves = 6
	for _, wave := range slices.SortedStableFunc(slices.Values(columns), func(a, b headColumn) int { return a.distinct - b.distinct }) {
		if wave.distinct > mostWaves {
			break
		}
		if a, b, found := crossing(inFirstWave(columns, wave)); found {
			if long := g.longRemedyFor(a, b, wave.series); long.Settings != nil {
				firstRow := g.head.Row(g.headerRows)
				first := g.reference(wave.series) + "=" + strings.TrimSpace(string(firstRow.Cell(wave.position)))
				return advice.Both(long, advice.Set(g.describe(wave.series)+" tells repeats apart", "Where", first))
			}
		}
	}
	return reading.Remedy{}
}

// crossing returns the first two columns that cross.
func crossing(columns []headColumn) (a, b headColumn, found bool) {
	for i, a := range columns {
		for _, b := range columns[i+1:] {
			if cross(a, b) {
				return a, b, true
			}
		}
	}
	return a, b, false
}

// inFirstWave returns the other columns, in the rows where wave has its first value.
func inFirstWave(columns []headColumn, wave headColumn) (parts []headColumn) {
	for _, c := range columns {
		part := headColumn{series: c.series}
		seen := map[int]bool{}
		for row, id := range c.ids {
			if wave.ids[row] == 0 {
				part.add(id)
				seen[id] = true
			}
		}
		part.distinct = len(seen)
		if part.repeats() {
			parts = append(parts, part)
		}
	}
	return parts
}

func (g *grid) longRemedyFor(sample, variable headColumn, wave *series) reading.Remedy {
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
		return s != sample.series && s != variable.series && s != wave && len(s.levels) > 1 && s.isCategorical()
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
