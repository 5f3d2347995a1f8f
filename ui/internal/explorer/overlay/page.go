package overlay

import (
	"fmt"

	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/picture/textgrid"
)

// Page is text to scroll through.
type Page struct {
	title string
	write func(theme *textgrid.Theme, width int) []textgrid.Line
	room  Room
	lines []textgrid.Line
	// window decides which of the lines show. The canvas draws them, with their styles.
	window viewport.Model
}

// NewPage returns a page whose lines are written anew for each size of the screen.
func NewPage(title string, write func(theme *textgrid.Theme, width int) []textgrid.Line) *Page {
	return &Page{title: title, write: write, window: viewport.New()}
}

// Paragraphs wraps texts to a width, with an empty line after each but the last.
func Paragraphs(theme *textgrid.Theme, width int, texts ...string) (lines []textgrid.Line) {
	for k, text := range texts {
		if k > 0 {
			lines = append(lines, nil)
		}
		for _, line := range theme.Wrap(text, width) {
			lines = append(lines, textgrid.Plain(line, textgrid.Style{}))
		}
	}
	return lines
}

// Update implements Model.
func (p *Page) Update(msg tea.Msg) (open bool, cmd tea.Cmd) {
	const longestLine = 110
	switch msg := msg.(type) {
	case Room:
		p.room = msg
		p.lines = p.write(msg.Theme, min(msg.Body.W-frameColumns, longestLine))
		p.window.SetWidth(msg.Body.W)
		p.window.SetHeight(max(1, msg.Body.H-frameRows))
		p.window.SetContentLines(make([]string, len(p.lines)))
		p.window.SetYOffset(p.window.YOffset())
	case tea.KeyPressMsg:
		switch msg.String() {
		case "up", "down", "k", "j", "pgup", "pgdown":
			p.window, cmd = p.window.Update(msg)
		case "left", "right", "h", "l":
		case "q":
			return false, tea.Quit
		default:
			return false, nil
		}
	}
	return true, cmd
}

// Draw implements Model.
func (p *Page) Draw(c *textgrid.Canvas) []Click {
	width := 0
	for _, line := range p.lines {
		width = max(width, c.Width(line))
	}
	first := min(p.window.YOffset(), len(p.lines))
	shown := p.lines[first:min(len(p.lines), first+p.window.Height())]
	hint := "any key closes"
	if len(shown) < len(p.lines) {
		hint = fmt.Sprintf("↑ ↓ scroll (%d more below); any other key closes", len(p.lines)-first-len(shown))
	}
	inside, clicks := p.room.box(c, width, len(shown), p.title, hint)
	for k, line := range shown {
		c.Print(inside.Row(k), line)
	}
	return clicks
}
