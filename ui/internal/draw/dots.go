package draw

import "math"

const brailleBase = 0x2800

// brailleBits[y][x] is the bit of a dot within its cell.
var brailleBits = [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// Pen is how a line or a point is drawn.
type Pen struct {
	Color Color
	// Dash is the length of dashes and of gaps, in dots; zero is solid.
	Dash int
	// Glyph stands in for the dots in ASCII.
	Glyph rune
	// Over wipes other pens' dots from the cells that it crosses.
	Over bool
	// takesTurns makes the pen and the other method's alternate in cells that
	// both cross, since a cell has one colour.
	takesTurns bool
}

// MethodPen returns a lane's pen. The pens differ without colour too.
func (t *Theme) MethodPen(lane int) Pen {
	pen := Pen{Color: t.Method[lane], Glyph: rune("*o+x"[lane]), takesTurns: lane == 1}
	if t.Mono && !t.ASCII {
		pen.Dash = [Lanes]int{0, 2, 4, 1}[lane]
	}
	return pen
}

// SeriesPen returns the k-th of a set of pens.
func (t *Theme) SeriesPen(k int) Pen {
	pen := Pen{Color: t.Series[k%len(t.Series)], Glyph: rune("*o+x#%"[k%6])}
	if t.Mono && !t.ASCII {
		pen.Dash = 2 * (k % 2)
	}
	return pen
}

// GuidePen returns the pen for lines that are not data.
func (t *Theme) GuidePen() Pen { return Pen{Color: t.Muted, Dash: 1, Glyph: '.'} }

// Sample returns a short piece of a pen's line, for a legend.
func (t *Theme) Sample(pen Pen) Span {
	text := []string{"⠒⠒", "⠂⠂", "⠒ ", "⠒⠂"}[min(pen.Dash, 3)]
	if t.ASCII {
		text = string([]rune{pen.Glyph, pen.Glyph})
	}
	return Span{text, Style{Fg: pen.Color, Bold: true}}
}

// Dots is an area addressed in braille dots, two across and four down a cell.
type Dots struct {
	*Canvas
	Area Rect
	// travelled keeps dashes going from one segment to the next.
	travelled int
}

// Size returns the dots across and down.
func (d *Dots) Size() (w, h float64) { return float64(2 * d.Area.W), float64(4 * d.Area.H) }

// Dot sets one dot. Dots in a cell share the colour of the last.
func (d *Dots) Dot(x, y int, pen Pen) {
	column, row := d.Area.X+x>>1, d.Area.Y+y>>2
	if !d.Area.Contains(column, row) {
		return
	}
	glyph, old := pen.Glyph, d.at(column, row)
	if pen.takesTurns && old.style.Fg == d.Method[0] && (old.glyph == '*' || !d.Mono) {
		if (column+row)%2 == 0 {
			return
		}
		old = cell{}
	}
	if pen.Over && old.style.Fg != pen.Color {
		old = cell{}
	}
	if !d.ASCII {
		if glyph = brailleBase | brailleBits[y&3][x&1]; old.glyph&^0xff == brailleBase {
			glyph |= old.glyph
		}
	}
	d.put(column, row, glyph, Style{Fg: pen.Color})
}

// Segment draws the part of a line that is inside the area. It leaves out the
// first dot, which ends the segment before.
func (d *Dots) Segment(x0, y0, x1, y1 float64, pen Pen) {
	w, h := d.Size()
	from, to := 0.0, 1.0
	for _, edge := range [4][2]float64{{x0 - x1, x0 + 1}, {x1 - x0, w - x0}, {y0 - y1, y0 + 1}, {y1 - y0, h - y0}} {
		switch towards, room := edge[0], edge[1]; {
		case towards < 0:
			from = max(from, room/towards)
		case towards > 0:
			to = min(to, room/towards)
		case room < 0:
			return
		}
	}
	if !(from <= to) {
		return
	}
	ax, ay := nearest(x0+from*(x1-x0)), nearest(y0+from*(y1-y0))
	dx, dy := nearest(x0+to*(x1-x0))-ax, nearest(y0+to*(y1-y0))-ay
	steps := min(max(dx, -dx, dy, -dy), int(w+h))
	for k := 1; k <= steps; k++ {
		if d.travelled++; pen.Dash == 0 || d.travelled/pen.Dash%2 == 0 {
			share := float64(k) / float64(steps)
			d.Dot(ax+nearest(share*float64(dx)), ay+nearest(share*float64(dy)), pen)
		}
	}
}

func nearest(v float64) int { return int(math.Floor(v + 0.5)) }
