package explorer

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
)

func (p *painter) drawTabs(r textgrid.Rect) {
	c := p.canvas
	key, notes := "", []textgrid.Line{nil}
	if p.settings.Blind && p.tally != (view.Tally{}) {
		notes = []textgrid.Line{textgrid.Plain(p.tally.String(), textgrid.Style{Fg: c.Accent}), nil}
	}
	if p.pinned != nil {
		key, notes = "b", p.pinNotes()
	}
	// The tabs close up to leave room for a note, though not for the longest.
	for k, tab := range p.tabs(r.W - c.Width(notes[min(1, len(notes)-1)]) - 1) {
		style := textgrid.Style{Fg: c.Muted}
		if view.All()[k].Name == p.screen.View {
			style = textgrid.Style{Bold: true, Reverse: true}
		}
		area := c.Print(r, textgrid.Plain(tab, style))
		r.CutLeft(area.W)
		// The view's key would not do: in a lesson, a digit may be the answer to a question.
		p.offer(hit{area: area, act: func(m *model, _, _ int) tea.Cmd { m.setView(view.All()[k].Name); return nil }})
	}
	r.CutLeft(1)
	p.onClick(c.PrintRight(r, append(notes, nil)...), key)
}

// pinNotes says what is pinned, in ever shorter wordings.
func (p *painter) pinNotes() []textgrid.Line {
	accent, first := textgrid.Style{Fg: p.canvas.Accent}, p.pinned.Command.Lanes()[0]
	what := fmt.Sprintf("λ %s, D %d, %s step %d", view.Lambda(first.Lambda), p.pinned.Instance.Samples.Total(), view.SolverName(first.Solver), p.pinned.Step)
	return []textgrid.Line{textgrid.Plain("pinned below the diagonals: "+what, accent), textgrid.Plain("pin: "+what, accent), textgrid.Plain("pinned", accent)}
}

// tabs spaces the tabs as widely as the width allows. On the narrowest screen,
// only the current one has its key.
func (p *painter) tabs(width int) (tabs []string) {
	for _, format := range []string{" %s %s ", " %s %s", " %[2]s"} {
		tabs = nil
		total := 0
		for k, v := range view.All() {
			tab := fmt.Sprintf(format, viewKey(k), v.Title())
			if v.Name == p.screen.View {
				tab = fmt.Sprintf(" %s %s ", viewKey(k), v.Title())
				if !strings.HasSuffix(format, " ") && k > 0 {
					tabs[k-1] += " "
					total++
				}
			}
			tabs, total = append(tabs, tab), total+len(tab)
		}
		if total <= width {
			break
		}
	}
	return tabs
}
