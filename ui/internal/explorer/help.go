package explorer

import (
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/overlay"
	"isinglass/ui/internal/words"
)

// helpPage says how to read the view, and then lists the keys.
func (m *model) helpPage() overlay.Model {
	v := m.view()
	return overlay.NewPage("how to read the "+v.Title()+" view", func(theme *draw.Theme, width int) []draw.Line {
		heading := draw.Line{{Text: "keys", Style: draw.Style{Bold: true}}, {Text: "  (: searches them all)", Style: draw.Style{Fg: theme.Muted}}}
		return slices.Concat(overlay.Paragraphs(theme, width, v.Guide...), []draw.Line{nil, heading}, keyLines(theme, width))
	})
}

// keyLines lists the keys, in two columns if they fit.
func keyLines(theme *draw.Theme, width int) (lines []draw.Line) {
	var rows [][2]string
	for _, a := range keyTable() {
		rows = append(rows, [2]string{a.Help().Key, a.Help().Desc})
	}
	rows = append(rows, [2]string{"mouse", "drag λ; click tabs and pairs"}, [2]string{"", "right-click zooms a pane"})
	var widths [2]int
	for _, row := range rows {
		for part, text := range row {
			widths[part] = max(widths[part], theme.Width(draw.Plain(text, draw.Style{})))
		}
	}
	height := len(rows)
	if 2*(widths[0]+widths[1]+2) <= width {
		height = (height + 1) / 2
	}
	lines = make([]draw.Line, height)
	for k, row := range rows {
		key := draw.Span{Text: fmt.Sprintf("%-*s ", widths[0], theme.Spell(row[0])), Style: draw.Style{Fg: theme.Accent}}
		does := draw.Span{Text: fmt.Sprintf("%-*s ", widths[1], theme.Spell(row[1]))}
		lines[k%height] = append(lines[k%height], key, does)
	}
	return lines
}

// palette lists every action, with its key and its present state.
func (m *model) palette() overlay.Model {
	return overlay.NewPalette(func() (actions []overlay.Action) {
		for _, a := range keyTable() {
			for which, name := range a.variants() {
				listed := overlay.Action{Name: name, Key: words.Key(a.Keys()[which]), Run: func() tea.Cmd { return a.run(m, which) }}
				if a.state != nil {
					listed.State = a.state(m, which)
				}
				actions = append(actions, listed)
			}
		}
		return actions
	})
}
