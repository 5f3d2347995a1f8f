package infer

import "isinglass/engine/dataset/reading"

// reportedValues is how many of a column's values the report lists.
const reportedValues = 12

// report describes the grid as far as the stages have come.
func (g *grid) report() *reading.Report {
	report := &reading.Report{
		Format: g.file.Format, Header: g.headerPlace, Transposed: g.Transpose, Reshaped: g.reshaped,
		Rows: g.rows, Notes: g.notes,
	}
	if g.refusal == nil {
		report.Samples = g.samples.Total()
	}
	for _, s := range g.series {
		report.Columns = append(report.Columns, s.column())
	}
	return report
}

func (s *series) column() reading.Column {
	c := reading.Column{Position: s.position + 1, Name: s.name, Others: s.present, Missing: s.missing, LeftOut: string(s.leftOut)}
	for _, l := range s.levels[:min(len(s.levels), reportedValues)] {
		c.Values = append(c.Values, reading.Value{Text: l.Label(), Count: l.count})
		c.Others -= l.count
	}
	if s.coding == nil {
		if c.LeftOut == "" {
			c.LeftOut = string(noValues)
		}
		return c
	}
	c.Minus, c.Plus, c.Guessed = s.coding.minusLabel, s.coding.plusLabel, s.guessed
	if s.empty > 0 && s.coding.states[emptyCell] == minus {
		c.Values = append(c.Values, reading.Value{Count: s.empty})
	}
	return c
}
