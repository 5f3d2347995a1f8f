package view

import (
	"fmt"
	"math"
	"slices"
	"time"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
)

// figure is one number that every lane has.
type figure struct {
	name  string
	value func(f *engine.Fit) textgrid.Span
}

func textFigure(name string, text func(f *engine.Fit) string) figure {
	return figure{name, func(f *engine.Fit) textgrid.Span { return plain(text(f)) }}
}

func fixedFigure(name string, value func(f *engine.Fit) float64) figure {
	return textFigure(name, func(f *engine.Fit) string { return textgrid.Fixed(value(f), 2) })
}

// mainFigures are the five that are always shown, or three without a truth. The cost is
// not among them, since two methods' costs side by side would look comparable.
func (s *Scene) mainFigures() []figure {
	count := func(name string, kind textgrid.Kind, of func(f *engine.Fit) int) figure {
		return figure{name, func(f *engine.Fit) textgrid.Span { return s.tally(kind, of(f), "") }}
	}
	quality := []figure{textFigure("size", s.size), fixedFigure("Err", func(f *engine.Fit) float64 { return f.Loss })}
	if !s.Instance.HasTruth() {
		quality = []figure{{"held-out", quality[1].value}}
	}
	if from := s.reference(); from.N > 0 {
		return append([]figure{
			count("extra", textgrid.False, func(f *engine.Fit) int { extra, _, _ := from.disagreement(f.Model); return extra }),
			count("lacking", textgrid.Missed, func(f *engine.Fit) int { _, lacking, _ := from.disagreement(f.Model); return lacking }),
		}, quality...)
	}
	if !s.Instance.HasTruth() {
		return append([]figure{textFigure("edges", func(f *engine.Fit) string { return fmt.Sprint(f.Edges) }), textFigure("λ", laneLambda)}, quality...)
	}
	return append([]figure{
		count("found", textgrid.Found, func(f *engine.Fit) int { return f.Score.Found }),
		count("false", textgrid.False, func(f *engine.Fit) int { return f.Score.False }),
		count("missed", textgrid.Missed, func(f *engine.Fit) int { return f.Score.Missed }),
	}, quality...)
}

// size returns the share of the true couplings' size that a lane has.
func (s *Scene) size(f *engine.Fit) string {
	if f.Score.Found+f.Score.Missed == 0 {
		return "–" // the truth has no edge
	}
	return percent(f.SizeJ)
}

func laneLambda(f *engine.Fit) string {
	switch {
	case f.Method.Traits().OwnLambda:
		return "own"
	case searched(f):
		return "none"
	}
	return Lambda(f.Penalty.J)
}

// klFigures go with the KL curves: what a lane gains, and the time that it pays for a
// step, or for the whole fit if it takes no steps.
func (s *Scene) klFigures() []figure {
	took := textFigure("time ms", func(f *engine.Fit) string { return milliseconds(f.StepTime) })
	if !s.Instance.HasTruth() {
		return []figure{took}
	}
	return []figure{textFigure("KL", s.divergence), took}
}

// furtherFigures are all those that are not main ones.
func (s *Scene) furtherFigures() (figures []figure) {
	if s.Instance.HasTruth() {
		figures = []figure{
			fixedFigure("F1", func(f *engine.Fit) float64 { return f.Score.F1() }),
			fixedFigure("Err_J", func(f *engine.Fit) float64 { return f.Score.ErrJ }),
			fixedFigure("Err_h", func(f *engine.Fit) float64 { return f.Score.ErrH }),
			fixedFigure("rel_j", func(f *engine.Fit) float64 { return f.Score.RelJ }),
		}
	}
	figures = append(figures, s.klFigures()...)
	figures = append(figures, textFigure("own cost", func(f *engine.Fit) string {
		if !hasOwnCost(f) {
			return "–"
		}
		return textgrid.Fixed(f.Cost, 2)
	}))
	if slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool { return f.Refusal == nil && f.Kept < 0.9995 }) {
		figures = append(figures, textFigure("terms", func(f *engine.Fit) string { return percent(f.Kept) }))
	}
	return append(figures,
		textFigure("λ_h", func(f *engine.Fit) string { return textgrid.Number(f.Penalty.H, 2) }),
		textFigure("KKT", func(f *engine.Fit) string { return textgrid.Number(f.KKT, 1) }))
}

func (s *Scene) divergence(f *engine.Fit) string {
	switch {
	case !math.IsNaN(f.KL):
		return textgrid.Number(f.KL, 2)
	case s.Idle:
		return "n/a"
	}
	return "–"
}

func milliseconds(d time.Duration) string {
	if d == 0 {
		return "–"
	}
	return textgrid.Number(float64(d.Round(10*time.Microsecond))/float64(time.Millisecond), 2)
}

// figureTable has a row for each figure and a column for each lane. Figures that
// outnumber the rows go on in another block to the right.
type figureTable struct {
	// blocks hold rows of cells. A block's first row names the lanes, if there is room.
	blocks [][]textgrid.Line
	// widths are those of each block's columns.
	widths [][]int
}

const blockGap = 2

func (s *Scene) newFigureTable(figures []figure, rows int) (t figureTable) {
	const leastColumn, longestName = 5, 10
	header := textgrid.Line{plain("")}
	for lane := range s.Lanes {
		name := s.laneName(lane)
		if s.Width(textgrid.Line{name}) > longestName || len(s.Lanes) > 3 && len(name.Text) > leastColumn {
			name.Text = fmt.Sprint("#", lane+1)
		}
		header = append(header, name)
	}
	headed := rows != len(figures) // or else the values take their lanes' colours
	if headed {
		rows--
	}
	blocks := (len(figures) + max(rows, 1) - 1) / max(rows, 1)
	for part := range slices.Chunk(figures, (len(figures)+blocks-1)/blocks) {
		var block []textgrid.Line
		if headed {
			block = append(block, header)
		}
		for _, figure := range part {
			block = append(block, s.figureRow(figure, headed))
		}
		widths := slices.Repeat([]int{leastColumn}, len(header))
		for _, row := range block {
			for k, cell := range row {
				widths[k] = max(widths[k], s.Width(textgrid.Line{cell}))
			}
		}
		t.blocks, t.widths = append(t.blocks, block), append(t.widths, widths)
	}
	return t
}

func (s *Scene) figureRow(figure figure, headed bool) textgrid.Line {
	row := textgrid.Line{s.muted(figure.name)}
	for lane := range s.Lanes {
		value := s.muted("–")
		if s.Lanes[lane].Refusal == nil {
			value = figure.value(&s.Lanes[lane])
		}
		if !headed {
			value.Style = textgrid.Style{Fg: s.Method[lane]}
		}
		row = append(row, value)
	}
	return row
}

func (t figureTable) width() int {
	total := -blockGap
	for _, widths := range t.widths {
		total += blockGap
		for _, width := range widths {
			total += 1 + width
		}
	}
	return total
}

func (s *Scene) drawFigureTable(r textgrid.Rect, t figureTable) {
	for b, block := range t.blocks {
		for k, width := range t.widths[b] {
			r.CutLeft(1)
			column := r.CutLeft(width)
			for y, row := range block {
				if k == 0 {
					s.Print(column.Row(y), row[:1])
				} else {
					s.PrintRight(column.Row(y), row[k:k+1])
				}
			}
		}
		r.CutLeft(blockGap)
	}
}

// askedTable returns the table of the figures that are asked for and not under the
// maps. Where they do not all fit r, the main ones give way.
func (s *Scene) askedTable(r textgrid.Rect, withMain bool) figureTable {
	var main, more []figure
	if withMain {
		main = s.mainFigures()
	}
	switch {
	case s.AllFigures:
		more = s.furtherFigures()
	case s.ShowKL:
		more = s.klFigures()
		if len(main)+len(more) >= r.H { // a second block would leave the curves no room
			main = slices.DeleteFunc(main, func(f figure) bool { return f.name == "found" || f.name == "size" })
		}
	}
	if len(main)+len(more) == 0 {
		return figureTable{}
	}
	t := s.newFigureTable(slices.Concat(main, more), r.H)
	if t.width() > r.W && more != nil {
		t = s.newFigureTable(more, r.H)
	}
	return t
}
