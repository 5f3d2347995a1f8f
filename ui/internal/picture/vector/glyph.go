package vector

import (
	"image/color"

	"github.com/NimbleMarkets/ntcharts/v2/canvas/runes"
	"gonum.org/v1/plot/vg"

	"isinglass/ui/internal/picture/textgrid"
)

// isDrawn reports that a glyph is a line, a block or a shape, which a slide
// draws for itself, since fonts lack them or leave gaps between them.
func isDrawn(glyph rune) bool {
	return glyph >= 0x2500 && glyph <= 0x25ff || glyph == '✓' || glyph == '‖'
}

// repeats reports that a row of a glyph is one long shape.
func repeats(glyph rune) bool {
	return glyph == '▀' || glyph == '▄' || glyph == '█' || glyph == '░' || glyph == '▒' || glyph == '─' || glyph == '━' || glyph == '┄'
}

// block fills an area of cells. It overlaps the next a little, so that no seam shows.
func (p painter) block(c color.Color, x, y, w, h float64) {
	const overlap = 0.03
	p.SetColor(c)
	p.Fill(vg.Rectangle{Min: p.at(x, y+h+overlap), Max: p.at(x+w+2*overlap, y)}.Path())
}

// glyph draws a glyph that isDrawn over w cells from (x, y), and reports whether it knows how.
func (p painter) glyph(glyph rune, c textgrid.Color, x, y, w float64) bool {
	switch solid := p.color(c, 0); {
	case !isDrawn(glyph):
		return false
	case glyph == '✓':
		p.stroke(textgrid.Pen{Color: c, Width: 0.7}, p.at(x+0.1, y+0.55), p.at(x+0.4, y+0.75), p.at(x+0.95, y+0.25))
	case glyph == '‖':
		p.block(solid, x+0.2, y+0.2, 0.15, 0.6)
		p.block(solid, x+0.6, y+0.2, 0.15, 0.6)
	case glyph == '▀':
		p.block(solid, x, y, w, 0.5)
	case glyph >= '▁' && glyph <= '█':
		h := float64(glyph-'▁'+1) / 8
		p.block(solid, x, y+1-h, w, h)
	case glyph >= '▉' && glyph <= '▏':
		p.block(solid, x, y, float64('▏'-glyph+1)/8, 1)
	case glyph == '░' || glyph == '▒':
		p.block(p.color(c, 0.6), x, y+0.1, w, 0.8)
	default:
		return p.symbol(glyph, p.at(x+0.5, y+0.5), p.cell.X/2, c) || p.boxLine(glyph, c, x, y, w)
	}
	return true
}

// boxLine draws a box-drawing glyph, as arms from the middle of its cells.
func (p painter) boxLine(glyph rune, c textgrid.Color, x, y, w float64) bool {
	pen := textgrid.Pen{Color: c, Width: 0.45}
	switch glyph {
	case '━', '┃', '╸':
		pen.Width = 1
	case '┄', '┆':
		pen.Dash = 1
	}
	if thin, ok := map[rune]rune{'━': '─', '┄': '─', '┃': '│', '┆': '│', '╸': '╴'}[glyph]; ok {
		glyph = thin
	}
	var arms runes.LineSegments
	runes.SetLineSegments(glyph, &arms)
	reach := func(has bool, length float64) float64 {
		if has {
			return length / 2
		}
		return 0
	}
	x, y = x+w/2, y+0.5
	if arms.Left || arms.Right {
		p.stroke(pen, p.at(x-reach(arms.Left, w), y), p.at(x+reach(arms.Right, w), y))
	}
	if arms.Up || arms.Down {
		p.stroke(pen, p.at(x, y-reach(arms.Up, 1)), p.at(x, y+reach(arms.Down, 1)))
	}
	return arms != runes.LineSegments{}
}
