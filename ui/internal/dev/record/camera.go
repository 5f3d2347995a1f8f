//go:build unix

package main

import (
	"image"
	"image/color"
	"image/draw"

	"github.com/charmbracelet/x/vt"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	uv "github.com/charmbracelet/ultraviolet"

	"isinglass/ui/internal/dev/console"
)

const cellW, cellH, margin = console.CellWidth, console.CellHeight, 8

var paper, ink = color.RGBA{A: 0xff}, color.RGBA{0xe0, 0xe0, 0xe0, 0xff}

// shapes are the glyphs that a terminal draws itself, to fill the cell.
var shapes = map[rune][]image.Rectangle{
	'▀': {image.Rect(0, 0, 9, 9)}, '▄': {image.Rect(0, 9, 9, 18)},
	'─': {image.Rect(0, 9, 9, 10)}, '━': {image.Rect(0, 8, 9, 11)}, '│': {image.Rect(4, 0, 5, 18)}, '┃': {image.Rect(3, 0, 6, 18)},
	'├': {image.Rect(4, 0, 5, 18), image.Rect(4, 9, 9, 10)}, '┤': {image.Rect(4, 0, 5, 18), image.Rect(0, 9, 4, 10)},
	'└': {image.Rect(4, 0, 5, 10), image.Rect(4, 9, 9, 10)},
	'┄': {image.Rect(0, 9, 2, 10), image.Rect(4, 9, 6, 10)}, '┆': {image.Rect(4, 1, 5, 6), image.Rect(4, 10, 5, 15)},
}

// lookalikes stand in for glyphs that the font lacks.
var lookalikes = map[rune]rune{'▶': '►', '✓': '√', '◆': '♦', '╭': '┌', '╮': '┐', '╰': '└', '╯': '┘'}

// camera turns a console's screen into pixels.
type camera struct{ face font.Face }

func newCamera() (*camera, error) {
	parsed, err := opentype.Parse(gomono.TTF)
	if err != nil {
		return nil, err
	}
	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: 15, DPI: 72, Hinting: font.HintingFull})
	return &camera{face}, err
}

func (cam *camera) shoot(c *console.Console) (picture *image.RGBA) {
	c.Look(func(screen *vt.Emulator) {
		picture = image.NewRGBA(image.Rect(0, 0, screen.Width()*cellW+2*margin, screen.Height()*cellH+2*margin))
		draw.Draw(picture, picture.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
		for y := range screen.Height() {
			for x := range screen.Width() {
				if cell := screen.CellAt(x, y); cell != nil && cell.Content != "" {
					cam.paint(picture, image.Pt(margin+x*cellW, margin+y*cellH), cell)
				}
			}
		}
	})
	for _, chart := range c.Images() {
		corner := image.Pt(margin+chart.Cells.Min.X*cellW, margin+chart.Cells.Min.Y*cellH)
		draw.Draw(picture, chart.Pixels.Bounds().Add(corner), chart.Pixels, image.Point{}, draw.Over)
	}
	return picture
}

func (cam *camera) paint(picture *image.RGBA, corner image.Point, cell *uv.Cell) {
	fg, bg := image.NewUniform(ink), image.NewUniform(paper)
	if cell.Style.Fg != nil {
		fg.C = cell.Style.Fg
	}
	if cell.Style.Bg != nil {
		bg.C = cell.Style.Bg
	}
	if cell.Style.Attrs&uv.AttrReverse != 0 {
		fg, bg = bg, fg
	}
	fill := func(r image.Rectangle, with *image.Uniform) {
		draw.Draw(picture, r.Add(corner), with, image.Point{}, draw.Src)
	}
	fill(image.Rect(0, 0, cellW, cellH), bg)
	switch glyph := []rune(cell.Content)[0]; {
	case glyph == ' ' || glyph == '\u00a0':
	case shapes[glyph] != nil:
		for _, r := range shapes[glyph] {
			fill(r, fg)
		}
	case glyph >= '█' && glyph <= '▏':
		fill(image.Rect(0, 0, cellW*int('▏'-glyph+1)/8, cellH), fg)
	case glyph&^0xff == 0x2800:
		for bit, dot := range []image.Point{{1, 1}, {1, 5}, {1, 10}, {5, 1}, {5, 5}, {5, 10}, {1, 14}, {5, 14}} {
			if glyph>>bit&1 != 0 {
				fill(image.Rect(0, 0, 3, 3).Add(dot), fg)
			}
		}
	default:
		if other, lacking := lookalikes[glyph]; lacking {
			glyph = other
		}
		pen := font.Drawer{Dst: picture, Src: fg, Face: cam.face, Dot: fixed.P(corner.X, corner.Y+14)}
		pen.DrawString(string(glyph))
	}
}
