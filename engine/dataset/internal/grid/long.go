package grid

import (
	"bytes"
	"slices"

	"isinglass/engine/dataset/internal/cell"
)

// Numbering numbers the different texts of a column in the order in which they
// first appear. It goes by exact text, since ids such as 007 and 7 may differ,
// and a sample may well be called 9 although 9 means missing.
type Numbering struct {
	OfRow []int32  // -1 where the cell is empty
	Names []string // empty for a sample that was added to fill a gap in a series
}

// nameSize is what a text takes in a map and a list, besides its letters. The map's part is mapSize.
const nameSize, mapSize = 112, 80

// Number returns the numbering of a column that keeps its text.
func (t *Table) Number(c *Column) (Numbering, error) {
	if err := t.Reserve(t.Rows, 4); err != nil {
		return Numbering{}, err
	}
	n, numbers := Numbering{OfRow: make([]int32, t.Rows)}, map[string]int32{"": -1}
	for row := range t.Rows {
		text := c.Text(row)
		if row > 0 && bytes.Equal(text, c.Text(row-1)) { // as in most long files, and quicker than the map
			n.OfRow[row] = n.OfRow[row-1]
			continue
		}
		number, known := numbers[string(text)]
		if !known {
			if err := t.Reserve(1, 2*len(text)+nameSize); err != nil {
				return Numbering{}, err
			}
			name := cell.Text(text)
			if number, known = numbers[name]; !known {
				number, n.Names = int32(len(n.Names)), append(n.Names, name)
				numbers[name] = number
			}
			if name != string(text) {
				numbers[string(text)] = number
			}
		}
		n.OfRow[row] = number
	}
	return n, t.Reserve(-len(n.Names), mapSize)
}

// Conflict is the error for two rows that give one cell different values.
type Conflict struct{ First, Second int }

func (Conflict) Error() string { return "two rows give one cell different values" }

// RowsOf returns the rows of each variable that also have a sample, as items.
func (t *Table) RowsOf(variables, samples Numbering) ([]Item, error) {
	if err := t.Reserve(t.Rows, 4); err != nil {
		return nil, err
	}
	sizes := make([]int32, len(variables.Names))
	for _, variable := range variables.OfRow {
		if variable >= 0 {
			sizes[variable]++
		}
	}
	items, space := make([]Item, len(sizes)), make([]int32, t.Rows)
	for i, size := range sizes {
		items[i], space = Item{Name: variables.Names[i], Rows: space[:0:size]}, space[size:]
	}
	for row, variable := range variables.OfRow {
		if variable >= 0 && samples.OfRow[row] >= 0 {
			items[variable].Rows = append(items[variable].Rows, int32(row))
		}
	}
	return items, nil
}

// Gather makes a column with a cell for each sample, from the cells of values in
// the given rows, or in all if rows is nil. A cell that no row gives is empty.
func (t *Table) Gather(name string, position int, values *Column, rows []int32, samples Numbering, keepText bool) (*Column, error) {
	if err := t.Reserve(len(samples.Names), 1); err != nil {
		return nil, err
	}
	rowOf := slices.Repeat([]int32{-1}, len(samples.Names))
	for k := 0; k < len(rows) || rows == nil && k < t.Rows; k++ {
		row := k
		if rows != nil {
			row = int(rows[k])
		}
		sample := samples.OfRow[row]
		if sample < 0 || rows == nil && rowOf[sample] >= 0 && values.At(row).IsEmpty() {
			continue // what describes a sample need not be repeated in each of its rows
		}
		earlier := int(rowOf[sample])
		if earlier >= 0 && (rows != nil || !values.At(earlier).IsEmpty()) && !sameValue(values.Text(earlier), values.Text(row)) {
			return nil, Conflict{earlier, row}
		}
		rowOf[sample] = int32(row)
	}
	if rows == nil {
		describeGaps(rowOf, samples, values)
	}
	c := t.Lexicon.newColumn(name, position)
	c.Codes, c.KeepsText = make([]byte, 0, len(rowOf)), keepText
	for _, row := range rowOf {
		if row < 0 {
			c.add(nil)
		} else {
			c.add(values.Text(int(row)))
		}
	}
	return c, nil
}

// describeGaps gives the samples that fill a gap the value of a design column, if
// the samples on both sides of the gap agree on it.
func describeGaps(rowOf []int32, samples Numbering, values *Column) {
	before := 0
	for after := 1; after < len(rowOf); after++ {
		if samples.Names[after] == "" {
			continue
		}
		if a, b := int(rowOf[before]), int(rowOf[after]); after > before+1 && min(a, b) >= 0 && sameValue(values.Text(a), values.Text(b)) {
			for sample := before + 1; sample < after; sample++ {
				rowOf[sample] = rowOf[before]
			}
		}
		before = after
	}
}

func sameValue(a, b []byte) bool {
	return string(a) == string(b) || cell.Parse(a).Key == cell.Parse(b).Key
}

// Reshape starts again with columns that were made from the file's.
func (t *Table) Reshape(columns []*Column, rows int) error {
	t.Columns, t.Rows, t.Reshaped, t.origins = columns, rows, true, nil
	return t.survey()
}
