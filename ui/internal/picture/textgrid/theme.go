package textgrid

import (
	"image/color"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
)

// Lanes is how many lanes have a colour and a pen of their own.
const Lanes = 4

// Theme is what the terminal can show, and the colours chosen for it.
type Theme struct {
	// ASCII keeps to ASCII glyphs, and Mono to no colour at all.
	ASCII, Mono bool

	Muted, Faint, Accent, Warning Color
	// Method is each lane's colour: Okabe and Ito's blue, orange, ink and mauve,
	// which colour-blind readers tell apart.
	Method [Lanes]Color
	// Series are for other sets of curves.
	Series []Color

	profile colorprofile.Profile
	light   bool
	// zero is the ground of a map, and guide that of the cursor's row and column.
	zero, guide, cursor Color
	// ramps run from the smallest non-zero, well clear of zero, to the largest.
	ramps [kinds][]Color
}

// palette names colours as lipgloss.Color reads them.
type palette struct {
	muted, faint, accent, warning, zero, guide, cursor string
	lanes                                              [Lanes]string
	series                                             []string
	ramps                                              [kinds][]string
}

var (
	darkPalette = palette{
		muted: "#9e9e9e", faint: "#585858", accent: "#5fffd7", warning: "#ffd75f",
		lanes: [Lanes]string{"#56b4e9", "#e69f00", "#eeeeee", "#cc79a7"},
		zero:  "#262626", guide: "#444444", cursor: "#87ff00",
		series: []string{"#d787ff", "#ffd75f", "#5fd7af", "#ff875f", "#87afff", "#eeeeee"},
		ramps: [kinds][]string{
			Size: {"#7440d0", "#d9488c", "#fb9a62", "#fcfdbf"}, Positive: {"#b03a5e", "#ff6f7f", "#ffd9d0"}, Negative: {"#1f7a8c", "#3fc5d8", "#d0f6ff"},
			Found: {"#1fbf8f"}, False: {"#ff5f4f"}, Missed: {"#f5f0a0"},
		},
	}
	lightPalette = palette{
		muted: "#626262", faint: "#b2b2b2", accent: "#00875f", warning: "#af5f00",
		lanes: [Lanes]string{"#0072b2", "#c86400", "#3a3a3a", "#d787af"},
		zero:  "#eeeeee", guide: "#d0d0d0", cursor: "#5fd700",
		series: []string{"#af00d7", "#af8700", "#00875f", "#d7005f", "#005fd7", "#1c1c1c"},
		ramps: [kinds][]string{
			Size: {"#f7a35c", "#dc4a72", "#7a2090", "#120a33"}, Positive: {"#f59ca0", "#d9304f", "#66001f"}, Negative: {"#78c8dc", "#1585a8", "#00304f"},
			Found: {"#009e8f"}, False: {"#f0452a"}, Missed: {"#302060"},
		},
	}
	// With 16 colours a map has no ground of its own: no grey is safely near the background.
	dark16 = palette{
		muted: "7", faint: "8", accent: "10", warning: "11", cursor: "10",
		lanes:  [Lanes]string{"14", "3", "15", "13"},
		series: []string{"13", "11", "10", "9", "12", "15"},
		ramps:  [kinds][]string{Size: {"4", "5", "1", "11", "15"}, Positive: {"1", "9"}, Negative: {"4", "14"}, Found: {"6"}, False: {"9"}, Missed: {"11"}},
	}
	light16 = palette{
		muted: "8", faint: "8", accent: "2", warning: "5", cursor: "2",
		lanes:  [Lanes]string{"4", "1", "0", "13"},
		series: []string{"5", "3", "2", "1", "4", "0"},
		ramps:  [kinds][]string{Size: {"3", "1", "5", "4", "0"}, Positive: {"9", "1"}, Negative: {"6", "4"}, Found: {"6"}, False: {"1"}, Missed: {"0"}},
	}
)

// With 256 colours the ramps are picked one by one: the nearest to a blend would
// stray into the greys, and out of order.
var (
	darkRamps256 = [kinds][]string{
		Size: {"92", "127", "162", "204", "209", "215", "222", "230"}, Positive: {"125", "161", "204", "211", "224"}, Negative: {"30", "37", "44", "87", "195"},
		Found: {"36"}, False: {"203"}, Missed: {"229"},
	}
	lightRamps256 = [kinds][]string{
		Size: {"215", "209", "203", "162", "126", "90", "54", "17"}, Positive: {"217", "210", "197", "124", "52"}, Negative: {"116", "74", "31", "24", "17"},
		Found: {"36"}, False: {"196"}, Missed: {"54"},
	}
)

// rampLevels are few enough that a legend shows every one, and that most cells
// keep their colour from one step to the next, which keeps the output small.
var rampLevels = [kinds]int{Size: 8, Positive: 5, Negative: 5}

// NewTheme returns the theme for a terminal.
func NewTheme(profile colorprofile.Profile, light, ascii bool) *Theme {
	p := darkPalette
	switch {
	case profile < colorprofile.ANSI:
		p = palette{series: make([]string, len(p.series))}
	case profile == colorprofile.ANSI && light:
		p = light16
	case profile == colorprofile.ANSI:
		p = dark16
	case light:
		p = lightPalette
	}
	switch {
	case profile == colorprofile.ANSI256 && light:
		p.ramps = lightRamps256
	case profile == colorprofile.ANSI256:
		p.ramps = darkRamps256
	}
	named := func(name string) Color {
		if name == "" {
			return 0
		}
		return colorFor(profile, lipgloss.Color(name))
	}
	t := &Theme{
		profile: profile, light: light, ASCII: ascii, Mono: profile < colorprofile.ANSI,
		Muted: named(p.muted), Faint: named(p.faint), Accent: named(p.accent), Warning: named(p.warning),
		zero: named(p.zero), guide: named(p.guide), cursor: named(p.cursor),
	}
	for lane, name := range p.lanes {
		t.Method[lane] = named(name)
	}
	for _, name := range p.series {
		t.Series = append(t.Series, named(name))
	}
	for kind, names := range p.ramps {
		var stops []color.Color
		for _, name := range names {
			stops = append(stops, lipgloss.Color(name))
		}
		if profile == colorprofile.TrueColor && len(stops) > 1 {
			stops = blend(stops, rampLevels[kind])
		}
		for _, stop := range stops {
			t.ramps[kind] = append(t.ramps[kind], colorFor(profile, stop))
		}
	}
	return t
}

// CursorColor returns the colour of the cursor on a map.
func (t *Theme) CursorColor() Color { return t.cursor }

// ColorOf returns a pixel's colour.
func (t *Theme) ColorOf(p Pixel) Color {
	switch ramp := t.ramps[p.Kind]; {
	case len(ramp) > 0:
		return ramp[p.step(len(ramp))]
	case p.Kind == Zero:
		return t.zero
	case p.Kind == Guide:
		return t.guide
	}
	return 0
}
