package view

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
)

// presetGrid returns the lattice that a preset's spins are on, if they are on one.
// A blind round's never are.
func presetGrid(s *engine.Snapshot) netlayout.Grid {
	if c := s.Command; c.Data == nil && !c.Blind && c.Recipe.Graph == ising.Lattice {
		return netlayout.Grid{Rows: c.Recipe.Side, Columns: c.Recipe.Side}
	}
	return netlayout.Grid{}
}

// fitsLattice reports whether every bond can have a cell of its own.
func (s *Scene) fitsLattice(r textgrid.Rect, grid netlayout.Grid) bool {
	return r.W >= 4*grid.Columns && r.H >= 2*grid.Rows+1
}

// drawLattice draws the spins, and bonds with their value or sign. It returns how many links it drew.
func (s *Scene) drawLattice(r textgrid.Rect, layout *netlayout.Layout, links []link) int {
	sheet, places, drawn := s.drawBonds(r, layout.Grid, links, true)
	s.nodes(sheet, layout, places)
	return drawn
}

// drawBonds draws a lattice's bonds, and any other edge beneath them. In text, bonds are
// lines of box glyphs. A wrap-around bond leaves by one edge and comes back by the other.
func (s *Scene) drawBonds(r textgrid.Rect, grid netlayout.Grid, links []link, labelled bool) (sheet *textgrid.Chart, places []r2.Vec, drawn int) {
	dy := min((r.H-1)/grid.Rows, max(2, r.W/grid.Columns*3/5))
	dx := min(r.W/grid.Columns, 3*dy)
	r = r.Centred(dx*grid.Columns, dy*grid.Rows+1)
	places = make([]r2.Vec, s.spins())
	for site := range places {
		places[site] = placeOfCell(r, site%grid.Columns*dx+dx/2, site/grid.Columns*dy+(dy+1)/2)
	}

	var wired, bonds []link
	for _, l := range links {
		_, isBond := grid.Bond(l.I, l.J)
		if isBond {
			bonds = append(bonds, l)
		}
		if !isBond || s.Pictured {
			l.apart = true
			wired = append(wired, l)
		}
	}
	sheet = s.Sheet(r)
	drawn = s.wires(sheet, wired, func(l link) [][]r2.Vec { return grid.Route(l.I, l.J, places) })
	if !s.Pictured {
		drawn += len(bonds)
	}
	for _, l := range slices.Backward(bonds) {
		bond, _ := grid.Bond(l.I, l.J)
		column, row := cellOfPlace(r, places[bond.From])
		x, y := r.X+column, r.Y+row
		line, back := textgrid.Rect{X: x + 1, Y: y, W: dx - 1, H: 1}, textgrid.Rect{X: r.X, Y: y, W: dx / 2, H: 1}
		if bond.Down {
			line, back = textgrid.Rect{X: x, Y: y + 1, W: 1, H: dy - 1}, textgrid.Rect{X: x, Y: r.Y, W: 1, H: (dy + 1) / 2}
		}
		line = line.Intersect(r)
		if !s.Pictured {
			s.drawBond(line, l, bond.Down)
		}
		if !s.Pictured && bond.Wraps {
			s.drawBond(back, l, bond.Down)
		}
		if labelled {
			s.labelBond(line, l)
		}
	}
	return sheet, places, drawn
}

func bondStyle(l link) textgrid.Style { return textgrid.Style{Fg: l.color, Bold: l.strong()} }

func (s *Scene) drawBond(line textgrid.Rect, l link, down bool) {
	glyphs := []rune("─│")
	switch {
	case l.missed:
		glyphs = []rune("┄┆")
	case l.strong():
		glyphs = []rune("━┃")
	}
	if down {
		glyphs = glyphs[1:]
	}
	s.Fill(line, glyphs[0], bondStyle(l))
	s.Targets = append(s.Targets, Target{Area: line, Pair: func(int, int) engine.Pair { return engine.Pair{I: l.I, J: l.J} }})
}

func (s *Scene) labelBond(line textgrid.Rect, l link) {
	label := string(l.sign())
	if l.invented {
		label += "!" // on the lattice, but not in the truth
	}
	if roomy := line.W >= 9 || line.H >= 4; roomy && !l.missed {
		label += textgrid.Fixed(math.Abs(l.Weight), 2)
	}
	if line.W >= 5 && !l.missed {
		label = " " + label + " "
	}
	style := bondStyle(l)
	style.Reverse = s.Mono && s.atCursor(l.I, l.J)
	width := s.Width(textgrid.Plain(label, style))
	s.Print(textgrid.Rect{X: line.X + (line.W-width+1)/2, Y: line.Y + (line.H-1)/2, W: width, H: min(1, line.H)}, textgrid.Plain(label, style))
}

func (s *Scene) latticeKey(signed bool) []textgrid.Line {
	strong, weak := s.inColorOf(textgrid.Found, "━+━"), s.inColorOf(textgrid.Found, "─−─")
	if signed {
		strong, weak = s.inColorOf(textgrid.Positive, "━+━"), s.inColorOf(textgrid.Negative, "─−─")
	}
	wire := link{invented: true, apart: true, color: s.inColorOf(textgrid.False, "").Style.Fg}
	if signed {
		wire.color = s.Muted
	}
	missed, invented := s.inColorOf(textgrid.Missed, "┄○┄"), s.Sample(s.linkPen(wire))
	return []textgrid.Line{
		{strong, s.muted(" strong "), weak, s.muted(" weak "), missed, s.muted(" missed "), invented, s.muted("false; edges wrap")},
		{strong, s.muted(" strong "), weak, s.muted(" weak "), missed, s.muted(" missed "), invented, s.muted("false")},
		{strong, s.muted(" found "), missed, s.muted(" missed "), invented, s.muted("false")},
	}
}
