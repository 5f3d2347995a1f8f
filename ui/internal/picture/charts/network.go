package charts

import (
	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
)

// OnSheet turns a place in a network into a point on the sheet that covers r.
// Places are in half cells, which are square, with y upwards from the foot of r.
func OnSheet(r textgrid.Rect, place r2.Vec) textgrid.Point {
	return textgrid.Point{X: place.X, Y: float64(r.H) - place.Y/2}
}

// Edges are the edges of a network by rank, the strongest first.
type Edges struct {
	Count   int
	Strokes func(rank int) [][]r2.Vec
	Pen     func(rank int) textgrid.Pen
	// AtLeast of them are drawn, however crowded the picture gets.
	AtLeast int
}

// Draw draws as many of the edges as can be told apart, and returns how many.
func (e Edges) Draw(c *textgrid.Canvas, sheet *textgrid.Chart) (drawn int) {
	// The widths of a braille dot and of a painted line, in half cells.
	const dotWidth, paintedWidth = 0.5, 0.2
	r := sheet.Area
	drawn = netlayout.Visible(e.Count, e.AtLeast, func(rank int) float64 {
		width := dotWidth
		if c.Pictured {
			width = paintedWidth * e.Pen(rank).Width
		}
		return netlayout.Length(e.Strokes(rank)) * width / float64(2*r.W*r.H)
	})
	for rank := drawn - 1; rank >= 0; rank-- {
		for _, stroke := range e.Strokes(rank) {
			points := make([]textgrid.Point, len(stroke))
			for k, place := range stroke {
				points[k] = OnSheet(r, place)
			}
			sheet.Track(points, e.Pen(rank))
		}
	}
	return drawn
}
