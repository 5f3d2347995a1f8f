// Package textgrid puts text, heatmaps and charts on a grid of terminal cells.
// Everything is clipped, so no size and no number can make it overflow.
package textgrid

import (
	"strconv"
	"unicode/utf8"

	"github.com/NimbleMarkets/ntcharts/v2/canvas"
)

// Style is how a cell looks.
type Style struct {
	Fg, Bg        Color
	Bold, Reverse bool
	concealed     bool
}

type cell struct {
	// glyph is zero for a blank, or spill, or kept.
	glyph rune
	style Style
	marks string // combining marks on the glyph
}

const (
	// spill is the right half of a wide glyph.
	spill = -1
	// kept is a cell that a chart will fill.
	kept = -2
)

// Canvas is one frame.
type Canvas struct {
	*Theme
	// Pictured leaves charts to be painted, where they would be drawn in text. See Pictures.
	Pictured bool
	// CellAspect is a cell's height over its width, where that is known.
	CellAspect float64
	// Clipped lists the lines that were too long for their places.
	Clipped []string

	w, h int
	// before is the previous frame.
	cells, before []cell
	// charts are not drawn yet. Each is drawn on scratch, and copied from there.
	charts   []*Chart
	scratch  *Canvas
	column   *canvas.Model
	pictures []Picture
	boxes    []Rect
}

// Reset blanks the canvas and gives it a size and a theme.
func (c *Canvas) Reset(w, h int, theme *Theme) {
	c.cells, c.before = c.before, c.cells
	c.charts, c.pictures, c.boxes, c.Clipped = nil, nil, nil, nil
	c.resize(w, h, theme)
}

func (c *Canvas) resize(w, h int, theme *Theme) {
	c.Theme, c.w, c.h = theme, max(w, 0), max(h, 0)
	if cap(c.cells) < c.w*c.h {
		c.cells = make([]cell, c.w*c.h)
	}
	c.cells = c.cells[:c.w*c.h]
	clear(c.cells)
}

// Bounds returns the whole canvas.
func (c *Canvas) Bounds() Rect { return Rect{0, 0, c.w, c.h} }

// Set puts a glyph of the program's own, one cell wide, in a cell.
func (c *Canvas) Set(x, y int, glyph rune, style Style) {
	if c.ASCII && glyph > '~' {
		glyph = rune(asciiFor(glyph)[0])
	}
	c.put(x, y, glyph, style)
}

func (c *Canvas) put(x, y int, glyph rune, style Style) {
	if !c.Bounds().Contains(x, y) {
		return
	}
	at := y*c.w + x
	// Half of a wide glyph cannot stand alone.
	if c.cells[at].glyph == spill {
		c.cells[at-1] = cell{}
	}
	if x+1 < c.w && c.cells[at+1].glyph == spill {
		c.cells[at+1] = cell{}
	}
	c.cells[at] = cell{glyph: glyph, style: style}
}

func (c *Canvas) at(x, y int) cell {
	if !c.Bounds().Contains(x, y) {
		return cell{}
	}
	return c.cells[y*c.w+x]
}

// Cell returns the text of a cell of the finished frame, and its style. A blank
// has no text, nor has the right half of a wide glyph.
func (c *Canvas) Cell(x, y int) (text string, style Style) {
	c.finish()
	at := c.at(x, y)
	if at.glyph <= ' ' {
		return "", at.style
	}
	return string(at.glyph) + at.marks, at.style
}

// Blank reports whether nothing has been printed in the area.
func (c *Canvas) Blank(r Rect) bool {
	for k := range r.W * r.H {
		if glyph := c.at(r.X+k%r.W, r.Y+k/r.W).glyph; glyph != 0 && glyph != kept {
			return false
		}
	}
	return true
}

// Fill sets every cell of the area.
func (c *Canvas) Fill(r Rect, glyph rune, style Style) {
	for y := r.Y; y < r.Y+r.H; y++ {
		for x := r.X; x < r.X+r.W; x++ {
			c.Set(x, y, glyph, style)
		}
	}
}

// Traffic estimates the bytes that turn the previous frame into this one.
func (c *Canvas) Traffic() (bytes int) {
	const glyph, move = 3, 7
	c.finish()
	var pen Style
	var codes [48]byte
	next := -1
	for k, cell := range c.cells {
		if k < len(c.before) && cell == c.before[k] {
			continue
		}
		bytes += glyph
		if k != next {
			bytes += move
		}
		next = k + 1
		if cell.style != pen {
			pen = cell.style
			bytes += len(pen.appendCodes(codes[:0]))
		}
	}
	return bytes
}

// String returns the frame as lines with escape codes. The cells that are kept
// for pictures are concealed blanks.
func (c *Canvas) String() string {
	c.finish()
	out := make([]byte, 0, 8*len(c.cells))
	for y := range c.h {
		if y > 0 {
			out = append(out, '\n')
		}
		var pen Style
		signed := c.signature(y)
		for x, cell := range c.cells[y*c.w : (y+1)*c.w] {
			switch {
			case cell.glyph == spill:
				continue
			case x == signed:
				cell.glyph, cell.style.concealed = '\u00a0', true
			case cell.glyph == kept:
				cell.style.concealed = true
			}
			if cell.style != pen {
				pen = cell.style
				out = pen.appendCodes(out)
			}
			out = append(utf8.AppendRune(out, max(cell.glyph, ' ')), cell.marks...)
		}
		if pen != (Style{}) {
			out = append(out, "\x1b[0m"...)
		}
	}
	return string(out)
}

// signature returns which of a row's kept cells is a no-break space, or -1. It
// differs from row to row, so that Bubble Tea never finds two rows of a picture
// alike and scrolls one into the other's place.
func (c *Canvas) signature(y int) int {
	var columns []int
	for x := 0; c.Pictured && x < c.w; x++ {
		if c.cells[y*c.w+x].glyph == kept {
			columns = append(columns, x)
		}
	}
	if len(columns) == 0 {
		return -1
	}
	return columns[y%len(columns)]
}

func (s Style) appendCodes(out []byte) []byte {
	out = append(out, "\x1b[0"...)
	if s.Bold {
		out = append(out, ";1"...)
	}
	if s.Reverse {
		out = append(out, ";7"...)
	}
	if s.concealed {
		out = append(out, ";8"...)
	}
	return append(s.Bg.appendCodes(s.Fg.appendCodes(out, 30), 40), 'm')
}

// codeTexts holds ";0" to ";255". Formatting those numbers each time would take a quarter of a frame's time.
var codeTexts = func() (texts [256]string) {
	for code := range texts {
		texts[code] = ";" + strconv.Itoa(code)
	}
	return texts
}()

func (c Color) appendCodes(out []byte, base Color) []byte {
	add := func(codes ...Color) {
		for _, code := range codes {
			out = append(out, codeTexts[code]...)
		}
	}
	switch index := c &^ indexed; {
	case c == 0:
	case c&direct != 0:
		add(base+8, 2, c>>16&255, c>>8&255, c&255)
	case index < 8:
		add(base + index)
	case index < 16:
		add(base + 60 + index - 8)
	default:
		add(base+8, 5, index)
	}
	return out
}
