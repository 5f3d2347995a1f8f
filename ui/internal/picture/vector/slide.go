package vector

import (
	"strings"
	"unicode/utf8"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/ui/internal/picture/textgrid"
)

// Slide paints a whole frame that is Pictured, so that it fills the canvas: its
// charts as lines, its maps as tiles, and its words as text.
func Slide(c vgdraw.Canvas, frame *textgrid.Canvas) {
	bounds := frame.Bounds()
	p := newPainter(c, bounds, frame.Theme)
	for _, picture := range frame.Pictures() {
		p.chart(picture.Chart)
		p.clearUnderText(picture)
	}
	for y := range bounds.H {
		for x := 0; x < bounds.W; {
			x += p.run(frame, x, y)
		}
	}
}

func (p painter) clearUnderText(picture textgrid.Picture) {
	r := picture.Frame
	for k := range r.W * r.H {
		if x, y := r.X+k%r.W, r.Y+k/r.W; !picture.Open(x, y) {
			p.block(p.theme.Ground(), float64(x), float64(y)+0.15, 1, 0.7)
		}
	}
}

// run paints the cells from (x, y) on that go together, and returns how many they are.
func (p painter) run(frame *textgrid.Canvas, x, y int) int {
	first, style := frame.Cell(x, y)
	glyph, _ := utf8.DecodeRuneInString(first)
	if first == "" || isDrawn(glyph) || style.Bg != 0 {
		count := 1
		for repeats(glyph) && sameCell(frame, x+count, y, first, style) {
			count++
		}
		if style.Bg != 0 {
			p.block(p.color(style.Bg, 0), float64(x), float64(y), float64(count), 1)
		}
		if first != "" && !p.glyph(glyph, style.Fg, float64(x), float64(y), float64(count)) {
			p.write(first, style, x, y)
		}
		return count
	}
	words := phrase(frame, x, y, style)
	p.write(strings.Join(words, ""), style, x, y)
	return len(words)
}

func sameCell(frame *textgrid.Canvas, x, y int, text string, style textgrid.Style) bool {
	otherText, otherStyle := frame.Cell(x, y)
	return otherText == text && otherStyle == style
}

// phrase returns the cells of the words from (x, y) on that are in one style and a
// space apart. A wide glyph ends it, since a font may give it another width.
func phrase(frame *textgrid.Canvas, x, y int, style textgrid.Style) (cells []string) {
	for end := 0; ; x++ {
		text, itsStyle := frame.Cell(x, y)
		glyph, _ := utf8.DecodeRuneInString(text)
		switch {
		case itsStyle != style || isDrawn(glyph) || text == "" && len(cells) > end:
			return cells[:end]
		case text == "":
			cells = append(cells, " ")
		case frame.Width(textgrid.Plain(text, style)) > 1:
			return append(cells, text)
		default:
			cells = append(cells, text)
			end = len(cells)
		}
	}
}

func (p painter) write(words string, style textgrid.Style, x, y int) {
	const advance, baseline = 0.6, 0.76 // of Liberation Mono's size, and of a row
	face := font.Font{Typeface: "Liberation", Variant: "Mono"}
	if style.Bold {
		face.Weight = xfont.WeightBold
	}
	p.SetColor(p.color(style.Fg, 0))
	p.FillString(font.DefaultCache.Lookup(face, p.cell.X/advance), p.at(float64(x), float64(y)+baseline), words)
}
