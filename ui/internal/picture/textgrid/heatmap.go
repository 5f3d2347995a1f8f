package textgrid

import (
	"slices"

	"github.com/NimbleMarkets/ntcharts/v2/canvas/runes"
)

// Kind is what a pixel of a map stands for. Where pixels share a cell, the
// later kind wins.
type Kind uint8

// The kinds of pixel. Guide is a zero in the cursor's row or column.
const (
	Void Kind = iota
	Zero
	Guide
	Size
	Negative
	Positive
	Found
	Missed
	False
	kinds
)

// Pixel is one value of a map. Level is its size, from 0 to 1.
type Pixel struct {
	Kind  Kind
	Level float32
}

func (p Pixel) lit() bool { return p.Kind >= Size }

// step returns which of count equal ranges the level is in.
func (p Pixel) step(count int) int {
	if !(p.Level > 0) {
		return 0
	}
	return min(int(min(p.Level, 1)*float32(count)), count-1)
}

// Stronger returns the pixel that must not be hidden by the other.
func Stronger(a, b Pixel) Pixel {
	if byLevel := a.lit() && b.lit() && max(a.Kind, b.Kind) <= Positive; !byLevel && a.Kind != b.Kind {
		if a.Kind > b.Kind {
			return a
		}
		return b
	}
	if a.Level >= b.Level {
		return a
	}
	return b
}

// Grid is a picture whose pixels are a cell wide and half a cell high, times Scale.
type Grid struct {
	W, H, Scale int
	Pixels      []Pixel
}

// NewGrid returns a grid of one kind.
func NewGrid(w, h, scale int, kind Kind) Grid {
	g := Grid{w, h, scale, make([]Pixel, w*h)}
	for k := range g.Pixels {
		g.Pixels[k].Kind = kind
	}
	return g
}

// Size returns the cells that the grid covers.
func (g Grid) Size() (w, h int) { return g.W * g.Scale, (g.H*g.Scale + 1) / 2 }

// MiddleRow returns the row of cells through the middle of a row of pixels.
func (g Grid) MiddleRow(row int) int { return (row*g.Scale + g.Scale/2) / 2 }

func (g Grid) at(x, halfRow int) Pixel {
	if row := halfRow / g.Scale; row < g.H {
		return g.Pixels[row*g.W+x/g.Scale]
	}
	return Pixel{}
}

// Heatmap draws a grid at the top left of r.
func (c *Canvas) Heatmap(r Rect, g Grid) {
	w, h := g.Size()
	for y := range min(h, r.H) {
		for x := range min(w, r.W) {
			glyph, style := c.pixelPair(g.at(x, 2*y), g.at(x, 2*y+1))
			c.put(r.X+x, r.Y+y, glyph, style)
		}
	}
}

// Swatch returns a cell filled with one pixel, for a legend.
func (t *Theme) Swatch(p Pixel) Span {
	glyph, style := t.pixelPair(p, p)
	return Span{string(glyph), style}
}

// Ramp returns a swatch for every way in which a kind of pixel can look, from the smallest up.
func (t *Theme) Ramp(kind Kind) (swatches Line) {
	const samples = 40 // a multiple of every number of colours and of glyphs
	for k := range samples {
		swatches = append(swatches, t.Swatch(Pixel{kind, (float32(k) + 0.5) / samples}))
	}
	return slices.Compact(swatches)
}

// Groundless reports that zeros are drawn as nothing, so a map needs a frame.
func (t *Theme) Groundless() bool { return t.zero == 0 || t.ASCII }

func (t *Theme) pixelPair(upper, lower Pixel) (rune, Style) {
	if t.Mono || t.ASCII {
		var style Style
		if strong := Stronger(upper, lower); strong.lit() {
			// With colour the whole cell is filled, and the glyph says which half.
			style = Style{Fg: t.ColorOf(strong), Reverse: !t.Mono}
		}
		return t.glyphFor(upper, lower), style
	}
	return halfBlock(t.ColorOf(upper), t.ColorOf(lower))
}

func halfBlock(upper, lower Color) (rune, Style) {
	// Even a cell of one colour gets a glyph: coloured blanks at the end of a line
	// are sent as an erase, which not every terminal colours.
	switch {
	case upper == 0 && lower == 0:
		return ' ', Style{}
	case upper == 0:
		return '▄', Style{Fg: lower}
	}
	return '▀', Style{Fg: upper, Bg: lower}
}

// glyphFor shows two pixels by shape alone: by one to four braille dots each,
// or by a letter where sign or outcome matters more than size.
func (t *Theme) glyphFor(upper, lower Pixel) rune {
	strong := Stronger(upper, lower)
	if strong.Kind != Size {
		return rune("    -+#oX"[strong.Kind])
	}
	rank := func(p Pixel, ranks int) int {
		if !p.lit() {
			return 0
		}
		return 1 + p.step(ranks)
	}
	switch {
	case !t.ASCII:
		return runes.BrailleBlockOffset | []rune{0, 0x01, 0x11, 0x19, 0x1b}[rank(upper, 4)] | []rune{0, 0x04, 0x84, 0xa4, 0xe4}[rank(lower, 4)]
	case upper == lower:
		return rune(":+#@"[upper.step(4)])
	}
	return rune([]string{" .o", "':i", "\"!8"}[rank(upper, 2)][rank(lower, 2)])
}

// MarkPixel shows the cursor on one pixel of a grid that was drawn in r.
func (c *Canvas) MarkPixel(r Rect, g Grid, column, row int) {
	x, y := r.X+column*g.Scale, r.Y+g.MiddleRow(row)
	if !r.Contains(x, y) {
		return
	}
	// On a pair that is zero the cursor fills nothing, or it would look like an edge.
	isZero := func(row int) bool { return g.at(column*g.Scale, row*g.Scale).Kind <= Guide }
	switch ground := c.at(x, y).style.Bg; {
	case isZero(row) && g.Scale > 1:
		c.put(x, y, '[', Style{Fg: c.cursor, Bg: ground, Bold: true})
		c.put(x+g.Scale-1, y, ']', Style{Fg: c.cursor, Bg: ground, Bold: true})
	case isZero(row) && isZero(row^1):
		c.put(x, y, '+', Style{Fg: c.cursor, Bg: ground, Bold: true})
	case isZero(row) && !c.Mono && !c.ASCII: // the cell's other pair must show, and the guides cross here anyway
	case c.Mono || c.ASCII:
		for k := range g.Scale {
			c.put(x+k, y, max(c.at(x+k, y).glyph, ' '), Style{Fg: c.cursor, Reverse: true})
		}
	case g.Scale == 1:
		colors := [2]Color{c.ColorOf(g.at(column, row&^1)), c.ColorOf(g.at(column, row|1))}
		colors[row%2] = c.cursor
		glyph, style := halfBlock(colors[0], colors[1])
		c.put(x, y, glyph, style)
	default:
		style := Style{Fg: c.ColorOf(g.Pixels[row*g.W+column]), Bg: c.cursor, Bold: true}
		c.put(x, y, '[', style)
		c.put(x+g.Scale-1, y, ']', style)
	}
}
