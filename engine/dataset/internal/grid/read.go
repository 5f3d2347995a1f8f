package grid

import (
	"cmp"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
)

const (
	// EdgeRows is how many rows at the bottom may be totals or notes: a sum, a
	// mean, a few other statistics and a source.
	EdgeRows = 8
	// StartCells is how far into a row of a transposed file its name may lie.
	StartCells = 16
)

// Read stores the cells of the file under the given names, which may be nil. With
// emptyRows, a row without entries is kept. A fault of the file is returned with
// the rows above it in the table; after Err the table is of no use.
func (t *Table) Read(names *source.Record, emptyRows bool) error {
	if t.Transposed != t.File.ByColumn {
		fault := t.File.Each(t.addColumns)
		return cmp.Or(t.survey(), fault)
	}
	if t.File.Width > source.MaxColumns {
		return t.tooManyColumns()
	}
	for i := range t.File.Width {
		c := t.Lexicon.newColumn("", i)
		if names != nil {
			c.Name = naming.Read(names.Cell(i))
		}
		c.KeepsText = t.KeepsText(i, c.Name)
		t.Columns = append(t.Columns, c)
	}
	fault := t.File.Each(func(batch []source.Record) error { return t.addRows(batch, emptyRows) })
	if fault == nil && emptyRows && t.Rows > 0 {
		t.repeatRow(&source.Record{}, t.File.EmptyRowsBelow())
	}
	return cmp.Or(t.survey(), fault)
}

func (t *Table) addRows(batch []source.Record, emptyRows bool) error {
	if t.arePlain(batch) {
		return t.addPlainRows(batch)
	}
	for k := range batch {
		r := &batch[k]
		if emptyRows {
			t.repeatRow(&source.Record{}, r.Gap)
		} else {
			t.Skipped += r.Gap
		}
		t.noteLine(t.Rows, r.Line)
		const longestLabel = 100
		label, first := &t.labels[t.Rows%EdgeRows], r.Cell(0)
		*label = append((*label)[:0], first[:min(len(first), longestLabel)]...)
		t.repeatRow(r, 1)
	}
	return t.Err()
}

// repeatRow stores a row n times, unless the budget is spent.
func (t *Table) repeatRow(r *source.Record, n int) {
	if t.grow(n) != nil {
		return
	}
	for range n {
		for i, c := range t.Columns {
			c.add(r.Cell(i))
		}
	}
	t.Rows += n
}

// arePlain reports whether rows can be stored by copying their codes.
func (t *Table) arePlain(batch []source.Record) bool {
	for k := range batch {
		if len(batch[k].Codes()) != len(t.Columns) || batch[k].Gap > 0 {
			return false
		}
	}
	return !slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.KeepsText })
}

func (t *Table) addPlainRows(batch []source.Record) error {
	if err := t.grow(len(batch)); err != nil {
		return err
	}
	t.plain = t.plain[:0]
	for k := range batch {
		t.noteLine(t.Rows+k, batch[k].Line)
		t.plain = append(t.plain, batch[k].Codes()...)
	}
	plain, width := t.plain, len(t.Columns)
	for i, c := range t.Columns {
		c.Codes = c.Codes[:t.Rows+len(batch)]
		codes := c.Codes[t.Rows:]
		for k := range codes {
			codes[k] = plain[k*width+i]
		}
	}
	t.Rows += len(batch)
	return t.Err()
}

// grow makes room for more rows in every column. Doubling copies least, but a
// large table would waste too much of the budget that way.
func (t *Table) grow(more int) (err error) {
	const largeTable = 128 << 20
	// The last column grows last, so it has room only if all have.
	if t.Rows+more <= cap(t.Columns[len(t.Columns)-1].Codes) {
		return nil
	}
	spare := t.Rows
	if t.Rows > largeTable/len(t.Columns) {
		spare = t.Rows / 4
	}
	for _, c := range t.Columns {
		if c.Codes, err = budget.Resize(t.Lexicon.memory, c.Codes, t.Rows+more+spare); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) noteLine(record, line int) {
	if n := len(t.lines); n == 0 || line-t.lines[n-1].line != record-t.lines[n-1].record {
		t.lines = budget.Append(t.Lexicon.memory, t.lines, lineJump{record, line})
	}
}

// Label returns the word that starts the first row or one of the last, or "".
// It works until a row is removed.
func (t *Table) Label(row int) string {
	switch v := t.Columns[0].At(row); {
	case v.Kind != cell.Word || t.Transposed:
		return ""
	case v.Key != "":
		return v.Text
	}
	return cell.Text(t.labels[row%EdgeRows])
}

// addColumns stores records that are variables.
func (t *Table) addColumns(batch []source.Record) error {
	t.Rows = t.File.Width
	for k := range batch {
		r := &batch[k]
		if len(t.Columns) == source.MaxColumns {
			return t.tooManyColumns()
		}
		var start []string
		size := t.Rows
		for i := 0; i < min(t.Rows, StartCells) && !t.File.Array; i++ {
			start = append(start, string(r.Cell(i)))
			size += len(start[i])
		}
		if err := t.Reserve(size, 1); err != nil {
			return err
		}
		c := t.Lexicon.newColumn("", len(t.Columns))
		c.Codes, c.KeepsText = make([]byte, 0, t.Rows), t.KeepsText(c.Position, start...)
		if !c.KeepsText {
			c.Codes = append(c.Codes, r.Codes()...)
		}
		for i := len(c.Codes); i < t.Rows; i++ {
			c.add(r.Cell(i))
		}
		t.noteLine(len(t.Columns), r.Line)
		t.Columns, t.Starts = append(t.Columns, c), append(t.Starts, start)
	}
	return t.Err()
}

func (t *Table) tooManyColumns() error {
	return advice.Note(fmt.Sprintf("the table has more than the limit of %d %ss", source.MaxColumns, t.Noun()), advice.Turn(t.Transposed))
}
