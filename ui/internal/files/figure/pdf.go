package figure

import (
	"image"
	"strings"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas draws text beyond ASCII, such as λ, as outlines. gonum's PDF
// backend would write its UTF-8 bytes as Windows-1252 letters.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		if face.Font.Weight == xfont.WeightBold {
			// The backend embeds a bold face as plain, and would then look for it as bold.
			face.Font.Weight, face.Font.Variant = xfont.WeightNormal, face.Font.Variant+"Bold"
		}
		c.Canvas.FillString(face, at, text)
		return
	}
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	unit := face.Font.Size / vg.Length(em)
	point := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X) * unit, Y: -vg.Length(p.Y) * unit})
	}
	for _, r := range text {
		// A glyph that the font lacks is glyph 0, a box; its errors leave a gap.
		index, _ := face.Face.GlyphIndex(nil, r)
		segments, _ := face.Face.LoadGlyph(nil, index, em, nil)
		advance, _ := face.Face.GlyphAdvance(nil, index, em, xfont.HintingNone)
		var outline vg.Path
		var pen vg.Point
		for _, s := range segments {
			a, b := point(s.Args[0]), point(s.Args[1])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				outline.Move(a)
			case sfnt.SegmentOpLineTo:
				outline.Line(a)
			default: // TrueType curves are quadratic, and PDF's cubic
				outline.CubeTo(pen.Add(a.Scale(2)).Scale(1.0/3), b.Add(a.Scale(2)).Scale(1.0/3), b)
				a = b
			}
			pen = a
		}
		if len(outline) > 0 {
			c.Fill(outline)
		}
		at.X += vg.Length(advance) * unit
	}
}

// DrawImage turns the image over, since gonum's PDF backend draws it upside down.
func (c pdfCanvas) DrawImage(area vg.Rectangle, picture image.Image) {
	c.Push()
	defer c.Pop()
	c.Translate(vg.Point{Y: area.Min.Y + area.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(area, picture)
}
