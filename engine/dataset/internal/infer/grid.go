package infer

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// grid is a file on its way through the stages. A "row" here is one sample's
// cells, which are a column of the file when that is transposed.
type grid struct {
	Options
	ctx     context.Context
	memory  *budget.Budget
	lexicon *lexicon
	notes   []reading.Note
	refusal error // the first

	// From the cells stage.
	file       *source.Table
	series     []*series
	rows       int
	first      *source.Record
	head       *source.Batch  // the first rows of a narrow table
	labels     [][]string     // the first cells of each series, when transposed
	totals     map[int]string // labels such as "Total", by row
	lines      []lineJump
	emptyRows  []bool // marks the rows that are wholly empty, under Blank "no"
	skipped    int    // empty rows that were not kept
	legacyText bool

	// From the header stage.
	headerPlace string   // where the names are, or "" if there are none
	headerRows  int      // 1 once a header is taken off
	removals    [][]bool // each marks rows that were removed, in that order

	// From the columns stage.
	reshaped  bool // series are no longer columns of the file
	chosen    []*series
	counts    []int
	histogram *series // was not read as counts, but could be

	// From the coding stage.
	pairs     []pair // that the series use, most common first
	variables []*series

	// From the samples stage.
	samples, missingCells *ising.Samples
}

// lineJump gives the line of a record. Those after it follow line by line.
type lineJump struct{ record, line int }

// stopped reports whether reading was cancelled or has run out of memory. Every
// long loop asks, and may then leave the grid in any state.
func (g *grid) stopped() bool { return g.ctx.Err() != nil || g.memory.Err() != nil }

func (g *grid) warn(text string, remedies ...reading.Remedy) {
	g.notes = append(g.notes, advice.Note(text, remedies...))
}

func (g *grid) refuse(cause error) {
	if g.refusal == nil {
		g.refusal = cause
	}
}

// inParallel calls do for 0 to n-1, on every thread.
func (g *grid) inParallel(n int, do func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for !g.stopped() {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				do(i)
			}
		})
	}
	workers.Wait()
}

// survey brings the profile of every series up to date.
func (g *grid) survey() {
	g.inParallel(len(g.series), func(i int) { g.series[i].profile = g.series[i].survey(0) })
}

// newMarks returns a mark for each row, none of them set.
func (g *grid) newMarks() []bool {
	_ = g.memory.Take(g.rows, 1) // the next check of stopped meets any failure
	return make([]bool, g.rows)
}

// removeRows deletes the marked rows.
func (g *grid) removeRows(marked []bool) {
	if !slices.Contains(marked, true) {
		return
	}
	g.removals = append(g.removals, marked)
	g.inParallel(len(g.series), func(i int) { g.series[i].remove(marked) })
	g.rows = len(g.series[0].codes)
	g.survey()
}

// noun is what a series is in the file, and rowNoun what a row is.
func (g *grid) noun() string {
	switch {
	case g.reshaped:
		return "variable"
	case g.Transpose:
		return "row"
	}
	return "column"
}

func (g *grid) rowNoun() string {
	switch {
	case len(g.Long) > 0 && g.reshaped:
		return "sample"
	case g.Transpose:
		return "column"
	}
	return "row"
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

// origin returns the number that a row had before any were removed.
func (g *grid) origin(row int) int {
	for _, marked := range slices.Backward(g.removals) {
		for i := 0; i <= row && i < len(marked); i++ {
			if marked[i] {
				row++
			}
		}
	}
	return row
}

// line returns the line of a record below the header, as in "line 7".
func (g *grid) line(record int) string {
	record += g.headerRows
	jump := g.lines[sort.Search(len(g.lines), func(i int) bool { return g.lines[i].record > record })-1]
	return fmt.Sprintf("%s %d", g.file.Unit, jump.line+record-jump.record)
}

// rowPlace gives the place in the file of a row.
func (g *grid) rowPlace(row int) string {
	if g.Transpose {
		return fmt.Sprintf("column %d", g.origin(row)+1)
	}
	return g.line(g.origin(row))
}

// place gives the place in the file of a cell.
func (g *grid) place(s *series, row int) string {
	if g.reshaped {
		return fmt.Sprintf("sample %d of %s", row+1, g.describe(s))
	}
	record, column := g.origin(row), s.position
	if g.Transpose {
		record, column = column, record
	}
	place := fmt.Sprintf("%s, column %d", g.line(record), column+1)
	if s.name != "" {
		place += " (" + message.Quote(s.name) + ")"
	}
	return place
}
