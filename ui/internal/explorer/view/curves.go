package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
)

// framedCurveRows hold six rows of curves, a heading and the labels of the steps.
const framedCurveRows = 8

// stepChart is a chart of one curve a lane against the step.
type stepChart struct {
	title, unit string
	// y is the kind of axis that the values take.
	y       textgrid.Axis
	curveOf func(*engine.Fit) []engine.Point
}

// errorAxis is spaced as 1/error. The first steps fall so far that, on a linear or a log axis,
// the lanes' differences and FISTA's overshoot would be too small to see.
var errorAxis = textgrid.Axis{Power: -1}

// costCurves gives each method's cost a scale of its own, from zero couplings down to its least
// so far. The axis has numbers only if there is one method.
func (s *Scene) costCurves(r textgrid.Rect) {
	if !slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool { return f.Method != s.Lanes[0].Method || !hasOwnCost(&f) }) {
		s.curves(r, stepChart{"cost", "÷ cost at zero", textgrid.Axis{}, func(f *engine.Fit) []engine.Point { return f.CostCurve }})
		return
	}
	s.curves(r, stepChart{"cost", "each on its own scale", textgrid.Axis{Unlabelled: true}, func(f *engine.Fit) []engine.Point {
		if !hasOwnCost(f) {
			return nil
		}
		least := 1.0 // a CostCurve is divided by the cost at zero
		for _, other := range s.Lanes {
			for _, p := range other.CostCurve {
				if other.Method == f.Method {
					least = min(least, p.Y)
				}
			}
		}
		curve := slices.Clone(f.CostCurve)
		for k := range curve {
			curve[k].Y = (curve[k].Y - least) / max(1-least, 1e-9)
		}
		return curve
	}})
}

func (s *Scene) lossCurves(r textgrid.Rect) {
	s.curves(r, stepChart{s.lossName(), "", errorAxis, func(f *engine.Fit) []engine.Point { return f.LossCurve }})
}

func (s *Scene) divergenceCurves(r textgrid.Rect) {
	if s.Idle && !slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool { return len(f.KLCurve) > 0 }) {
		s.Paragraph(r, "These graphs are too large and dense for an exact KL.", textgrid.Style{Fg: s.Muted})
		return
	}
	s.curves(r, stepChart{"KL from the truth", "nats", textgrid.Axis{Log: true}, func(f *engine.Fit) []engine.Point { return f.KLCurve }})
}

// lossSparklines stand in for the curves where only a row is left.
func (s *Scene) lossSparklines(row textgrid.Rect) {
	const longest = 24
	row.CutLeft(s.Print(row, textgrid.Line{{Text: " " + s.lossName(), Style: bold}, s.muted(" by step  ")}).W)
	row.W = min(row.W, len(s.Lanes)*2*longest)
	for lane, area := range row.Columns(len(s.Lanes), 2) {
		var losses []float64
		for _, p := range s.Lanes[lane].LossCurve {
			losses = append(losses, p.Y)
		}
		area.CutLeft(s.Print(area, textgrid.Line{s.laneName(lane), plain(" ")}, nil).W)
		s.Sparkline(area.CutLeft(longest), losses, s.Method[lane])
	}
}

// curveKey says which curve is which lane's.
func (s *Scene) curveKey() (key textgrid.Line) {
	for lane := range s.Lanes {
		key = append(key, plain(" "), s.Sample(s.MethodPen(lane)), s.laneName(lane))
	}
	return key[1:]
}

func (s *Scene) curveNotes(unit string) []textgrid.Line {
	key, full, brief := s.curveKey(), "by step  ", cmp.Or(unit, "by step")
	if unit != "" {
		full = unit + ", " + full
	}
	marks := ""
	if len(s.Marks) > 0 {
		marks = "  ┆ a change"
	}
	return []textgrid.Line{
		slices.Concat(textgrid.Line{s.muted(full)}, key, textgrid.Line{s.muted(marks)}),
		append(textgrid.Line{s.muted(full)}, key...), append(textgrid.Line{s.muted(brief + "  ")}, key...), {s.muted(brief)},
	}
}

// stepAxes returns axes that hold every lane's curve, and the end of its pinned one.
// The steps are spaced as their square roots, since most of the learning is in the first few.
func (s *Scene) stepAxes(chart stepChart) (x, y textgrid.Axis) {
	x, y = textgrid.Axis{Power: 0.5, Whole: true}, chart.y
	for lane := range s.Lanes {
		for _, p := range chart.curveOf(&s.Lanes[lane]) {
			x.Include(p.X)
			y.Include(p.Y)
		}
		if s.Pinned != nil && !y.Unlabelled {
			y.Include(lastOf(chart.curveOf(&s.Pinned.Lanes[lane])).Y)
		}
	}
	// The axis grows in jumps, so that between them only a curve's tip is redrawn.
	x.Include(x.Min + 10*math.Ceil(2*math.Pow(1.5, math.Ceil(math.Log(max(1, (x.Max-x.Min)/20))/math.Log(1.5)))))
	return x, y
}

// curves draws a chart, with a rule at every change of settings and a level line for
// the pinned result. A low one gives every row to the curves, and has its title in the corner.
func (s *Scene) curves(r textgrid.Rect, chart stepChart) {
	x, y := s.stepAxes(chart)
	title := textgrid.Plain(chart.title, bold)
	hasSteps := func(f engine.Fit) bool { return !f.Settings.Refine || len(chart.curveOf(&f)) > 1 }
	if !slices.ContainsFunc(s.Lanes, hasSteps) {
		r.CutLeft(2)
		s.heading(&r, title)
		s.Paragraph(r, "A refined fit has no steps to draw.", textgrid.Style{Fg: s.Muted})
		return
	}
	x.Unlabelled = r.H < framedCurveRows
	if !x.Unlabelled {
		s.heading(&r, title, s.curveNotes(chart.unit)...)
	}
	ch := s.Chart(r, x, y)
	for lane := range s.Lanes {
		pen := s.MethodPen(lane)
		pen.Alternates = true
		if s.Pinned != nil && !y.Unlabelled {
			guide, level := s.GuidePen(), lastOf(chart.curveOf(&s.Pinned.Lanes[lane])).Y
			guide.Color = pen.Color
			ch.Line(x.Min, level, x.Max, level, guide)
		}
		curve := chart.curveOf(&s.Lanes[lane])
		ch.Track(drawn(curve), pen) // in text, a Track's dots are four times as fine as a Curve's lines
		if last := lastOf(curve); math.IsInf(last.Y, 1) && s.Lanes[lane].Refusal == nil {
			ch.Label(last.X, ch.Y.Max, s.laneName(lane).Text+" ∞", s.laneName(lane).Style)
		}
	}
	for _, mark := range s.Marks {
		ch.Rule(float64(mark), '┆', textgrid.Style{Fg: s.Faint})
	}
	if x.Unlabelled {
		corner := ch.Area
		corner.CutLeft(2)
		corner.CutRight(2)
		note := fmt.Sprintf("steps %.0f–%.0f", x.Min, x.Max)
		if y.Unlabelled {
			note = "own scales"
		}
		s.PrintRight(corner, append(title[:1:1], s.muted(" "+note)), append(title[:1:1], s.muted(" by step")), title, nil)
	}
}

// drawn returns the engine's points as a chart takes them.
func drawn[P ~struct{ X, Y float64 }](curve []P) []textgrid.Point {
	points := make([]textgrid.Point, len(curve))
	for k, p := range curve {
		points[k] = textgrid.Point(p)
	}
	return points
}

// lastOf returns the end of a curve, which no chart shows if the curve is empty.
func lastOf[P ~struct{ X, Y float64 }](curve []P) textgrid.Point {
	if len(curve) == 0 {
		return textgrid.Point{Y: math.NaN()}
	}
	return textgrid.Point(curve[len(curve)-1])
}
