package graphics

import (
	"bytes"
	"image"
	"strconv"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/sixel"
)

// A sixel is a column of six pixels, written as '?' plus a bit for each that has the present colour.
const sixelRows, emptySixel = 6, '?'

// encodeSixel returns the code that draws a picture at the cursor, and leaves
// its clear pixels as they are. sixel.Encoder would choose a palette again, a
// pixel at a time through a map.
func encodeSixel(picture *image.Paletted) []byte {
	const leaveClear = 1
	w, h := picture.Rect.Dx(), picture.Rect.Dy()
	var out bytes.Buffer // which never fails
	_, _ = sixel.WriteRaster(&out, 1, 1, w, h)
	for index := groundIndex; index < len(picture.Palette); index++ {
		c := sixel.FromColor(picture.Palette[index])
		_, _ = sixel.WriteColor(&out, index, c.Pu, c.Px, c.Py, c.Pz)
	}
	// bits has a row of sixels for each colour, and ends says how much of each is used.
	bits, ends := make([]byte, len(picture.Palette)*w), make([]int, len(picture.Palette))
	for top := 0; top < h; top += sixelRows {
		if top > 0 {
			out.WriteByte(sixel.LineBreak)
		}
		for y := top; y < min(top+sixelRows, h); y++ {
			for x, index := range picture.Pix[y*w:][:w] {
				bits[int(index)*w+x] |= 1 << (y - top)
				ends[index] = max(ends[index], x+1)
			}
		}
		for index := groundIndex; index < len(ends); index++ {
			if ends[index] > 0 {
				writeSixels(&out, index, bits[index*w:][:ends[index]])
			}
		}
		clear(bits)
		clear(ends)
	}
	return []byte(ansi.SixelGraphics(0, leaveClear, 0, out.Bytes()))
}

// writeSixels writes one colour's row, with runs counted, and returns to its start.
func writeSixels(out *bytes.Buffer, index int, row []byte) {
	const longestSpelt = 3
	out.WriteByte(sixel.ColorIntroducer)
	out.WriteString(strconv.Itoa(index))
	for len(row) > 0 {
		run := 1
		for run < len(row) && row[run] == row[0] {
			run++
		}
		if run > longestSpelt {
			out.WriteByte(sixel.RepeatIntroducer)
			out.WriteString(strconv.Itoa(run))
		} else {
			run = 1
		}
		out.WriteByte(emptySixel + row[0])
		row = row[run:]
	}
	out.WriteByte(sixel.CarriageReturn)
}
