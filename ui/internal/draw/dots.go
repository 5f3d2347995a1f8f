package draw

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
