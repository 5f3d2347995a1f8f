package dataset

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"

	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

const (
	// maxSeries leaves room to choose variables from a wider file.
	maxSeries = 1 << 16
	// labelColumns is how far into a transposed row its name may lie.
	labelColumns = 16
)

// grid is a file on its way to a Table.
type grid struct {
	Options
	rows   *source.Table
	series []*series
	first  *source.Record
	labels [][]string // the first cells of each row, when transposed
	named  bool       // the series have names from the file

	lines       []lineJump
	skippedRows int    // 1 once a header is taken off
	leftOut     []bool // the file's columns that are not samples, when transposed

	counter    *series
	counts     []int
	warnings   []string
	legacyText bool
	// histogram is a series that was not read as counts but could be.
	histogram *series
}

// lineJump gives the line of a record. Those after it follow line by line.
type lineJump struct{ record, line int }

// load reads every cell of a table.
func load(rows *source.Table, o Options) (*grid, error) {
	g := &grid{Options: o, rows: rows}
	recordIsSeries := o.Transpose != rows.ByColumn
	for i := 0; i < rows.Width && !recordIsSeries; i++ {
		if rows.Width > maxSeries {
			return nil, g.tooManySeries()
		}
		g.addSeries()
	}
	var r source.Record
	for n, lastLine := 0, -1; ; n, lastLine = n+1, r.Line {
		if err := rows.Next(&r); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if n == 0 {
			g.first = r.Clone()
		}
		if r.Line != lastLine+1 {
			g.lines = append(g.lines, lineJump{n, r.Line})
		}
		switch {
		case !recordIsSeries:
			g.addSample(&r)
		case n == maxSeries:
			return nil, g.tooManySeries()
		default:
			g.addWholeSeries(&r)
		}
	}
	if g.first == nil {
		return nil, source.ErrEmpty
	}
	for _, note := range rows.Notes() {
		g.warn("%s", message.Printable(note))
	}
	return g, nil
}

func (g *grid) addSeries() *series {
	s := &series{position: len(g.series), keepNumbers: g.Counts || g.Binarize != ""}
	g.series = append(g.series, s)
	return s
}

func (g *grid) addSample(r *source.Record) {
	if first := g.series[0].codes; len(first) == cap(first) {
		// Larger steps than append takes, to copy less.
		for _, s := range g.series {
			s.codes = slices.Grow(s.codes, len(first)+16)
		}
	}
	if codes := r.Codes(); len(codes) == len(g.series) {
		for i, s := range g.series {
			s.codes = append(s.codes, codes[i])
		}
		return
	}
	for i, s := range g.series {
		s.add(r.Cell(i))
	}
}

func (g *grid) addWholeSeries(r *source.Record) {
	s := g.addSeries()
	s.codes = append(make([]byte, 0, g.rows.Width), r.Codes()...)
	for i := len(s.codes); i < g.rows.Width; i++ {
		s.add(r.Cell(i))
	}
	if !g.rows.Array {
		labels := make([]string, min(g.rows.Width, labelColumns))
		for i := range labels {
			labels[i] = naming.Read(r.Cell(i))
			g.noteEncoding(r.Cell(i))
		}
		g.labels = append(g.labels, labels)
	}
}

func (g *grid) tooManySeries() error {
	return fmt.Errorf("the table has more than the limit of %d %ss; %s", maxSeries, g.noun(), g.turnAdvice())
}

func (g *grid) samples() int { return len(g.series[0].codes) }

func (g *grid) warn(format string, args ...any) {
	g.warnings = append(g.warnings, fmt.Sprintf(format, args...))
}

// noun is what a series is in the file, and sampleNoun what a sample is.
func (g *grid) noun() string {
	if g.Transpose {
		return "row"
	}
	return "column"
}

func (g *grid) sampleNoun() string {
	if g.Transpose {
		return "column"
	}
	return "row"
}

func (g *grid) turnAdvice() string {
	if g.Transpose {
		return "if the variables are in columns, leave out --transpose"
	}
	return "if the variables are in rows, pass --transpose"
}

// describe names a series in a message.
func (g *grid) describe(s *series) string {
	if s.name != "" {
		return message.Quote(s.name)
	}
	if g.isRowNames(s) {
		return "column 1 (row names)"
	}
	return fmt.Sprintf("%s %d", g.noun(), s.position+1)
}

func (g *grid) describeAll(all []*series) string {
	var names []string
	for _, s := range all {
		names = append(names, g.describe(s))
	}
	return message.List(names)
}

// where gives the place in the file of sample d of a series.
func (g *grid) where(s *series, d int) string {
	row, column := d, s.position
	if g.Transpose {
		row, column = s.position, d
		for i := 0; i <= column && i < len(g.leftOut); i++ {
			if g.leftOut[i] {
				column++
			}
		}
	}
	row += g.skippedRows
	jump := g.lines[sort.Search(len(g.lines), func(i int) bool { return g.lines[i].record > row })-1]
	place := fmt.Sprintf("%s %d, column %d", g.rows.Unit, jump.line+row-jump.record, column+1)
	if s.name != "" {
		place += " (" + message.Quote(s.name) + ")"
	}
	return place
}
