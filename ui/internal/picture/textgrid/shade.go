package textgrid

import "slices"

// Tint returns a short piece of a pen's fill, for a legend.
func (t *Theme) Tint(pen Pen) Span {
	glyph, style := t.tintCell(pen)
	return Span{string([]rune{glyph, glyph}), style}
}

func (t *Theme) tintCell(pen Pen) (rune, Style) {
	switch {
	case !t.Groundless():
		return '█', Style{Fg: t.tint(pen), Bg: t.tint(pen)}
	case pen.Over:
		return '▒', Style{Fg: pen.Color}
	}
	return '░', Style{Fg: pen.Color}
}

// shade tints the cells whose middles are inside a polygon, a column at a time.
func (c *Canvas) shade(area Rect, s Shape) {
	glyph, style := c.tintCell(s.Pen)
	var crossings []float64
	for column := range area.W {
		x := float64(column) + 0.5
		crossings = crossings[:0]
		for k, a := range s.Points {
			if b := s.Points[(k+1)%len(s.Points)]; (a.X < x) != (b.X < x) {
				crossings = append(crossings, a.Y+(b.Y-a.Y)*(x-a.X)/(b.X-a.X))
			}
		}
		slices.Sort(crossings)
		for k := 0; k+1 < len(crossings); k += 2 {
			top, bottom := floor(crossings[k]+0.5), floor(crossings[k+1]+0.5)
			c.Fill(Rect{area.X + column, area.Y + top, 1, bottom - top}.Intersect(area), glyph, style)
		}
	}
}

// ink sets a glyph of a chart, on the tint that the cell has.
func (c *Canvas) ink(x, y int, glyph rune, style Style) {
	style.Bg = c.at(x, y).style.Bg
	c.Set(x, y, glyph, style)
}

// inkless reports that the area has nothing in it but tints.
func (c *Canvas) inkless(r Rect) bool {
	for k := range r.W * r.H {
		if glyph := c.at(r.X+k%r.W, r.Y+k/r.W).glyph; glyph != 0 && glyph != '█' && glyph != '░' && glyph != '▒' {
			return false
		}
	}
	return true
}
