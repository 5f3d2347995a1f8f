package dataset

import (
	"unicode/utf8"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// nameColumns takes the names of the series from a header, if there is one.
func (g *grid) nameColumns() {
	names := g.rows.Comment
	if g.hasHeader(g.firstRowNamesColumns) {
		names, g.skippedRows = g.first, 1
		for _, s := range g.series {
			s.codes = s.codes[1:]
		}
	}
	if names == nil || g.Header == "no" {
		return
	}
	if names == g.rows.Comment {
		g.warn("took the names from the comment on line %d; --header no ignores it", names.Line)
	}
	g.named = true
	for i, s := range g.series {
		s.name = naming.Read(names.Cell(i))
		g.noteEncoding(names.Cell(i))
	}
}

// noteEncoding warns once if a name or label is not UTF-8, as its code page is a guess.
func (g *grid) noteEncoding(text []byte) {
	if !g.legacyText && !utf8.Valid(text) {
		g.legacyText = true
		g.warn("text that is not UTF-8 was read as Windows-1252, as in %s; if that is wrong, save the file as UTF-8", message.Quote(cell.Text(text)))
	}
}

// hasHeader asks detect only if neither the user nor the format has the answer.
func (g *grid) hasHeader(detect func() (header, sure bool)) bool {
	switch {
	case g.rows.Array:
		return false
	case g.Header != "":
		return g.Header == "yes"
	case g.rows.Headed:
		return true
	}
	header, sure := detect()
	if header && !sure {
		g.warn("took %s %d for names; if it is data, pass --header no", g.rows.Unit, g.first.Line)
	}
	return header
}

// firstRowNamesColumns lets each column vote on whether its first cell belongs
// with the rest, so that one stray value does not make a header of a data row.
func (g *grid) firstRowNamesColumns() (header, sure bool) {
	var forNames, forData, words, filled int
	for i, s := range g.series {
		first := g.first.Value(i)
		if first.Kind != cell.Missing {
			filled++
		}
		if first.Kind == cell.Word {
			words++
		}
		switch vote(first, s.survey(1)) {
		case isName:
			forNames++
		case isData:
			forData++
		}
	}
	corner := g.series[0].survey(1)
	emptyCorner := g.first.Value(0).Text == "" && corner.allDifferent() && corner.missing == 0
	switch {
	case g.first.CountsUp() && (emptyCorner && corner.present > 2 || forNames > 0 || forData == 0):
		return true, emptyCorner
	case forNames+forData == 0:
		return words*2 > filled && looksLikeNames(g.first, len(g.series)), g.samples() == 1
	}
	return forNames > forData, forData == 0 && words > 0
}

type verdict int

const (
	undecided verdict = iota
	isName
	isData
)

// vote judges the first cell of a column by the cells below it.
func vote(first cell.Value, below profile) verdict {
	if first.Kind == cell.Missing {
		return undecided
	}
	if below.present == 0 {
		if first.IsCode() {
			return isData
		}
		return undecided
	}
	top := below.levels
	binary := len(top) >= 2 && (top[0].count+top[1].count)*10 >= below.present*9 &&
		(top[0].count > 1 || cell.UsualPair(top[0].Value, top[1].Value))
	switch i := below.index(first); {
	case first.Kind == cell.Word && below.mostlyNumbers() && (i < 0 || i > 1), binary && i > 1:
		return isName
	case i >= 0 && (len(top) == 1 || binary || first.Kind == cell.Word):
		return isData
	case binary:
		return isName
	case len(top) == 1 && cell.UsualPair(first, top[0].Value):
		return isData
	case len(top) == 1 && top[0].IsCode() && !first.IsCode():
		return isName
	}
	return undecided
}

// looksLikeNames reports whether a row holds different values, few of them spins.
func looksLikeNames(r *source.Record, width int) bool {
	seen := map[string]bool{}
	filled, codes := 0, 0
	for i := range min(width, 200) {
		if v := r.Value(i); v.Kind != cell.Missing {
			seen[v.Key] = true
			filled++
			if v.IsCode() {
				codes++
			}
		}
	}
	return len(seen)*10 >= filled*9 && codes*2 < filled
}
