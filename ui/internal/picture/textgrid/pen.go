package textgrid

import (
	"math"

	"github.com/lucasb-eyer/go-colorful"
)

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
	// A fill that is Over is a shade stronger, to show on another.
	Over bool
	// Alternates lets the pen colour only every other cell that it shares with another, so that both are seen.
	Alternates bool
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

// HuePen returns the k-th of any number of pens. Neighbours are far apart in
// hue, and none is the red of false edges.
func (t *Theme) HuePen(k int) Pen {
	pen := Pen{Glyph: rune("*+#%"[k%4])}
	switch {
	case t.Mono && !t.ASCII:
		pen.Dash = []int{4, 2, 1}[k%3]
	case k < 3 || t.zero == 0:
		pen.Color = t.Series[k%3]
	default:
		_, turn := math.Modf(float64(k) * math.Phi)
		lightness := 0.66 + 0.07*float64(k%3)
		if t.light {
			lightness -= 0.24
		}
		pen.Color = colorFor(t.profile, colorful.Hcl(75+255*turn, 0.55, lightness).Clamped())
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
