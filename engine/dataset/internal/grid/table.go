package grid

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sort"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
	"isinglass/engine/internal/threadpool"
)

// Table is the cells of a file. A row is one sample's cells, which are a column
// of the file if that is transposed.
type Table struct {
	Columns []*Column
	Rows    int
	File    *source.Table
	Lexicon *Lexicon
	// Transposed means that each column is a row of the file, and Reshaped that
	// it was made from a long file or from lists.
	Transposed, Reshaped bool
	// Skipped counts the empty rows that were not kept.
	Skipped int
	// Starts holds the first cells of each column of a transposed file, among
	// which is its name.
	Starts [][]string
	// KeepsText says, by its position and its possible names, whether a column is to.
	KeepsText func(position int, names ...string) bool

	ctx     context.Context
	lines   []lineJump
	plain   []byte           // a buffer for the codes of a batch
	origins []int32          // the number of each row before any was removed, or nil
	labels  [EdgeRows][]byte // the first cells of the last rows, as a ring
}

// lineJump gives the line of a record. Those after it follow line by line.
type lineJump struct{ record, line int }

// New returns an empty table for the cells of a file. It takes the values that mean
// missing, and others that an option names. With keepNumbers a column keeps every
// number, at eight bytes each.
func New(ctx context.Context, file *source.Table, memory *budget.Budget, missing, named []string, keepNumbers bool) *Table {
	l := &Lexicon{memory: memory, keepNumbers: keepNumbers, missing: map[string]bool{}, named: map[string]bool{}, namedNumbers: map[float64]bool{}}
	for i, text := range slices.Concat(missing, named) {
		v := cell.Parse([]byte(text))
		l.named[v.Key] = v.Kind != cell.Missing
		l.missing[v.Key] = l.missing[v.Key] || i < len(missing)
		if v.Kind == cell.Number {
			l.namedNumbers[v.Number] = true
		}
	}
	l.fixed = []cell.Value{
		source.Zero: l.Parse([]byte("0")), source.One: l.Parse([]byte("1")), source.MinusOne: l.Parse([]byte("-1")),
		emptyCell: {Kind: cell.Missing}, otherMissing: {Kind: cell.Missing, Text: "NA"},
		otherNumber: {Kind: cell.Number}, NumberAbove: {Kind: cell.Number}, otherWord: {Kind: cell.Word},
	}
	return &Table{ctx: ctx, File: file, Lexicon: l}
}

// Err reports that reading was cancelled or has run out of memory.
func (t *Table) Err() error { return cmp.Or(t.ctx.Err(), t.Lexicon.memory.Err()) }

// Reserve charges for count things of a size, and then returns Err.
func (t *Table) Reserve(count, size int) error {
	return cmp.Or(t.Lexicon.memory.Take(count, size), t.ctx.Err())
}

// InParallel calls do for 0 to n-1 on every thread, until Err is set.
func (t *Table) InParallel(n int, do func(i int)) {
	threadpool.New(runtime.GOMAXPROCS(0)).Each(n, func(_, i int) {
		if t.Err() == nil {
			do(i)
		}
	})
}

// survey brings the profile of every column up to date.
func (t *Table) survey() error {
	t.InParallel(len(t.Columns), func(i int) { t.Columns[i].survey() })
	return t.Err()
}

// Remove deletes the marked rows.
func (t *Table) Remove(marked []bool) error {
	if !slices.Contains(marked, true) {
		return nil
	}
	if err := t.Reserve(t.Rows, 4); err != nil {
		return err
	}
	origins := make([]int32, 0, t.Rows)
	for row, isMarked := range marked {
		if !isMarked {
			origins = append(origins, int32(t.Origin(row)))
		}
	}
	t.InParallel(len(t.Columns), func(i int) { t.Columns[i].remove(marked) })
	t.origins, t.Rows = origins, len(origins)
	return t.survey()
}

// Origin returns the number that a row had before any was removed.
func (t *Table) Origin(row int) int {
	if t.origins == nil {
		return row
	}
	return int(t.origins[row])
}

// Noun is what a column is in the file.
func (t *Table) Noun() string {
	switch {
	case t.Reshaped:
		return "variable"
	case t.Transposed:
		return "row"
	}
	return "column"
}

// RowNoun is what a row is in the file.
func (t *Table) RowNoun() string {
	switch {
	case t.Reshaped && t.File.Width > 0:
		return "sample"
	case t.Transposed:
		return "column"
	}
	return "row"
}

func (t *Table) line(record int) string {
	jump := t.lines[max(sort.Search(len(t.lines), func(i int) bool { return t.lines[i].record > record })-1, 0)]
	return fmt.Sprintf("%s %d", t.File.Unit, jump.line+record-jump.record)
}

// RowPlace gives the place in the file of a row, as in "line 7".
func (t *Table) RowPlace(row int) string {
	if t.Transposed {
		return fmt.Sprintf("column %d", t.Origin(row)+1)
	}
	return t.line(t.Origin(row))
}

// Place gives the place in the file of a cell.
func (t *Table) Place(c *Column, row int) string {
	if t.Reshaped {
		return fmt.Sprintf("sample %d of %s", t.Origin(row)+1, message.Quote(c.Name))
	}
	record, column := t.Origin(row), c.Position
	if t.Transposed {
		record, column = column, record
	}
	if t.File.Array {
		return fmt.Sprintf("row %d, column %d", record+1, column+1)
	}
	place := fmt.Sprintf("%s, column %d", t.line(record), column+1)
	if c.Name != "" {
		place += " (" + message.Quote(c.Name) + ")"
	}
	return place
}
