package graphics

import (
	"slices"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"

	"isinglass/ui/internal/picture/textgrid"
)

// tracker follows what Bubble Tea writes, to know which cells the terminal
// shows as kept for pictures, and which have been written since it last settled.
type tracker struct {
	parser *ansi.Parser
	size   func() (w, h int)
	w, h   int
	x, y   int
	pen    uv.Style
	// scrolling is the area between the margins.
	scrolling textgrid.Rect

	kept, touched []bool
	// cleared says that every image is gone, or must go.
	cleared bool
	// lost says that kept cells were shifted, so that only a fresh screen can be trusted.
	lost bool
}

func newTracker(size func() (w, h int)) *tracker {
	t := &tracker{parser: ansi.NewParser(), size: size}
	t.parser.SetDataSize(1) // no string is read
	t.parser.SetHandler(ansi.Handler{Print: t.print, Execute: t.control, HandleCsi: t.command, HandleEsc: t.escape})
	return t
}

func (t *tracker) follow(text []byte) {
	for _, b := range text {
		t.parser.Advance(b)
	}
}

func (t *tracker) settle() {
	t.cleared = false
	clear(t.touched)
}

func (t *tracker) written(area textgrid.Rect) bool { return t.anyIn(t.touched, area) }

func (t *tracker) anyIn(cells []bool, area textgrid.Rect) bool {
	area = area.Intersect(textgrid.Rect{W: t.w, H: t.h})
	for y := area.Y; !area.Empty() && y < area.Y+area.H; y++ {
		if slices.Contains(cells[y*t.w+area.X:][:area.W], true) {
			return true
		}
	}
	return false
}

// keptFor reports that every cell that a tile paints is kept. The last row never
// is, since a sixel there would scroll the screen.
func (t *tracker) keptFor(tile tile) bool {
	area := tile.area
	if area != area.Intersect(textgrid.Rect{W: t.w, H: t.h - 1}) {
		return false
	}
	for k, open := range tile.open {
		if open && !t.isKept(area.X+k%area.W, area.Y+k/area.W) {
			return false
		}
	}
	return true
}

func (t *tracker) isKept(x, y int) bool { return x < t.w && y < t.h && t.kept[y*t.w+x] }

func (t *tracker) print(r rune) {
	width := 1
	if r >= 0x300 {
		width = ansi.StringWidthWc(string(r))
	}
	t.advance(width)
}

// advance writes cells at the cursor.
func (t *tracker) advance(cells int) {
	for range cells {
		if t.x >= t.w {
			t.x, t.y = 0, min(t.y+1, t.h-1)
		}
		t.mark(t.x, t.x+1, t.pen.Attrs&uv.AttrConceal != 0)
		t.x++
	}
}

// mark writes the columns from one up to another, in the cursor's row.
func (t *tracker) mark(from, to int, kept bool) {
	for x := from; x < min(to, t.w) && t.y >= 0 && t.y < t.h; x++ {
		t.kept[t.y*t.w+x], t.touched[t.y*t.w+x] = kept, true
	}
}

func (t *tracker) moveTo(x, y int) { t.x, t.y = max(0, min(x, t.w-1)), max(0, min(y, t.h-1)) }

const tabWidth = 8

func (t *tracker) control(code byte) {
	switch code {
	case ansi.CR:
		t.x = 0
	case ansi.LF:
		t.feed(1, t.scrolling.Y+t.scrolling.H-1)
	case ansi.BS:
		t.moveTo(min(t.x, t.w-1)-1, t.y)
	case ansi.HT:
		t.moveTo((t.x/tabWidth+1)*tabWidth, t.y)
	}
}

func (t *tracker) escape(cmd ansi.Cmd) {
	if cmd == 'M' { // reverse index
		t.feed(-1, t.scrolling.Y)
	}
}

// feed moves the cursor a row, or scrolls if it is at the margin.
func (t *tracker) feed(rows, margin int) {
	if t.y == margin {
		t.shift(t.scrolling)
		return
	}
	t.moveTo(t.x, t.y+rows)
}

// command follows the control sequences of ECMA-48 that Bubble Tea's renderer uses.
func (t *tracker) command(cmd ansi.Cmd, params ansi.Params) {
	const altScreen = 1049
	first, _, _ := params.Param(0, 0)
	if cmd.Prefix() == '?' && first == altScreen {
		t.clear()
		t.moveTo(0, 0)
	}
	if cmd.Prefix() != 0 || cmd.Intermediate() != 0 {
		return
	}
	count := max(first, 1)
	second, _, _ := params.Param(1, 1)
	switch cmd.Final() {
	case 'm':
		uv.ReadStyle(params, &t.pen)
	case 'b':
		t.advance(count)
	case 'X':
		t.mark(t.x, t.x+count, false)
	case 'K':
		t.eraseInRow(first)
	case 'J':
		t.eraseInScreen(first)
	case '@', 'P':
		t.shift(textgrid.Rect{X: t.x, Y: t.y, W: t.w, H: 1})
	case 'L', 'M':
		t.shift(t.scrolling.Intersect(textgrid.Rect{Y: t.y, W: t.w, H: t.h}))
		t.x = 0
	case 'S', 'T':
		t.shift(t.scrolling)
	case 'r':
		bottom, _, _ := params.Param(1, t.h)
		t.scrolling = textgrid.Rect{Y: count - 1, W: t.w, H: bottom - count + 1}
		t.moveTo(0, 0)
	default:
		t.move(cmd.Final(), count, second)
	}
}

func (t *tracker) move(final byte, count, second int) {
	switch final {
	case 'H':
		t.moveTo(second-1, count-1)
	case 'A':
		t.moveTo(t.x, t.y-count)
	case 'B':
		t.moveTo(t.x, t.y+count)
	case 'C':
		t.moveTo(t.x+count, t.y)
	case 'D':
		t.moveTo(min(t.x, t.w-1)-count, t.y)
	case 'G', '`':
		t.moveTo(count-1, t.y)
	case 'd':
		t.moveTo(t.x, count-1)
	case 'I':
		t.moveTo((t.x/tabWidth+count)*tabWidth, t.y)
	case 'Z':
		t.moveTo(((t.x+tabWidth-1)/tabWidth-count)*tabWidth, t.y)
	}
}

func (t *tracker) eraseInRow(part int) {
	switch part {
	case 0:
		t.mark(t.x, t.w, false)
	case 1:
		t.mark(0, t.x+1, false)
	default:
		t.mark(0, t.w, false)
	}
}

func (t *tracker) eraseInScreen(part int) {
	if part != 0 {
		t.clear()
		return
	}
	for k := t.y*t.w + t.x; k >= 0 && k < len(t.kept); k++ {
		t.kept[k], t.touched[k] = false, true
	}
}

// clear starts a blank screen, at the terminal's present size.
func (t *tracker) clear() {
	t.w, t.h = t.size()
	t.kept, t.touched = make([]bool, t.w*t.h), make([]bool, t.w*t.h)
	t.scrolling = textgrid.Rect{W: t.w, H: t.h}
	t.cleared, t.lost = true, false
}

// shift gives up on the screen if kept cells have moved: terminals differ in whether images move with them.
func (t *tracker) shift(area textgrid.Rect) {
	if t.anyIn(t.kept, area) {
		t.clear()
		t.lost = true
	}
}
