package view

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
)

const leastLatticeWidth, widestLattice = 32, 56

// cutLattice finds the lattice a place on a large screen: at the left of the band of
// maps if that leaves them their size, and otherwise below them.
func (s *Scene) cutLattice(body textgrid.Rect, band *textgrid.Rect, maps int) (area textgrid.Rect, below bool) {
	const leastBodyWidth, leastBodyRows = 120, 24
	if !presetGrid(s.Snapshot).Exists() || body.W < leastBodyWidth || body.H < leastBodyRows {
		return textgrid.Rect{}, false
	}
	layout := s.layMap(band.Columns(maps, 0)[0], mapPane{})
	mapWidth, _ := layout.size()
	spare := band.W - maps*(max(mapWidth+gutterWidth+layout.labels, leastMapWidth)+1)
	if spare < leastLatticeWidth {
		return textgrid.Rect{}, true
	}
	return band.CutLeft(min(spare, widestLattice)), false
}

// liveLattice shows the spins on their lattice, with the bonds that a lane has found so
// far. Each step of the run shows the next sample, so it rests when the run does.
func (s *Scene) liveLattice(r textgrid.Rect) {
	lane, _ := s.leading(canRun)
	grid, sample := presetGrid(s.Snapshot), s.Step%s.Instance.Samples.Rows()
	number := s.muted(fmt.Sprint("sample ", sample+1))
	r.CutLeft(1)
	r.CutRight(1)
	if r.W < 2*grid.Columns || r.H <= grid.Rows {
		s.heading(&r, textgrid.Plain("lattice", bold), textgrid.Line{number})
		s.drawSample(r, grid, sample)
		return
	}
	s.heading(&r, textgrid.Plain("lattice", bold), textgrid.Line{s.laneName(lane), plain("'s bonds  "), number}, textgrid.Line{number})

	links, thinned := s.liveLinks(lane)
	if r.H > 2*grid.Rows+1 {
		s.Print(r.CutBottom(1), s.liveLatticeKey(thinned)...)
	}
	spin := func(i int) (rune, textgrid.Style) {
		glyph, style := '○', textgrid.Style{Fg: s.Muted}
		if s.Instance.Samples.Spin(sample, i) > 0 {
			glyph, style = '●', bold
		}
		if s.underCursor(i) {
			style = textgrid.Style{Fg: s.CursorColor(), Bold: true, Reverse: s.Mono}
		}
		return glyph, style
	}
	if !s.fitsLattice(r, grid) {
		sheet, places := s.Sheet(r), grid.Spread(squareBox(r))
		s.wires(sheet, links, func(l link) [][]r2.Vec { return grid.Route(l.I, l.J, places) })
		s.markSpins(sheet, places, spin)
		return
	}
	sheet, places, _ := s.drawBonds(r, grid, links, false)
	s.markSpins(sheet, places, spin)
}

// liveLinks returns a lane's edges, coloured by outcome. It leaves out all but the
// strongest false ones, since more would hide the lattice, and reports whether it has.
func (s *Scene) liveLinks(lane int) (links []link, thinned bool) {
	const mostFalse = 12
	all, _ := s.links(s.colouring(), s.Lanes[lane].Model)
	invented := 0
	for _, l := range all {
		switch {
		case s.atCursor(l.I, l.J):
			l.color, l.pixel.Level = s.CursorColor(), 1
		case l.missed:
			l.color = s.Muted
		case !l.invented:
			l.color = s.Method[lane]
		case invented == mostFalse:
			thinned = true
			continue
		default:
			l.color = s.falsePen().Color
			invented++
		}
		links = append(links, l)
	}
	return links, thinned
}

// drawSample shows as much of one sample as fits, where the spins leave no room for bonds.
func (s *Scene) drawSample(r textgrid.Rect, grid netlayout.Grid, sample int) {
	tile := textgrid.NewGrid(grid.Columns, grid.Rows, max(1, min(r.W/grid.Columns, 2*r.H/grid.Rows)), textgrid.Zero)
	for i := range tile.Pixels {
		tile.Pixels[i] = s.spinPixel(sample, i)
	}
	s.Heatmap(r, tile)
}

func (s *Scene) markSpins(sheet *textgrid.Chart, places []r2.Vec, spin func(int) (rune, textgrid.Style)) {
	for i, place := range places {
		at := charts.OnSheet(sheet.Area, place)
		glyph, style := spin(i)
		sheet.Mark(at.X, at.Y, glyph, style)
		s.offerSpin(sheet.Area, place, i)
	}
}

func (s *Scene) liveLatticeKey(thinned bool) []textgrid.Line {
	spins := textgrid.Line{{Text: "●", Style: bold}, s.muted(" +1  ○ −1")}
	if thinned {
		return []textgrid.Line{append(spins, plain("  "), s.Sample(s.falsePen()), s.muted(" strongest false")), spins}
	}
	bonds := textgrid.Line{s.muted("  ┄┄ missed  "), s.Sample(s.falsePen()), s.muted(" false")}
	return []textgrid.Line{append(spins, bonds...), spins}
}
