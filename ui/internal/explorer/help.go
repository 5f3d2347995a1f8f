package explorer

import (
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

// helpPage says what is being learned, gives the keys that matter most, says how to read
// the view and what its words mean, and then lists every key by purpose.
func (m *model) helpPage() overlay.Model {
	v := m.view()
	return overlay.NewPage("help", func(theme *textgrid.Theme, width int) []textgrid.Line {
		section := func(title string, body []textgrid.Line) []textgrid.Line {
			return slices.Concat([]textgrid.Line{nil, textgrid.Plain(title, textgrid.Style{Bold: true})}, body)
		}
		lines := section("What is being learned", overlay.Paragraphs(theme, width, m.whatIsLearned()))
		lines = append(lines, section("Start with these", keyLines(theme, width, m.firstKeys()))...)
		lines = append(lines, section("How to read the "+v.Title()+" view", overlay.Paragraphs(theme, width, v.Guide...))...)
		lines = append(lines, section("The words of this view (: finds any other)", termLines(theme, width, termsNamed(v.Terms...)))...)
		for _, group := range keyGroups() {
			var rows []keyHelp
			for _, a := range group.actions {
				rows = append(rows, keyHelp{a.Help().Key, a.Help().Desc})
			}
			lines = append(lines, section(group.purpose, keyLines(theme, width, rows))...)
		}
		mouse := []keyHelp{{"drag", "λ, on the slider or a chart"}, {"click", "tabs, hints and pairs"}, {"right-click", "zoom a pane"}}
		return append(lines, section("Use the mouse", keyLines(theme, width, mouse))...)[1:]
	})
}

func (m *model) whatIsLearned() string {
	data := fmt.Sprintf("A model of %d spins, variables that are +1 or −1, was used to draw %s random samples.", m.spins(), m.sampleCount())
	if m.settings.Data != nil {
		data = fmt.Sprintf("The data has %s samples of %d spins, variables that are +1 or −1.", m.sampleCount(), m.spins())
	}
	return data + " From the samples alone, each method learns the couplings J: which pairs of spins act on each other directly. " +
		"It minimises a cost, which says how badly J explains the samples, plus the penalty λ·Σ|J|, which sets weak couplings " +
		"to exactly zero. W shows the formulas."
}

// termLines gives each term's names in colour, and its meaning after them.
func termLines(theme *textgrid.Theme, width int, terms []glossaryTerm) (lines []textgrid.Line) {
	const indent = "  "
	for _, term := range terms {
		title := theme.Spell(term.title() + ":")
		for k, text := range theme.Wrap(title+" "+term.meaning, width-len(indent)) {
			if meaning, found := strings.CutPrefix(text, title); k == 0 && found {
				lines = append(lines, textgrid.Line{{Text: title, Style: textgrid.Style{Fg: theme.Accent}}, {Text: meaning}})
			} else {
				lines = append(lines, textgrid.Line{{Text: indent + text}})
			}
		}
	}
	return lines
}

type keyHelp struct{ key, does string }

// firstKeys are the six that a newcomer needs.
func (m *model) firstKeys() []keyHelp {
	keys := []keyHelp{
		{"← →", "lower or raise λ"}, {"↑ ↓", "more or fewer samples"}, {"space", "pause, or go on"},
		{"tab", "next view"}, {"t", "guided lessons"}, {"q", "quit"},
	}
	switch {
	case m.settings.Blind:
		keys[1], keys[4] = keyHelp{"enter", "commit, then go on"}, keyHelp{"T", "stop playing"}
	case m.settings.Data != nil:
		keys[1], keys[2] = keyHelp{"f", "drop weak edges, and refit"}, keyHelp{"w", "write the results"}
	}
	return keys
}

// keyLines lists keys, in two columns if they fit.
func keyLines(theme *textgrid.Theme, width int, rows []keyHelp) []textgrid.Line {
	const keyWidth, doesWidth = 8, 28
	height := len(rows)
	if width >= 2*(keyWidth+doesWidth+1) && !theme.ASCII { // which spells λ out
		height = (height + 1) / 2
	}
	lines := make([]textgrid.Line, height)
	for k, row := range rows {
		key := textgrid.Span{Text: fmt.Sprintf("%-*s", keyWidth, theme.Spell(row.key)+" "), Style: textgrid.Style{Fg: theme.Accent}}
		does := textgrid.Span{Text: fmt.Sprintf("%-*s ", doesWidth, theme.Spell(row.does))}
		lines[k%height] = append(lines[k%height], key, does)
	}
	return lines
}

// palette lists every action, with its key and its present state, and then every term.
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
		for _, term := range glossary() {
			actions = append(actions, overlay.Action{Name: term.title(), State: "a term", Meaning: term.meaning})
		}
		return actions
	})
}
