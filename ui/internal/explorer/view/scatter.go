package view

import (
	"fmt"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "scatter", Panes: scatter, Caption: scatterCaption,
		Guide: []string{
			"Each dot is a coupling J or a field h: its estimate across, and its true value up. A perfect fit lies on the diagonal. " +
				"A cloud steeper than that is shrunk by the penalty. Dots on the level axis are false edges, and dots on the upright " +
				"one are missed.",
			"Where no truth is known, the other lanes are plotted against the first.",
		},
		Terms: []string{"coupling", "field", "truth", "λ", "size"},
	})
}

// scatter plots the truth against each estimate, as in the paper's Figs. 3 and
// 6. Without a truth it plots the other lanes against the first.
func scatter(s *Scene, r textgrid.Rect) (panes []Pane) {
	plot, lanes := s.againstTruth, []int{0, 1, 2, 3}[:len(s.Lanes)]
	if !s.Instance.HasTruth() {
		plot, lanes = s.againstFirstLane, lanes[1:]
	}
	if len(lanes) == 0 {
		return s.message(r, "With no truth, this view plots one lane against another. C adds a lane.")
	}
	var areas []textgrid.Rect // of the couplings, and then of the fields
	if len(lanes) == 1 {
		areas = r.Columns(2, 2)
	} else {
		lower := r.CutBottom(r.H * 2 / 5)
		areas = append(r.Columns(len(lanes), 2), lower.Columns(len(lanes), 2)...)
	}
	for k, area := range areas {
		panes = append(panes, Pane{area, func(r textgrid.Rect) { plot(r, lanes[k%len(lanes)], k >= len(lanes)) }})
	}
	return panes
}

func (s *Scene) againstFirstLane(r textgrid.Rect, lane int, fields bool) {
	symbol := " J"
	if fields {
		symbol = " h"
	}
	s.Print(r.CutTop(1),
		textgrid.Line{s.laneName(lane), plain(symbol + " ↑ against "), s.laneName(0), plain(symbol + " →")},
		textgrid.Line{s.laneName(lane), plain(symbol + " ↑")})
	if s.refused(r, 0) || s.refused(r, lane) {
		return
	}
	var pinned [2]ising.Model
	if s.Pinned != nil {
		pinned = [2]ising.Model{s.Pinned.Lanes[0].Model, s.Pinned.Lanes[lane].Model}
	}
	s.cloud(r, fields, s.MethodPen(lane), [2]ising.Model{s.Lanes[0].Model, s.Lanes[lane].Model}, pinned)
}

func (s *Scene) againstTruth(r textgrid.Rect, lane int, fields bool) {
	f := &s.Lanes[lane]
	symbol, size, truth := "J", f.SizeJ, s.Instance.Truth.Couplings()
	if fields {
		symbol, size, truth = "h", f.SizeH, s.Instance.Truth.Fields()
	}
	share := textgrid.Span{Text: percent(size), Style: bold}
	title := textgrid.Line{plain("true " + symbol + " ↑ against "), s.laneName(lane), plain(" →")}
	if s.Width(title) > r.W {
		title = textgrid.Line{plain(symbol + " "), s.laneName(lane), plain(" →")}
	}
	notes := []textgrid.Line{{s.muted("estimates have "), share, s.muted(" of the true size")}, {s.muted("size "), share}}
	if largest(truth) == 0 {
		notes = []textgrid.Line{{s.muted("the truth is all 0")}}
	} else if !canRun(f) {
		notes = nil
	}
	s.heading(&r, title, notes...)
	if s.refused(r, lane) {
		return
	}
	var pinned [2]ising.Model
	if s.Pinned != nil {
		pinned = [2]ising.Model{s.Pinned.Lanes[lane].Model, s.Instance.Truth}
	}
	s.cloud(r, fields, s.MethodPen(lane), [2]ising.Model{f.Model, s.Instance.Truth}, pinned)
}

// cloud plots the couplings or the fields of one model against another's, with
// the unit line, and faintly those of a pinned pair of models.
func (s *Scene) cloud(r textgrid.Rect, fields bool, pen textgrid.Pen, models, pinned [2]ising.Model) {
	part := ising.Model.Couplings
	if fields {
		part = ising.Model.Fields
	}
	// The margin lets estimates wander without moving the axes.
	top := max(1.15*largest(part(models[1])), largest(part(models[0])), 0.01)
	ch := charts.Diagonal(s.Canvas, r, textgrid.Between(-top, top, false))
	if pinned[1].N > 0 {
		before, _ := charts.Cloud(part(pinned[0]), part(pinned[1]), false)
		ch.Scatter(before, textgrid.Pen{Color: s.Muted, Glyph: ',', Width: 0.6})
	}
	points, invented := charts.Cloud(part(models[0]), part(models[1]), s.Instance.HasTruth() && !fields)
	ch.Scatter(invented, s.falsePen())
	ch.Scatter(points, pen)
	if k := models[0].Index(s.Cursor.I, s.Cursor.J); s.ShowCursor && fields == (s.Cursor.I == s.Cursor.J) {
		ch.Mark(models[0].Theta[k], models[1].Theta[k], '◆', textgrid.Style{Fg: s.Accent, Bold: true})
	}
}

func scatterCaption(s *Scene) []string {
	_, f := s.leading(canRun)
	switch {
	case !s.Instance.HasTruth() && len(s.Lanes) > 1 && canRun(&s.Lanes[0]) && canRun(&s.Lanes[1]):
		return s.differenceCaption(reference{s.Lanes[0].Model, s.Lanes[0].Name, 0}, 1)
	case !s.Instance.HasTruth():
		return nil
	case s.Instance.Truth.EdgeCount() == 0 && canRun(f):
		return sentences("Every true coupling is zero, and " + f.Name + " has " + words.Count(f.Edges, "false edge") + ".")
	case f.Edges == 0:
		return noEdges(f)
	}
	size := fmt.Sprintf("%s's couplings have %s of their true size", f.Name, percent(f.SizeJ))
	if f.SizeJ < 0.9 && f.Done && !f.Settings.Refine && f.Penalty.J > 0 && hasOwnCost(f) {
		return shortening(size, ", and the penalty shrinks them")
	}
	return sentences(size+".", "A perfect fit lies on the diagonal.")
}
