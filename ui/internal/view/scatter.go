package view

import (
	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/draw"
)

// scatter plots the truth against each estimate, as in the paper's Figs. 3 and
// 6. Without a truth it plots MPF against PL.
func scatter(s *Scene, r draw.Rect) []Pane {
	if !s.Instance.HasTruth() {
		return bothSides(r, func(r draw.Rect, k int) {
			symbol := []string{"J", "h"}[k]
			s.heading(&r, draw.Line{s.method(engine.MPF), plain(" " + symbol + " ↑ against "), s.method(engine.PL), plain(" " + symbol + " →")})
			if !s.refused(r, engine.MPF) {
				var pinned [2]ising.Model
				if s.Pinned != nil {
					pinned = [2]ising.Model{s.Pinned.Fits[engine.PL].Model, s.Pinned.Fits[engine.MPF].Model}
				}
				s.cloud(r, k == 1, s.SeriesPen(0), [2]ising.Model{s.Fits[engine.PL].Model, s.Fits[engine.MPF].Model}, pinned)
			}
		})
	}
	lower := r.CutBottom(r.H * 2 / 5)
	return append(
		bothSides(r, func(r draw.Rect, side int) { s.againstTruth(r, side, false) }),
		bothSides(lower, func(r draw.Rect, side int) { s.againstTruth(r, side, true) })...)
}

func (s *Scene) againstTruth(r draw.Rect, side int, fields bool) {
	f := &s.Fits[side]
	symbol, size := "J", f.SizeJ
	if fields {
		symbol, size = "h", f.SizeH
	}
	percent := draw.Span{Text: draw.Fixed(100*size, 0) + "%", Style: bold}
	s.heading(&r, draw.Line{plain("true " + symbol + " ↑ against "), s.method(side), plain(" →")},
		draw.Line{s.muted("estimates have "), percent, s.muted(" of the true size")}, draw.Line{s.muted("size "), percent})
	if s.refused(r, side) {
		return
	}
	var pinned [2]ising.Model
	if s.Pinned != nil {
		pinned = [2]ising.Model{s.Pinned.Fits[side].Model, s.Instance.Truth}
	}
	s.cloud(r, fields, s.MethodPen(side), [2]ising.Model{f.Model, s.Instance.Truth}, pinned)
}

// cloud plots the couplings or the fields of one model against another's, with
// the unit line, and faintly those of a pinned pair of models.
func (s *Scene) cloud(r draw.Rect, fields bool, pen draw.Pen, models, pinned [2]ising.Model) {
	part := ising.Model.Couplings
	if fields {
		part = ising.Model.Fields
	}
	// The margin lets estimates wander without moving the axes.
	top := max(1.15*largest(part(models[1])), largest(part(models[0])), 0.01)
	axis := draw.Between(-top, top, false)
	ch := s.Chart(r, axis, axis)
	ch.Line(-top, -top, top, top, s.GuidePen())
	plot := func(models [2]ising.Model, size int, pen draw.Pen, judged bool) {
		ys := part(models[1])
		for k, x := range part(models[0]) {
			switch {
			case x == 0 && ys[k] == 0:
			case judged && ys[k] == 0:
				ch.Point(x, 0, size, s.penOf(draw.False, 'x'))
			default:
				ch.Point(x, ys[k], size, pen)
			}
		}
	}
	if pinned[1].N > 0 {
		plot(pinned, 1, draw.Pen{Color: s.Muted, Glyph: ','}, false)
	}
	plot(models, 2, pen, s.Instance.HasTruth() && !fields)
	if k := models[0].Index(s.Cursor.I, s.Cursor.J); s.ShowCursor && fields == (s.Cursor.I == s.Cursor.J) {
		ch.Mark(models[0].Theta[k], models[1].Theta[k], '◆', draw.Style{Fg: s.Accent, Bold: true})
	}
}
