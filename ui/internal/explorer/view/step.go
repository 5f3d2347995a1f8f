package view

import (
	"math"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
)

func init() {
	register(View{
		Name: "step", Analysis: engine.SliceAnalysis, FollowsCursor: true, Panes: step, Caption: stepCaption,
		Guide: []string{
			"This is the solver's next step, along the one parameter at the cursor. The cost is hard to minimise, so the solver " +
				"puts a parabola in its place, the majorizer, adds the penalty, and jumps from ○ to the lowest point ●. A flatter " +
				"parabola that it tried first, and rejected, is dashed. The fast solver steps in another way, so it gets only the curve.",
			"L1 puts a kink at zero, which the small chart shows from close by; where the cost is steep, that chart is tilted " +
				"until the cost is level. If a plain gradient step ▲ would end within λ/L of zero, the dead zone, the parameter lands on exactly zero. c or i moves the cursor, and . takes one step.",
		},
		Terms: []string{"coupling", "cost", "λ", "objective", "pull", "solver", "majorizer", "L", "ISTA", "FISTA"},
	})
}

// step shows each lane's next step along the parameter at the cursor.
func step(s *Scene, r textgrid.Rect) []Pane {
	if s.Slices == nil {
		return []Pane{{r, s.wait}}
	}
	return s.eachLane(r, s.laneStep)
}

// nextStep is one lane's slice, with what is needed to draw and to word it.
type nextStep struct {
	*engine.Slice
	fit *engine.Fit
	// symbol is J or h.
	symbol string
}

func (s *Scene) nextStepOf(lane int) nextStep {
	n := nextStep{Slice: &s.Slices[lane], fit: &s.Lanes[lane], symbol: "J"}
	if s.Cursor.I == s.Cursor.J {
		n.symbol = "h"
	}
	return n
}

func (n nextStep) penalty(theta float64) float64 {
	if n.fit.Settings.Ridge {
		return n.Lambda * theta * theta
	}
	return n.Lambda * math.Abs(theta)
}

func (n nextStep) penaltyName() string {
	if n.fit.Settings.Ridge {
		return "λ" + n.symbol + "²"
	}
	return "λ|" + n.symbol + "|"
}

// parabola touches the cost at From, and has the curvature l.
func (n nextStep) parabola(theta, l float64) float64 {
	move := theta - n.From
	return n.Gradient*move + l/2*move*move
}

// parabolaName is "majorizer" only if the picture bears that out. Backtracking tests the step of
// all parameters together, so along a single one the parabola may still dip below the cost.
func (n nextStep) parabolaName() string {
	const rounding = 1e-12
	if slices.ContainsFunc(n.Cost, func(p engine.Point) bool { return n.parabola(p.X, n.L) < p.Y-rounding }) {
		return "parabola"
	}
	return "majorizer"
}

// rejectedL returns the curvature that the step tries first, or zero if it accepts that.
func (n nextStep) rejectedL() float64 {
	tried := n.LJ
	if n.symbol == "h" {
		tried = n.LH
	}
	if tried == n.L || n.fit.Done {
		return 0
	}
	return tried
}

func (n nextStep) withPenalty(costs []engine.Point) (curve []textgrid.Point) {
	for _, p := range costs {
		curve = append(curve, textgrid.Point{X: p.X, Y: p.Y + n.penalty(p.X)})
	}
	return curve
}

func (s *Scene) laneStep(r textgrid.Rect, lane int) {
	const leastChartRows, leastChartWidth = 5, 30
	title := textgrid.Line{s.laneName(lane), plain(" along " + s.parameterName(max(4, r.W/4)))}
	s.heading(&r, title, textgrid.Line{s.muted("the other parameters held still")})
	if s.stepless(r, lane) {
		return
	}
	if s.Lanes[lane].Settings.Refine {
		s.Paragraph(r, "A refined fit has no steps to watch. f turns refining off.", textgrid.Style{Fg: s.Muted})
		return
	}
	n := s.nextStepOf(lane)
	rows := s.explainStep(n)
	s.printRows(r.CutBottom(len(rows)), rows)
	switch {
	case n.NearZero == nil:
	case r.W >= 2*leastChartWidth && r.W > 3*r.H:
		s.nearZero(r.CutRight(r.W*2/5), n, lane)
		r.CutRight(2)
	case r.H >= 2*leastChartRows+3:
		s.nearZero(r.CutBottom(r.H*2/5), n, lane)
	}
	if n.byNewton() {
		s.drawObjective(r, n, lane)
	} else {
		s.drawStep(r, n, lane)
	}
}

// objectiveChart draws axes that hold the objective, its value before the step, and any other heights.
func (s *Scene) objectiveChart(r textgrid.Rect, n nextStep, heights ...float64) *textgrid.Chart {
	var y textgrid.Axis
	for _, p := range n.withPenalty(n.Cost) {
		y.Include(p.Y)
	}
	y.Include(n.penalty(n.From))
	y.Include(heights...)
	span := y.Max - y.Min
	y.Include(y.Max+span/4, y.Min-span/12)
	return s.Chart(r, textgrid.Between(n.Cost[0].X, n.Cost[len(n.Cost)-1].X, false), y)
}

// drawObjective draws the objective alone, for a solver whose step cannot be drawn along one parameter.
func (s *Scene) drawObjective(r textgrid.Rect, n nextStep, lane int) {
	pen := s.MethodPen(lane)
	s.Print(r.CutTop(1), textgrid.Line{s.Sample(pen), plain("cost + " + n.penaltyName())})
	ch := s.objectiveChart(r, n)
	ch.Track(n.withPenalty(n.Cost), pen)
	ch.Mark(n.From, n.penalty(n.From), '●', textgrid.Style{Fg: s.Accent, Bold: true})
	ch.Rule(0, '┆', textgrid.Style{Fg: s.Faint})
}

// drawStep draws the objective, and the parabolas that stand in for its cost.
func (s *Scene) drawStep(r textgrid.Rect, n nextStep, lane int) {
	objectivePen, acceptedPen, rejectedPen := s.MethodPen(lane), textgrid.Pen{Color: s.Series[5], Glyph: '#'}, s.GuidePen()
	if s.Mono && !s.ASCII {
		objectivePen.Dash, acceptedPen.Dash = 0, 3
	}
	key := func(cost, parabola string) textgrid.Line {
		return textgrid.Line{s.Sample(objectivePen), plain(cost + " "), s.Sample(acceptedPen), plain(parabola)}
	}
	name, plus := n.parabolaName(), " + "+n.penaltyName()
	tight := strings.ReplaceAll(plus, " ", "")
	s.Print(r.CutTop(1), key("cost"+plus, name+plus), key("cost"+tight, name+tight), key("objective", name+"+L1"))
	zone := r.CutBottom(1)

	landing := n.parabola(n.To, n.L) + n.penalty(n.To)
	ch := s.objectiveChart(r, n, landing)

	drawParabola := func(l float64, pen textgrid.Pen) {
		var points []textgrid.Point
		// Going through zero exactly keeps the kink sharp.
		for k := -ch.Area.W; k <= ch.Area.W; k++ {
			theta := float64(k) / float64(ch.Area.W) * ch.X.Max
			if k < 0 {
				theta = -float64(k) / float64(ch.Area.W) * ch.X.Min
			}
			points = append(points, textgrid.Point{X: theta, Y: n.parabola(theta, l) + n.penalty(theta)})
		}
		ch.Track(points, pen) // in text, only dots are fine enough for the kink
	}
	if l := n.rejectedL(); l > 0 {
		drawParabola(l, rejectedPen)
	}
	drawParabola(n.L, acceptedPen)
	ch.Track(n.withPenalty(n.Cost), objectivePen)
	ch.Mark(n.From, n.penalty(n.From), '○', textgrid.Style{Fg: s.Method[lane], Bold: true})
	ch.Mark(n.To, landing, '●', textgrid.Style{Fg: s.Accent, Bold: true})
	ch.Rule(0, '┆', textgrid.Style{Fg: s.Faint})
	s.deadZone(zone, ch, n)
}

// nearZero draws the cost with the penalty and without, from so close to zero that the kink shows.
func (s *Scene) nearZero(r textgrid.Rect, n nextStep, lane int) {
	middle := len(n.NearZero) / 2
	costs := slices.Clone(n.NearZero)
	for k := range costs {
		costs[k].Y -= n.NearZero[middle].Y
	}
	slope := (costs[middle+1].Y - costs[middle-1].Y) / (costs[middle+1].X - costs[middle-1].X)
	note := "slope " + textgrid.Number(slope-n.Lambda, 2) + ", then " + textgrid.Number(slope+n.Lambda, 2)
	if n.fit.Settings.Ridge {
		note = "no kink"
	}
	title := "close to 0"
	if math.Abs(slope) > 3*n.Lambda { // a steep cost would hide the kink at any scale
		title += ", tilted"
		for k := range costs {
			costs[k].Y -= slope * costs[k].X
		}
	}
	alone := textgrid.Line{s.Sample(s.GuidePen()), s.muted("cost alone  ")}
	s.heading(&r, textgrid.Plain(title, bold), append(alone, plain(note)), textgrid.Line{plain(note)}, textgrid.Line{plain(strings.Replace(note, ", then", " →", 1))})

	objective := n.withPenalty(costs)
	y := textgrid.Axis{Unlabelled: true}
	for k := range costs {
		y.Include(costs[k].Y, objective[k].Y)
	}
	ch := s.Chart(r, textgrid.Between(costs[0].X, costs[len(costs)-1].X, false), y)
	ch.Rule(0, '┆', textgrid.Style{Fg: s.Faint})
	ch.Track(drawn(costs), s.GuidePen())
	pen := s.MethodPen(lane)
	pen.Dash, pen.Over = 0, true
	ch.Track(objective, pen)
}

// deadZone shows, under the chart, where a plain gradient step would land and
// the range around zero that the soft threshold sends to zero.
func (s *Scene) deadZone(row textgrid.Rect, ch *textgrid.Chart, n nextStep) {
	if row.H == 0 || ch.Area.H == 0 {
		return
	}
	column := func(theta float64) int {
		x, _, _ := ch.Cell(max(ch.X.Min, min(theta, ch.X.Max)), ch.Y.Min)
		return x
	}
	note, right := "no dead zone", column(0)
	if reach := n.Lambda / n.L; !n.fit.Settings.Ridge && reach > 0 {
		note, right = "dead zone ±λ/L", column(reach)
		s.Fill(textgrid.Rect{X: column(-reach), Y: row.Y, W: right - column(-reach) + 1, H: 1}, '▒', textgrid.Style{Fg: s.Warning})
	}
	landing := column(n.From - n.Gradient/n.L)
	s.Set(landing, row.Y, '▲', textgrid.Style{Fg: s.Accent, Bold: true})
	free := textgrid.Rect{X: max(right, landing) + 2, Y: row.Y, W: row.X + row.W - max(right, landing) - 2, H: 1}
	if left := min(2*column(0)-right, landing) - 1 - row.X; left > free.W {
		free = textgrid.Rect{X: row.X, Y: row.Y, W: left, H: 1}
	}
	s.Print(free, textgrid.Line{s.muted("▲ gradient step, ▒ " + note)}, textgrid.Line{s.muted(note)}, textgrid.Line{s.muted(strings.TrimSuffix(note, " ±λ/L"))}, textgrid.Line{})
}
