package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/draw"
)

// compare shows the truth beside both estimates, over their curves.
func compare(s *Scene, r draw.Rect) []Pane {
	const leastCurveRows = 4
	colouring, hasTruth := s.colouring(), s.Instance.HasTruth()
	first := s.correlationPane
	if hasTruth {
		first = func() mapPane { return s.truthPane(colouring) }
	}
	panes := s.mapRow(&r, first,
		func() mapPane { return s.estimatePane(colouring, engine.PL, !hasTruth) },
		func() mapPane { return s.estimatePane(colouring, engine.MPF, !hasTruth) })
	if r.H < leastCurveRows {
		return panes
	}
	if r.H > 12 {
		r.CutTop(1)
	}
	if s.ownNames() {
		panes = append(panes, Pane{r.CutLeft(r.W * 2 / 5), s.strongest})
		r.CutLeft(3)
	}
	areas := r.Columns(2, 2)
	return append(panes, Pane{areas[0], s.costCurves}, Pane{areas[1], s.lossCurves})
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
	for k, area := range areas {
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

// curveKey says which curve is PL's and which MPF's.
func (s *Scene) curveKey() draw.Line {
	return draw.Line{s.Sample(s.MethodPen(engine.PL)), s.method(engine.PL), plain(" "), s.Sample(s.MethodPen(engine.MPF)), s.method(engine.MPF)}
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
	var pinned []float64
	for _, side := range sides {
		for _, p := range curveOf(&s.Fits[side]) {
			x.Include(p.X)
			y.Include(p.Y)
		}
		if s.Pinned != nil {
			curve := curveOf(&s.Pinned.Fits[side])
			pinned = append(pinned, curve[len(curve)-1].Y)
		}
	}
	y.Include(pinned...)
	// The axis grows in jumps, so that between them only a curve's tip is redrawn.
	x.Include(x.Min + 20*math.Pow(1.5, math.Ceil(math.Log(max(1, (x.Max-x.Min)/20))/math.Log(1.5))))
	ch := s.Chart(r, x, y)
	for side, level := range pinned {
		pen := s.GuidePen()
		pen.Color = s.Method[side]
		ch.Line(x.Min, level, x.Max, level, pen)
	}
	for _, side := range sides {
		ch.Lift()
		for _, p := range curveOf(&s.Fits[side]) {
			ch.LineTo(p.X, p.Y, s.MethodPen(side))
		}
	}
	for _, side := range sides {
		curve := curveOf(&s.Fits[side])
		if last := curve[len(curve)-1]; math.IsInf(last.Y, 1) && s.Fits[side].Refusal == nil {
			ch.Label(last.X, ch.Y.Max, s.method(side).Text+" ∞", s.method(side).Style)
		}
	}
	for _, mark := range s.Marks {
		ch.Rule(float64(mark), '┆', draw.Style{Fg: s.Faint})
	}
}

// strongest lists the largest edges by name.
func (s *Scene) strongest(r draw.Rect) {
	const numberWidth = 6
	pl, mpf := s.Fits[engine.PL].Model, s.Fits[engine.MPF].Model
	edges := pl.Edges()
	slices.SortStableFunc(edges, func(a, b ising.Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	edges = edges[:min(len(edges), max(0, r.H-1))]
	r.CutLeft(1)
	r.W = min(r.W, 76)
	columns := [2]draw.Rect{engine.MPF: r.CutRight(numberWidth)}
	columns[engine.PL] = r.CutRight(numberWidth)
	s.Print(r.CutTop(1), draw.Plain("strongest edges", bold))
	for _, side := range sides {
		s.PrintRight(columns[side].CutTop(1), draw.Line{s.method(side)}, draw.Plain("MPF", s.method(side).Style))
	}
	for k, e := range edges {
		first, second := s.name(e.I), s.name(e.J)
		first = s.Shorten(first, max((r.W-3)/2, r.W-3-s.Width(draw.Line{plain(second)})))
		s.Print(r.Row(k), draw.Line{plain(first), s.muted(" – "), plain(second)})
		for side, v := range []float64{e.Weight, mpf.J(e.I, e.J)} {
			value := plain(fmt.Sprintf("%+.2f", v))
			if v == 0 {
				value = s.muted("0")
			}
			s.PrintRight(columns[side].Row(k), draw.Line{value})
		}
		s.Targets = append(s.Targets, Target{Area: r.Row(k), Pair: func(int, int) engine.Pair { return engine.Pair{I: e.I, J: e.J} }})
	}
}
