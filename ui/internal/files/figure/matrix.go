package figure

import (
	"fmt"
	"image"
	"image/color"
	imagedraw "image/draw"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
)

// matrix is J, with a label for each spin.
type matrix struct {
	model  ising.Model
	labels []string
	order  netlayout.Order
	// colourOf, if set, gives the colour of each spin's cluster.
	colourOf func(spin int) color.Color
}

// mostSquares is the most edges that a matrix draws as shapes. More are slow to
// write and to open, so they become one image.
const mostSquares = 4000

// drawMatrix draws J with labels for its rows and columns, leaving out labels
// where they would overlap.
func (s scale) drawMatrix(c vgdraw.Canvas, m matrix) {
	const largestLabel, smallestLabel, stripWidth = 8, 3.6, 3
	n := m.model.N
	c, foot := cutFoot(c, 1)
	roughCell := min(c.Size().X, c.Size().Y) * 0.8 / vg.Length(n)
	style := textStyle(max(smallestLabel, min(roughCell, largestLabel)), text.XRight, text.YCenter)
	gap := vg.Length(2)
	if m.colourOf != nil {
		gap += stripWidth + 1
	}
	margin := widest(style, m.labels) + gap + 1
	side := min(c.Size().X, c.Size().Y) - margin
	cell := side / vg.Length(n)
	corner := vg.Point{X: c.Center().X + (margin-side)/2, Y: c.Center().Y + (margin+side)/2}
	square := vg.Rectangle{Min: corner.Sub(vg.Point{Y: side}), Max: corner.Add(vg.Point{X: side})}

	var notes []string
	if m.model.EdgeCount() <= mostSquares {
		s.drawSquares(c, m, corner, cell)
	} else {
		picture, pool := s.rasterise(m)
		c.DrawImage(square, picture)
		if pool > 1 {
			notes = append(notes, fmt.Sprintf("A cell shows the largest of %d×%d pairs.", pool, pool))
		}
	}
	frame(c, square)

	turned := style
	turned.Rotation = math.Pi / 2
	every := int(math.Ceil(float64(0.9 * style.Font.Size / cell)))
	for rank := range n {
		i, middle := m.order.Spin(rank), (vg.Length(rank)+0.5)*cell
		if m.colourOf != nil {
			low := corner.Sub(vg.Point{X: stripWidth + 1, Y: middle + cell/2})
			fill(c, vg.Rectangle{Min: low, Max: low.Add(vg.Point{X: stripWidth, Y: cell})}, m.colourOf(i))
		}
		if rank%every == 0 {
			c.FillText(style, corner.Add(vg.Point{X: -gap, Y: -middle}), m.labels[i])
			c.FillText(turned, corner.Add(vg.Point{X: middle, Y: -side - 2}), m.labels[i])
		}
	}
	if !m.order.OfFile() {
		notes = append(notes, "Ordered by cluster.")
	}
	if every > 1 {
		notes = append(notes, fmt.Sprintf("One row in %d is named.", every))
	}
	footnote(foot, strings.Join(notes, " "))
}

func (s scale) drawSquares(c vgdraw.Canvas, m matrix, corner vg.Point, cell vg.Length) {
	visible := max(cell, 0.5)
	square := func(i, j int) vg.Rectangle {
		low := corner.Add(vg.Point{X: vg.Length(m.order.Rank(j)) * cell, Y: -vg.Length(m.order.Rank(i)+1) * cell})
		return vg.Rectangle{Min: low, Max: low.Add(vg.Point{X: visible, Y: visible})}
	}
	for _, e := range slices.Backward(ising.StrongestFirst(m.model.Edges())) {
		fill(c, square(e.I, e.J), s.color(e.Weight))
		fill(c, square(e.J, e.I), s.color(e.Weight))
	}
}

// rasterise returns the matrix as an image, each of whose cells shows the largest
// of pool × pool couplings. Cells are several pixels wide, or viewers would blur them.
func (s scale) rasterise(m matrix) (picture *image.RGBA, pool int) {
	const mostCells, leastPixels, levels = 600, 1100, 64
	pool = (m.model.N + mostCells - 1) / mostCells
	cells := (m.model.N + pool - 1) / pool
	values := make([]float64, cells*cells)
	for _, e := range m.model.Edges() {
		row, column := m.order.Rank(e.I)/pool, m.order.Rank(e.J)/pool
		if math.Abs(e.Weight) > math.Abs(values[row*cells+column]) {
			values[row*cells+column], values[column*cells+row] = e.Weight, e.Weight
		}
	}
	// Levels run from −top to top, and only an exact zero has level 0.
	inks := map[int]image.Image{0: image.White}
	for level := 1; level <= levels; level++ {
		size := s.top * float64(level) / levels
		inks[level], inks[-level] = image.NewUniform(s.color(size)), image.NewUniform(s.color(-size))
	}
	pixels := (leastPixels + cells - 1) / cells
	picture = image.NewRGBA(image.Rect(0, 0, cells*pixels, cells*pixels))
	for k, v := range values {
		level := int(math.Copysign(math.Ceil(min(1, math.Abs(v)/s.top)*levels), v))
		area := image.Rect(0, 0, pixels, pixels).Add(image.Pt(k%cells, k/cells).Mul(pixels))
		imagedraw.Draw(picture, area, inks[level], image.Point{}, imagedraw.Src)
	}
	return picture, pool
}

// Panel is a model with a title.
type Panel struct {
	Title string
	Model ising.Model
}

// Maps returns |J| of several models on one scale, as in the paper's Figs. 2 and 5.
func Maps(panels []Panel) Figure {
	return Figure{vg.Length(len(panels))*6*vg.Centimeter + 2*vg.Centimeter, 7.4 * vg.Centimeter, func(c vgdraw.Canvas) {
		s := scale{top: largest(panels[0].Model.Couplings())}
		c = s.drawBar(c, "|J|", zeroNote)
		var labels []string
		for i := range panels[0].Model.N {
			labels = append(labels, fmt.Sprint(i+1))
		}
		tiles := vgdraw.Tiles{Rows: 1, Cols: len(panels), PadX: 2 * vg.Millimeter}
		for k, p := range panels {
			s.drawMatrix(caption(tiles.At(c, k, 0), p.Title, 10, true), matrix{model: p.Model, labels: labels})
		}
	}}
}
