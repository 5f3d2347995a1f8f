package view

import (
	"math"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
)

// bondFrom returns the site from which a link runs one step right or down,
// perhaps around the edge, if it is such a bond.
func bondFrom(l link, side int) (site int, down, ok bool) {
	for _, ends := range [2][2]int{{l.I, l.J}, {l.J, l.I}} {
		a, b := ends[0], ends[1]
		if b == a/side*side+(a+1)%side {
			return a, false, true
		}
		if b == (a+side)%(side*side) {
			return a, true, true
		}
	}
	return 0, false, false
}

// drawLattice draws bonds as lines of box glyphs with their value or sign, and
// any other edge in dots beneath them. A wrap-around bond leaves by one edge
// and comes back by the other.
func (s *Scene) drawLattice(r draw.Rect, side int, links []link) {
	dy := min((r.H-1)/side, max(2, r.W/side*3/5))
	dx := min(r.W/side, 3*dy)
	r = r.Centred(dx*side, dy*side+1)
	cell := func(site int) (x, y int) { return r.X + site%side*dx + dx/2, r.Y + site/side*dy + (dy+1)/2 }

	var others, bonds []link
	for _, l := range links {
		if _, _, ok := bondFrom(l, side); ok {
			bonds = append(bonds, l)
		} else {
			l.apart = true
			others = append(others, l)
		}
	}
	s.wires(r, others, 0.16, func(i int) (float64, float64) {
		x, y := cell(i)
		return float64(2*(x-r.X)) + 0.5, float64(4*(y-r.Y)) + 1.5
	})
	for _, l := range bonds {
		site, down, _ := bondFrom(l, side)
		x, y := cell(site)
		line := draw.Rect{X: x + 1, Y: y, W: dx - 1, H: 1}
		back := draw.Rect{X: r.X, Y: y, W: dx / 2, H: 1}
		wraps := site%side == side-1
		if down {
			line, back = draw.Rect{X: x, Y: y + 1, W: 1, H: dy - 1}, draw.Rect{X: x, Y: r.Y, W: 1, H: (dy + 1) / 2}
			wraps = site/side == side-1
		}
		line.W, line.H = min(line.W, r.X+r.W-line.X), min(line.H, r.Y+r.H-line.Y)
		s.drawBond(line, l, down, true)
		if wraps {
			s.drawBond(back, l, down, false)
		}
	}
	for site := range side * side {
		x, y := cell(site)
		s.Set(x, y, '●', s.nodeStyle(site))
	}
}

func (s *Scene) drawBond(line draw.Rect, l link, down, labelled bool) {
	glyphs := []rune("─│")
	switch {
	case l.missed:
		glyphs = []rune("┄┆")
	case l.strong():
		glyphs = []rune("━┃")
	}
	style := draw.Style{Fg: l.color, Bold: l.strong()}
	if down {
		glyphs = glyphs[1:]
	}
	s.Fill(line, glyphs[0], style)
	s.Targets = append(s.Targets, Target{Area: line, Pair: func(int, int) engine.Pair { return engine.Pair{I: l.I, J: l.J} }})
	if !labelled {
		return
	}
	label := string(l.sign())
	if l.invented {
		label += "!" // on the lattice, but not in the truth
	}
	if roomy := line.W >= 9 || line.H >= 4; roomy && !l.missed {
		label += draw.Fixed(math.Abs(l.Weight), 2)
	}
	if line.W >= 5 && !l.missed {
		label = " " + label + " "
	}
	style.Reverse = s.Mono && s.atCursor(l.I, l.J)
	width := s.Width(draw.Plain(label, style))
	s.Print(draw.Rect{X: line.X + (line.W-width+1)/2, Y: line.Y + (line.H-1)/2, W: width, H: min(1, line.H)}, draw.Plain(label, style))
}

func (s *Scene) latticeKey(signed bool) []draw.Line {
	strong, weak := s.inColorOf(draw.Found, "━+━"), s.inColorOf(draw.Found, "─−─")
	if signed {
		strong, weak = s.inColorOf(draw.Positive, "━+━"), s.inColorOf(draw.Negative, "─−─")
	}
	wire := link{invented: true, apart: true, color: s.inColorOf(draw.False, "").Style.Fg}
	if signed {
		wire.color = s.Muted
	}
	missed, invented := s.inColorOf(draw.Missed, "┄○┄"), s.Sample(wire.pen())
	return []draw.Line{
		{strong, s.muted(" strong "), weak, s.muted(" weak "), missed, s.muted(" missed "), invented, s.muted("false; edges wrap")},
		{strong, s.muted(" strong "), weak, s.muted(" weak "), missed, s.muted(" missed "), invented, s.muted("false")},
		{strong, s.muted(" found "), missed, s.muted(" missed "), invented, s.muted("false")},
	}
}

// drawMesh draws a lattice too large for box glyphs in dots alone. A
// wrap-around bond is a stub at the edge that it leaves by.
func (s *Scene) drawMesh(r draw.Rect, side int, links []link) {
	n := side * side
	size := min(r.W, 2*r.H)
	r = r.Centred(size, (size+1)/2)
	spacing := float64(2*size-1) / float64(side)
	place := func(site int) (x, y float64) { return float64(site%side) * spacing, float64(site/side) * spacing }
	dots := draw.Dots{Canvas: s.Canvas, Area: r}
	var inside []link
	for _, l := range links {
		site, down, isBond := bondFrom(l, side)
		switch x, y := place(site); {
		case isBond && down && site >= n-side:
			dots.Segment(x, y, x, y+spacing, l.pen())
		case isBond && !down && site%side == side-1:
			dots.Segment(x, y, x+spacing, y, l.pen())
		default:
			inside = append(inside, l)
		}
	}
	s.wires(r, inside, 0, place)
}
