package infer

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
)

// splitLists applies Options.SetsIn: the items of a column take its place.
func (g *grid) splitLists() error {
	itemsOf := map[*series][]*series{}
	for _, entry := range g.SetsIn {
		found, err := g.lookUp("SetsIn", entry)
		if err != nil {
			return err
		}
		for _, s := range found {
			itemsOf[s], err = g.splitCells(s)
			if err != nil || g.stopped() {
				return err
			}
		}
	}
	if len(itemsOf) == 0 {
		return nil
	}

	var all []*series
	for _, s := range g.series {
		if itemsOf[s] == nil {
			all = append(all, s)
		}
		all = append(all, itemsOf[s]...)
	}
	g.series = all
	g.qualifyRepeatedItems()
	g.survey()
	return nil
}

// splitCells returns a series for each item in the cells of s. An empty cell
// lists nothing, and one such as NA is missing for every item.
func (g *grid) splitCells(s *series) ([]*series, error) {
	if s.texts == nil || s.present == 0 {
		return nil, advice.About("SetsIn", "finds no items in "+g.describe(s))
	}
	cells := s.texts.distinct
	if !g.Transpose {
		cells = cells[g.headerRows:] // the first text is the column's name
	}
	separator := listSeparator(cells)
	in := newInventory(g.lexicon)
	var list []byte
	for row, text := range s.texts.cells {
		if row%1024 == 0 && g.stopped() {
			return nil, nil
		}
		list = append(list[:0], s.texts.distinct[text]...)
		if s.at(row).Kind == cell.Missing {
			continue
		}
		for part := range bytes.SplitSeq(unwrap(list), []byte(separator)) {
			in.add(row, unwrap(part))
		}
	}
	made, err := g.itemSeries(in.items, g.rows)
	for _, part := range made {
		part.position, part.parent = s.position, s.name
		for row := 0; row < g.rows && s.missing > s.empty; row++ {
			if v := s.at(row); v.Kind == cell.Missing && !isEmpty(v) {
				part.codes[row] = otherMissing
			}
		}
	}
	return made, err
}

// unwrap takes off the brackets or quotes in which programs print a list or an item.
func unwrap(text []byte) []byte {
	text = bytes.TrimSpace(text)
	if n := len(text); n >= 2 && slices.Contains([]string{"[]", "{}", `""`, "''"}, string([]byte{text[0], text[n-1]})) {
		return text[1 : n-1]
	}
	return text
}

// listSeparator returns the mark between the items of cells. A comma comes
// last, since the name of an item may hold one.
func listSeparator(cells []string) string {
	for _, mark := range []string{";", "|", "\n"} {
		if slices.ContainsFunc(cells, func(text string) bool { return strings.Contains(strings.TrimSpace(text), mark) }) {
			return mark
		}
	}
	return ","
}

// qualifyRepeatedItems puts its column's name before an item whose own is taken.
func (g *grid) qualifyRepeatedItems() {
	const longest = 200
	uses := map[string]int{}
	for _, s := range g.series {
		uses[s.name]++
	}
	for _, s := range g.series {
		if s.parent != "" && uses[s.name] > 1 {
			s.name = fmt.Sprintf("%.*s: %s", longest, s.parent, s.name)
		}
	}
}

// holdsLists reports whether the cells of a series are made of parts that also
// occur in other company.
func (s *series) holdsLists() bool {
	var cells []string
	for _, l := range s.levels {
		if l.Kind == cell.Word || strings.Contains(l.Text, ",") && s.numeric < s.present {
			cells = append(cells, l.Text)
		}
	}
	separator := listSeparator(cells)
	uses, parts, sizes := map[string]int{}, 0, map[int]bool{}
	for _, text := range cells {
		size := 0
		for part := range bytes.SplitSeq(unwrap([]byte(text)), []byte(separator)) {
			uses[string(unwrap(part))]++
			size++
		}
		parts += size
		sizes[size] = true
	}
	return len(sizes) > 1 && len(uses)*3 <= parts*2
}
