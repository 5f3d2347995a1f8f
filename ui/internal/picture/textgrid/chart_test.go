package textgrid

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
)

func TestShapesInText(t *testing.T) {
	for name, c := range map[string]struct {
		describe func(*Chart)
		want     string
	}{
		"a curve is solid":      {func(ch *Chart) { ch.Curve([]Point{{0, 0.5}, {2, 0.5}, {3, 2.5}, {6, 2.5}}, Pen{}) }, "──╮   /  │   /  ╰───"},
		"it may run backwards":  {func(ch *Chart) { ch.Curve([]Point{{6, 2.5}, {3, 2.5}, {2, 0.5}, {0, 0.5}}, Pen{}) }, "──╮   /  │   /  ╰───"},
		"it leaves at the edge": {func(ch *Chart) { ch.Curve([]Point{{0, 1.5}, {2, 1.5}, {3, -99}, {6, -99}}, Pen{}) }, "  │   /──╯   /      "},
		"a track is in braille": {func(ch *Chart) { ch.Line(0, 1.1, 2.9, 1.1, Pen{}) }, "      /⠉⠉⠉   /      "},
		"a band":                {func(ch *Chart) { ch.Band([]Point{{0, 3}, {6, 3}}, []Point{{0, 3}, {6, 0}}, Pen{}) }, "     ░/   ░░░/ ░░░░░"},
		"an interval":           {func(ch *Chart) { ch.Interval(Point{1.5, 1.5}, Point{4.5, 1.5}, Pen{}) }, "      / ├──┤ /      "},
		"a label finds room": {func(ch *Chart) {
			ch.Label(2.5, 1.5, "ab", Style{})
			ch.Level(1.5, '─', Style{})
			ch.Disc(2.5, 1.5, 1, Style{})
		}, "  ab  /──●───/      "},
	} {
		cv := newCanvas(6, 3, mono)
		c.describe(cv.Sheet(cv.Bounds()))
		if got := strings.ReplaceAll(ansi.Strip(cv.String()), "\n", "/"); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestLanesThatCoincideAreAllSeen(t *testing.T) {
	c := newCanvas(30, 1, NewTheme(colorprofile.TrueColor, false, false))
	ch := c.Sheet(c.Bounds())
	for lane := range Lanes {
		ch.Curve([]Point{{0, 0.5}, {30, 0.5}}, c.MethodPen(lane))
	}
	c.finish()
	for lane, color := range c.Method {
		if !slices.ContainsFunc(c.cells, func(at cell) bool { return at.style.Fg == color }) {
			t.Errorf("lane %d is hidden", lane)
		}
	}
}

func TestAPictureKeepsClearOfTextAndBoxes(t *testing.T) {
	c := newCanvas(20, 10, mono)
	c.Pictured = true
	c.Sheet(c.Bounds()).Line(0, 0, 20, 10, Pen{})
	c.Print(Rect{0, 0, 2, 1}, Plain("ab", Style{}))
	box := Rect{5, 3, 8, 4}
	c.Box(box, "")
	picture, cells := c.Pictures()[0], 0
	for _, part := range picture.Parts {
		cells += part.W * part.H
		if !part.Intersect(box).Empty() {
			t.Errorf("%v lies under the box", part)
		}
	}
	if cells != 20*10-8*4 || picture.Open(1, 0) || !picture.Open(2, 0) || picture.Open(6, 4) {
		t.Errorf("%d cells in %v", cells, picture.Parts)
	}
}

func TestAnEvenChartKeepsCirclesRound(t *testing.T) {
	for _, r := range []Rect{{0, 0, 90, 12}, {0, 0, 30, 40}} {
		ch := newCanvas(90, 40, mono).EvenChart(r, Between(-1, 1, false), Between(0, 3, false))
		if ratio := ch.gain.X / ch.gain.Y / -usualCellAspect; math.Abs(ratio-1) > 0.05 || ch.X.Min > -1 || ch.Y.Max < 3 {
			t.Errorf("%v: ratio %v on %v and %v", r, ratio, ch.X, ch.Y)
		}
	}
}

func TestBarsAndSparklines(t *testing.T) {
	c := newCanvas(4, 3, mono)
	c.Bar(c.Bounds().Row(0), 0.625, 0)
	c.Bar(c.Bounds().Row(1), 1e-9, 0)
	c.Sparkline(c.Bounds().Row(2), []float64{8, 4, math.Inf(1), 1}, 0)
	if got, want := c.String(), "██▌ \n▏   \n█▄ ▁"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
