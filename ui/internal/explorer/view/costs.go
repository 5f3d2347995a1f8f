package view

import (
	"fmt"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "costs", Analysis: engine.MarginAnalysis, Panes: costs, Caption: costsCaption,
		Guide: []string{
			"The top says what each lane minimises, with the present numbers. Every spin of every sample has a margin m, " +
				"and adds one term to the cost. The curves show that term: large for a surprising spin, and near 0 for an expected one.",
			"The bars show where the margins lie. They start at 0 and move to the right as the fit learns; r starts again. " +
				"On the left, MPF's curve grows far steeper than PL's, so a few surprises pull much harder on MPF. " +
				"Its pull is never weaker than PL's, which is why an equal λ shrinks it less. v shows the next lane's bars.",
		},
		Terms: []string{"spin", "sample", "coupling", "field", "Ising model", "cost", "λ", "objective", "margin", "PL", "MPF", "pull"},
	})
}

// costs shows what is minimised: the formulas, over each method's term against the margin.
func costs(s *Scene, r textgrid.Rect) []Pane {
	const leastChartRows = 7
	r.CutLeft(1)
	rows := s.formulas(r.W, r.H-leastChartRows)
	formulas := r.CutTop(len(rows))
	if r.H > 2*leastChartRows {
		r.CutTop(1)
	}
	return []Pane{{formulas, func(r textgrid.Rect) { s.printRows(r, rows) }}, {r, s.termChart}}
}

// termChart draws each lane's term against the margin, over the focused lane's margins.
func (s *Scene) termChart(r textgrid.Rect) {
	if s.Margins == nil {
		s.wait(r)
		return
	}
	s.heading(&r, textgrid.Plain("term against margin m", bold), s.termChartNotes()...)
	if s.refused(r, s.focus()) {
		return
	}
	const top = 8 // MPF's term reaches this at a margin of about −2, where PL's is half as large
	margins := s.Margins[s.focus()]
	ch := s.Chart(r, s.marginAxis(), textgrid.Between(0, top, false))
	drawHistogram(ch, margins.Histogram, s.histogramPen())
	ch.Rule(0, '│', textgrid.Style{Fg: s.Faint})
	for lane, m := range s.Margins {
		if m.Term == nil {
			continue
		}
		var curve []textgrid.Point
		for k := range 2*ch.Area.W + 1 {
			margin := ch.X.Min + (ch.X.Max-ch.X.Min)*float64(k)/float64(2*ch.Area.W)
			curve = append(curve, textgrid.Point{X: margin, Y: m.Term(margin)})
		}
		pen := s.MethodPen(lane)
		pen.Alternates = true
		ch.Track(curve, pen)
	}
	if margins.Term != nil && len(margins.Histogram) > 1 {
		ch.Rule(margins.TailMargin, '┆', textgrid.Style{Fg: s.Warning})
		if column, row, inside := ch.Cell(margins.TailMargin, top); inside {
			s.Print(textgrid.Rect{X: column + 1, Y: row, W: 4, H: 1}, textgrid.Plain("← 1%", textgrid.Style{Fg: s.Warning}), nil)
		}
	}
	s.pullTable(ch.Area)
}

func (s *Scene) histogramPen() textgrid.Pen {
	return textgrid.Pen{Color: s.Method[s.focus()], Over: !s.Mono}
}

func (s *Scene) termChartNotes() []textgrid.Line {
	bars := textgrid.Line{s.Tint(s.histogramPen()), plain(" "), s.laneName(s.focus()), s.muted("'s margins")}
	if s.Margins[s.focus()].Partial {
		bars = append(bars, s.muted(", in a part of the samples"))
	}
	var next textgrid.Line
	if len(s.Lanes) > 1 {
		next = textgrid.Line{s.muted(" (v: next)")}
	}
	sides := textgrid.Line{s.muted("← surprising, expected →  ")}
	return []textgrid.Line{slices.Concat(sides, bars, next), slices.Concat(sides, bars), bars}
}

// marginAxis holds nearly all of every lane's margins. It ends on whole numbers, so that it mostly holds still.
func (s *Scene) marginAxis() textgrid.Axis {
	const leftOut, widest = 0.01, 12
	x := textgrid.Between(-3, 3, false)
	for _, m := range s.Margins {
		below := 0.0
		for _, bin := range m.Histogram {
			if below < 1-leftOut {
				x.Include(min(math.Ceil(bin.Margin), widest))
			}
			below += bin.Share
		}
		x.Include(max(math.Floor(m.TailMargin), -widest))
	}
	return x
}

// drawHistogram gathers the bins into bars two columns wide. The tallest takes most of the chart's height.
func drawHistogram(ch *textgrid.Chart, bins []fit.MarginBin, pen textgrid.Pen) {
	shares := make([]float64, max(ch.Area.W/2, 1))
	width := (ch.X.Max - ch.X.Min) / float64(len(shares))
	for _, bin := range bins {
		if bar := int(math.Floor((bin.Margin - ch.X.Min) / width)); bar >= 0 && bar < len(shares) {
			shares[bar] += bin.Share
		}
	}
	tallest := max(slices.Max(shares), 1e-9)
	outline := []textgrid.Point{{X: ch.X.Min}}
	for bar, share := range shares {
		left, height := ch.X.Min+float64(bar)*width, 0.6*ch.Y.Max*share/tallest
		outline = append(outline, textgrid.Point{X: left, Y: height}, textgrid.Point{X: left + width, Y: height})
	}
	ch.Fill(append(outline, textgrid.Point{X: ch.X.Max}), pen)
}

// pullTable prints each lane's greatest pull in the chart's top right, which the curves leave empty.
func (s *Scene) pullTable(area textgrid.Rect) {
	var greatest, tail textgrid.Line
	for lane, m := range s.Margins {
		if m.Term != nil {
			greatest = append(greatest, plain("  "), s.laneName(lane), plain(fmt.Sprintf(" %3s", textgrid.Number(m.GreatestPull, 2))))
			tail = append(tail, plain("  "), s.laneName(lane), plain(fmt.Sprintf(" %3s", percent(m.TailPull))))
		}
	}
	area.CutLeft(area.W * 2 / 5)
	area.CutRight(1)
	labelled := func(label string, values textgrid.Line) textgrid.Line {
		return append(textgrid.Line{s.muted(label)}, values...)
	}
	if greatest != nil {
		s.PrintRight(area.Row(0), labelled("greatest pull (slope)", greatest), labelled("top pull", greatest), nil)
		s.PrintRight(area.Row(1), labelled("pull from the worst 1%", tail), labelled("worst 1%", tail), nil)
	}
}

func costsCaption(s *Scene) []string {
	var shares []string
	spread := false
	for lane, m := range s.Margins {
		if m.Term != nil {
			shares = append(shares, percent(m.TailPull)+" of "+s.Lanes[lane].Name+"'s")
			spread = spread || len(m.Histogram) > 1 || math.Abs(m.TailMargin) > 0.05
		}
	}
	switch {
	case s.Margins == nil:
		return nil
	case shares == nil:
		return sentences("No lane here has a cost with a term for each spin.", "C adds PL or MPF.")
	case !spread:
		return sentences("Every margin is near 0, so the model is guessing at every spin.")
	}
	shares[0] += " total pull"
	list := words.List(shares) + "."
	return []string{
		"Each term pulls on J and h by its slope. The most surprising 1% of the terms give " + list,
		"The most surprising 1% of the terms give " + list,
		"The worst 1% of the terms give " + list, "The worst 1% of the terms give " + shares[0] + ".",
	}
}
