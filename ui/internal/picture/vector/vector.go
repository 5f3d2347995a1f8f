// Package vector draws charts, and whole views, on gonum/plot's vector canvases:
// for a terminal that shows pixels, for a web page, and for slides.
package vector

import (
	"cmp"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/ui/internal/picture/textgrid"
)

// painter draws on a canvas that is ruled in a terminal's cells. Every size is
// a share of a cell's height, so a picture is as bold as the text beside it.
type painter struct {
	vgdraw.Canvas
	theme *textgrid.Theme
	// corner is the top left of cell (0, 0), and cell a cell's width and height.
	corner, cell vg.Point
}

// newPainter rules a canvas so that an area of cells fills it.
func newPainter(c vgdraw.Canvas, area textgrid.Rect, theme *textgrid.Theme) painter {
	cell := vg.Point{X: c.Size().X / vg.Length(area.W), Y: c.Size().Y / vg.Length(area.H)}
	corner := vg.Point{X: c.Min.X - vg.Length(area.X)*cell.X, Y: c.Max.Y + vg.Length(area.Y)*cell.Y}
	return painter{c, theme, corner, cell}
}

func (p painter) at(column, row float64) vg.Point {
	return vg.Point{X: p.corner.X + vg.Length(column)*p.cell.X, Y: p.corner.Y - vg.Length(row)*p.cell.Y}
}

// within returns a painter that clips lines to an area, and counts cells from its top left.
func (p painter) within(r textgrid.Rect) painter {
	p.corner = p.at(float64(r.X), float64(r.Y))
	p.Rectangle = vg.Rectangle{Min: p.at(0, float64(r.H)), Max: p.at(float64(r.W), 0)}
	return p
}

func (p painter) color(c textgrid.Color, fade float64) color.Color {
	rgb := p.theme.RGB(c)
	return color.NRGBA{rgb.R, rgb.G, rgb.B, uint8(255 * (1 - fade))}
}

// The width of a line and the radius of a marker, for a pen of width 1, as shares of a cell's height.
const (
	LineWidth    = 0.15
	MarkerRadius = 0.27
)

// LineStyle returns how a pen is painted where cells have a given height, as for a legend.
func LineStyle(theme *textgrid.Theme, pen textgrid.Pen, cellHeight vg.Length) vgdraw.LineStyle {
	return painter{theme: theme, cell: vg.Point{X: cellHeight / 2, Y: cellHeight}}.lineStyle(pen)
}

func (p painter) lineStyle(pen textgrid.Pen) vgdraw.LineStyle {
	style := vgdraw.LineStyle{Color: p.color(pen.Color, pen.Fade), Width: vg.Length(LineWidth*cmp.Or(pen.Width, 1)) * p.cell.Y}
	if dash := vg.Length(pen.Dash) * p.cell.X / 2; dash > 0 {
		style.Dashes = []vg.Length{dash, min(dash, p.cell.X/1.5)}
	}
	return style
}

func (p painter) stroke(pen textgrid.Pen, points ...vg.Point) {
	p.StrokeLines(p.lineStyle(pen), points)
}

func (p painter) textStyle(variant font.Variant, size vg.Length, c textgrid.Color) text.Style {
	return text.Style{Color: p.color(c, 0), Font: font.Font{Typeface: "Liberation", Variant: variant, Size: size}, Handler: plot.DefaultTextHandler}
}

func circle(centre vg.Point, radius vg.Length) (path vg.Path) {
	const sides = 20 // a polygon, since the canvases differ in how they draw arcs
	for k := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / sides)
		corner := centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
		if k == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
	return path
}

// outlines are the symbols with corners, about their middle and for a radius of 1.
var outlines = map[rune][]vg.Point{
	'◆': {{X: 1.2}, {Y: 1.2}, {X: -1.2}, {Y: -1.2}},
	'■': {{X: 0.9, Y: 0.9}, {X: -0.9, Y: 0.9}, {X: -0.9, Y: -0.9}, {X: 0.9, Y: -0.9}},
	'▲': {{Y: 1}, {X: -1, Y: -0.8}, {X: 1, Y: -0.8}},
	'▼': {{Y: -1}, {X: -1, Y: 0.8}, {X: 1, Y: 0.8}},
	'▶': {{X: 1}, {X: -0.8, Y: 1}, {X: -0.8, Y: -1}},
	'◀': {{X: -1}, {X: 0.8, Y: 1}, {X: 0.8, Y: -1}},
}

// symbol draws a glyph that is a plain shape, and reports whether it is one.
func (p painter) symbol(glyph rune, centre vg.Point, radius vg.Length, c textgrid.Color) bool {
	switch {
	case glyph == '●':
		p.SetColor(p.color(c, 0))
		p.Fill(circle(centre, radius))
	case glyph == '○':
		p.SetLineStyle(p.lineStyle(textgrid.Pen{Color: c, Width: 0.7}))
		p.Stroke(circle(centre, radius))
	case glyph == '+':
		p.stroke(textgrid.Pen{Color: c}, centre.Add(vg.Point{X: -1.4 * radius}), centre.Add(vg.Point{X: 1.4 * radius}))
		p.stroke(textgrid.Pen{Color: c}, centre.Add(vg.Point{Y: -1.4 * radius}), centre.Add(vg.Point{Y: 1.4 * radius}))
	case outlines[glyph] != nil:
		var corners []vg.Point
		for _, corner := range outlines[glyph] {
			corners = append(corners, centre.Add(corner.Scale(radius)))
		}
		p.FillPolygon(p.color(c, 0), corners)
	default:
		return false
	}
	return true
}
