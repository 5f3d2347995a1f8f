package view

import (
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
)

func init() {
	register(View{
		Name: "compare", Panes: compare, Caption: compareCaption,
		Guide: []string{
			"Each map is a table of all pairs of spins. A lit square is an edge: a direct coupling J between its row and its " +
				"column. An empty one is exactly zero. The first map is the truth that made the samples, or with your own data their " +
				"correlations; the others are what each method has learned.",
			"The curves follow the solver step by step. The cost is what it minimises, and the error how far it is from the truth. " +
				"Raise λ, and weak edges vanish while the rest shrink.",
		},
	})
}

// leastMapWidth shows 25 spins at one pixel a pair.
const leastMapWidth, leastCurveRows = 26, 4

// compare shows the truth beside the estimates, over their curves.
func compare(s *Scene, r draw.Rect) []Pane {
	const leastCurveWidth = 36
	colouring, hasTruth := s.colouring(), s.Instance.HasTruth()
	var maps []func() mapPane
	switch {
	case !s.hasRoomForMaps(r, len(s.Lanes)+1):
	case hasTruth:
		maps = append(maps, func() mapPane { return s.truthPane(colouring) })
	default:
		maps = append(maps, s.correlationPane)
	}
	panes := s.laneMaps(&r, colouring, hasTruth && maps != nil, maps...)
	if r.H < leastCurveRows {
		s.lossSparklines(r.CutTop(1))
		return panes
	}
	if r.H > 12 {
		r.CutTop(1)
	}
	if r.W < 2*leastCurveWidth { // the legend has taken the left of a low band
		return append(panes, Pane{r, s.divergenceCurves})
	}
	if s.ownNames() {
		panes = append(panes, Pane{r.CutLeft(r.W * 2 / 5), s.strongest})
		r.CutLeft(3)
	}
	curves := []func(draw.Rect){s.costCurves, s.lossCurves}
	if s.ShowKL && hasTruth {
		curves = append(curves, s.divergenceCurves)
	}
	if len(curves) > 2 && r.W < len(curves)*leastCurveWidth {
		curves = curves[1:] // the costs have different scales, so they compare least
	}
	for k, area := range r.Columns(len(curves), 2) {
		panes = append(panes, Pane{area, curves[k]})
	}
	return panes
}

// hasRoomForMaps reports whether so many maps fit side by side. Three always do.
func (s *Scene) hasRoomForMaps(r draw.Rect, count int) bool {
	return count <= 3 || r.W >= count*leastMapWidth
}

// laneMaps cuts the leading maps, and then every lane's, from the top of r. Unless
// the truth's is among them to carry the legend of J, the first lane's does; or
// a place of its own, where that would cost the lane its KL.
func (s *Scene) laneMaps(r *draw.Rect, colouring matrix, withTruth bool, maps ...func() mapPane) []Pane {
	legendApart := !withTruth && s.ShowKL && s.Instance.HasTruth() && s.reference().N == 0
	for lane := range s.Lanes {
		maps = append(maps, func() mapPane { return s.estimatePane(colouring, lane, lane == 0 && !withTruth && !legendApart) })
	}
	panes := s.mapRow(r, maps...)
	if legendApart {
		var row draw.Rect
		if r.H > leastCurveRows {
			row = r.CutTop(1)
		} else {
			row = r.CutLeft(leastMapWidth + 1)
		}
		first := s.estimateMatrix(colouring, 0)
		row.CutLeft(1)
		s.legend(row, &first)
	}
	return panes
}

// mapRow cuts a row of maps from the top of r.
func (s *Scene) mapRow(r *draw.Rect, maps ...func() mapPane) (panes []Pane) {
	const leastRows = 16 // 25 spins at one pixel a pair, with their figures
	rows := max(r.H*72/100, leastRows)
	if s.Pinned != nil {
		rows++
	}
	band := *r
	band.H = min(band.H, rows)
	areas := band.Columns(len(maps), 0) // each has a gutter of its own
	if r.W/len(maps) < 30 && r.W%len(maps) == len(maps)-1 {
		areas = band.Columns(len(maps), 1)
	}
	for k, area := range s.widenFirstMap(band, areas) {
		panes = append(panes, Pane{area, func(r draw.Rect) { s.drawMap(r, maps[k]()) }})
	}
	r.CutTop(s.layMap(areas[0]).height)
	return panes
}

func (s *Scene) costCurves(r draw.Rect) {
	s.heading(&r, draw.Line{{Text: "cost", Style: bold}}, s.curveNotes("÷ cost at zero")...)
	s.curves(r, false, func(f *engine.Fit) []engine.Point { return f.CostCurve })
}

func (s *Scene) lossCurves(r draw.Rect) {
	s.heading(&r, draw.Plain(s.lossName(), bold), s.curveNotes("")...)
	s.curves(r, s.Instance.HasTruth(), func(f *engine.Fit) []engine.Point { return f.LossCurve })
}

// lossSparklines stand in for the curves where only a row is left.
func (s *Scene) lossSparklines(row draw.Rect) {
	const longest = 24
	row.CutLeft(s.Print(row, draw.Line{{Text: " " + s.lossName(), Style: bold}, s.muted(" by step  ")}).W)
	row.W = min(row.W, len(s.Lanes)*2*longest)
	for lane, area := range row.Columns(len(s.Lanes), 2) {
		var losses []float64
		for _, p := range s.Lanes[lane].LossCurve {
			losses = append(losses, p.Y)
		}
		area.CutLeft(s.Print(area, draw.Line{s.laneName(lane), plain(" ")}, nil).W)
		s.Sparkline(area.CutLeft(longest), losses, s.Method[lane])
	}
}

func (s *Scene) divergenceCurves(r draw.Rect) {
	s.heading(&r, draw.Plain("KL from the truth", bold), s.curveNotes("nats")...)
	if s.Idle && !slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool { return len(f.KLCurve) > 0 }) {
		s.Paragraph(r, "these graphs are too large and dense for an exact KL", draw.Style{Fg: s.Muted})
		return
	}
	s.curves(r, true, func(f *engine.Fit) []engine.Point { return f.KLCurve })
}

// curveKey says which curve is which lane's.
func (s *Scene) curveKey() (key draw.Line) {
	for lane := range s.Lanes {
		key = append(key, plain(" "), s.Sample(s.MethodPen(lane)), s.laneName(lane))
	}
	return key[1:]
}

func (s *Scene) curveNotes(note string) []draw.Line {
	key := s.curveKey()
	full := "by step"
	if note != "" {
		full = note + ", by step"
		note += " "
	}
	marks := ""
	if len(s.Marks) > 0 {
		marks = "  ┆ a change"
	}
	return []draw.Line{
		slices.Concat(draw.Line{s.muted(full + "  ")}, key, draw.Line{s.muted(marks)}),
		append(draw.Line{s.muted(full + "  ")}, key...), append(draw.Line{s.muted(note)}, key...), {s.muted(note)},
	}
}

// curves plots one curve of each method against the step, with a rule at every
// change of settings and a level line for the pinned result.
func (s *Scene) curves(r draw.Rect, log bool, curveOf func(*engine.Fit) []engine.Point) {
	x, y := draw.Axis{}, draw.Axis{Log: log}
	pinned := make([]float64, 0, len(s.Lanes))
	for lane := range s.Lanes {
		for _, p := range curveOf(&s.Lanes[lane]) {
			x.Include(p.X)
			y.Include(p.Y)
		}
		if s.Pinned != nil {
			pinned = append(pinned, lastOf(curveOf(&s.Pinned.Lanes[lane])).Y)
		}
	}
	y.Include(pinned...)
	// The axis grows in jumps, so that between them only a curve's tip is redrawn.
	x.Include(x.Min + 20*math.Pow(1.5, math.Ceil(math.Log(max(1, (x.Max-x.Min)/20))/math.Log(1.5))))
	ch := s.Chart(r, x, y)
	for lane, level := range pinned {
		pen := s.GuidePen()
		pen.Color = s.Method[lane]
		ch.Line(x.Min, level, x.Max, level, pen)
	}
	for lane := range s.Lanes {
		ch.Curve(drawn(curveOf(&s.Lanes[lane])), s.MethodPen(lane))
	}
	for lane := range s.Lanes {
		if last := lastOf(curveOf(&s.Lanes[lane])); math.IsInf(last.Y, 1) && s.Lanes[lane].Refusal == nil {
			ch.Label(last.X, ch.Y.Max, s.laneName(lane).Text+" ∞", s.laneName(lane).Style)
		}
	}
	for _, mark := range s.Marks {
		ch.Rule(float64(mark), '┆', draw.Style{Fg: s.Faint})
	}
}

// drawn returns the engine's points as a chart takes them.
func drawn[P ~struct{ X, Y float64 }](curve []P) []draw.Point {
	points := make([]draw.Point, len(curve))
	for k, p := range curve {
		points[k] = draw.Point(p)
	}
	return points
}

// lastOf returns the end of a curve, which no chart shows if the curve is empty.
func lastOf[P ~struct{ X, Y float64 }](curve []P) draw.Point {
	if len(curve) == 0 {
		return draw.Point{Y: math.NaN()}
	}
	return draw.Point(curve[len(curve)-1])
}
