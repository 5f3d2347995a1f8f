package draw

// Pen is how a line, a point or a filled shape is drawn.
type Pen struct {
	Color Color
	// Dash is the length of dashes and of gaps, in half cells; zero is solid.
	Dash int
	// Width is a multiple of a curve's usual width; zero stands for 1.
	Width float64
	// Fade, from 0 to 1, is how much of what lies beneath shows through in pixels.
	Fade float64
	// Glyph stands in for the line in ASCII.
	Glyph rune
	// Over wipes other pens' dots from the cells that it crosses, since a cell has one colour.
	Over bool
	// Fine lines are left out of text, where many would merge into a blob.
	Fine bool
}

// MethodPen returns a lane's pen. The pens differ without colour too.
func (t *Theme) MethodPen(lane int) Pen {
	pen := Pen{Color: t.Method[lane], Glyph: rune("*o+x"[lane])}
	if t.Mono && !t.ASCII {
		pen.Dash = [Lanes]int{0, 2, 4, 1}[lane]
	}
	return pen
}

// SeriesPen returns the k-th of a set of pens.
func (t *Theme) SeriesPen(k int) Pen {
	pen := Pen{Color: t.Series[k%len(t.Series)], Glyph: rune("*o+x#%"[k%6])}
	if t.Mono && !t.ASCII {
		pen.Dash = []int{0, 2, 4, 1}[k%4]
	}
	return pen
}

// GuidePen returns the pen for lines that are not data.
func (t *Theme) GuidePen() Pen { return Pen{Color: t.Muted, Dash: 1, Width: 0.5, Glyph: '.'} }

// Sample returns a short piece of a pen's line, for a legend.
func (t *Theme) Sample(pen Pen) Span {
	text := []string{"━━", "┄┄", "╸╸", "━╸"}[min(pen.Dash, 3)]
	switch {
	case t.ASCII:
		text = string([]rune{pen.Glyph, pen.Glyph})
	case t.Mono:
		text = []string{"──", "⠂⠂", "⠒ ", "⠒⠂"}[min(pen.Dash, 3)]
	}
	return Span{text, Style{Fg: pen.Color}}
}
