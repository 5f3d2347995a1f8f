package view

import (
	"cmp"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/words"
)

// graph draws each estimate as a network, beside the truth where there is room.
func graph(s *Scene, r draw.Rect) []Pane {
	const leastWidthBesideTruth = 50
	// Colour tells the outcome here unless the sign is asked for; size is in the line.
	m := s.colouring()
	if m.signed = s.Map == "sign" || !s.Instance.HasTruth(); !m.signed {
		m.truth = s.Instance.Truth
	}
	estimate := func(r draw.Rect, lane int) {
		f := &s.Lanes[lane]
		notes := []draw.Line{{plain(words.Count(f.Edges, "edge"))}}
		if s.Instance.HasTruth() {
			notes = s.outcomes(f)
		}
		s.heading(&r, draw.Line{s.laneName(lane)}, notes...)
		if !s.refused(r, lane) {
			s.network(r, m, f.Model)
		}
	}
	if !s.Instance.HasTruth() || r.W < (len(s.Lanes)+1)*leastWidthBesideTruth {
		return s.eachLane(r, estimate)
	}
	truth := Pane{r.CutLeft(r.W/(len(s.Lanes)+1) - 1), func(r draw.Rect) {
		s.heading(&r, draw.Plain("truth", bold), draw.Line{plain(words.Count(s.Instance.Truth.EdgeCount(), "edge"))})
		s.network(r, m, s.Instance.Truth)
	}}
	r.CutLeft(2)
	return append([]Pane{truth}, s.eachLane(r, estimate)...)
}

// link is an edge of the estimate or of the truth, as it is to be drawn.
type link struct {
	ising.Edge
	pixel draw.Pixel
	color draw.Color
	// missed and invented are set whatever the colouring.
	missed, invented bool
	// apart is set where only false edges are drawn in dots, so they need no dashes.
	apart bool
}

// links lists the weakest first, so that the strongest end up on top.
func (s *Scene) links(m matrix, estimate ising.Model) (links []link) {
	const most = 6000 // more only blacken the pane
	truth, k := s.Instance.Truth, 0
	for i := range estimate.N {
		for j := i + 1; j < estimate.N; j, k = j+1, k+1 {
			v, isEdge := estimate.Theta[k], truth.N > 0 && truth.Theta[k] != 0
			if v == 0 && !isEdge {
				continue
			}
			l := link{Edge: ising.Edge{I: i, J: j, Weight: v}, pixel: m.pixel(estimate, k), missed: v == 0, invented: truth.N > 0 && !isEdge}
			if l.missed {
				l.pixel = draw.Pixel{Kind: draw.Missed}
			}
			if l.color = s.ColorOf(l.pixel); s.atCursor(i, j) {
				l.color = s.Accent
			}
			links = append(links, l)
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(math.Abs(a.Weight), math.Abs(b.Weight)) })
	return links[max(0, len(links)-most):]
}

func (s *Scene) atCursor(i, j int) bool {
	return s.ShowCursor && (s.Cursor == engine.Pair{I: i, J: j} || s.Cursor == engine.Pair{I: j, J: i})
}

func (l link) strong() bool { return l.pixel.Level >= 0.5 }

func (l link) sign() rune {
	switch {
	case l.Weight > 0:
		return '+'
	case l.Weight < 0:
		return '−'
	}
	return '○'
}

func (s *Scene) network(r draw.Rect, m matrix, estimate ising.Model) {
	links, key := s.links(m, estimate), r.CutBottom(1)
	side := s.latticeSide()
	if side > 0 && r.W >= 4*side && r.H >= 2*side+1 {
		s.drawLattice(r, side, links)
		s.Print(key, s.latticeKey(m.signed)...)
		return
	}
	if side > 0 {
		s.drawMesh(r, side, links)
	} else {
		s.drawRing(r, links)
	}
	s.Print(key, s.wireKey(m.signed)...)
}

// pen draws a link in dots: solid if strong, dashed if weak, dotted if missed.
func (l link) pen() draw.Pen {
	pen := draw.Pen{Color: l.color, Glyph: '*'}
	switch {
	case l.missed:
		pen.Dash, pen.Glyph = 1, 'o'
	case l.invented && l.color == 0 && !l.apart:
		pen.Dash, pen.Glyph = 2, 'x'
	case l.invented:
		pen.Glyph = 'x'
	case l.pixel.Level < 0.25 && l.pixel.Kind != draw.Found:
		pen.Dash, pen.Glyph = 3, '.'
	}
	return pen
}

func (s *Scene) wireKey(signed bool) []draw.Line {
	entry := func(l link, kind draw.Kind, name string) draw.Line {
		l.color = s.ColorOf(draw.Pixel{Kind: kind, Level: 0.6})
		return draw.Line{s.Sample(l.pen()), s.muted(name + " ")}
	}
	strong := link{pixel: draw.Pixel{Level: 1}}
	if signed {
		key := slices.Concat(entry(strong, draw.Positive, "J > 0"), entry(strong, draw.Negative, "J < 0"))
		return []draw.Line{append(key, s.muted(" (dashed: weak)")), key}
	}
	key := slices.Concat(entry(strong, draw.Found, "found"), entry(link{invented: true}, draw.False, "false"), entry(link{missed: true}, draw.Missed, "missed"))
	return []draw.Line{append(key, s.muted(" (v: by sign)")), key}
}

// wires draws the links between places given in dots, and offers them to the
// mouse. They bow sideways by a share of their length, to clear what lies between.
func (s *Scene) wires(r draw.Rect, links []link, bow float64, place func(i int) (x, y float64)) {
	dots := draw.Dots{Canvas: s.Canvas, Area: r}
	for _, l := range links {
		x0, y0 := place(l.I)
		x1, y1 := place(l.J)
		pieces := 1
		if bow > 0 {
			pieces = 6
		}
		for k, x, y := 1, x0, y0; k <= pieces; k++ {
			t := float64(k) / float64(pieces)
			aside := 4 * bow * t * (1 - t)
			nextX, nextY := x0+t*(x1-x0)-aside*(y1-y0), y0+t*(y1-y0)+aside*(x1-x0)
			dots.Segment(x, y, nextX, nextY, l.pen())
			x, y = nextX, nextY
		}
	}
	cursor := s.Cursor
	s.Targets = append(s.Targets, Target{Area: r, Pair: func(x, y int) engine.Pair {
		px, py := float64(2*(x-r.X))+0.5, float64(4*(y-r.Y))+1.5
		nearest, least := cursor, math.Inf(1)
		for _, l := range links {
			x0, y0 := place(l.I)
			x1, y1 := place(l.J)
			along := max(0, min(1, ((px-x0)*(x1-x0)+(py-y0)*(y1-y0))/((x1-x0)*(x1-x0)+(y1-y0)*(y1-y0)+1e-9)))
			if d := math.Hypot(x0+along*(x1-x0)-px, y0+along*(y1-y0)-py); d <= least {
				nearest, least = engine.Pair{I: l.I, J: l.J}, d
			}
		}
		return nearest
	}})
}

func (s *Scene) nodeStyle(i int) draw.Style {
	if s.ShowCursor && (i == s.Cursor.I || i == s.Cursor.J) {
		return draw.Style{Fg: s.Accent, Bold: true, Reverse: s.Mono}
	}
	return draw.Style{}
}
