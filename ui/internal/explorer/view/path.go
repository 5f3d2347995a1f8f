package view

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "path", Analysis: engine.PathAnalysis, FollowsCursor: true, Panes: path, Caption: pathCaption,
		Guide: []string{
			"Each line is one coupling's fitted value as λ grows to the right. Under L1 a line reaches exactly zero and stays " +
				"there; false edges get there first. The upright line is the present λ, and the cursor's coupling is picked out.",
			"In text, only the named couplings have lines. The band holds all the rest.",
			"The small charts rate each λ. E marks the least error, G the best graph and A the automatic choice: they seldom agree. " +
				"Without a truth, H marks the least held-out PL. A small screen shows one lane's couplings at a time, and v goes to the next.",
		},
		Terms: []string{"coupling", "edge", "λ", "Err", "F1", "held-out PL", "EBIC"},
	})
}

// path shows every coupling against λ, above small charts of the error, F1, the number of edges and EBIC. A small
// screen shows only one lane's couplings, beside two of those charts.
func path(s *Scene, r textgrid.Rect) []Pane {
	if s.Paths == nil {
		return []Pane{{r, s.wait}}
	}
	if s.hidden() { // only the first lane is judged, and EBIC's curve would give the rival's answer away
		return []Pane{{r.CutLeft(r.W * 2 / 5), func(r textgrid.Rect) { s.couplingPaths(r, 0) }}, {r, s.edgesLeft}}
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
	const leastWidth, leastRows = 100, 24
	var panes []Pane
	var areas []textgrid.Rect
	if s.OneLane = r.W < leastWidth || r.H < leastRows; s.OneLane {
		if !s.Instance.HasTruth() {
			summaries[1] = summaries[len(summaries)-1]
		}
		summaries = summaries[:2]
		panes = []Pane{{r.CutLeft(r.W * 11 / 20), func(r textgrid.Rect) { s.couplingPaths(r, s.focus()) }}}
		r.CutLeft(2)
		areas = []textgrid.Rect{r.CutTop(r.H / 2), r}
	} else {
		areas = r.CutBottom(r.H/3).Columns(len(summaries), 1)
		panes = s.eachLane(r, s.couplingPaths)
	}
	for k, summary := range summaries {
		panes = append(panes, Pane{areas[k], func(r textgrid.Rect) { s.summarisePath(r, summary) }})
	}
	return panes
}

// pathChart returns a chart against every λ of the paths.
func (s *Scene) pathChart(r textgrid.Rect, y textgrid.Axis) *textgrid.Chart {
	return s.lambdaChart(r, textgrid.Between(s.Paths[0].To, s.Paths[0].From, true), y)
}

// lambdaChart returns a chart against λ, on which the mouse sets λ.
func (s *Scene) lambdaChart(r textgrid.Rect, x, y textgrid.Axis) *textgrid.Chart {
	ch := s.Chart(r, x, y)
	s.Targets = append(s.Targets, Target{Area: ch.Area, Lambda: ch.ValueAt})
	return ch
}

// ruleLambda marks a method's current λ, at the edge if it is off the chart.
func (s *Scene) ruleLambda(ch *textgrid.Chart, lane int, overData bool) {
	if f := &s.Lanes[lane]; f.Method.Traits().OwnLambda || searched(f) {
		return
	}
	ch.Rule(max(ch.X.Min, min(s.Lanes[lane].Penalty.J, ch.X.Max)), '│', textgrid.Style{Fg: s.Method[lane], Bold: overData})
}

type pathMark struct {
	letter rune
	name   string
	lambda float64
}

func (s *Scene) pathMarks(lane int) []pathMark {
	auto := pathMark{'A', "auto", s.Paths[lane].Auto}
	if !s.Instance.HasTruth() {
		return []pathMark{{'H', "least held-out PL", s.Paths[lane].LeastLoss()}, auto}
	}
	least := pathMark{'E', "least error", s.Paths[lane].LeastLoss()}
	if s.Lanes[lane].Settings.Ridge {
		return []pathMark{least, auto} // every λ has the same graph
	}
	return []pathMark{least, {'G', "best graph", s.Paths[lane].BestGraph()}, auto}
}

func (s *Scene) couplingPaths(r textgrid.Rect, lane int) {
	markStyle := textgrid.Style{Fg: s.Accent, Bold: true}
	marks := slices.DeleteFunc(s.pathMarks(lane), func(m pathMark) bool { return m.lambda == 0 })
	var long, short, letters textgrid.Line
	for _, m := range marks {
		letter := textgrid.Span{Text: string(m.letter), Style: markStyle}
		long = append(long, letter, s.muted(" "+m.name+" λ "), plain(Lambda(m.lambda)+" "))
		short = append(short, letter, s.muted(" "+m.name+"  "))
		letters = append(letters, letter, s.muted(" "+strings.TrimPrefix(strings.TrimPrefix(m.name, "least "), "best ")+"  "))
	}
	s.heading(&r, textgrid.Line{s.laneName(lane), plain(" J against λ")}, s.pathNotes()...)
	if s.refused(r, lane) {
		return
	}
	if traits := s.Lanes[lane].Method.Traits(); traits.OwnLambda {
		s.Paragraph(r, traits.Title+" chooses its own λ for each spin, so it has no path.", textgrid.Style{Fg: s.Muted})
		return
	}
	s.Print(r.CutBottom(1), long, short, letters)
	lines := s.newPathLines(lane, r.H)
	if r.H > 6 {
		s.Print(r.CutTop(1), lines.key()...)
	}
	ch := s.pathChart(r, lines.axis())
	lines.draw(ch)
	s.ruleLambda(ch, lane, true)
	for _, m := range marks {
		s.letterAt(ch, m.lambda, ch.Y.Max, m.letter, markStyle)
	}
}

// pathNotes say what the paths without a name are.
func (s *Scene) pathNotes() []textgrid.Line {
	rest := textgrid.Line{s.Tint(textgrid.Pen{Color: s.Muted}), s.muted(" the rest ")}
	wrong := textgrid.Line{s.Tint(s.falseBandPen()), s.muted(" false")}
	if s.Pictured {
		rest, wrong = nil, textgrid.Line{s.Sample(s.falseBandPen()), s.muted(" false edges")}
	}
	if !s.Instance.HasTruth() {
		wrong = nil
	}
	if s.OneLane && len(s.Lanes) > 1 {
		next := textgrid.Line{s.muted("  v: "), s.laneName((s.focus() + 1) % len(s.Lanes))}
		return []textgrid.Line{slices.Concat(rest, wrong, next), slices.Concat(rest, wrong), rest}
	}
	return []textgrid.Line{slices.Concat(rest, wrong), rest}
}

func (s *Scene) falsePen() textgrid.Pen {
	return textgrid.Pen{Color: s.ColorOf(textgrid.Pixel{Kind: textgrid.False}), Glyph: 'x'}
}

// pathSummary is one number against λ. A nil value stands for EBIC.
type pathSummary struct {
	title string
	log   bool
	value func(*engine.PathPoint) float64
}

func (s *Scene) summarisePath(r textgrid.Rect, summary pathSummary) {
	curves := make([][]textgrid.Point, len(s.Paths))
	y := textgrid.Axis{Log: summary.log}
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
			curves[lane] = append(curves[lane], textgrid.Point{X: points[k].Lambda, Y: v})
			y.Include(v)
		}
	}
	if summary.value == nil {
		s.Print(r.CutTop(1), textgrid.Line{{Text: "EBIC", Style: bold}, s.muted(" − least + 1")}, textgrid.Plain("EBIC", bold))
		if !slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool { return !f.Settings.Ridge }) {
			s.Paragraph(r, "ridge has no graph to score", textgrid.Style{Fg: s.Muted})
			return
		}
	} else {
		s.heading(&r, textgrid.Plain(summary.title, bold), append(s.curveKey(), plain("    ")))
	}
	if summary.log && summary.value != nil {
		y.Max = min(y.Max, 8*y.Min) // the error soars as the estimate vanishes
	}
	ch := s.pathChart(r, y)
	for lane, curve := range curves {
		ch.Curve(curve, s.MethodPen(lane))
	}
	for lane := range s.Lanes {
		s.ruleLambda(ch, lane, false)
	}
}

// edgesLeft is the chart by which to play a blind round: the count of edges against λ. On log
// axes it levels off in the gap between the false edges, which die early, and the true ones.
func (s *Scene) edgesLeft(r textgrid.Rect) {
	const lane = 0
	r.CutLeft(2)
	s.heading(&r, textgrid.Plain("edges against λ", bold), textgrid.Line{s.muted(fmt.Sprint(s.Lanes[lane].Edges, " now"))})
	// The chart leaves out the values of λ that keep most pairs, or hardly any.
	most := float64(s.Instance.Correlations.Pairs()) * 2 / 3
	fewest := min(float64(s.spins())/3, most/2)
	low, high := s.Paths[lane].To, s.Paths[lane].From
	var curve []textgrid.Point
	for _, p := range s.Paths[lane].Points {
		edges := float64(len(p.Edges))
		curve = append(curve, textgrid.Point{X: p.Lambda, Y: edges})
		if edges > most {
			low = max(low, p.Lambda)
		} else if edges < fewest {
			high = min(high, p.Lambda)
		}
	}
	ch := s.lambdaChart(r, textgrid.Between(low, max(high, 2*low), true), textgrid.Between(fewest, most, true))
	ch.Track(curve, s.MethodPen(lane)) // a Curve, in text, is too coarse to show where it levels off
	s.ruleLambda(ch, lane, false)
}

// stillTracing reports that a lane's path may yet reach a better λ than it has so far.
func (s *Scene) stillTracing(lane int) bool {
	path := s.Paths[lane]
	return !s.Idle && path.Points[len(path.Points)-1].Lambda > path.To && math.IsInf(path.Points[0].EBIC, 1)
}

func pathCaption(s *Scene) []string {
	lane, f := s.leading(takesLambda)
	switch {
	case !takesLambda(f):
		return nil
	case s.Paths == nil || len(s.Paths[lane].Points) == 0:
		return sentences("Each line will be one coupling, fitted anew at every λ.")
	}
	path := s.Paths[lane]
	now := fmt.Sprintf("At λ %s, %s keeps %s.", Lambda(f.Penalty.J), f.Name, words.Count(f.Edges, "edge"))
	if searched(f) {
		now = fmt.Sprintf("%s's search, which is at no one λ, keeps %s.", f.Name, words.Count(f.Edges, "edge"))
	} else if !f.Done {
		now = fmt.Sprintf("At λ %s, %s has %s so far.", Lambda(f.Penalty.J), f.Name, words.Count(f.Edges, "edge"))
	}
	least := Lambda(path.LeastLoss())
	switch {
	case path.LeastLoss() == 0 || s.stillTracing(lane):
		return sentences(now)
	case s.hidden() && !f.Settings.Ridge:
		return sentences(now, "Look for where the count of edges levels off.", "H predicts best, but you are scored on the graph.")
	case !s.Instance.HasTruth():
		return sentences(now, "It predicts held-out samples best at λ "+least+".")
	case f.Settings.Ridge:
		return sentences(now, "Its error is least at λ "+least+".")
	}
	best := fmt.Sprintf("%s finds the best graph at λ %s, but has the least error at λ %s.", f.Name, Lambda(path.BestGraph()), least)
	f1At := func(lambda float64) float64 {
		return path.Points[slices.IndexFunc(path.Points, func(p engine.PathPoint) bool { return p.Lambda == lambda })].Score.F1()
	}
	if f1At(path.BestGraph()) == f1At(path.LeastLoss()) {
		best = f.Name + " has both the best graph and the least error at λ " + least + "."
	}
	return []string{now + " " + best, best, now}
}
