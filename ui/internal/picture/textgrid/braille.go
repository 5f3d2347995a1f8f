package textgrid

import (
	"math"

	"github.com/NimbleMarkets/ntcharts/v2/canvas"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/runes"
)

// A braille cell has two dots across and four down.
const dotsAcross, dotsDown = 2, 4

// braille gathers lines and points on ntcharts' grid of dots.
type braille struct {
	// window is the cells of a chart's area that the grid covers.
	window Rect
	grid   *graph.BrailleGrid
	// last is, for each of those cells, the pen that last set a dot in it.
	last []*Pen
}

// drawDots draws shapes that share their cells' dots.
func (c *Canvas) drawDots(area Rect, shapes ...Shape) {
	b := braille{window: reachOf(shapes).Intersect(Rect{W: area.W, H: area.H})}
	if b.window.Empty() {
		return
	}
	b.grid = graph.NewBrailleGrid(b.window.W, b.window.H, 0, 1, 0, 1)
	b.last = make([]*Pen, b.window.W*b.window.H)
	for _, s := range shapes {
		b.draw(s, area, c.ASCII)
	}
	b.copyTo(c, area)
}

// reachOf returns the cells that shapes may touch, even with a wide pen.
func reachOf(shapes []Shape) Rect {
	var x, y Axis
	for _, s := range shapes {
		for _, p := range s.Points {
			x.Include(p.X-0.5, p.X+0.5)
			y.Include(p.Y-0.5, p.Y+0.5)
		}
	}
	return Rect{floor(x.Min), floor(y.Min), floor(x.Max) - floor(x.Min) + 1, floor(y.Max) - floor(y.Min) + 1}
}

func (b *braille) draw(s Shape, area Rect, ascii bool) {
	pen := &s.Pen
	if s.Form == Scatter {
		for _, p := range s.Points {
			b.blot(p, pen, pen.Width == 0 && !ascii)
		}
		return
	}
	// A wide pen's line is two dots thick, since single dots are faint on a real screen.
	thick := pen.Width > 1 && !ascii
	b.blot(s.Points[0], pen, thick)
	travelled := 0
	for k := 1; k < len(s.Points); k++ {
		from, to, visible := clip(s.Points[k-1], s.Points[k], float64(area.W), float64(area.H))
		if !visible {
			continue
		}
		start, end := dotAt(from), dotAt(to)
		steps := max(end.X-start.X, start.X-end.X, end.Y-start.Y, start.Y-end.Y)
		for step := 1; step <= steps; step++ {
			travelled++
			if pen.Dash == 0 || travelled/pen.Dash%2 == 0 {
				b.blot(between(from, to, float64(step)/float64(steps)), pen, thick)
			}
		}
	}
}

func dotAt(p Point) canvas.Point {
	return canvas.Point{X: floor(dotsAcross * p.X), Y: floor(dotsDown * p.Y)}
}

// blot sets the dot at a place, or the four nearest to it.
func (b *braille) blot(p Point, pen *Pen, thick bool) {
	if !thick {
		b.set(dotAt(p), pen)
		return
	}
	corner := dotAt(Point{p.X - 0.5/dotsAcross, p.Y - 0.5/dotsDown})
	for k := range 4 {
		b.set(corner.Add(canvas.Point{X: k % 2, Y: k / 2}), pen)
	}
}

func (b *braille) set(dot canvas.Point, pen *Pen) {
	dot.X, dot.Y = dot.X-dotsAcross*b.window.X, dot.Y-dotsDown*b.window.Y
	if dot.X >= 0 && dot.X < dotsAcross*b.window.W && dot.Y >= 0 && dot.Y < dotsDown*b.window.H {
		b.grid.Set(dot)
		column, row := dot.X/dotsAcross, dot.Y/dotsDown
		if last := &b.last[row*b.window.W+column]; *last == nil || !pen.Alternates || (column+row)%2 == 0 {
			*last = pen
		}
	}
}

// copyTo puts the cells that have dots on a canvas. ASCII has the pens' glyphs instead.
func (b *braille) copyTo(c *Canvas, area Rect) {
	for y, row := range b.grid.BraillePatterns() {
		for x, glyph := range row {
			if glyph == runes.BrailleBlockOffset {
				continue
			}
			pen := b.last[y*b.window.W+x]
			if c.ASCII {
				glyph = max(pen.Glyph, '!')
			}
			c.ink(area.X+b.window.X+x, area.Y+b.window.Y+y, glyph, Style{Fg: pen.Color})
		}
	}
}

func between(a, b Point, share float64) Point {
	return Point{a.X + share*(b.X-a.X), a.Y + share*(b.Y-a.Y)}
}

// clip returns the part of a line that is in the rectangle from (0, 0) to
// (w, h), by Liang and Barsky's method.
func clip(a, b Point, w, h float64) (from, to Point, visible bool) {
	enters, leaves := 0.0, 1.0
	for _, edge := range [4][2]float64{{a.X - b.X, a.X}, {b.X - a.X, w - a.X}, {a.Y - b.Y, a.Y}, {b.Y - a.Y, h - a.Y}} {
		switch towards, room := edge[0], edge[1]; {
		case towards < 0:
			enters = math.Max(enters, room/towards)
		case towards > 0:
			leaves = math.Min(leaves, room/towards)
		case room < 0:
			return a, b, false
		}
	}
	return between(a, b, enters), between(a, b, leaves), enters <= leaves
}
