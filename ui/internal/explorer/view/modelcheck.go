package view

import (
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

// modelCheck shows whether the focused lane's model would produce data like the samples.
func (s *Scene) modelCheck(r textgrid.Rect) {
	const leastChartRows = 5
	s.heading(&r, textgrid.Plain("model check", bold))
	switch c := s.Certainty; {
	case s.Lanes[s.focus()].Refusal != nil:
		return
	case c != nil && c.Refusal != nil:
		s.Paragraph(r, dataset.Printable(c.Refusal.Error()), textgrid.Style{Fg: s.Warning})
		return
	case c == nil || c.Check == nil:
		s.wait(r)
		return
	}
	check := s.Certainty.Check
	verdict, style := s.checkVerdict(check)
	for _, line := range s.Wrap(verdict, r.W) {
		s.Print(r.CutTop(1), textgrid.Plain(line, style))
	}
	if r.H >= 2*leastChartRows {
		s.checkCounts(r.CutBottom(r.H/2), check)
	}
	s.checkMoments(r, check)
}

func (s *Scene) checkVerdict(check *fit.Check) (string, textgrid.Style) {
	if check.Unmixed {
		return "Unknown: the model's samples did not mix.", textgrid.Style{Fg: s.Warning}
	}
	if !check.Misses() {
		return "The model matches the data within chance.", textgrid.Style{Fg: s.Accent}
	}
	var missed []string
	for k, agreement := range []fit.Agreement{check.Means, check.Correlations, check.Counts} {
		if agreement.Missed > 0 {
			missed = append(missed, []string{"means", "correlations", "count of +1"}[k])
		}
	}
	verdict := "The model misses the data's " + words.List(missed) + "."
	if f := &s.Lanes[s.focus()]; f.Method.Traits().Refines && !f.Settings.Refine && !f.Settings.Ridge && f.Penalty.J > 0 && f.Edges > 0 {
		verdict += " λ has shrunk its couplings; f refits them."
	}
	return verdict, textgrid.Style{Fg: s.Warning}
}

// checkMoments plots the model's correlations and means against the data's.
func (s *Scene) checkMoments(r textgrid.Rect, check *fit.Check) {
	pairPen, meanPen := s.MethodPen(s.focus()), s.SeriesPen(0)
	key := textgrid.Line{{Text: "correlations ", Style: textgrid.Style{Fg: pairPen.Color}}, {Text: "means", Style: textgrid.Style{Fg: meanPen.Color}}}
	s.Print(r.CutTop(1), append(textgrid.Line{s.muted("model ↑ data → ")}, key...), textgrid.Line{s.muted("model ↑ against data →")}, nil)
	var axis textgrid.Axis
	axis.Include(check.Data.Theta...)
	axis.Include(check.Model.Theta...)
	ch := charts.Diagonal(s.Canvas, r, axis)
	ch.Scatter(charts.Points(check.Data.Couplings(), check.Model.Couplings()), pairPen)
	ch.Scatter(charts.Points(check.Data.Fields(), check.Model.Fields()), meanPen)
}

// checkCounts plots how often each number of spins is +1, which no fit aims at.
func (s *Scene) checkCounts(r textgrid.Rect, check *fit.Check) {
	modelPen, dataPen := s.MethodPen(s.focus()), textgrid.Pen{Color: s.Muted, Glyph: '.'}
	key := textgrid.Line{s.Sample(dataPen), s.muted("data "), s.Sample(modelPen), s.muted("model")}
	s.Print(r.CutTop(1), append(textgrid.Line{s.muted("% of samples by spins at +1  ")}, key...), append(textgrid.Line{s.muted("% by spins at +1  ")}, key...),
		append(textgrid.Line{s.muted("+1s ")}, key...), nil)
	charts.Counts(s.Canvas, r, check.DataCounts, check.ModelCounts, dataPen, modelPen)
}
