package infer

import (
	"cmp"
	"fmt"
	"unicode/utf8"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
)

// takeHeader is the second stage. It names the series, and removes the rows
// that are not samples.
func (g *grid) takeHeader() {
	switch {
	case g.Sets:
		return
	case g.Transpose:
		g.nameRows()
	default:
		g.nameColumns()
	}
	if len(g.series) == 0 || g.rows == 0 {
		noData := advice.Note("the file has names but no data", advice.Set("if its first row is data", "Header", "no"))
		g.refuse(cmp.Or[error](g.file.FormulaError(), noData))
		return
	}
	g.survey()
	if !g.file.Array && !g.stopped() {
		g.removeNonSamples()
	}
}

// nameColumns takes the names of the series from a header, if there is one.
func (g *grid) nameColumns() {
	names := g.file.Comment
	if g.hasHeader(g.firstRowNamesColumns) {
		names, g.headerRows = g.first, 1
		g.rows--
		for _, s := range g.series {
			s.dropFirst()
		}
	}
	if names == nil || g.Header == "no" {
		return
	}
	g.headerPlace = fmt.Sprintf("%s %d", g.file.Unit, names.Line)
	if names == g.file.Comment {
		g.warn("took the names from the comment on "+g.headerPlace, advice.Set("to ignore it", "Header", "no"))
	}
	for i, s := range g.series {
		s.name = naming.Read(names.Cell(i))
		g.noteEncoding(names.Cell(i))
	}
}

// noteEncoding warns once if a name or label is not UTF-8, as its code page is a guess.
func (g *grid) noteEncoding(text []byte) {
	if !g.legacyText && !utf8.Valid(text) {
		g.legacyText = true
		g.warn("text that is not UTF-8 was read as Windows-1252, as in " + message.Quote(cell.Text(text)) + "; if that is wrong, save the file as UTF-8")
	}
}

// hasHeader asks detect only if neither the user nor the format has the answer.
func (g *grid) hasHeader(detect func() (header, sure bool)) bool {
	switch {
	case g.file.Array:
		return false
	case g.Header != "":
		return g.Header == "yes"
	case g.file.Headed, !g.Transpose && g.firstRowNamesKeys():
		return true
	}
	header, sure := detect()
	if header && !sure {
		g.warn(fmt.Sprintf("took %s %d for names", g.file.Unit, g.first.Line), advice.Set("if it is data", "Header", "no"))
	}
	return header
}

// firstRowNamesKeys reports whether an option calls a column by its first cell.
func (g *grid) firstRowNamesKeys() bool {
	for _, entry := range g.keyColumns() {
		_, _, isRange := parseRange(entry)
		for i := range g.series {
			if !isRange && isAlike(naming.Read(g.first.Cell(i)), entry) {
				return true
			}
		}
	}
	return false
}

// firstRowNamesColumns lets each column vote on whether its first cell belongs
// with the rest, so that one stray value does not make a header of a data row.
func (g *grid) firstRowNamesColumns() (header, sure bool) {
	verdicts := make([]verdict, len(g.series))
	g.inParallel(len(g.series), func(i int) { verdicts[i] = vote(g.first.Value(i), g.series[i].survey(1)) })
	var forNames, forData, echoes, words, filled int
	for i := range g.series {
		first := g.first.Value(i)
		if first.Kind != cell.Missing {
			filled++
		}
		if first.Kind == cell.Word {
			words++
		}
		switch verdicts[i] {
		case isName:
			forNames++
		case isData:
			forData++
		case isEchoed:
			echoes++
		}
	}
	// A full row above ticks that repeat it is more likely their names than a
	// sample that ticks every box.
	if echoes > 1 && forData == 0 && filled == len(g.series) && looksLikeNames(g.first, len(g.series)) {
		return true, forNames > 0
	}
	forData += echoes
	corner := g.series[0].survey(1)
	emptyCorner := g.first.Value(0).Text == "" && corner.allDifferent() && corner.missing == 0
	switch {
	case g.first.CountsUp() && (emptyCorner && corner.present > 2 || forNames > 0 || forData == 0):
		return true, emptyCorner
	case forNames+forData == 0:
		return words*2 > filled && looksLikeNames(g.first, len(g.series)), g.rows == 1
	}
	return forNames > forData || forNames > 0 && forData == echoes, forData == 0 && words > 0
}

type verdict int

const (
	undecided verdict = iota
	isName
	isData
	isEchoed // the only entry of the cells below, some of which are empty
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
	case i >= 0 && below.isTicks() && first.Kind == cell.Word && !first.IsCode():
		return isEchoed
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
