package draw

// Lift ends the line being drawn.
func (ch *Chart) Lift() {
	ch.Curve(ch.pending, ch.pendingPen)
	ch.pending = nil
}

// LineTo continues a curve to a point.
func (ch *Chart) LineTo(x, y float64, pen Pen) {
	ch.pending, ch.pendingPen = append(ch.pending, Point{x, y}), pen
}

// Fan draws many lines from x0 to x1, given by their two values of y.
func (ch *Chart) Fan(x0, x1 float64, pen Pen, lines func(line func(y0, y1 float64))) {
	lines(func(y0, y1 float64) { ch.Line(x0, y0, x1, y1, pen) })
}

// Point draws a point.
func (ch *Chart) Point(x, y float64, _ int, pen Pen) {
	ch.Shapes = append(ch.Shapes, Shape{Form: Scatter, Points: ch.placeAll([]Point{{x, y}}), Pen: pen})
}

// Dots is an area addressed in braille dots, two across and four down a cell.
type Dots struct {
	*Canvas
	Area  Rect
	sheet *Chart
}

// Segment draws a line.
func (d *Dots) Segment(x0, y0, x1, y1 float64, pen Pen) {
	if last := len(d.charts) - 1; d.sheet == nil && last >= 0 && d.charts[last].Frame == d.Area {
		d.sheet = d.charts[last]
	} else if d.sheet == nil {
		d.sheet = d.Sheet(d.Area)
	}
	d.sheet.Line((x0+0.5)/2, (y0+0.5)/4, (x1+0.5)/2, (y1+0.5)/4, pen)
}
