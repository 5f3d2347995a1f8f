package draw

import "math"

// Chart plots values on two axes.
type Chart struct {
	Dots
	X, Y Axis
	// A value v is at dot (transform(v) − origin)·gain.
	origin, gain [2]float64
	// last is the end of the line being drawn, if drawing.
	last    [2]float64
	drawing bool
}

// Chart draws the axes in r and returns the chart between them. An area too low
// for a row of labels goes without them.
func (c *Canvas) Chart(r Rect, x, y Axis) *Chart {
	const minLabelledRows, minGutter = 6, 4
	ch := &Chart{X: x.opened(), Y: y.opened()}
	var bottom Rect
	if r.H >= minLabelledRows {
		bottom = r.CutBottom(1)
	}
	yTicks := ch.Y.ticks(min(r.H, r.H/3+2))
	gutterWidth := minGutter
	for _, v := range yTicks {
		gutterWidth = max(gutterWidth, len(Number(v, 6)))
	}
	gutter, axis := r.CutLeft(min(gutterWidth, r.W/3)), r.CutLeft(1)
	ch.Dots = Dots{Canvas: c, Area: r}
	w, h := ch.Size()
	ch.origin = [2]float64{ch.X.transform(ch.X.Min), ch.Y.transform(ch.Y.Max)}
	ch.gain = [2]float64{(w - 1) / (ch.X.transform(ch.X.Max) - ch.origin[0]), (h - 1) / (ch.Y.transform(ch.Y.Min) - ch.origin[1])}

	line, label := Style{Fg: c.Faint}, Style{Fg: c.Muted}
	c.Fill(axis, '│', line)
	for _, v := range yTicks {
		if _, row, ok := ch.Cell(ch.X.Min, v); ok && c.Blank(gutter.Row(row-r.Y)) {
			c.PrintRight(gutter.Row(row-r.Y), Plain(Number(v, 6), label))
			c.Set(axis.X, row, '┤', line)
		}
	}
	if bottom.H > 0 && r.W > 0 {
		bottom.CutLeft(gutter.W)
		c.Fill(bottom, '─', line)
		c.Set(bottom.X, bottom.Y, '└', line)
		free := bottom.X
		for _, v := range ch.X.ticks(r.W/9 + 1) {
			text := Number(v, 6)
			column, _, ok := ch.Cell(v, ch.Y.Min)
			if left := min(max(column-len(text)/2, r.X), r.X+r.W-len(text)); ok && left > free {
				c.Print(Rect{left, bottom.Y, len(text), 1}, Plain(text, label))
				free = left + len(text)
			}
		}
	}
	return ch
}

func (ch *Chart) place(x, y float64) (at [2]float64, ok bool) {
	if !ch.X.shows(x) || !ch.Y.shows(y) {
		return at, false
	}
	const far = 1e9
	at = [2]float64{(ch.X.transform(x) - ch.origin[0]) * ch.gain[0], (ch.Y.transform(y) - ch.origin[1]) * ch.gain[1]}
	return [2]float64{max(-far, min(at[0], far)), max(-far, min(at[1], far))}, true
}

// Cell returns the cell of a point, if it is inside the chart.
func (ch *Chart) Cell(x, y float64) (column, row int, ok bool) {
	at, ok := ch.place(x, y)
	column, row = ch.Area.X+nearest(at[0])>>1, ch.Area.Y+nearest(at[1])>>2
	return column, row, ok && ch.Area.Contains(column, row)
}

// ValueAt returns the x in the middle of a column of cells.
func (ch *Chart) ValueAt(column int) float64 {
	v := ch.origin[0] + (2*float64(column-ch.Area.X)+0.5)/ch.gain[0]
	if ch.X.Log {
		return math.Exp(v)
	}
	return v
}

// Lift ends the line being drawn.
func (ch *Chart) Lift() { ch.drawing = false }

// LineTo continues the line to a point. One that the axes cannot show is a gap.
func (ch *Chart) LineTo(x, y float64, pen Pen) {
	at, ok := ch.place(x, y)
	switch {
	case ok && ch.drawing:
		ch.Segment(ch.last[0], ch.last[1], at[0], at[1], pen)
	case ok:
		ch.Dot(nearest(at[0]), nearest(at[1]), pen)
	}
	ch.last, ch.drawing = at, ok
}

// Line draws one straight line.
func (ch *Chart) Line(x0, y0, x1, y1 float64, pen Pen) {
	ch.Lift()
	ch.LineTo(x0, y0, pen)
	ch.LineTo(x1, y1, pen)
	ch.Lift()
}

// Fan draws many lines from x0 to x1 on a linear Y axis, given by their two
// values of y. Lines that would cover the same dots are drawn once.
func (ch *Chart) Fan(x0, x1 float64, pen Pen, lines func(line func(y0, y1 float64))) {
	const slopes = 64 // rises from −32 to 31 dots are remembered
	from, _ := ch.place(x0, ch.Y.Min)
	to, _ := ch.place(x1, ch.Y.Min)
	drawn := make([]uint64, 4*ch.Area.H)
	lines(func(y0, y1 float64) {
		a, b := nearest((y0-ch.origin[1])*ch.gain[1]), nearest((y1-ch.origin[1])*ch.gain[1])
		if slope := b - a + slopes/2; a >= 0 && a < len(drawn) && slope >= 0 && slope < slopes {
			if drawn[a]>>slope&1 != 0 {
				return
			}
			drawn[a] |= 1 << slope
		}
		ch.Segment(from[0], float64(a), to[0], float64(b), pen)
	})
}

// Point draws a point as a square of size dots a side.
func (ch *Chart) Point(x, y float64, size int, pen Pen) {
	if at, ok := ch.place(x, y); ok {
		if ch.ASCII {
			size = 1
		}
		for k := range size * size {
			ch.Dot(nearest(at[0]-float64(size-1)/2)+k%size, nearest(at[1]-float64(size-1)/2)+k/size, pen)
		}
	}
}

// Mark puts a glyph at a point.
func (ch *Chart) Mark(x, y float64, glyph rune, style Style) {
	if column, row, ok := ch.Cell(x, y); ok {
		ch.Set(column, row, glyph, style)
	}
}

// Rule draws a vertical line at x: in bold over the data, or else behind it.
func (ch *Chart) Rule(x float64, glyph rune, style Style) {
	column, _, ok := ch.Cell(x, ch.Y.Min)
	for row := ch.Area.Y; ok && row < ch.Area.Y+ch.Area.H; row++ {
		if style.Bold || ch.at(column, row).glyph == 0 {
			ch.Set(column, row, glyph, style)
		}
	}
}

// Label writes text on blank cells near a point, if there are any.
func (ch *Chart) Label(x, y float64, text string, style Style) {
	column, row, ok := ch.Cell(x, y)
	line := Plain(text, style)
	w := ch.Width(line)
	for _, shift := range [][2]int{{1, 0}, {0, -1}, {1 - w, -1}, {1 - w, 1}, {0, 1}, {-w, 0}, {-w, -1}, {-w - 1, 0}, {-w - 1, -1}, {1 - w, -2}, {1 - w, 2}, {-w - 2, 0}} {
		spot := Rect{column + shift[0], row + shift[1], w, 1}
		if ok && ch.Area.Contains(spot.X, spot.Y) && ch.Area.Contains(spot.X+w-1, spot.Y) && ch.Blank(spot) {
			ch.Print(spot, line)
			return
		}
	}
}
