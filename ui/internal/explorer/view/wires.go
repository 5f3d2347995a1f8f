package view

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
)

// A graph is laid out in half cells, which are square, with y upwards from the
// foot of its area: the units of package netlayout.

func squareBox(r textgrid.Rect) r2.Box { return r2.NewBox(0, 0, float64(r.W), float64(2*r.H)) }

// placeOfCell returns the middle of a cell, counted from the top left of r.
func placeOfCell(r textgrid.Rect, column, row int) r2.Vec {
	return r2.Vec{X: float64(column) + 0.5, Y: float64(2*(r.H-row) - 1)}
}

// cellOfPlace is the inverse of placeOfCell, and stays within r.
func cellOfPlace(r textgrid.Rect, place r2.Vec) (column, row int) {
	at := charts.OnSheet(r, place)
	return max(0, min(int(at.X), r.W-1)), max(0, min(int(at.Y), r.H-1))
}

// route gives the strokes that draw a link.
type route func(link) [][]r2.Vec

// wires draws as many of the links as can be seen, offers them to the mouse, and returns how many.
func (s *Scene) wires(sheet *textgrid.Chart, links []link, strokesOf route) int {
	// With a truth, a crowd of false edges is the lesson, and is drawn as one.
	const leastWithTruth = 400
	r, least := sheet.Area, 0
	if s.Instance.HasTruth() {
		least = leastWithTruth
	}
	edges := charts.Edges{
		Count: len(links), AtLeast: max(least, min(s.spins(), r.W*r.H/4)),
		Strokes: func(rank int) [][]r2.Vec { return strokesOf(links[rank]) },
		Pen:     func(rank int) textgrid.Pen { return s.linkPen(links[rank]) },
	}
	links = links[:edges.Draw(s.Canvas, sheet)]

	cursor := s.Cursor
	s.Targets = append(s.Targets, Target{Area: r, Pair: func(x, y int) engine.Pair {
		nearest, least := cursor, math.Inf(1)
		for _, l := range links {
			if d := distance(placeOfCell(r, x-r.X, y-r.Y), strokesOf(l)); d < least {
				nearest, least = engine.Pair{I: l.I, J: l.J}, d
			}
		}
		return nearest
	}})
	return len(links)
}

// distance returns how far a place is from the nearest of some strokes.
func distance(place r2.Vec, strokes [][]r2.Vec) float64 {
	least := math.Inf(1)
	for _, stroke := range strokes {
		for k, end := range stroke[1:] {
			piece, toPlace := r2.Sub(end, stroke[k]), r2.Sub(place, stroke[k])
			along := max(0, min(r2.Dot(toPlace, piece)/(r2.Norm2(piece)+1e-9), 1))
			least = min(least, r2.Norm(r2.Sub(toPlace, r2.Scale(along, piece))))
		}
	}
	return least
}
