package graphics

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/sixel"

	"isinglass/ui/internal/picture/textgrid"
)

var theme = textgrid.NewTheme(colorprofile.TrueColor, false, false)

// output is a terminal that only records.
type output struct{ bytes.Buffer }

func (*output) Close() error { return nil }
func (*output) Fd() uintptr  { return ^uintptr(0) }

// bench is a Screen behind Bubble Tea's renderer.
type bench struct {
	*Screen
	out      output
	renderer *uv.TerminalRenderer
	canvas   textgrid.Canvas
	easels   easels
}

const width, height = 60, 20

func newBench(choice Protocol) *bench {
	b := &bench{}
	b.Screen = New(&b.out, noSize, choice, "")
	b.cells.size = func() (int, int) { return width, height }
	b.renderer = uv.NewTerminalRenderer(b.Screen, []string{"TERM=xterm-256color"})
	b.renderer.SetColorProfile(colorprofile.TrueColor)
	b.renderer.SetScrollOptim(true)
	b.renderer.SetTabStops(width)
	b.renderer.EnterAltScreen()
	b.renderer.Erase()
	return b
}

// describe draws a frame, but does not yet write its text.
func (b *bench) describe(frame func(c *textgrid.Canvas)) {
	b.canvas.Reset(width, height, theme)
	b.canvas.Pictured = true
	frame(&b.canvas)
	b.Show(&b.canvas)
}

func (b *bench) writeText() {
	cells := uv.NewScreenBuffer(width, height)
	uv.NewStyledString(b.canvas.String()).Draw(cells, cells.Bounds())
	b.renderer.Render(cells.RenderBuffer)
	_ = b.renderer.Flush()
}

// sendTiles returns how many were sent.
func (b *bench) sendTiles() (count int) {
	for _, t := range b.easels.tilesOf(b.latest()) {
		count += min(1, b.place(t))
	}
	return count
}

func chartWithTip(tip float64) func(*textgrid.Canvas) {
	return func(c *textgrid.Canvas) {
		c.Sheet(textgrid.Rect{X: 5, Y: 2, W: 40, H: 10}).Curve([]textgrid.Point{{X: 1, Y: 5}, {X: 33, Y: 5}, {X: 38, Y: tip}}, textgrid.Pen{})
	}
}

func TestOnlyChangedTilesAreSentAndOnlyAfterTheirText(t *testing.T) {
	for _, protocol := range []Protocol{Kitty, Sixel} {
		b := newBench(protocol)
		expect := func(what string, want int) {
			t.Helper()
			if got := b.sendTiles(); got != want {
				t.Errorf("%s, %s: %d tiles sent, want %d", protocol, what, got, want)
			}
		}
		b.describe(chartWithTip(1))
		expect("before the text", 0)
		b.writeText()
		expect("at first", 4)
		expect("again", 0)
		b.describe(chartWithTip(9))
		b.writeText()
		expect("a new tip", 1)
		_, _ = b.Write([]byte(ansi.SaveCursor + ansi.CursorPosition(7, 4) + "\x1b[8m \x1b[0m" + ansi.RestoreCursor))
		expect("a cell written over", 1)
		b.renderer.Erase()
		b.writeText()
		expect("a cleared screen", 4)
		b.renderer.ExitAltScreen()
		_ = b.renderer.Flush()
		expect("in the shell", 0)
		if placed, deleted := strings.Count(b.out.String(), "a=T"), strings.Count(b.out.String(), "a=d"); placed != deleted {
			t.Errorf("%d images placed, and %d deleted", placed, deleted)
		}
	}
}

func TestTheTrackerKnowsTheKeptCellsOfAnyFrame(t *testing.T) {
	random, b, repaints := rand.New(rand.NewPCG(1, 2)), newBench(Sixel), 0
	area := func() textgrid.Rect {
		return textgrid.Rect{X: random.IntN(width), Y: random.IntN(height), W: random.IntN(width), H: random.IntN(height)}.Intersect(b.canvas.Bounds())
	}
	var chart textgrid.Rect
	for turn := range 150 {
		b.describe(func(c *textgrid.Canvas) {
			if turn%5 == 0 {
				chart = area()
			}
			for y := range height { // a list that moves tempts the renderer to scroll
				c.Print(c.Bounds().Row(y), textgrid.Plain(strings.Repeat("東", (y+turn)%3)+strings.Repeat("ab", (y+turn)%23), textgrid.Style{Fg: c.Series[y%2]}))
			}
			c.Sheet(chart)
			c.Print(area(), textgrid.Plain("label", textgrid.Style{}))
		})
		b.writeText()
		if b.tidy() != nil {
			repaints++
			b.renderer.Erase()
			b.writeText()
		}
		for k, kept := range b.cells.kept {
			x, y := k%width, k/width
			if want := chart.Contains(x, y) && b.canvas.Pictures()[0].Open(x, y); kept != want {
				t.Fatalf("turn %d: cell (%d, %d) is kept: %v, want %v", turn, x, y, kept, want)
			}
		}
	}
	if repaints > 30 {
		t.Errorf("the whole screen was drawn again for %d frames", repaints)
	}
}

func TestBothProtocolsCarryThePixels(t *testing.T) {
	random, ground := rand.New(rand.NewPCG(3, 4)), color.RGBA{30, 31, 40, 255}
	source := image.NewRGBA(image.Rect(0, 0, 170, 100)) // in several of Kitty's chunks, and no multiple of six
	colors := []color.RGBA{{}, ground, {255, 0, 17, 255}, {85, 187, 238, 255}}
	for k := range 170 * 100 {
		source.SetRGBA(k%170, k/170, colors[random.IntN(4)*min(1, k%170/20)])
	}
	code := encodeSixel(reduceColors(source, ground, 16))
	// The library's decoder drops the sixels that follow a run, so runs are spelt out for it.
	code = regexp.MustCompile(`!\d+.`).ReplaceAllFunc(code, func(run []byte) []byte {
		repeat, _ := sixel.DecodeRepeat(run)
		return bytes.Repeat([]byte{repeat.Char}, repeat.Count)
	})
	fromSixel, err := (&sixel.Decoder{}).Decode(bytes.NewReader(code[bytes.IndexByte(code, 'q')+1 : len(code)-2]))
	if err != nil {
		t.Fatal(err)
	}
	var payload string
	chunks := regexp.MustCompile("\x1b_G[^;]*;([^\x1b]*)").FindAllStringSubmatch(kittyPlace(1, tile{data: encodeKitty(reduceColors(source, ground, 16))}), -1)
	for _, chunk := range chunks {
		payload += chunk[1]
	}
	fromKitty, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(payload)))
	if err != nil || len(chunks) < 2 {
		t.Fatal(len(chunks), err)
	}
	for k := range 170 * 100 {
		want := source.RGBAAt(k%170, k/170)
		got := color.RGBAModel.Convert(fromSixel.At(k%170, k/170)).(color.RGBA)
		near := func(a, b uint8) bool { return max(a, b)-min(a, b) <= 2 } // sixel's channels are in percent
		if got.A != want.A || !near(got.R, want.R) || !near(got.G, want.G) || !near(got.B, want.B) {
			t.Fatalf("sixel: pixel %d is %v, want %v", k, got, want)
		}
		if want == ground {
			want = color.RGBA{}
		}
		if got := color.RGBAModel.Convert(fromKitty.At(k%170, k/170)); got != want {
			t.Fatalf("Kitty: pixel %d is %v, want %v", k, got, want)
		}
	}
	if few := reduceColors(source, ground, 3); len(few.Palette) != 3 {
		t.Errorf("%d colours for 3 registers", len(few.Palette))
	}
}

func TestTheChoiceFollowsTheTerminalsAnswers(t *testing.T) {
	kittyOK, withSixel := uv.KittyGraphicsEvent{Payload: []byte("OK")}, uv.PrimaryDeviceAttributesEvent{62, 4, 22}
	for _, c := range []struct {
		choice   Protocol
		obstacle string
		answers  []tea.Msg
		// want is the protocol at first, and after each press of the key.
		want string
	}{
		{Auto, "", nil, "text text"},
		{Auto, "", []tea.Msg{uv.KittyGraphicsEvent{Payload: []byte("ENOTSUPPORTED")}, uv.PrimaryDeviceAttributesEvent{4, 6}}, "text text"},
		{Auto, "", []tea.Msg{withSixel}, "sixel text sixel"},
		{Auto, "", []tea.Msg{withSixel, kittyOK}, "kitty text kitty"},
		{Sixel, "", []tea.Msg{withSixel, kittyOK}, "sixel text kitty sixel"},
		{Sixel, "", nil, "sixel text sixel"},
		{Text, "", []tea.Msg{kittyOK}, "text kitty"},
		{Kitty, "tmux", []tea.Msg{kittyOK}, "text text"},
	} {
		s := New(&output{}, noSize, c.choice, c.obstacle)
		if asks := s.Ask() != nil; asks != (c.choice != Text && c.obstacle == "") {
			t.Errorf("%+v: asks is %v", c, asks)
		}
		for _, answer := range append(c.answers, tea.ImageSupportMsg{CellWidth: 10, CellHeight: 20}) {
			s.Filter(nil, answer)
		}
		var got []string
		for range strings.Fields(c.want) {
			got = append(got, string(s.Protocol()))
			s.Switch()
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestBatchesSettleOnWhatALinkTakesInAMoment(t *testing.T) {
	for _, bytesPerSecond := range []int{20e3, 1e6} {
		for _, roundTrip := range []time.Duration{time.Millisecond, 200 * time.Millisecond} {
			l, sent := newLink(), 0
			for range 12 {
				l.learn(sent, roundTrip+time.Duration(sent)*time.Second/time.Duration(bytesPerSecond))
				sent = l.allowance
			}
			if queue := time.Duration(sent) * time.Second / time.Duration(bytesPerSecond); queue < longestQueue/2 || queue > 2*longestQueue {
				t.Errorf("%d bytes a second, %v away: a batch takes %v", bytesPerSecond, roundTrip, queue)
			}
		}
	}
}

func TestAnObstacleLeavesTheOutputAlone(t *testing.T) {
	var out output
	text := ansi.SetModeAltScreenSaveCursor + "text" + ansi.ResetModeAltScreenSaveCursor
	if _, err := New(&out, noSize, Kitty, "tmux").Write([]byte(text)); err != nil || out.String() != text {
		t.Errorf("wrote %q, %v", out.String(), err)
	}
}

func noSize() (width, height int) { return 0, 0 }
