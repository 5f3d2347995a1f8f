package graphics

import (
	"encoding/binary"
	"image"
	"image/color"
	"slices"
)

// The first two entries of a tile's palette.
const (
	clearIndex = iota
	groundIndex
)

// reduceColors returns a picture in at most so many colours. Each channel is
// rounded to 16 levels, and the rarest colours become their nearest. The ground
// is kept exact, to match the cells around.
func reduceColors(src *image.RGBA, ground color.RGBA, most int) *image.Paletted {
	const (
		levels, step        = 16, 17
		clearBin, groundBin = levels * levels * levels, levels*levels*levels + 1
	)
	w, h := src.Rect.Dx(), src.Rect.Dy()
	groundBits := binary.LittleEndian.Uint32([]byte{ground.R, ground.G, ground.B, 255})
	binOf := func(pixel []byte) int {
		switch bits := binary.LittleEndian.Uint32(pixel); bits {
		case 0:
			return clearBin
		case groundBits:
			return groundBin
		}
		level := func(v byte) int { return (int(v) + step/2) / step }
		return (level(pixel[0])*levels+level(pixel[1]))*levels + level(pixel[2])
	}
	var counts [groundBin + 1]int
	var used []int
	for y := range h {
		for row := src.Pix[y*src.Stride:][:4*w]; len(row) > 0; row = row[4:] {
			bin := binOf(row)
			if counts[bin] == 0 && bin < clearBin {
				used = append(used, bin)
			}
			counts[bin]++
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return counts[b] - counts[a] })

	palette := color.Palette{clearIndex: color.RGBA{}, groundIndex: ground}
	indexOf := [groundBin + 1]uint8{clearBin: clearIndex, groundBin: groundIndex}
	for _, bin := range used {
		c := color.RGBA{uint8(bin / levels / levels * step), uint8(bin / levels % levels * step), uint8(bin % levels * step), 255}
		if len(palette) < most {
			palette = append(palette, c)
			indexOf[bin] = uint8(len(palette) - 1)
		} else {
			indexOf[bin] = uint8(groundIndex + palette[groundIndex:].Index(c))
		}
	}
	few := image.NewPaletted(image.Rect(0, 0, w, h), palette)
	for y := range h {
		row := src.Pix[y*src.Stride:]
		for x := range w {
			few.Pix[y*w+x] = indexOf[binOf(row[4*x:])]
		}
	}
	return few
}
