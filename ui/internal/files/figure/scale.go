package figure

import (
	"fmt"
	"image/color"
	"math"

	"github.com/lucasb-eyer/go-colorful"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
)

// scale colours couplings up to a size. An exact zero is white, and the
// smallest non-zero is clearly not.
type scale struct {
	top    float64
	signed bool
}

func (s scale) color(v float64) color.Color {
	stops := [2]uint32{0xf7c08a, 0x3b0f70}
	if s.signed && v > 0 {
		stops = [2]uint32{0xf6c3a4, 0x9c2a00}
	} else if s.signed {
		stops = [2]uint32{0xb4d7ee, 0x003f73}
	}
	faint, _ := colorful.MakeColor(rgb(stops[0]))
	strong, _ := colorful.MakeColor(rgb(stops[1]))
	return faint.BlendHcl(strong, min(1, math.Abs(v)/s.top)).Clamped()
}

// zeroNote explains the ground of a matrix.
const zeroNote = "white:\nexactly 0"

var hairline = vgdraw.LineStyle{Color: rgb(0x888888), Width: 0.5}

func frame(c vgdraw.Canvas, r vg.Rectangle) {
	c.SetLineStyle(hairline)
	c.Stroke(r.Path())
}

// drawBar draws the colour scale at the right of c over a note, and returns the rest.
func (s scale) drawBar(c vgdraw.Canvas, label, note string) vgdraw.Canvas {
	const steps, width, room = 48, 3 * vg.Millimeter, 17 * vg.Millimeter
	low := 0.0
	if s.signed {
		low = -s.top
	}
	height := c.Size().Y * 0.6
	at := func(share float64) vg.Point {
		return vg.Point{X: c.Max.X - room + width, Y: c.Center().Y + height*vg.Length(share-0.5)}
	}
	for k := range steps {
		band := vg.Rectangle{Min: at(float64(k) / steps), Max: at(min(1, float64(k+2)/steps)).Add(vg.Point{X: width})}
		fill(c, band, s.color(low+(s.top-low)*(float64(k)+0.5)/steps))
	}
	frame(c, vg.Rectangle{Min: at(0), Max: at(1).Add(vg.Point{X: width})})
	for _, share := range []float64{0, 0.5, 1} {
		c.FillText(textStyle(8, text.XLeft, text.YCenter), at(share).Add(vg.Point{X: 1.3 * width}), fmt.Sprintf("%.2g", low+(s.top-low)*share))
	}
	c.FillText(textStyle(9, text.XLeft, text.YBottom), at(1).Add(vg.Point{Y: 7}), label)
	c.FillText(textStyle(7, text.XLeft, text.YTop), at(0).Add(vg.Point{Y: -7}), note)
	return vgdraw.Crop(c, 0, -room, 0, 0)
}
