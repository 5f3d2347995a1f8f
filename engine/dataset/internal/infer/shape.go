package infer

import (
	"errors"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
)

// wrongShape refuses a file that gives fewer than two variables because it is not laid out as a table of
// samples. If the file gives two variables, wrongShape only warns.
func (p *plan) wrongShape() error {
	varying := len(sliceops.Filter(p.variables, func(c *column) bool { return len(c.Levels) > 1 || looksTicked(c) }))
	if p.table.Reshaped || p.Transpose || p.Counts || len(p.Columns) > 0 || len(p.SetsIn) > 0 {
		return nil
	}
	var note reading.Note
	if p.table.File.LikeLists {
		note = source.ListsNote
	} else if mutations := []string{"Tumor_Sample_Barcode", "Hugo_Symbol"}; len(sliceops.Filter(p.columns, func(c *column) bool { return slices.Contains(mutations, c.Name) })) == 2 {
		// A gene may be listed twice for one tumour, which hides the shape from longRemedy.
		note = advice.Note("the file seems to list mutations", advice.Set("to make a variable of each gene", "Long", mutations...))
	} else if varying <= 2 {
		note = advice.Note("the file seems to hold one cell of a table in each row", p.longRemedy())
	}
	switch {
	case len(note.Remedies) > 0 && varying < 2:
		return note
	case len(note.Remedies) > 0:
		p.notes = append(p.notes, note)
	}
	times := p.eventTimes()
	if times == nil || len(p.variables) > 0 && p.Binarize == "" {
		return nil
	}
	text := "the file is not a table of samples: it seems to list events, with their times in " + p.describe(times) + "; " +
		whatATableIs + "; count the events in bins of time, and write a row for each bin and a column for each source"
	if len(p.variables) == 0 {
		return errors.New(text)
	}
	p.warn(text)
	return nil
}

// eventColumns is the most columns that a list of events is taken to have.
const eventColumns = 3

// eventTimes returns the column of times if the file lists events, such as spikes, and otherwise nil. In
// such a file nearly every time is later than the one above it, and there are at most two other columns,
// such as the event's source.
func (p *plan) eventTimes() *column {
	const fewestRows, risingShare = 10, 0.8
	filled := sliceops.Filter(p.columns, func(c *column) bool { return c.Present > 0 && !p.isRowNames(c) })
	if p.table.Rows < fewestRows || len(filled) > eventColumns {
		return nil
	}
	isSource := func(c *column) bool { return !c.AllDifferent() && !c.Holds(cell.Value.IsFraction) }
	for _, c := range filled {
		// The dictionary has the values in the order in which they first appear.
		values, rises := c.Values[len(c.Values)-len(c.Spellings):], 0
		for i := 1; i < len(values); i++ {
			if values[i].Number > values[i-1].Number {
				rises++
			}
		}
		isTime := c.Numeric == p.table.Rows && !isSource(c) && !c.NumbersRows() && float64(rises) >= risingShare*float64(len(values))
		// Whole numbers could also be ids, beside a few ratings.
		if isTime && (len(filled) == 1 || slices.ContainsFunc(filled, isSource) && (c.Holds(cell.Value.IsFraction) || len(filled) == 2)) {
			return c
		}
	}
	return nil
}

// keyColumn is a column that may name the samples or the variables of a long file. ids numbers its values
// in the head of the file.
type keyColumn struct {
	*column
	ids      []int
	distinct int
	runs     int // the number of runs of equal values
}

// keyColumns returns the columns whose values recur in the given rows.
func (p *plan) keyColumns(rows []*source.Record) (keys []keyColumn) {
	const mostKeys = 32 // bounds the time, since every pair of columns is tried
	for _, c := range p.columns {
		isMeasured := c.leftOut == holdsWeights || c.leftOut == isCovariate
		if len(keys) == mostKeys || isMeasured || c.AllDifferent() && !c.Overflows || c.Holds(cell.Value.IsFraction) {
			continue
		}
		key, ids := keyColumn{column: c}, map[string]int{}
		for k, r := range rows {
			id, known := ids[string(r.Cell(c.Position))]
			if !known {
				id, ids[string(r.Cell(c.Position))] = len(ids), len(ids)
			}
			if key.ids = append(key.ids, id); k == 0 || key.ids[k-1] != id {
				key.runs++
			}
		}
		// In a list of rare events most bins of time occur only once, and the file has few other columns.
		isSparse := len(p.columns) <= eventColumns && c.Overflows && !c.AllDifferent()
		if key.distinct = len(ids); key.distinct > 1 && (key.distinct*3 <= len(rows)*2 || isSparse) {
			keys = append(keys, key)
		}
	}
	return keys
}

// crossing returns the first two columns that look like the samples and the variables of a long file. The
// evidence is that no pair of their values repeats within a wave of the study, although by chance many
// pairs would.
func crossing(keys []keyColumn, wave keyColumn) (a, b keyColumn, found bool) {
	// Chance must predict at least fewestByChance repeats. One repeat is allowed for every chancePerRepeat
	// that it predicts, since files have duplicated rows.
	const fewestByChance, chancePerRepeat = 4, 20
	for i, a := range keys {
		for _, b := range keys[i+1:] {
			// Among n pairs drawn at random from m possible pairs, about n²/2m are repeats.
			rows := float64(len(a.ids))
			possible := float64(a.distinct) * float64(b.distinct) * float64(wave.distinct)
			byChance := rows * rows / (2 * possible)
			allowed := int(min(byChance, rows) / chancePerRepeat)
			if rows-possible > float64(allowed) {
				continue // too many pairs must repeat, so there is no need to count them
			}
			k, pairs := 0, map[[3]int]bool{}
			for ; k < len(a.ids) && k-len(pairs) <= allowed; k++ {
				pairs[[3]int{a.ids[k], b.ids[k], wave.ids[k]}] = true
			}
			if k-len(pairs) <= allowed && byChance >= fewestByChance && max(a.distinct, b.distinct) > 2 {
				return a, b, true
			}
		}
	}
	return a, b, false
}

// longRemedy returns the remedy that sets Options.Long, if the file seems to have one cell in each row.
// The adviser adds any options that the file's values or waves need.
func (p *plan) longRemedy() reading.Remedy {
	const mostWaves = 6 // a study may list each cell once for every wave
	if p.table.File.ByColumn {
		return reading.Remedy{}
	}
	rows := p.table.File.HeadRows()
	keys := p.keyColumns(rows)
	sample, variable, found := crossing(keys, keyColumn{ids: make([]int, len(rows)), distinct: 1})
	waves := slices.SortedStableFunc(slices.Values(keys), func(a, b keyColumn) int { return a.distinct - b.distinct })
	var wave *column
	for i := 0; !found && i < len(waves) && waves[i].distinct <= mostWaves; i++ {
		wave = waves[i].column
		sample, variable, found = crossing(keys, waves[i])
	}
	if !found {
		return reading.Remedy{}
	}
	// There are usually more samples than variables. A sorted column has further values below the head, so
	// its count is scaled up to the whole file.
	size := func(key keyColumn) int {
		if key.runs == key.distinct {
			return key.distinct * max(p.table.Rows/len(rows), 1)
		}
		return key.distinct
	}
	if size(variable) > size(sample) {
		sample, variable = variable, sample
	}
	values, isTable := p.valueColumn(sample, variable, wave)
	if isTable || wave != nil && values == nil {
		return reading.Remedy{}
	}
	entries := p.references(sample.column, variable.column)
	if values != nil {
		entries = append(entries, p.references(values)...)
	}
	return advice.Set("if "+p.describe(sample.column)+" names the sample, "+p.describe(variable.column)+" the variable", "Long", entries...)
}

// valueColumn returns the column of values in a long file, or nil if the file only lists the cells that
// are +1. isTable means that the file is not long after all, but a table of several ratings with a row for
// each person and day.
func (p *plan) valueColumn(sample, variable keyColumn, wave *column) (values *column, isTable bool) {
	const severalRatings = 3
	candidates := sliceops.Filter(p.columns, func(c *column) bool {
		return c != sample.column && c != variable.column && c != wave && (len(c.Levels) > 1 || looksTicked(c)) && c.IsCategorical()
	})
	hasRatings := func() bool {
		return len(sliceops.Filter(candidates, func(c *column) bool { return len(c.Levels) > 2 && c.MostlyNumbers() })) >= severalRatings
	}
	// Among many columns of ratings, two may pass the test of crossing by chance once a third is taken for
	// the wave.
	if wave != nil && hasRatings() {
		return nil, true
	}
	// If the file lists under half of the table's cells, a listed cell usually means yes. A column is then
	// taken for the values only if it is binary and one of its two values means no.
	if len(sample.ids)*2 < sample.distinct*variable.distinct {
		candidates = sliceops.Filter(candidates, func(c *column) bool {
			own, isBinary := mainPair(c, suspects(c.Column))
			return isBinary && own.plus.Key != "+" && (own.minus.MeansNo() || own.minus.Key == "1" && own.plus.Number > 2)
		})
	}
	if len(candidates) == 0 || hasRatings() {
		return nil, hasRatings()
	}
	// The column of values usually comes after the columns of samples and variables. Columns that describe
	// the samples come before them.
	if i := slices.IndexFunc(candidates, func(c *column) bool { return c.Position > max(sample.Position, variable.Position) }); i >= 0 {
		return candidates[i], false
	}
	return candidates[len(candidates)-1], false
}
