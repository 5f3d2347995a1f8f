package textgrid

import (
	"image/color"
	"math"
	"testing"

	"github.com/charmbracelet/colorprofile"
)

func TestZeroIsKeptApartFromAnyBackground(t *testing.T) {
	konsole := color.RGBA{0x23, 0x26, 0x27, 255}
	backgrounds := []color.Color{konsole, color.RGBA{0xfd, 0xf6, 0xe3, 255}, color.RGBA{0x30, 0x0a, 0x24, 255}}
	for grey := range 256 {
		backgrounds = append(backgrounds, color.Gray{Y: uint8(grey)})
	}
	for _, profile := range []colorprofile.Profile{colorprofile.TrueColor, colorprofile.ANSI256} {
		for _, background := range backgrounds {
			theme := NewTheme(profile, lightness(background) > 0.5, false)
			theme.KeepZeroApartFrom(background)
			gap := func(a, b color.Color) float64 { return math.Abs(lightness(a) - lightness(b)) }
			zero, guide := theme.RGB(theme.zero), theme.RGB(theme.guide)
			if gap(zero, background) < 0.05 || gap(zero, guide) < 0.05 {
				t.Errorf("%v, on %v: zero is %v, and the cursor's guide %v", profile, background, zero, guide)
			}
		}
	}
}

func TestZeroKeepsItsGreyOnBlackAndOnWhite(t *testing.T) {
	for _, light := range []bool{false, true} {
		theme := NewTheme(colorprofile.TrueColor, light, false)
		before := theme.zero
		if theme.KeepZeroApartFrom(theme.Ground()); theme.zero != before {
			t.Errorf("light %v: zero goes from %v to %v", light, theme.RGB(before), theme.RGB(theme.zero))
		}
	}
}
