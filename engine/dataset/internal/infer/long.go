package infer

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// numbering numbers the different values of a series in the order of their
// first appearance.
type numbering struct {
	ofRow []int32 // -1 where the cell is missing
	names []string
}

// number tells values apart by their exact text, since ids such as 007 and 7 may
// differ, and a sample may well be called 9 although 9 means missing.
func (g *grid) number(s *series) numbering {
	const unseen = -2
	trimmed := newTexts(g.memory)
	numberOf := slices.Repeat([]int32{unseen}, len(s.texts.distinct))
	_ = g.memory.Take(g.rows, 4)
	ofRow := make([]int32, 0, g.rows)
	for row, text := range s.texts.cells {
		if row%checkEvery == 0 && g.stopped() {
			break
		}
		if numberOf[text] == unseen {
			numberOf[text] = -1
			if name := cell.Text([]byte(s.texts.distinct[text])); name != "" {
				numberOf[text] = trimmed.place([]byte(name))
			}
		}
		ofRow = append(ofRow, numberOf[text])
	}
	return numbering{ofRow, trimmed.distinct}
}

// widen applies Options.Long: it replaces the series by one for each variable.
// Samples and variables keep the order in which they first appear.
func (g *grid) widen() error {
	if len(g.Long) == 0 || g.refusal != nil {
		return g.refusal
	}
	var keys []*series
	for _, entry := range g.Long {
		s, err := g.lookUpKey("Long", entry)
		if err != nil {
			return err
		}
		if slices.Contains(keys, s) {
			return advice.About("Long", "names "+g.describe(s)+" twice")
		}
		keys = append(keys, s)
	}
	samples, variables := g.number(keys[0]), g.number(keys[1])
	switch {
	case g.stopped():
		return nil
	case len(samples.names) == 0 || len(variables.names) == 0:
		return advice.About("Long", "finds no row with both a sample and a variable")
	case len(variables.names) > source.MaxColumns && len(keys) == 3:
		return advice.About("Long", fmt.Sprintf("finds %d variables in %s, more than the limit of %d", len(variables.names), g.describe(keys[1]), source.MaxColumns),
			advice.Set("if those are the samples", "Long", g.Long[1], g.Long[0], g.Long[2]))
	}

	rowsOf := g.groupRows(samples, variables)
	var wide []*series
	var err error
	if len(keys) == 3 {
		wide, err = g.spreadValues(rowsOf, samples, variables, keys[2])
	} else {
		wide, err = g.spreadPresence(rowsOf, samples, variables)
	}
	if err != nil || g.stopped() {
		return err
	}
	g.headerPlace = "the values of " + g.describe(keys[1])
	g.replaceSeries(wide, len(samples.names))
	return nil
}

// groupRows returns the rows of each variable.
func (g *grid) groupRows(samples, variables numbering) [][]int32 {
	const sliceSize = 24
	_ = g.memory.Take(g.rows, 4)
	_ = g.memory.Take(len(variables.names), sliceSize+4)
	if g.stopped() {
		return nil
	}
	sizes := make([]int32, len(variables.names))
	for _, variable := range variables.ofRow {
		if variable >= 0 {
			sizes[variable]++
		}
	}
	rowsOf, space := make([][]int32, len(sizes)), make([]int32, g.rows)
	for variable, size := range sizes {
		rowsOf[variable], space = space[:0:size], space[size:]
	}
	lost := 0
	for row, variable := range variables.ofRow {
		if variable < 0 || samples.ofRow[row] < 0 {
			lost++
			continue
		}
		rowsOf[variable] = append(rowsOf[variable], int32(row))
	}
	if lost > 0 {
		g.warn("left out " + message.Plural(lost, "row") + " without a sample or a variable")
	}
	return rowsOf
}

// spreadValues makes the series of a file with values. A cell that no row gives is empty.
func (g *grid) spreadValues(rowsOf [][]int32, samples, variables numbering, values *series) ([]*series, error) {
	if err := g.memory.Take(len(samples.names), len(variables.names)+4); err != nil {
		return nil, err
	}
	textOf := func(row int32) string { return values.texts.distinct[values.texts.cells[row]] }
	var wide []*series
	var text []byte
	rowOf := make([]int32, len(samples.names)) // where each sample's cell is given, or -1
	for variable, rows := range rowsOf {
		for sample := range rowOf {
			rowOf[sample] = -1
		}
		for _, row := range rows {
			sample := samples.ofRow[row]
			earlier := rowOf[sample]
			if earlier >= 0 && textOf(earlier) != textOf(row) && keyOf(textOf(earlier)) != keyOf(textOf(row)) {
				return nil, g.conflict(int(earlier), int(row), samples.names[sample], variables.names[variable], values)
			}
			rowOf[sample] = row
		}
		s := newSeries(g.lexicon, variable)
		s.name, s.codes = variables.names[variable], make([]byte, 0, len(rowOf))
		for sample, row := range rowOf {
			if sample%checkEvery == 0 && g.stopped() {
				return nil, nil
			}
			text = text[:0]
			if row >= 0 {
				text = append(text, textOf(row)...)
			}
			s.add(text)
		}
		wide = append(wide, s)
	}
	return wide, nil
}

// conflict is the error for two rows that give one cell different values. Most
// likely some other column, such as a wave or a chamber, tells them apart.
func (g *grid) conflict(first, second int, sample, variable string, values *series) error {
	text := fmt.Sprintf("finds two values for sample %s and variable %s, in %s and %s",
		message.Quote(sample), message.Quote(variable), g.rowPlace(first), g.rowPlace(second))
	for _, s := range g.series {
		if a, b := s.at(first), s.at(second); s != values && s.isCategorical() && a.Key != b.Key && a.Key != "" {
			when := "to take only the rows of " + message.Quote(a.Label())
			return advice.About("Long", text, advice.Set(when, "Where", g.reference(s)+"="+a.Label()))
		}
	}
	return advice.About("Long", text+"; remove one of them")
}

// spreadPresence makes the series of a file that only lists pairs.
func (g *grid) spreadPresence(rowsOf [][]int32, samples, variables numbering) ([]*series, error) {
	var listed []item
	_ = g.memory.Take(len(rowsOf), itemSize)
	if g.stopped() {
		return nil, nil
	}
	for variable, rows := range rowsOf {
		for i, row := range rows {
			rows[i] = samples.ofRow[row]
		}
		slices.Sort(rows)
		listed = append(listed, item{name: variables.names[variable], rows: slices.Compact(rows)})
	}
	return g.itemSeries(listed, len(samples.names))
}

// replaceSeries starts again with a table that was made from the file's.
func (g *grid) replaceSeries(made []*series, rows int) {
	g.series, g.rows, g.reshaped = made, rows, true
	g.survey()
}
