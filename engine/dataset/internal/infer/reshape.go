package infer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// widen applies Options.Long: it replaces the file's columns by one column for each variable. Variables
// keep the order in which they first appear. Samples do too, unless they are a series.
func (p *plan) widen() error {
	if len(p.Long) == 0 || p.refusal != nil {
		return p.refusal
	}
	t := p.table
	var keys []*column
	for _, entry := range p.Long {
		c, err := p.lookUpKey("Long", entry)
		if err != nil {
			return err
		}
		if slices.Contains(keys, c) {
			return advice.About("Long", "names "+p.describe(c)+" twice")
		}
		keys = append(keys, c)
	}
	samples, samplesErr := t.Number(keys[0].Column)
	variables, variablesErr := t.Number(keys[1].Column)
	if err := cmp.Or(samplesErr, variablesErr); err != nil {
		return err
	}
	items, err := p.variablesOf(keys[1], variables, samples, len(keys) == 3)
	if err != nil {
		return err
	}
	// Without a column of values, a row with no variable names a sample that lists nothing.
	lost := 0
	for row, sample := range samples.OfRow {
		if sample < 0 || variables.OfRow[row] < 0 && len(keys) == 3 {
			lost++
		}
	}
	switch {
	case !slices.ContainsFunc(items, func(item grid.Item) bool { return len(item.Rows) > 0 }):
		return advice.About("Long", "finds no row with both a sample and a variable")
	case len(items) > source.MaxColumns && len(keys) == 3:
		text := fmt.Sprintf("finds %d variables in %s, more than the limit of %d", len(items), p.describe(keys[1]), source.MaxColumns)
		return advice.About("Long", text, p.turn())
	case lost > 0:
		p.warn("left out " + message.Plural(lost, "row") + " without a sample or a variable")
	}

	p.warnOfLookAlikes(keys[0], samples.Names, false)
	if samples, err = p.arrangeSamples(keys[0], samples); err != nil {
		return err
	}
	wide, err := p.spread(items, samples, keys[2:])
	if err != nil {
		return err
	}
	carried, err := p.carryDesign(samples, len(wide))
	if err != nil {
		return err
	}
	p.header = "the values of " + p.describe(keys[1])
	p.columns = append(sliceops.Map(wide, newColumn), carried...)
	return t.Reshape(sliceops.Map(p.columns, func(c *column) *grid.Column { return c.Column }), len(samples.Names))
}

// variablesOf returns the rows of each variable of a long file. Names that differ only in letter case are
// one variable, unless some sample has a value under both names. In a file without a column of values, a
// name such as NA is not a variable.
func (p *plan) variablesOf(c *column, variables, samples grid.Numbering, hasValues bool) ([]grid.Item, error) {
	const groupSize = 128 // bytes for a variable's entry in sliceops.Group
	items, err := p.table.RowsOf(variables, samples)
	if err = cmp.Or(err, p.table.Reserve(len(items), groupSize)); err != nil {
		return nil, err
	}
	var merged []grid.Item
	for _, alike := range sliceops.Group(items, func(item grid.Item) string { return cell.Fold(item.Name) }) {
		first := alike[0]
		if len(first.Rows) > 0 {
			p.noteEncoding(string(c.Text(int(first.Rows[0]))))
		}
		switch {
		case !hasValues && p.table.Lexicon.Parse([]byte(first.Name)).Kind == cell.Missing:
		case len(alike) == 1 || hasValues && shareASample(alike, samples):
			merged = append(merged, alike...)
		default:
			first.Rows = slices.Concat(sliceops.Map(alike, func(item grid.Item) []int32 { return item.Rows })...)
			slices.Sort(first.Rows)
			merged = append(merged, first)
			_ = p.table.Reserve(len(first.Rows), 4) // Err below reports a failure
		}
	}
	return merged, p.table.Err()
}

// shareASample reports whether some sample has rows for two of the variables.
func shareASample(variables []grid.Item, samples grid.Numbering) bool {
	variableOf := make([]int32, len(samples.Names)) // counted from 1
	for i, variable := range variables {
		for _, row := range variable.Rows {
			seen := &variableOf[samples.OfRow[row]]
			if *seen != 0 && *seen != int32(i+1) {
				return true
			}
			*seen = int32(i + 1)
		}
	}
	return false
}

// spread makes a column for each variable of a long file. If the file has no column of values, a variable
// is +1 in the samples that list it.
func (p *plan) spread(items []grid.Item, samples grid.Numbering, values []*column) (wide []*grid.Column, err error) {
	if len(values) == 0 {
		for i, item := range items {
			for k, row := range item.Rows {
				item.Rows[k] = samples.OfRow[row]
			}
			slices.Sort(item.Rows)
			items[i].Rows = slices.Compact(item.Rows)
		}
		return p.itemColumns(items, len(samples.Names), nil)
	}
	for i, item := range items {
		c, err := p.table.Gather(item.Name, i, values[0].Column, item.Rows, samples, p.keepsText(-1, item.Name))
		if conflict, isConflict := errors.AsType[grid.Conflict](err); isConflict {
			return nil, p.conflictNote(conflict, samples.Names[samples.OfRow[conflict.First]], item.Name, values[0])
		}
		if err != nil {
			return nil, err
		}
		wide = append(wide, c)
	}
	return wide, nil
}

// conflictNote refuses two values for one cell. Most likely some other column,
// such as a wave or a chamber, tells their rows apart.
func (p *plan) conflictNote(rows grid.Conflict, sample, variable string, values *column) error {
	text := fmt.Sprintf("finds two values for sample %s and variable %s, in %s and %s",
		message.Quote(sample), message.Quote(variable), p.table.RowPlace(rows.First), p.table.RowPlace(rows.Second))
	for _, c := range p.columns {
		if a, b := c.At(rows.First), c.At(rows.Second); c != values && c.IsCategorical() && a.Key != b.Key && a.Key != "" {
			conditions := append(slices.Clone(p.Where), p.references(c)[0]+"="+a.Label())
			return advice.About("Long", text, advice.Set("if only the rows of "+message.Quote(a.Label())+" count", "Where", conditions...))
		}
	}
	return advice.About("Long", text+"; remove one of them")
}

// itemColumns makes a column for each item. If there are too many items, it first applies
// Options.MinCount.
func (p *plan) itemColumns(items []grid.Item, rows int, lists *grid.Column) ([]*grid.Column, error) {
	room := max(1, min(ising.MaxSpins, budget.Usable/2/max(rows, 1)))
	rarer := func(item grid.Item) int { return min(len(item.Rows), rows-len(item.Rows)) }
	if all := len(items); all > room && p.counts == nil {
		items = slices.DeleteFunc(items, func(item grid.Item) bool { return rarer(item) < p.MinCount })
		if len(items) < all {
			p.warn(fmt.Sprintf("left out %s whose rarer value occurs fewer than %d times", message.Plural(all-len(items), "item"), p.MinCount))
		}
	}
	if len(items) == 0 {
		return nil, advice.Note("the lists hold no item that could be a variable")
	}
	if len(items) > room && (len(p.Columns) == 0 || len(items) > source.MaxColumns) {
		text := fmt.Sprintf("the lists hold %d different items, more than the limit of %d for %s", len(items), room, message.Plural(rows, "row"))
		return nil, advice.Note(text, advice.Set("to keep the commonest", "MinCount", countThatLeaves(room, sliceops.Map(items, rarer))))
	}
	for _, item := range items {
		p.noteEncoding(item.Spelling)
	}
	return p.table.ItemColumns(items, rows, lists)
}

// countThatLeaves returns the lowest Options.MinCount that leaves at most n of the variables with these
// counts.
func countThatLeaves(n int, counts []int) string {
	slices.Sort(counts)
	return strconv.Itoa(counts[len(counts)-1-n] + 1)
}

// splitLists applies Options.SetsIn: it replaces a column of lists by one column for each item.
func (p *plan) splitLists() error {
	const longestParent = 200 // limits the copies of a long column name in the names of its items
	uses := map[string]int{}
	for _, entry := range p.SetsIn {
		found, err := p.lookUp("SetsIn", entry)
		if err != nil {
			return err
		}
		for _, c := range sliceops.Filter(found, func(c *column) bool { return !c.IsItem }) {
			if !c.KeepsText || c.Present == 0 {
				return advice.About("SetsIn", "finds no items in "+p.describe(c))
			}
			parts, err := p.itemColumns(p.table.ItemsIn(c.Column), p.table.Rows, c.Column)
			if err != nil {
				return err
			}
			i := slices.Index(p.columns, c)
			p.columns = slices.Replace(p.columns, i, i+1, sliceops.Map(parts, newColumn)...)
		}
	}
	for _, c := range p.columns {
		uses[c.Name]++
	}
	for _, c := range p.columns {
		if c.Parent != "" && uses[c.Name] > 1 {
			c.Name = fmt.Sprintf("%.*s: %s", longestParent, c.Parent, c.Name)
		}
	}
	return nil
}

// It takes fewestLists rows to tell that the first row is a header, or that the first item of each row is
// a name.
const fewestLists = 5

// readLists reads the file under Options.Sets.
func (p *plan) readLists() error {
	t, in := p.table, p.table.NewInventory()
	rows, gaps, lists, skipHeader := 0, 0, 0, p.Header == "yes"
	leading := map[int]bool{} // the first items of the rows
	err := t.File.Each(func(batch []source.Record) error {
		for _, r := range batch {
			if skipHeader {
				skipHeader = false
				continue
			}
			if p.Blank != "missing" {
				rows += r.Gap
			}
			leading[in.Add(rows, r.Cell(0))] = true
			for k := 1; k < r.Len(); k++ {
				in.Add(rows, r.Cell(k))
			}
			rows, gaps, lists = rows+1, gaps+r.Gap, lists+1
		}
		return t.Err()
	})
	if err != nil || len(in.Items) == 0 {
		return cmp.Or(err, source.ErrEmpty)
	}
	p.notes = t.File.Notes()
	after := t.File.EmptyRowsBelow()
	if p.blankIsNo() {
		rows += after
	}
	if p.Blank == "" && gaps > 0 {
		p.warn("read "+message.Plural(gaps, "empty row")+" as samples that list nothing", advice.Set("if they are no samples", "Blank", "missing"))
	}
	if p.Blank == "" && after > 0 {
		p.warn("skipped "+message.Plural(after, "empty row")+" at the end", advice.Set("if they are samples that list nothing", "Blank", "no"))
	}

	items, first := in.Items, in.Items[0]
	recursFromFirst := func(item grid.Item) bool { return item.Rows[0] == first.Rows[0] && len(item.Rows) > 1 }
	if p.Header == "" && lists >= fewestLists && !slices.ContainsFunc(items, recursFromFirst) {
		p.warn("read the first row, with "+message.Quote(first.Name)+", as a sample", advice.Set("if it is a header", "Header", "yes"))
	}
	var others []grid.Item
	for i, item := range items {
		if !leading[i] || len(item.Rows) > 1 {
			others = append(others, item)
		}
	}
	if len(items)-len(others) == lists && lists >= fewestLists && len(others) > 0 {
		p.warn("took the first item of each row, such as " + message.Quote(first.Name) + ", for the name of the row")
		items = others
	}
	columns, err := p.itemColumns(items, rows, nil)
	if err != nil {
		return err
	}
	p.header = "the items"
	p.columns = sliceops.Map(columns, newColumn)
	return t.Reshape(columns, rows)
}
