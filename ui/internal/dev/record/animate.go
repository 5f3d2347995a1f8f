//go:build unix

package main

import (
	"cmp"
	"image"
	"image/color"
	"image/gif"
	"maps"
	"slices"
	"time"
)

// animate gives the frames the palette of their commonest colours, and leaves
// out of each what the one before already shows.
func animate(frames []*image.RGBA, each time.Duration) *gif.GIF {
	counts := map[color.RGBA]int{}
	bounds := frames[0].Rect
	for k := 0; k < len(frames); k += 5 {
		for at := range bounds.Dx() * bounds.Dy() {
			counts[frames[k].RGBAAt(at%bounds.Dx(), at/bounds.Dx())]++
		}
	}
	common := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int { return cmp.Compare(counts[b], counts[a]) })
	palette := color.Palette{color.Transparent}
	for _, c := range common[:min(len(common), 255)] {
		palette = append(palette, c)
	}
	nearest := map[color.RGBA]uint8{}
	movie := &gif.GIF{}
	for k, frame := range frames {
		changes := image.NewPaletted(bounds, palette)
		for at := range changes.Pix {
			x, y := at%bounds.Dx(), at/bounds.Dx()
			if c := frame.RGBAAt(x, y); k == 0 || c != frames[k-1].RGBAAt(x, y) {
				if nearest[c] == 0 {
					nearest[c] = uint8(1 + palette[1:].Index(c))
				}
				changes.Pix[at] = nearest[c]
			}
		}
		movie.Image, movie.Delay = append(movie.Image, changes), append(movie.Delay, int(each/(10*time.Millisecond)))
		movie.Disposal = append(movie.Disposal, gif.DisposalNone)
	}
	return movie
}
