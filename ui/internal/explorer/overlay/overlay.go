// Package overlay holds the explorer's child models that take over the keys for
// a while: menus, pages of text, the prompt and the list of actions.
package overlay

import (
	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/picture/textgrid"
)

// Model is an open overlay. Only Update changes it.
type Model interface {
	// Update takes keys, pastes, a Room and the messages of the model's own Clicks.
	// It reports whether the overlay stays open.
	Update(tea.Msg) (open bool, cmd tea.Cmd)
	// Draw draws in the last Room given, and returns what the mouse can do there.
	Draw(*textgrid.Canvas) []Click
}

// Room is the message that tells an overlay where it is. It comes before any Draw.
type Room struct {
	*textgrid.Theme
	// Body is for boxes, and Status is the row for a prompt.
	Body, Status textgrid.Rect
}

// Click is an area, and the message that a click in it sends to Update. Later ones are on top.
type Click struct {
	Area textgrid.Rect
	Msg  tea.Msg
}

// A box takes these rows and columns for its frame and its hint.
const frameRows, frameColumns = 4, 4

// box draws a frame around an area of the given width and rows, with a hint in the frame's last row. It returns
// that area, and the clicks by which the mouse closes the overlay from outside the frame.
func (r Room) box(c *textgrid.Canvas, width, rows int, title, hint string) (inside textgrid.Rect, outside []Click) {
	hintLine := textgrid.Plain(hint, textgrid.Style{Fg: c.Muted})
	width = max(width, c.Width(hintLine), c.Width(textgrid.Plain(title, textgrid.Style{}))+2)
	inside = c.Box(r.Body.Centred(width+frameColumns, rows+frameRows), title)
	c.Print(inside.CutBottom(1), hintLine)
	return inside, []Click{{c.Bounds(), tea.KeyPressMsg{Code: tea.KeyEscape}}}
}
