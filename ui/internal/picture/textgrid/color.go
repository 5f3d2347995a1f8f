package textgrid

import (
	"image/color"
	"math"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/lucasb-eyer/go-colorful"
)

// Color is the terminal's default (zero), an index into its palette, or RGB.
type Color uint32

const (
	indexed Color = 1 << 24
	direct  Color = 2 << 24
)

// colorFor returns the nearest colour that a terminal has. Colours given by index keep it.
func colorFor(profile colorprofile.Profile, c color.Color) Color {
	switch c := c.(type) {
	case ansi.BasicColor:
		return indexed | Color(c)
	case ansi.IndexedColor:
		return indexed | Color(c)
	}
	if profile == colorprofile.ANSI256 {
		return indexed | Color(ansi.Convert256(c))
	}
	return Exact(c)
}

// Exact returns a colour as it is, for a canvas that is painted.
func Exact(c color.Color) Color {
	r, g, b, _ := c.RGBA()
	return direct | Color(r>>8<<16|g>>8<<8|b>>8)
}

// RGB returns a colour for painting. The default is the colour of text.
func (t *Theme) RGB(c Color) color.RGBA {
	switch {
	case c == 0 && t.light:
		return color.RGBA{0x1c, 0x1c, 0x1c, 255}
	case c == 0:
		return color.RGBA{0xee, 0xee, 0xee, 255}
	case c&indexed != 0:
		return color.RGBAModel.Convert(ansi.IndexedColor(c & 255)).(color.RGBA)
	}
	return color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255}
}

// Ground returns the background that the theme's colours were chosen for.
func (t *Theme) Ground() color.RGBA {
	if t.light {
		return color.RGBA{255, 255, 255, 255}
	}
	return color.RGBA{A: 255}
}

// KeepZeroApartFrom darkens the grey of a map's zeros until it can be told from the
// terminal's background. A map has no other outline.
func (t *Theme) KeepZeroApartFrom(background color.Color) {
	// leastGap is in CIE lightness, from 0 to 1, and is a little less than the light theme's own gap
	// from white. step is that between the greys of a terminal with 256 colours.
	const leastGap, step = 0.05, 10
	darker := func(c Color) Color {
		return colorFor(t.profile, color.Gray{Y: t.RGB(c).R - step})
	}
	for t.zero != 0 && t.RGB(t.zero).R >= step && math.Abs(lightness(t.RGB(t.zero))-lightness(background)) < leastGap {
		t.zero = darker(t.zero)
		if t.light { // there the guide is the darker of the two, and must stay so
			t.guide = darker(t.guide)
		}
	}
}

func lightness(c color.Color) float64 {
	converted, _ := colorful.MakeColor(c)
	l, _, _ := converted.Lab()
	return l
}

// tint returns a faint form of a pen's colour, to draw on.
func (t *Theme) tint(pen Pen) Color {
	share := 0.25
	switch {
	case pen.Over:
		share = 0.35
	case t.profile == colorprofile.ANSI256:
		return t.zero // the faintest of its hues would outshine the lines
	}
	ink, _ := colorful.MakeColor(t.RGB(pen.Color))
	ground, _ := colorful.MakeColor(t.Ground())
	return colorFor(t.profile, ground.BlendRgb(ink, share))
}

// blend returns count colours at even steps along the stops. Lip Gloss's Blend1D
// would repeat the inner stops, so that two levels looked alike.
func blend(stops []color.Color, count int) (colors []color.Color) {
	for k := range count {
		at := float64(k*(len(stops)-1)) / float64(count-1)
		stop := min(int(at), len(stops)-2)
		from, _ := colorful.MakeColor(stops[stop])
		to, _ := colorful.MakeColor(stops[stop+1])
		colors = append(colors, from.BlendLab(to, at-float64(stop)).Clamped())
	}
	return colors
}
