package view

import (
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
)

func init() {
	register(View{
		Name: "plane", Analysis: engine.PlaneAnalysis, Panes: plane, Caption: planeCaption,
		Guide: []string{
			"Each point is a value for two couplings; all other parameters are held at their optimum for this λ. The rings are " +
				"contours of the cost, around its least at +. The diamond, or ridge's disc, holds the points with no more penalty " +
				"than the answer. The answer is where a ring just touches it.",
			"Raise λ: the diamond shrinks, and the answer slides into a corner, where one coupling is exactly zero. A disc has no " +
				"corners. The beaded line is the lane's steps; r runs them again from zero.",
			"The cursor (c, i) chooses the coupling across. X swaps the axes, so that the cursor can choose the other.",
		},
		Terms: []string{"coupling", "cost", "λ", "objective", "ridge"},
	})
}

func planeCaption(s *Scene) []string {
	lane, f := s.leading(hasOwnCost)
	if s.Planes == nil || s.Planes[lane].Ball == nil {
		return nil
	}
	answer, at := s.Planes[lane].Optimum, "At λ "+Lambda(s.Planes[lane].Lambda)+", "+f.Name+"'s "
	if f.Settings.Refine {
		at = "Before refining, " + f.Name + "'s "
	}
	switch {
	case s.Planes[lane].Lambda == 0 && !s.Planes[lane].Bounded:
		return shortening("With no penalty, "+f.Name+"'s cost has no lowest point here", ", so the couplings grow without end")
	case s.Planes[lane].Lambda == 0:
		return shortening(at+"answer is where the cost is least", ", since no penalty pulls it towards zero")
	case f.Settings.Ridge && (answer.X == 0 || answer.Y == 0):
		return shortening(at+"contour touches a disc", ", and the samples do not pull on a coupling at all")
	case f.Settings.Ridge:
		return shortening(at+"contour touches a disc", ", which has no corners", ", so neither coupling is zero")
	case answer == engine.Point{}:
		return shortening(at+"diamond has shrunk to a point", ", so both couplings are exactly zero")
	case answer.X == 0 || answer.Y == 0:
		return shortening(at+"contour touches a corner of the diamond", ", so one coupling is exactly zero")
	}
	return sentences(at+"contour touches a side of the diamond.", "Neither coupling is zero.", "Raise λ to reach a corner.")
}

// plane shows each lane's cost and penalty over two couplings.
func plane(s *Scene, r textgrid.Rect) []Pane {
	switch {
	case s.spins() < 3:
		return s.message(r, "Two spins have one coupling, and a plane needs two.")
	case s.ShowCursor && s.Cursor.I == s.Cursor.J:
		return s.message(r, "The cursor is on a field. Move it on, to a coupling.")
	case s.Planes == nil:
		return []Pane{{r, s.wait}}
	}
	s.planeKey(r.CutBottom(1))
	return s.eachLane(r, s.lanePlane)
}

func (s *Scene) contourPen() textgrid.Pen {
	return textgrid.Pen{Color: s.Muted, Width: 0.45, Fade: 0.25, Dash: s.textDash(2), Glyph: '.'}
}

func (s *Scene) touchingPen() textgrid.Pen { return textgrid.Pen{Color: s.Series[0], Glyph: ':'} }

func (s *Scene) ballPen() textgrid.Pen {
	return textgrid.Pen{Color: s.Series[2], Width: 1.1, Glyph: '#', Over: true}
}

// textDash sets faint lines apart in text, where all lines are equally wide.
func (s *Scene) textDash(dash int) int {
	if s.Pictured {
		return 0
	}
	return dash
}

func (s *Scene) planeKey(row textgrid.Rect) {
	ball := s.Sample(s.ballPen())
	if s.Mono {
		ball = s.Tint(textgrid.Pen{})
	}
	key := func(words ...string) textgrid.Line {
		return textgrid.Line{
			s.Sample(s.touchingPen()), s.muted(words[0]), ball, s.muted(words[1]),
			{Text: "+", Style: bold}, s.muted(words[2]), {Text: "◆", Style: textgrid.Style{Fg: s.Accent}}, s.muted(words[3]),
			s.Sample(s.MethodPen(0)), {Text: "○", Style: textgrid.Style{Fg: s.Method[0]}}, s.muted(words[4]),
		}
	}
	s.Print(row,
		key(" equal cost   ", " equal penalty   ", " least cost, with no penalty   ", " the answer, where they touch   ", " steps"),
		key(" cost  ", " penalty  ", " no penalty  ", " the answer  ", " steps"))
}

func (s *Scene) lanePlane(r textgrid.Rect, lane int) {
	p := &s.Planes[lane]
	held, fit := "held at their optimum", " for λ "+Lambda(p.Lambda)
	if s.Lanes[lane].Settings.Refine {
		held = "held as before refining"
	}
	if p.Ball == nil {
		s.heading(&r, textgrid.Line{s.laneName(lane)})
		s.stepless(r, lane)
		return
	}
	s.heading(&r, textgrid.Line{s.laneName(lane)},
		textgrid.Line{s.muted("all other parameters " + held + fit)}, textgrid.Line{s.muted("the rest " + held + fit)},
		textgrid.Line{s.muted("the rest held still")})
	s.planeValues(r.CutTop(1), p, 1)
	s.planeValues(r.CutBottom(1), p, 0)

	x, y := s.planeAxes()
	ch := s.EvenChart(r, x, y)
	ch.Fill(drawn(p.Ball), textgrid.Pen{Color: s.ballPen().Color})
	ch.Rule(0, '│', textgrid.Style{Fg: s.Faint})
	ch.Level(0, '─', textgrid.Style{Fg: s.Faint})
	for k, contour := range p.Contours {
		if s.Pictured || k%2 == 1 { // text has room for few
			ch.Track(drawn(contour), s.contourPen())
		}
	}
	touching, steps := s.touchingPen(), s.MethodPen(lane)
	touching.Over, steps.Over, steps.Width = true, true, 0.7
	ch.Track(drawn(p.Ball), s.ballPen())
	ch.Track(drawn(p.Touching), touching)
	ch.Track(drawn(p.Track), steps)
	ch.Scatter(drawn(p.Track), steps)
	if p.Bounded {
		ch.Mark(p.Unpenalised.X, p.Unpenalised.Y, '+', bold)
	}
	if len(p.Track) > 0 {
		now := lastOf(p.Track)
		ch.Mark(now.X, now.Y, '○', textgrid.Style{Fg: s.Method[lane], Bold: true})
	}
	ch.Mark(p.Optimum.X, p.Optimum.Y, '◆', textgrid.Style{Fg: s.Accent, Bold: true})
}

// planeValues names an axis's coupling, with its value with the penalty and without.
func (s *Scene) planeValues(row textgrid.Rect, p *engine.Plane, axis int) {
	pair := p.Pairs[axis]
	answer, free, arrow := p.Optimum.X, p.Unpenalised.X, "→ "
	if axis == 1 {
		answer, free, arrow = p.Optimum.Y, p.Unpenalised.Y, "↑ "
	}
	value := textgrid.Span{Text: textgrid.Number(answer, 2), Style: textgrid.Style{Fg: s.Accent, Bold: true}}
	if answer == 0 {
		value.Text = "exactly 0"
	}
	without := textgrid.Number(free, 2)
	if !p.Bounded {
		without = "unbounded"
	}
	line := func(width int, note string) textgrid.Line {
		name := "J(" + s.shortName(pair.I, width) + ", " + s.shortName(pair.J, width) + ") "
		return textgrid.Line{plain(arrow + name), value, s.muted(note)}
	}
	long, short := "; "+without+" with no penalty", "; unpenalised "+without
	choices := []textgrid.Line{line(24, long), line(12, long), line(12, short), line(8, short), line(8, ", from "+without), line(8, "")}
	if axis == 0 {
		s.PrintRight(row, choices...)
	} else {
		s.Print(row, choices...)
	}
}

// planeAxes are the same for all lanes. They hold zero, the unpenalised optima
// and the corners that face them, and move in jumps, so that λ mostly leaves them still.
func (s *Scene) planeAxes() (x, y textgrid.Axis) {
	const behind, beyond, smallest = 0.35, 0.25, 0.02
	planes := slices.DeleteFunc(slices.Clone(s.Planes), func(p engine.Plane) bool { return p.Ball == nil })
	size := smallest
	for _, p := range planes {
		size = max(size, math.Abs(p.Unpenalised.X)+math.Abs(p.Unpenalised.Y))
	}
	size = math.Exp2(math.Ceil(2*math.Log2(size)) / 2)
	include := func(axis *textgrid.Axis, v float64) {
		const notch = 4
		side := math.Ceil(notch*math.Abs(v)/size) / notch
		axis.Include(-behind*size, behind*size, math.Copysign((side+beyond)*size, v))
	}
	for _, p := range planes {
		include(&x, p.Unpenalised.X)
		include(&y, p.Unpenalised.Y)
	}
	return x, y
}
