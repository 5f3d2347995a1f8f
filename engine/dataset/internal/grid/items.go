package grid

import (
	"bytes"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/source"
)

// Item is something that lists hold. It becomes a variable.
type Item struct {
	Name string
	Rows []int32 // that list it, in rising order
	// Spelling is the name in the file's own bytes, which may not be UTF-8.
	Spelling string
}

// itemValues are the meanings of the codes in the column of an item.
var itemValues = []cell.Value{
	source.Zero:  cell.Parse([]byte("absent")),
	source.One:   cell.Parse([]byte("present")),
	otherMissing: {Kind: cell.Missing, Text: "NA"},
}

// Inventory gathers items. The spellings of one value are one item.
type Inventory struct {
	Items []Item

	lexicon           *Lexicon
	bySpelling, byKey map[string]int
}

// NewInventory returns an inventory without items.
func (t *Table) NewInventory() *Inventory {
	return &Inventory{lexicon: t.Lexicon, bySpelling: map[string]int{}, byKey: map[string]int{}}
}

// Add notes that a row lists an item, and returns which, or -1 if the text is none.
func (in *Inventory) Add(row int, text []byte) int {
	i, known := in.bySpelling[string(text)]
	if !known {
		if in.lexicon.memory.Take(4, len(text)+nameSize) != nil {
			return -1
		}
		v := in.lexicon.Parse(text)
		if i, known = in.byKey[v.Key]; v.Kind == cell.Missing {
			i = -1
		} else if !known {
			i, in.Items = len(in.Items), append(in.Items, Item{Name: v.Text, Spelling: string(text)})
			in.byKey[v.Key] = i
		}
		in.bySpelling[string(text)] = i
	}
	if i < 0 {
		return i
	}
	if rows := in.Items[i].Rows; len(rows) == 0 || rows[len(rows)-1] != int32(row) {
		in.Items[i].Rows = budget.Append(in.lexicon.memory, rows, int32(row))
	}
	return i
}

// ItemColumns makes a column for each item. If they come from a column of lists,
// each is missing where that holds NA.
func (t *Table) ItemColumns(items []Item, rows int, lists *Column) ([]*Column, error) {
	if err := t.Reserve(len(items), rows+columnSize); err != nil {
		return nil, err
	}
	blank := make([]byte, rows)
	for row := 0; lists != nil && row < rows; row++ {
		if v := lists.At(row); v.Kind == cell.Missing && !v.IsEmpty() {
			blank[row] = otherMissing
		}
	}
	var columns []*Column
	for i, item := range items {
		c := &Column{Name: item.Name, Position: i, IsItem: true, Values: itemValues, Codes: slices.Clone(blank), lexicon: t.Lexicon}
		if lists != nil {
			c.Position, c.Parent = lists.Position, lists.Name
		}
		for _, row := range item.Rows {
			c.Codes[row] = source.One
		}
		c.survey()
		columns = append(columns, c)
	}
	return columns, nil
}

// ItemsIn returns the items in the cells of a column that keeps its text. After Err some are lacking.
func (t *Table) ItemsIn(c *Column) []Item {
	in, separator := t.NewInventory(), listSeparator(t.Rows, c.Text)
	for row := range t.Rows {
		if c.At(row).Kind != cell.Missing {
			for part := range bytes.SplitSeq(unwrap(c.Text(row)), separator) {
				in.Add(row, unwrap(part))
			}
		}
	}
	return in.Items
}

// HoldsLists reports whether the cells of a column are made of parts that also
// occur in other company.
func (c *Column) HoldsLists() bool {
	const leastUses = 1.5 // of a part, on average; free text has hardly more than 1
	var cells [][]byte
	for _, l := range c.Levels {
		if l.Kind == cell.Word || strings.Contains(l.Text, ",") && c.Numeric < c.Present {
			cells = append(cells, []byte(l.Text))
		}
	}
	separator := listSeparator(len(cells), func(i int) []byte { return cells[i] })
	distinct, parts, sizes := map[string]bool{}, 0, map[int]bool{}
	for _, text := range cells {
		const mostParts = 1000 // bounds the work on a huge cell
		split := bytes.SplitN(unwrap(text), separator, mostParts)
		for _, part := range split {
			distinct[string(unwrap(part))] = true
		}
		parts += len(split)
		sizes[len(split)] = true
	}
	return len(sizes) > 1 && float64(parts) >= leastUses*float64(len(distinct))
}

// unwrap takes off the brackets or quotes in which programs print a list or an item.
func unwrap(text []byte) []byte {
	text = bytes.TrimSpace(text)
	if n := len(text); n >= 2 && slices.Contains([]string{"[]", "{}", `""`, "''"}, string([]byte{text[0], text[n-1]})) {
		return text[1 : n-1]
	}
	return text
}

// listSeparator prefers any other mark in the cells to a comma, since the name of an item may hold one.
func listSeparator(cells int, text func(i int) []byte) []byte {
	for _, mark := range []byte(";|\n") {
		for i := range cells {
			if bytes.IndexByte(bytes.TrimSpace(text(i)), mark) >= 0 {
				return []byte{mark}
			}
		}
	}
	return []byte(",")
}
