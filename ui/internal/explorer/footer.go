package explorer

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
)

// drawStatus shows the most pressing of a refusal, a notice and the
// cursor's readout, and reports whether there was any. In a row shared with the
// hints, a lesson's hints come before the readout.
func (p *painter) drawStatus(r textgrid.Rect, scene *view.Scene, shared bool) bool {
	c := p.canvas
	warning, style := textgrid.Style{Fg: c.Warning, Bold: true}, textgrid.Style{Fg: c.Accent}
	if p.notice.warning {
		style = warning
	}
	switch {
	case p.snapshot.Refusal != nil:
		c.Print(r, textgrid.Plain(dataset.Printable(p.snapshot.Refusal.Error()), warning))
	case p.notice.text != "":
		c.Print(r, textgrid.Plain(p.notice.text, style))
	case scene != nil && scene.ShowCursor && (!shared || p.lesson == nil || p.steering):
		if shared {
			ways := []hint{{"c", "c", "move", 0}, {"esc", "esc", "hide", 0}}
			if p.steering {
				ways = []hint{{"esc", "esc", "done", 0}}
			}
			area := r.CutRight(p.hintsWidth(ways) + 1)
			area.CutLeft(1)
			p.printHints(area, ways)
		}
		scene.Readout(r)
	default:
		return false
	}
	return true
}

// hint is a key in the footer. Those of higher rank are left out first.
type hint struct {
	key, label, does string
	rank             int
}

func (m *model) hints() []hint {
	help, quit := hint{"?", "?", "help", 0}, hint{"q", "q", "quit", 0}
	switch {
	case m.steering:
		return []hint{{"", "← → ↑ ↓", "move the cursor", 0}, {"i", "i", "next edge", 0}, {"u", "u", "magnify", 0}, {"esc", "esc", "done", 0}, help, quit}
	case m.truthHidden() && !m.asking():
		leave := hint{"T", "T", "stop playing", 2}
		if m.lesson != nil {
			leave = hint{"esc", "esc", "leave the lesson", 2}
		}
		return []hint{{"left", "←", "lower λ", 0}, {"right", "→", "raise λ", 0}, {"enter", "enter", "commit", 0}, {"tab", "tab", "view", 1}, {"n", "n", "skip", 3}, leave, help, quit}
	case m.lesson != nil:
		next := hint{"enter", "enter", "skip this step", 0}
		if m.lesson.Reached() {
			next.does = "next"
		}
		hints := []hint{next, {"backspace", "backspace", "back", 0}, {"esc", "esc", "leave the lesson", 0}, help, quit}
		if m.asking() {
			hints[0].does, hints[2].does = "skip", "leave"
			return slices.Insert(hints, 0, hint{"", fmt.Sprint("1–", len(m.lesson.Step().Choices)), "predict", 0})
		}
		return hints
	case m.settings.Blind && m.zoom == 0:
		return []hint{{"enter", "enter", "next round", 0}, {"right", "←→", "try another λ", 1}, {"tab", "tab", "view", 1}, {"T", "T", "stop playing", 2}, help, quit}
	case m.zoom > 0:
		return []hint{{"right", "←→", "λ", 0}, {"z", "z", "next pane", 0}, {"esc", "esc", "all panes", 0}, help, quit}
	}
	hints := []hint{{"right", "←→", "λ", 0}, {"up", "↑↓", "samples", 1}, {"space", "space", "pause", 1}, {".", ".", "step", 5}, {"r", "r", "restart", 4}}
	if m.settings.Data != nil {
		hints = []hint{hints[0], {"a", "a", "auto", 1}, {"f", "f", "refine", 1}, {"v", "v", "sign", 2}, {"c", "c", "cursor", 1}, {"w", "w", "save", 0}, {"!", "!", "notes", 2}}
	} else {
		hints = append(hints, hint{"n", "n", "new", 4}, hint{"p", "p", "preset", 3}, hint{"c", "c", "cursor", 3}, hint{"T", "T", "tune blind", 3})
	}
	return append(hints, hint{"F", "F", "figures", 3}, hint{"C", "C", "lanes", 5}, hint{"tab", "tab", "view", 1}, hint{"t", "t", "lessons", 1}, hint{":", ":", "find", 2}, help, quit)
}

func (m *model) hintLine(h hint) textgrid.Line {
	return textgrid.Line{{Text: h.label, Style: textgrid.Style{Bold: true}}, {Text: " " + h.does, Style: textgrid.Style{Fg: m.theme.Muted}}}
}

const hintGap = 2

func (m *model) hintsWidth(hints []hint) int {
	width := -hintGap
	for _, h := range hints {
		width += m.theme.Width(m.hintLine(h)) + hintGap
	}
	return width
}

func (p *painter) drawHints(r textgrid.Rect) {
	hints := p.hints()
	for rank := 7; rank > 0; rank-- {
		if p.hintsWidth(hints) > r.W {
			hints = slices.DeleteFunc(hints, func(h hint) bool { return h.rank >= rank })
		}
	}
	p.printHints(r, hints)
}

func (p *painter) printHints(r textgrid.Rect, hints []hint) {
	for _, h := range hints {
		area := p.canvas.Print(r, p.hintLine(h))
		p.onClick(area, h.key)
		r.CutLeft(area.W + hintGap)
	}
}
