package infer

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// detect stores the cells of a file and makes the plan for them. A step that finds a fault refuses the
// file, but the later steps still run, so that the report shows every column.
func detect(ctx context.Context, file *source.Table, o Options, memory *budget.Budget) *plan {
	named := slices.Concat(valuesIn(o.Plus), valuesIn(o.NA))
	p := &plan{Options: o, table: grid.New(ctx, file, memory, o.NA, named, o.Counts || o.Binarize != "")}
	p.table.Transposed, p.table.KeepsText = o.Transpose, o.keepsText
	for _, step := range []func() error{
		p.readCells, p.nameRows, p.removeNonSamples, p.filterRows, // the rows that are samples
		p.widen, p.markMissing, p.takeDesign, p.takeCounts, p.splitLists, p.chooseColumns, // what each column is for
		p.code, p.leaveOutRare, p.judge, // which values are +1
	} {
		p.refusal = cmp.Or(p.refusal, step())
		if p.table.Err() != nil || len(p.columns) == 0 || p.table.Rows == 0 {
			break
		}
	}
	return p
}

// readCells stores the cells by column, and takes the names of the columns from the header.
func (p *plan) readCells() error {
	if p.Sets {
		return p.readLists()
	}
	t, file := p.table, p.table.File
	names := cmp.Or(file.Names, file.Comment)
	fault := t.Read(names, p.blankIsNo() && !p.Transpose)
	p.notes = file.Notes()
	p.columns = sliceops.Map(t.Columns, newColumn)
	if names != nil && !p.Transpose {
		p.header = fmt.Sprintf("%s %d", file.Unit, names.Line)
		if file.Names == nil {
			p.warn("took the names from the comment on "+p.header, advice.Set("to ignore it", "Header", "no"))
		}
		for i := range min(file.Width, source.MaxColumns) {
			p.noteEncoding(string(names.Cell(i)))
		}
	}
	if fault == nil && (t.Rows == 0 || len(t.Columns) == 0) {
		return cmp.Or[error](file.FormulaError(), advice.Note("the file has names but no data", advice.Set("if its first row is data", "Header", "no")))
	}
	return fault
}

// noteEncoding warns once if a name or label is not UTF-8, as its code page is a guess.
func (p *plan) noteEncoding(text string) {
	if !p.legacyText && !utf8.ValidString(text) {
		p.legacyText = true
		p.warn(naming.LegacyWarning(cell.Text([]byte(text))))
	}
}

// markMissing applies the entries of Options.NA that have the form COLUMN=VALUE. Entries without a column
// were applied when the cells were stored.
func (p *plan) markMissing() error {
	for _, entry := range p.NA {
		columns, key := p.scopeOf(entry)
		for _, c := range columns {
			c.MarkMissing(key)
		}
	}
	return nil
}

// scopeOf splits an entry of Options.NA or Options.Plus into the columns and the value of COLUMN=VALUE. It
// returns nil columns, which means all columns, if the entry names no column or is itself the text of a
// cell, as "1=Yes" may be.
func (p *plan) scopeOf(entry string) (columns []*column, key string) {
	whole := cell.Parse([]byte(entry))
	for _, a := range assignments(entry) {
		found, err := p.lookUp("", a.column)
		if err == nil && !slices.ContainsFunc(p.columns, func(c *column) bool { return holdsKey(c.Values, whole) }) {
			return found, keyOf(a.value)
		}
	}
	return nil, whole.Key
}

// chooseColumns applies Options.Columns.
func (p *plan) chooseColumns() (err error) {
	for _, c := range p.columns {
		c.leftOut = cmp.Or(c.leftOut, notChosen)
	}
	take := func(found []*column, named bool) {
		for _, c := range found {
			if c.leftOut == notChosen {
				c.leftOut, c.named = "", named
				p.chosen = append(p.chosen, c)
			}
		}
	}
	for i := 0; i < len(p.Columns) && err == nil; i++ {
		var found []*column
		found, err = p.lookUp("Columns", p.Columns[i])
		take(found, len(found) == 1)
	}
	if len(p.Columns) == 0 || err != nil {
		take(p.columns, false)
	}
	return err
}

// filterRows applies Options.Where. All spellings of a missing value share the empty key, so a condition
// on NA also matches an empty cell.
func (p *plan) filterRows() error {
	if len(p.Where) == 0 {
		return nil
	}
	var keys []*column
	wanted := map[*column][]string{}
	for _, condition := range p.Where {
		c, value, err := p.parseCondition(condition)
		if err != nil {
			return err
		}
		if wanted[c] == nil {
			keys = append(keys, c)
		}
		wanted[c] = append(wanted[c], value)
	}
	unwanted := make([]bool, p.table.Rows)
	for _, c := range keys {
		found := map[string]bool{}
		for _, value := range wanted[c] {
			found[keyOf(value)] = false
		}
		for row := range unwanted {
			key := p.exactValue(c, row).Key
			if _, isWanted := found[key]; isWanted {
				found[key] = true
			} else {
				unwanted[row] = true
			}
		}
		if i := slices.IndexFunc(wanted[c], func(value string) bool { return !found[keyOf(value)] }); i >= 0 {
			text := fmt.Sprintf("asks for %s, but %s holds %s", message.Quote(wanted[c][i]), p.describe(c), c.Examples())
			return advice.About("Where", text, p.takeGroup(c))
		}
		if len(found) == 1 {
			c.leftOut = selectsRows
		}
	}
	if !slices.Contains(unwanted, false) {
		return advice.About("Where", fmt.Sprintf("leaves no %s: none meets all the conditions", p.table.RowNoun()))
	}
	return p.table.Remove(unwanted)
}

func (p *plan) parseCondition(condition string) (*column, string, error) {
	var firstErr error
	for _, a := range assignments(condition) {
		c, err := p.lookUpKey("Where", a.column)
		if err == nil {
			return c, a.value, nil
		}
		firstErr = cmp.Or(firstErr, err)
	}
	return nil, "", firstErr
}

// exactValue returns the value of a cell in a column that keeps its text. Unlike At, it also works for a
// value that did not fit in the column's dictionary.
func (p *plan) exactValue(c *column, row int) cell.Value {
	if v := c.At(row); v.Key != "" || v.IsEmpty() {
		return v
	}
	return p.table.Lexicon.Parse(c.Text(row))
}

func keyOf(text string) string { return cell.Parse([]byte(text)).Key }
