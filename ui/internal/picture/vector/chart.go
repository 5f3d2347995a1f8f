package vector

import (
	"cmp"
	"math"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/yield"
	"isinglass/ui/internal/picture/textgrid"
)

// Chart paints a chart so that its Frame fills the canvas. The texts of
// Chart.Label are not painted: they are in the cells of the frame that it came from.
func Chart(c vgdraw.Canvas, ch *textgrid.Chart) { newPainter(c, ch.Frame, ch.Theme).chart(ch) }

// Picture is Chart, with plain ground in the cells that text or a menu has taken.
func Picture(c vgdraw.Canvas, picture textgrid.Picture) {
	r := picture.Frame
	p := newPainter(c, r, picture.Theme)
	p.chart(picture.Chart)
	for y := r.Y; y < r.Y+r.H; y++ {
		for x := r.X; x < r.X+r.W; x++ {
			first := x
			for x < r.X+r.W && !picture.Open(x, y) {
				x++
			}
			if x > first {
				p.block(p.theme.Ground(), float64(first), float64(y), float64(x-first), 1)
			}
		}
	}
}

func (p painter) chart(ch *textgrid.Chart) {
	frame, area := p.within(ch.Frame), p.within(ch.Area)
	if ch.Area != ch.Frame {
		area.axes(ch, frame.Rectangle)
	}
	for layer := range layers {
		for _, s := range ch.Shapes {
			if layerOf(s) == layer {
				yield.IfDue()
				area.shape(s)
			}
		}
	}
}

// The layers of a chart, from the bottom up.
const (
	tints = iota
	backRules
	lines
	markers
	layers
)

func layerOf(s textgrid.Shape) int {
	switch {
	case s.Form == textgrid.Region:
		return tints
	case s.Form == textgrid.Rule && !s.Pen.Over:
		return backRules
	case s.Form == textgrid.Marker:
		return markers
	}
	return lines
}

// axes draws a faint grid, the two axes, and the ticks' labels, which keep inside the frame.
func (p painter) axes(ch *textgrid.Chart, frame vg.Rectangle) {
	w, h := float64(ch.Area.W), float64(ch.Area.H)
	grid, axis := textgrid.Pen{Color: p.theme.Faint, Width: 0.3, Fade: 0.55}, textgrid.Pen{Color: p.theme.Muted, Width: 0.4}
	style := p.textStyle("Sans", min(0.74*p.cell.Y, 1.7*p.cell.X), p.theme.Muted)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	half := style.Font.Size / 2

	below := vg.Length(math.Inf(-1))
	for _, tick := range ch.YTicks {
		p.stroke(grid, p.at(0, tick.At), p.at(w, tick.At))
		at := p.at(-0.6, tick.At)
		at.X -= style.Width(tick.Text) / 2
		at.Y = max(frame.Min.Y+half, min(at.Y, frame.Max.Y-half))
		if at.Y-half >= below {
			p.FillText(style, at, tick.Text)
			below = at.Y + half
		}
	}
	free := frame.Min.X
	for _, tick := range ch.XTicks {
		p.stroke(grid, p.at(tick.At, 0), p.at(tick.At, h))
		at, reach := p.at(tick.At, h+0.55), style.Width(tick.Text)/2
		at.X = min(at.X, frame.Max.X-reach)
		if at.X-reach >= free {
			p.FillText(style, at, tick.Text)
			free = at.X + reach + half
		}
	}
	p.stroke(axis, p.at(0, 0), p.at(0, h-0.03), p.at(w, h-0.03))
}

func (p painter) shape(s textgrid.Shape) {
	points := make([]vg.Point, len(s.Points))
	for k, at := range s.Points {
		points[k] = p.at(at.X, at.Y)
	}
	size := vg.Length(cmp.Or(s.Pen.Width, 1)) * p.cell.Y
	switch {
	case s.Form == textgrid.Region:
		p.FillPolygon(p.color(s.Pen.Color, 1-0.27*(1-s.Pen.Fade)), p.ClipPolygonXY(points))
	case s.Form == textgrid.Marker:
		p.marker(s, points[0], MarkerRadius*size)
	case s.Form == textgrid.Scatter || len(points) == 1:
		p.SetColor(p.color(s.Pen.Color, max(s.Pen.Fade, 0.15)))
		for _, at := range points {
			if p.Contains(at) {
				p.Fill(circle(at, 0.19*size))
			}
		}
	default:
		p.StrokeLines(p.lineStyle(s.Pen), p.ClipLinesXY(points)...)
	}
	if s.Form == textgrid.Interval {
		p.stops(s.Pen, points)
	}
}

// stops crosses the ends of an upright or a level interval.
func (p painter) stops(pen textgrid.Pen, ends []vg.Point) {
	along, across := ends[len(ends)-1].Sub(ends[0]), vg.Point{Y: p.cell.Y / 4}
	if along.Y*along.Y > along.X*along.X {
		across = vg.Point{X: across.Y}
	}
	for _, end := range ends {
		if p.Contains(end) {
			p.stroke(pen, end.Add(across), end.Sub(across))
		}
	}
}

// marker draws a symbol, or a letter beside a dot. A rim of the ground parts it from the lines beneath.
func (p painter) marker(s textgrid.Shape, at vg.Point, radius vg.Length) {
	p.SetColor(p.theme.Ground())
	p.Fill(circle(at, radius+p.cell.Y/16))
	if p.symbol(s.Glyph, at, radius, s.Pen.Color) {
		if s.Outlined {
			p.SetLineStyle(vgdraw.LineStyle{Color: p.color(0, 0), Width: min(p.cell.Y/20, radius/5)})
			p.Stroke(circle(at, radius))
		}
		return
	}
	p.symbol('●', at, radius*0.8, s.Pen.Color)
	style := p.textStyle("Sans", 0.8*p.cell.Y, s.Pen.Color)
	style.Font.Weight, style.XAlign, style.YAlign = xfont.WeightBold, text.XCenter, text.YCenter
	above := at.Add(vg.Point{Y: 0.7 * p.cell.Y})
	if above.Y+p.cell.Y/2 > p.Max.Y {
		above.Y = at.Y - 0.7*p.cell.Y
	}
	p.FillText(style, above, string(s.Glyph))
}
