package view

import (
	"cmp"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/draw"
)

// path shows every coupling against λ, over four summaries.
func path(s *Scene, r draw.Rect) []Pane {
	if s.Paths == nil {
		return []Pane{{r, s.wait}}
	}
	summaries := []pathSummary{
		{s.lossName(), s.Instance.HasTruth(), func(p *engine.PathPoint) float64 { return p.Loss }},
		{"F1", false, func(p *engine.PathPoint) float64 { return p.Score.F1() }},
		{"edges", false, func(p *engine.PathPoint) float64 { return float64(len(p.Edges)) }},
		{"EBIC", true, nil},
	}
	if !s.Instance.HasTruth() {
		summaries = slices.Delete(summaries, 1, 2)
	}
	areas := r.CutBottom(max(r.H/3, 5)).Columns(len(summaries), 1)
	panes := s.eachLane(r, s.couplingPaths)
	for k, summary := range summaries {
		panes = append(panes, Pane{areas[k], func(r draw.Rect) { s.summarisePath(r, summary) }})
	}
	return panes
}

// pathChart returns a chart against λ, on which the mouse sets λ.
func (s *Scene) pathChart(r draw.Rect, y draw.Axis) *draw.Chart {
	ch := s.Chart(r, draw.Between(s.Paths[0].To, s.Paths[0].From, true), y)
	s.Targets = append(s.Targets, Target{Area: ch.Area, Lambda: ch.ValueAt})
	return ch
}

// ruleLambda marks a method's current λ, at the edge if it is off the chart.
func (s *Scene) ruleLambda(ch *draw.Chart, lane int, overData bool) {
	if s.Lanes[lane].Method.Traits().OwnLambda {
		return
	}
	ch.Rule(max(ch.X.Min, min(s.Lanes[lane].Penalty.J, ch.X.Max)), '│', draw.Style{Fg: s.Method[lane], Bold: overData})
}

type pathMark struct {
	letter rune
	name   string
	lambda float64
}

func (s *Scene) pathMarks(lane int) []pathMark {
	auto := pathMark{'A', "auto", s.Paths[lane].Auto}
	if !s.Instance.HasTruth() {
		return []pathMark{{'E', "least held-out PL", s.Paths[lane].LeastLoss()}, auto}
	}
	least := pathMark{'E', "least error", s.Paths[lane].LeastLoss()}
	if s.Lanes[lane].Settings.Ridge {
		return []pathMark{least, auto} // every λ has the same graph
	}
	return []pathMark{least, {'G', "best graph", s.Paths[lane].BestGraph()}, auto}
}

func (s *Scene) couplingPaths(r draw.Rect, lane int) {
	markStyle := draw.Style{Fg: s.Accent, Bold: true}
	marks := slices.DeleteFunc(s.pathMarks(lane), func(m pathMark) bool { return m.lambda == 0 })
	var long, short draw.Line
	for _, m := range marks {
		letter := draw.Span{Text: string(m.letter), Style: markStyle}
		long = append(long, letter, s.muted(" "+m.name+" λ "), plain(Lambda(m.lambda)+" "))
		short = append(short, letter, s.muted(" "+m.name+"  "))
	}
	truth := s.Instance.Truth
	title := draw.Line{s.laneName(lane), plain(" J against λ")}
	if !s.Instance.HasTruth() {
		s.heading(&r, title)
	} else {
		s.heading(&r, title, draw.Line{s.inColorOf(draw.Found, "true"), s.muted(" over "), s.inColorOf(draw.False, "false"), s.muted(" edges")})
	}
	if s.refused(r, lane) {
		return
	}
	if traits := s.Lanes[lane].Method.Traits(); traits.OwnLambda {
		s.Paragraph(r, traits.Title+" chooses its own λ for each spin, so it has no path.", draw.Style{Fg: s.Muted})
		return
	}
	s.Print(r.CutBottom(1), long, short)

	var charts []*draw.Chart
	if s.Instance.HasTruth() {
		upper := r.CutTop(r.H / 2)
		charts = append(charts,
			s.bundle(upper, lane, s.penOf(draw.Found, '*'), func(i, j int) bool { return truth.J(i, j) != 0 }),
			s.bundle(r, lane, s.penOf(draw.False, 'x'), func(i, j int) bool { return truth.J(i, j) == 0 }))
	} else {
		charts = append(charts, s.bundle(r, lane, s.MethodPen(lane), func(int, int) bool { return true }))
	}
	for _, ch := range charts {
		s.ruleLambda(ch, lane, true)
	}
	last := charts[len(charts)-1]
	for _, m := range marks {
		// Marks at one λ stack up.
		column, row, ok := last.Cell(m.lambda, last.Y.Max)
		for _, other := range marks {
			if at, _, _ := last.Cell(other.lambda, last.Y.Max); at == column && other.letter > m.letter {
				row++
			}
		}
		if ok && last.Area.Contains(column, row) {
			s.Set(column, row, m.letter, markStyle)
		}
	}
}

func (s *Scene) penOf(kind draw.Kind, glyph rune) draw.Pen {
	return draw.Pen{Color: s.ColorOf(draw.Pixel{Kind: kind, Level: 0.6}), Glyph: glyph}
}

// bundle draws the paths of the chosen couplings, each from where it leaves zero.
func (s *Scene) bundle(r draw.Rect, lane int, pen draw.Pen, chosen func(i, j int) bool) *draw.Chart {
	points := s.Paths[lane].Points
	top := 0.01
	for _, p := range points {
		for _, e := range p.Edges {
			if chosen(e.I, e.J) {
				top = max(top, math.Abs(e.Weight))
			}
		}
	}
	// A field at the cursor goes with the true edges.
	followed := s.Cursor.I != s.Cursor.J && chosen(s.Cursor.I, s.Cursor.J) || s.Cursor.I == s.Cursor.J && pen.Glyph != 'x'
	for k := 0; followed && k < len(points); k++ {
		top = max(top, math.Abs(valueAt(&points[k], s.Cursor)))
	}
	ch := s.pathChart(r, draw.Between(-top, top, false))
	for k := 1; k < len(points); k++ {
		ch.Fan(points[k-1].Lambda, points[k].Lambda, pen, func(line func(from, to float64)) {
			before, after := points[k-1].Edges, points[k].Edges
			for len(before)+len(after) > 0 {
				var e ising.Edge
				var from, to float64
				order := -1
				if len(before) == 0 {
					order = 1
				} else if len(after) > 0 {
					order = byPair(before[0], after[0])
				}
				if order <= 0 {
					e, from, before = before[0], before[0].Weight, before[1:]
				}
				if order >= 0 {
					e, to, after = after[0], after[0].Weight, after[1:]
				}
				if chosen(e.I, e.J) {
					line(from, to)
				}
			}
		})
	}
	for k := 0; followed && k < len(points); k++ {
		if v := valueAt(&points[k], s.Cursor); s.Mono {
			ch.Mark(points[k].Lambda, v, '●', bold)
		} else {
			ch.LineTo(points[k].Lambda, v, draw.Pen{Glyph: 'O', Over: true})
		}
	}
	return ch
}

func byPair(a, b ising.Edge) int { return cmp.Or(a.I-b.I, a.J-b.J) }

func valueAt(p *engine.PathPoint, at engine.Pair) float64 {
	if at.I == at.J {
		return p.Fields[at.I]
	}
	if k, found := slices.BinarySearchFunc(p.Edges, ising.Edge{I: min(at.I, at.J), J: max(at.I, at.J)}, byPair); found {
		return p.Edges[k].Weight
	}
	return 0
}

// pathSummary is one number against λ. A nil value stands for EBIC.
type pathSummary struct {
	title string
	log   bool
	value func(*engine.PathPoint) float64
}

func (s *Scene) summarisePath(r draw.Rect, summary pathSummary) {
	values := make([][]float64, len(s.Paths))
	y := draw.Axis{Log: summary.log}
	for lane, path := range s.Paths {
		points := path.Points
		least := math.Inf(1)
		for _, p := range points {
			least = min(least, p.EBIC)
		}
		for k := range points {
			v := 1 + points[k].EBIC - least
			if summary.value != nil {
				v = summary.value(&points[k])
			}
			values[lane] = append(values[lane], v)
		}
		y.Include(values[lane]...)
	}
	if summary.value == nil {
		s.Print(r.CutTop(1), draw.Line{{Text: "EBIC", Style: bold}, s.muted(" − least + 1")}, draw.Plain("EBIC", bold))
		if !slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool { return !f.Settings.Ridge }) {
			s.Paragraph(r, "ridge has no graph to score", draw.Style{Fg: s.Muted})
			return
		}
	} else {
		s.heading(&r, draw.Plain(summary.title, bold), append(s.curveKey(), plain("    ")))
	}
	if summary.log && summary.value != nil && y.Max > 30*y.Min {
		y.Max = 30 * y.Min // the error soars as the estimate vanishes
	}
	ch := s.pathChart(r, y)
	for lane, path := range s.Paths {
		points := path.Points
		ch.Lift()
		for k, v := range values[lane] {
			ch.LineTo(points[k].Lambda, v, s.MethodPen(lane))
		}
	}
	for lane := range s.Lanes {
		s.ruleLambda(ch, lane, false)
	}
}
