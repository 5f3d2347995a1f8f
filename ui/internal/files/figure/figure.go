// Package figure draws results for print, with gonum/plot.
package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/textgrid"
)

// Figure is a picture of a fixed size.
type Figure struct {
	width, height vg.Length
	draw          func(vgdraw.Canvas)
}

// New returns the figure that a function draws.
func New(width, height vg.Length, paint func(vgdraw.Canvas)) Figure {
	return Figure{width, height, paint}
}

// Write writes the figure as "png", "svg" or "pdf".
func (f Figure) Write(w io.Writer, kind string) error {
	const dotsPerInch, margin = 200, 3 * vg.Millimeter
	var canvas vg.CanvasWriterTo
	switch kind {
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(dotsPerInch))}
	case "pdf":
		canvas = pdfCanvas{vgpdf.New(f.width, f.height)}
	default:
		canvas = vgsvg.New(f.width, f.height)
	}
	page := vgdraw.New(canvas)
	fill(page, page.Rectangle, color.White)
	f.draw(vgdraw.Crop(page, margin, -margin, margin, -margin))
	_, err := canvas.WriteTo(w)
	return err
}

// MethodName returns a method's name as figures show it.
func MethodName(m fit.Method) string {
	return m.Traits().Title
}

// FitTitle names a fit, with its λ unless the method chooses its own.
func FitTitle(name string, method fit.Method, lambda float64, samples int) string {
	if method.Traits().OwnLambda {
		return fmt.Sprintf("%s, D = %d", name, samples)
	}
	return fmt.Sprintf("%s, λ = %.3g, D = %d", name, lambda, samples)
}

func rgb(v uint32) color.Color { return color.RGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

// series is Okabe and Ito's set of colours, which colour-blind readers tell apart.
var series = []textgrid.Color{
	textgrid.Exact(rgb(0xcc79a7)), textgrid.Exact(rgb(0xe69f00)), textgrid.Exact(rgb(0x56b4e9)), textgrid.Exact(rgb(0xd55e00)),
	textgrid.Exact(rgb(0x009e73)), textgrid.Exact(rgb(0x0072b2)), textgrid.Exact(color.Black),
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: color.Black, Font: sans(size), XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// caption writes a line at the top or the bottom of c and returns the rest.
func caption(c vgdraw.Canvas, line string, size vg.Length, top bool) vgdraw.Canvas {
	if top {
		c.FillText(textStyle(size, text.XCenter, text.YTop), vg.Point{X: c.Center().X, Y: c.Max.Y}, line)
		return vgdraw.Crop(c, 0, 0, 0, -1.8*size)
	}
	c.FillText(textStyle(size, text.XCenter, text.YBottom), vg.Point{X: c.Center().X, Y: c.Min.Y}, line)
	return vgdraw.Crop(c, 0, 0, 2*size, 0)
}

func fill(c vgdraw.Canvas, r vg.Rectangle, with color.Color) {
	c.SetColor(with)
	c.Fill(r.Path())
}

// largest returns the largest size among the values, or 1 if all are zero.
func largest(values []float64) float64 { return cmp.Or(floats.Norm(values, math.Inf(1)), 1) }
