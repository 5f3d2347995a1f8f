package textgrid

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/lucasb-eyer/go-colorful"
)

func newCanvas(w, h int, theme *Theme) *Canvas {
	c := &Canvas{}
	c.Reset(w, h, theme)
	return c
}

var mono = NewTheme(colorprofile.ASCII, false, false)

func eachTheme(t *testing.T, test func(t *testing.T, theme *Theme)) {
	for _, profile := range []colorprofile.Profile{colorprofile.TrueColor, colorprofile.ANSI256, colorprofile.ANSI, colorprofile.ASCII} {
		for k := range 4 {
			light, ascii := k&1 != 0, k&2 != 0
			t.Run(fmt.Sprintf("%v/light=%v/ascii=%v", profile, light, ascii), func(t *testing.T) { test(t, NewTheme(profile, light, ascii)) })
		}
	}
}

func TestTheCursorFillsOnlyAPairThatIsAnEdge(t *testing.T) {
	theme := NewTheme(colorprofile.TrueColor, false, false)
	for _, scale := range []int{1, 2, 4} {
		for _, atCursor := range []Pixel{{Kind: Zero}, {Size, 1}} {
			c, g := newCanvas(16, 8, theme), NewGrid(4, 4, scale, Zero)
			g.Pixels[1], g.Pixels[2*4+3] = Pixel{Size, 1}, atCursor
			c.Heatmap(c.Bounds(), g)
			c.MarkPixel(c.Bounds(), g, 3, 2)
			cell := c.at(3*scale, g.MiddleRow(2))
			filled := cell.style.Bg == c.cursor || cell.glyph == '▀' && cell.style.Fg == c.cursor
			if filled != atCursor.lit() {
				t.Errorf("scale %d, on %v: the cursor is %q in %+v", scale, atCursor, cell.glyph, cell.style)
			}
		}
	}
}

func TestWhatMustDifferDiffersInEveryTheme(t *testing.T) {
	eachTheme(t, func(t *testing.T, theme *Theme) {
		look := func(upper, lower Pixel, cursor bool) string {
			c, g := newCanvas(1, 1, theme), Grid{1, 2, 1, []Pixel{upper, lower}}
			if c.Heatmap(c.Bounds(), g); cursor {
				c.MarkPixel(c.Bounds(), g, 0, 0)
			}
			return c.String()
		}
		curve := func(side int) string {
			c := newCanvas(8, 1, theme)
			c.Sheet(c.Bounds()).Curve([]Point{{0, 0.5}, {8, 0.5}}, theme.MethodPen(side))
			return c.String()
		}
		zero, faintest, largest := Pixel{Kind: Zero}, Pixel{Size, 1e-30}, Pixel{Size, 1}
		for name, looks := range map[string][]string{
			"sizes":    {look(zero, zero, false), look(faintest, zero, false), look(zero, faintest, false), look(largest, zero, false), look(zero, zero, true)},
			"cursor":   {look(faintest, zero, false), look(largest, zero, false), look(largest, zero, true)},
			"signs":    {look(zero, zero, false), look(Pixel{Positive, 0}, zero, false), look(Pixel{Negative, 0}, zero, false)},
			"outcomes": {look(zero, zero, false), look(Pixel{Kind: Found}, zero, false), look(Pixel{Kind: False}, zero, false), look(Pixel{Kind: Missed}, zero, false)},
			"methods":  {curve(0), curve(1), curve(2), curve(3)},
		} {
			if len(slices.Compact(slices.Sorted(slices.Values(looks)))) < len(looks) {
				t.Errorf("%s: %q", name, looks)
			}
		}
		if all := look(largest, faintest, true) + curve(0); theme.Mono && strings.Contains(strings.ReplaceAll(all, "[0;7m", ""), ";") {
			t.Errorf("colour without colour: %q", all)
		}
	})
}

func TestTheFaintestEdgeStandsClearOfZero(t *testing.T) {
	for _, light := range []bool{false, true} {
		theme := NewTheme(colorprofile.TrueColor, light, false)
		for kind := Size; kind < kinds; kind++ {
			a, b, distance := theme.ColorOf(Pixel{Kind: kind}), theme.zero, 0.0
			for shift := 0; shift < 24; shift += 8 {
				distance = math.Hypot(distance, float64(a>>shift&255)-float64(b>>shift&255))
			}
			if distance < 110 {
				t.Errorf("light %v, kind %d: %06x is only %.0f from zero", light, kind, a&0xffffff, distance)
			}
		}
	}
}

func TestPrintKeepsTextInItsCells(t *testing.T) {
	ascii := NewTheme(colorprofile.ASCII, false, true)
	for _, c := range []struct {
		theme      *Theme
		text, want string
	}{
		{mono, "abcdefgh", "abcd…|"}, {mono, "東京都", "東京…|"}, {mono, "a東京", "a東京|"}, {mono, "e\u0301\x1b\u202e!", "e\u0301!   |"},
		{mono, "0 missed", "0…   |"}, {mono, "ab 0.125", "ab…  |"}, {mono, "0.12345", "…    |"}, {mono, "abcde  ", "abcde|"},
		{ascii, "λ", "lamb~|"}, {ascii, "é∞東", "einf?|"},
	} {
		cv := newCanvas(6, 1, c.theme)
		cv.Set(5, 0, '|', Style{})
		cv.Print(Rect{0, 0, 5, 1}, Plain(c.text, Style{}))
		if got := cv.String(); got != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}

func TestChartsSurviveAnySizeAndNumber(t *testing.T) {
	numbers := []float64{0, 1, -1, 1 + 1e-15, 5e-324, 1e-149, 1e149, 1e300, -1e300, math.Inf(1), math.NaN()}
	for size := range 48 {
		for k := range len(numbers) * len(numbers) {
			a, b := numbers[k%len(numbers)], numbers[k/len(numbers)]
			c, axis := newCanvas(30, 14, mono), Axis{Log: size%2 == 0}
			axis.Include(a, b)
			r := Rect{2, 2, size % 24, size % 9}
			ch := c.Chart(r, axis, axis)
			ch.Line(a, b, b, a, Pen{})
			ch.Line(-1e140, 1, 1e140, 2, Pen{})
			points := []Point{{a, b}, {b, a}, {1, 1}, {-1e140, b}}
			ch.Scatter(points, Pen{})
			ch.Curve(points, Pen{})
			ch.Fill(points, Pen{})
			ch.Interval(points[0], points[3], Pen{})
			ch.Mark(a, b, '●', Style{})
			ch.Level(a, '-', Style{})
			ch.Label(a, b, "label", Style{})
			ch.Rule(a, '|', Style{})
			c.finish()
			for y := range 14 {
				for x := range 30 {
					if !r.Contains(x, y) && !c.Blank(Rect{x, y, 1, 1}) {
						t.Fatalf("%v with %v and %v spills:\n%s", r, a, b, c)
					}
				}
			}
		}
	}
}

func TestInfinityIsAGap(t *testing.T) {
	c := newCanvas(15, 1, mono)
	ch := c.Chart(c.Bounds(), Between(0, 4, false), Between(0, 1, false))
	ch.Curve([]Point{{0, 0}, {1, 0}, {2, math.Inf(1)}, {3, 0}, {4, 0}}, Pen{})
	if got := ansi.Strip(c.String()); !strings.HasSuffix(got, "───    ───") {
		t.Errorf("got %q", got)
	}
}

func TestTicksAndNumbers(t *testing.T) {
	var got []string
	for _, v := range slices.Concat(Between(0.62, 1, false).ticks(4), Between(0.0007, 2, true).ticks(4), []float64{1.26e-7, 1234567, 0.0996, math.Inf(1)}) {
		got = append(got, Number(v, 2))
	}
	if want := "0.7 0.8 0.9 1 0.001 0.01 0.1 1 1.3e-7 1.2e6 0.1 ∞"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestEveryMapColourIsInTheLegendInOrder(t *testing.T) {
	eachTheme(t, func(t *testing.T, theme *Theme) {
		for _, kind := range []Kind{Size, Positive, Negative} {
			legend, reached := theme.Ramp(kind), 0
			if len(legend) > 8 {
				t.Errorf("kind %d: %d swatches are too many for a narrow pane", kind, len(legend))
			}
			for k := range 1100 {
				place := slices.Index(legend, theme.Swatch(Pixel{kind, float32(k) / 1000}))
				if place < reached {
					t.Fatalf("kind %d: level %d is at %d in the legend, after %d", kind, k, place, reached)
				}
				reached = place
			}
		}
	})
}

func TestRampsRunSteadilyAwayFromTheGroundAndHaveNoGrey(t *testing.T) {
	for k := range 4 {
		theme := NewTheme([]colorprofile.Profile{colorprofile.TrueColor, colorprofile.ANSI256}[k/2], k%2 == 1, false)
		lightness := func(c Color) float64 {
			rgb, _ := colorful.MakeColor(theme.RGB(c))
			l, _, _ := rgb.Lab()
			return l
		}
		for kind := Size; kind < kinds; kind++ {
			reached := 0.0
			for _, c := range theme.ramps[kind] {
				rgb, away := theme.RGB(c), math.Abs(lightness(c)-lightness(theme.zero))
				if away < reached+0.02 || rgb.R == rgb.G && rgb.G == rgb.B || slices.Contains(theme.Method[:], c) {
					t.Errorf("theme %d, kind %d: %v is %.2f from the ground, after %.2f", k, kind, rgb, away, reached)
				}
				reached = away
			}
		}
	}
}

func TestWrappingKeepsAFigureWithItsSign(t *testing.T) {
	if got := mono.Wrap("J is -0.0043", 8); !slices.Equal(got, []string{"J is", "-0.0043"}) {
		t.Errorf("got %q", got)
	}
}
