package view

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
)

// clusterGlyphs tell clusters apart where colour cannot.
var clusterGlyphs = []rune("●○◆▲▼")

// showsClusters is false with a truth, where colour tells the edges' outcomes.
func (s *Scene) showsClusters(layout *netlayout.Layout) bool {
	return !s.Instance.HasTruth() && layout.Coloured(len(s.Series))
}

func (s *Scene) underCursor(i int) bool { return s.ShowCursor && (i == s.Cursor.I || i == s.Cursor.J) }

func (s *Scene) nodeStyle(layout *netlayout.Layout, i int) textgrid.Style {
	if s.underCursor(i) {
		return textgrid.Style{Fg: s.Accent, Bold: true, Reverse: s.Mono}
	}
	if s.showsClusters(layout) && layout.Cluster[i] != netlayout.Alone {
		return textgrid.Style{Fg: s.Series[layout.Cluster[i]]}
	}
	return textgrid.Style{}
}

// nodes draws the spins.
func (s *Scene) nodes(sheet *textgrid.Chart, layout *netlayout.Layout, places []r2.Vec) {
	r := sheet.Area
	spacing := math.Sqrt(float64(2*r.W*r.H) / float64(len(places)))
	byShape := s.Mono && s.showsClusters(layout) && layout.Clusters <= len(clusterGlyphs)
	for i, place := range places {
		at := charts.OnSheet(r, place)
		if byShape && layout.Cluster[i] != netlayout.Alone {
			sheet.Mark(at.X, at.Y, clusterGlyphs[layout.Cluster[i]], s.nodeStyle(layout, i))
		} else {
			sheet.Disc(at.X, at.Y, max(0.3, min(spacing/5, 1.5)), s.nodeStyle(layout, i))
		}
		s.offerSpin(r, place, i)
	}
}

// offerSpin lets a click on a spin take the cursor to its field.
func (s *Scene) offerSpin(r textgrid.Rect, place r2.Vec, i int) {
	column, row := cellOfPlace(r, place)
	s.Targets = append(s.Targets, Target{
		Area: textgrid.Rect{X: r.X + column, Y: r.Y + row, W: 1, H: 1},
		Pair: func(int, int) engine.Pair { return engine.Pair{I: i, J: i} },
	})
}

// namingOrder puts the cursor's spins first. The rest keep one order, so that
// names do not jump about as λ moves.
func (s *Scene) namingOrder() (spins []int) {
	var others []int
	for i := range s.spins() {
		if s.underCursor(i) {
			spins = append(spins, i)
		} else {
			others = append(others, i)
		}
	}
	return append(spins, others...)
}

// nameNodes writes the names that have room beside their nodes, and returns how
// many. Names may cover only so much of the picture, or they would hide the edges.
func (s *Scene) nameNodes(r textgrid.Rect, layout *netlayout.Layout, places []r2.Vec, names []string) (named int) {
	const mostCover, mostTries = 0.2, 250
	board := label.Board{Bounds: r2.NewBox(-1, 0, float64(r.W)+1, float64(r.H)), Diagonal: layout.Grid.Exists()}
	nodeArea := func(i int) r2.Box {
		column, row := cellOfPlace(r, places[i])
		return label.Around(r2.Vec{X: float64(column) + 0.5, Y: float64(r.H-row) - 0.5}, r2.Vec{X: 1, Y: 1})
	}
	for i := range places {
		board.Reserve(nodeArea(i))
	}
	covered := 0
	for _, i := range s.namingOrder()[:min(len(places), mostTries)] {
		name := textgrid.Plain(names[i], s.nodeStyle(layout, i))
		width := s.Width(name)
		if float64(covered+width) > mostCover*float64(r.W*r.H) {
			break
		}
		// A name has a blank cell on each side.
		area, found := board.Place(nodeArea(i), r2.Vec{X: float64(width + 2), Y: 1}, flattened(layout.Spokes(i, places))...)
		if found {
			s.Print(textgrid.Rect{X: r.X + int(math.Floor(area.Min.X)) + 1, Y: r.Y + r.H - int(math.Round(area.Max.Y)), W: width, H: 1}, name)
			named, covered = named+1, covered+width
		}
	}
	return named
}

// flattened turns directions in half cells into directions in cells, of the same lengths.
func flattened(directions []r2.Vec) []r2.Vec {
	for k, d := range directions {
		directions[k] = r2.Scale(r2.Norm(d), r2.Unit(r2.Vec{X: d.X, Y: d.Y / 2}))
	}
	return directions
}
