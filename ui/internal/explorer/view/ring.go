package view

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
)

// drawRing seats the spins down the right of an ellipse and up its left, evenly
// in height so that each name has a row. It returns how many links and names it drew.
func (s *Scene) drawRing(r textgrid.Rect, layout *netlayout.Layout, links []link) (drawn, named int) {
	n, nameWidth := s.spins(), s.nameWidth(r.W/4)
	perSide := (n + 1) / 2
	ring := r.Centred(min(r.W-2*nameWidth-2, 3*r.H), r.H)
	if ring.W < 2 {
		return 0, 0
	}
	onRight := func(i int) bool { return layout.Order.Rank(i) < perSide }
	places := make([]r2.Vec, n)
	for i := range places {
		rank, direction := n-1-layout.Order.Rank(i), -1.0
		if onRight(i) {
			rank, direction = layout.Order.Rank(i), 1
		}
		depth := (float64(rank) + 0.5) / float64(perSide)
		across := direction * math.Sqrt(1-(2*depth-1)*(2*depth-1))
		places[i] = r2.Vec{X: float64(ring.X-r.X) + 0.5 + float64(ring.W-1)*(1+across)/2, Y: (1 - depth) * float64(2*ring.H)}
	}
	if perSide <= ring.H {
		snap(r, places)
	}
	sheet, centre := s.Sheet(r), squareBox(r).Center()
	drawn = s.wires(sheet, links, func(l link) [][]r2.Vec { return [][]r2.Vec{netlayout.Chord(places[l.I], places[l.J], centre)} })
	s.nodes(sheet, layout, places)

	// Where spins share a row, the first is named.
	type seat struct {
		row     int
		onRight bool
	}
	taken := map[seat]bool{}
	for _, i := range s.namingOrder() {
		column, row := cellOfPlace(r, places[i])
		if taken[seat{row, onRight(i)}] {
			continue
		}
		taken[seat{row, onRight(i)}] = true
		x, name := r.X+column, textgrid.Plain(s.shortName(i, r.W/4), s.nodeStyle(layout, i))
		if onRight(i) {
			s.Print(textgrid.Rect{X: x + 2, Y: ring.Y + row, W: r.X + r.W - x - 2, H: 1}, name)
		} else {
			s.PrintRight(textgrid.Rect{X: r.X, Y: ring.Y + row, W: x - 1 - r.X, H: 1}, name)
		}
	}
	return drawn, len(taken)
}
