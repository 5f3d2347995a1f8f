package infer

import (
	"fmt"
	"slices"
	"strconv"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// item is something that lists hold. It becomes a variable.
type item struct {
	name string
	rows []int32 // that list it, in rising order
}

const itemSize = 96

// itemValues are the meanings of the codes in the series of an item.
var itemValues = []cell.Value{
	source.Zero:  cell.Parse([]byte("absent")),
	source.One:   cell.Parse([]byte("present")),
	otherMissing: {Kind: cell.Missing, Text: "NA"},
}

// inventory gathers items. The spellings of one value are one item.
type inventory struct {
	lexicon   *lexicon
	items     []item
	spellings *texts
	keys      *texts
	itemOf    []int32 // for each spelling, or -1 if it means missing
}

func newInventory(l *lexicon) *inventory {
	return &inventory{lexicon: l, spellings: newTexts(l.memory), keys: newTexts(l.memory)}
}

// add notes that a row lists an item, and returns which, or -1 if the text is none.
func (in *inventory) add(row int, text []byte) int {
	memory := in.lexicon.memory
	spelling := int(in.spellings.place(text))
	if spelling == len(in.itemOf) {
		in.itemOf = budget.Append(memory, in.itemOf, in.find(in.lexicon.parse(text)))
	}
	if spelling >= len(in.itemOf) || in.itemOf[spelling] < 0 || int(in.itemOf[spelling]) >= len(in.items) {
		return -1 // also when the budget is spent
	}
	it := &in.items[in.itemOf[spelling]]
	if n := len(it.rows); n == 0 || it.rows[n-1] != int32(row) {
		it.rows = budget.Append(memory, it.rows, int32(row))
	}
	return int(in.itemOf[spelling])
}

func (in *inventory) find(v cell.Value) int32 {
	if v.Kind == cell.Missing {
		return -1
	}
	place := in.keys.place([]byte(v.Key))
	if int(place) == len(in.items) {
		in.items = budget.Append(in.lexicon.memory, in.items, item{name: v.Text})
	}
	return place
}

// itemSeries makes a series for each item. Where there are too many for that,
// Options.MinCount is applied first.
func (g *grid) itemSeries(items []item, rows int) ([]*series, error) {
	room := max(1, min(ising.MaxSpins, budget.Usable/2/max(rows, 1)))
	rarer := func(it item) int { return min(len(it.rows), rows-len(it.rows)) }
	if len(items) > room && g.counts == nil {
		all := len(items)
		items = slices.DeleteFunc(items, func(it item) bool { return rarer(it) < g.MinCount })
		if len(items) < all {
			g.warn(fmt.Sprintf("left out %s whose rarer value occurs fewer than %d times", message.Plural(all-len(items), "item"), g.MinCount))
		}
	}
	if len(items) == 0 {
		return nil, advice.Note("the lists hold no item that could be a variable")
	}
	if len(items) > room && (len(g.Columns) == 0 || len(items) > source.MaxColumns) {
		var counts []int
		for _, it := range items {
			counts = append(counts, rarer(it))
		}
		text := fmt.Sprintf("the lists hold %d different items, more than the limit of %d for %s", len(items), room, message.Plural(rows, "row"))
		return nil, advice.Note(text, advice.Set("to keep the commonest", "MinCount", strconv.Itoa(countThatLeaves(room, counts))))
	}
	if err := g.memory.Take(len(items), rows); err != nil {
		return nil, err
	}
	var made []*series
	for i, it := range items {
		s := newSeries(g.lexicon, i)
		s.name, s.isItem, s.values, s.codes = it.name, true, itemValues, make([]byte, rows)
		for _, row := range it.rows {
			s.codes[row] = source.One
		}
		made = append(made, s)
	}
	return made, nil
}

// countThatLeaves returns the least count that at most n of the counts reach.
func countThatLeaves(n int, counts []int) int {
	slices.Sort(counts)
	return counts[len(counts)-1-n] + 1
}
