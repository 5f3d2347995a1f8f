package textgrid

import (
	"math"
	"slices"
)

// mostSolidCurves is as many as can cross in line runes and still be followed.
const mostSolidCurves = 6

// drawChart draws a chart in text, on a canvas the size of its Frame.
func (c *Canvas) drawChart(ch *Chart) {
	area := Rect{ch.Area.X - ch.Frame.X, 0, ch.Area.W, ch.Area.H}
	if ch.Area != ch.Frame {
		c.drawAxes(ch, area)
	}
	shapes := ch.Shapes
	solid := c.solidTest(shapes)

	// From the bottom up: tints, rules, dots, solid curves and symbols.
	for _, s := range shapes {
		if s.Form == Region {
			c.shade(area, s)
		}
	}
	var dots []Shape
	for _, s := range shapes {
		switch {
		case s.Form == Rule && !s.Pen.Over:
			c.drawRule(area, s)
		case dotted(s) && !solid(s) && !s.Pen.Over:
			dots = append(dots, s)
		}
	}
	c.drawDots(area, dots...)
	curves := solidCurves{canvas: c, area: area}
	for _, s := range shapes {
		switch {
		case solid(s):
			curves.draw(s)
		case s.Form == Rule && s.Pen.Over:
			c.drawRule(area, s)
		case s.Form == Interval:
			c.drawInterval(area, s)
		case dotted(s) && s.Pen.Over:
			c.drawDots(area, s)
		}
	}
	for _, s := range shapes {
		if s.Form == Marker {
			c.ink(area.X+floor(s.Points[0].X), floor(s.Points[0].Y), s.Glyph, s.Style)
		}
	}
}

func dotted(s Shape) bool { return s.Form == Curve || s.Form == Track || s.Form == Scatter }

// solidTest returns which shapes are drawn in line runes: the undashed curves, if they are few.
func (c *Canvas) solidTest(shapes []Shape) func(Shape) bool {
	isSolid := func(s Shape) bool { return s.Form == Curve && s.Pen.Dash == 0 }
	var pens []Pen
	for _, s := range shapes {
		if isSolid(s) && len(pens) <= mostSolidCurves && !slices.Contains(pens, s.Pen) {
			pens = append(pens, s.Pen)
		}
	}
	few := len(pens) <= mostSolidCurves && !c.ASCII
	return func(s Shape) bool { return few && isSolid(s) }
}

func (c *Canvas) drawAxes(ch *Chart, area Rect) {
	line, label := Style{Fg: c.Faint}, Style{Fg: c.Muted}
	gutter := Rect{0, 0, area.X - 1, area.H}
	c.Fill(Rect{gutter.W, 0, 1, area.H}, '│', line)
	for _, tick := range ch.YTicks {
		if row := gutter.Row(floor(tick.At)); !row.Empty() && c.Blank(row) {
			c.PrintRight(row, Plain(tick.Text, label))
			c.Set(gutter.W, row.Y, '┤', line)
		}
	}
	if area.H == c.h {
		return
	}
	c.Fill(Rect{area.X, area.H, area.W, 1}, '─', line)
	c.Set(gutter.W, area.H, '└', line)
	free := gutter.W
	for _, tick := range ch.XTicks {
		width := len(tick.Text)
		left := min(area.X+max(floor(tick.At)-width/2, 0), c.w-width)
		if left > free {
			c.Print(Rect{left, area.H, width, 1}, Plain(tick.Text, label))
			free = left + width
		}
	}
}

// span returns the cells from a shape's first point to its last.
func span(area Rect, s Shape) Rect {
	from, to := s.Points[0], s.Points[len(s.Points)-1]
	x, y := floor(min(from.X, to.X)), floor(min(from.Y, to.Y))
	return Rect{area.X + x, area.Y + y, floor(max(from.X, to.X)) - x + 1, floor(max(from.Y, to.Y)) - y + 1}
}

func (c *Canvas) inkAll(r Rect, glyph rune, style Style) {
	for k := range r.W * r.H {
		c.ink(r.X+k%r.W, r.Y+k/r.W, glyph, style)
	}
}

func (c *Canvas) drawRule(area Rect, s Shape) {
	c.inkAll(span(area, s).Intersect(area), s.Glyph, s.Style)
}

// drawInterval draws an upright or a level interval.
func (c *Canvas) drawInterval(area Rect, s Shape) {
	from, to := s.Points[0], s.Points[len(s.Points)-1]
	cells, glyphs := span(area, s), []rune("├─┤")
	if math.Abs(to.Y-from.Y) > math.Abs(to.X-from.X) {
		glyphs = []rune("┬│┴")
	}
	style := Style{Fg: s.Pen.Color}
	c.inkAll(cells.Intersect(area), glyphs[1], style)
	if cells.W*cells.H > 1 {
		c.inkAll(Rect{cells.X, cells.Y, 1, 1}.Intersect(area), glyphs[0], style)
		c.inkAll(Rect{cells.X + cells.W - 1, cells.Y + cells.H - 1, 1, 1}.Intersect(area), glyphs[2], style)
	}
}
