package infer

import (
	"cmp"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// readLists is the cells stage under Options.Sets.
func (g *grid) readLists() error {
	in := newInventory(g.lexicon)
	var leading []int32 // the first item of each row that is not empty
	rows, gaps, records := 0, 0, 0
	err := g.file.Each(func(batch *source.Batch) error {
		for i := range batch.Len() {
			r := batch.Row(i)
			records++
			if records == 1 && g.Header == "yes" {
				continue
			}
			if g.Blank != "missing" {
				rows += r.Gap
			}
			gaps += r.Gap
			for k := range r.Len() {
				if k%checkEvery == checkEvery-1 && g.stopped() {
					break
				}
				if found := in.add(rows, r.Cell(k)); k == 0 {
					leading = budget.Append(g.memory, leading, int32(found))
				}
			}
			rows++
		}
		return g.memory.Err()
	})
	err = cmp.Or(err, g.ctx.Err())
	if err != nil || len(in.items) == 0 {
		return err
	}
	rows += g.settleEmptyLists(gaps)
	g.warnOfHeader(in.items, leading)
	made, err := g.itemSeries(g.withoutRowNames(in.items, leading), rows)
	if err != nil {
		return err
	}
	g.headerPlace = "the items"
	g.replaceSeries(made, rows)
	return nil
}

// settleEmptyLists says what became of the empty rows between the lists, and
// returns how many of those after the last are samples.
func (g *grid) settleEmptyLists(between int) int {
	after := g.file.EmptyRowsBelow()
	if g.blankIsNo() {
		return after
	}
	if g.Blank == "" && between > 0 {
		g.warn("read "+message.Plural(between, "empty row")+" as samples that list nothing", advice.Set("if they are no samples", "Blank", "missing"))
	}
	if g.Blank == "" && after > 0 {
		g.warn("skipped "+message.Plural(after, "empty row")+" at the end", advice.Set("if they are samples that list nothing", "Blank", "no"))
	}
	return 0
}

// warnOfHeader points out a first row that shares no item with the others.
func (g *grid) warnOfHeader(items []item, leading []int32) {
	const fewestRows = 5
	if g.Header != "" || len(leading) < fewestRows {
		return
	}
	first := items[0].rows[0]
	if !slices.ContainsFunc(items, func(it item) bool { return it.rows[0] == first && len(it.rows) > 1 }) {
		g.warn("read the first row, with "+message.Quote(items[0].name)+", as a sample", advice.Set("if it is a header", "Header", "yes"))
	}
}

// withoutRowNames drops the first item of every row if none of them occurs again.
func (g *grid) withoutRowNames(items []item, leading []int32) []item {
	const fewest = 5 // fewer could differ by chance
	recurs := func(i int32) bool { return i < 0 || len(items[i].rows) > 1 }
	if len(leading) < fewest || len(leading) == len(items) || slices.ContainsFunc(leading, recurs) {
		return items
	}
	g.warn("took the first item of each row, such as " + message.Quote(items[leading[0]].name) + ", for the name of the row")
	for _, i := range leading {
		items[i].rows = nil
	}
	return slices.DeleteFunc(items, func(it item) bool { return it.rows == nil })
}
