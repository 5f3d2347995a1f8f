package overlay

import (
	"cmp"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/picture/textgrid"
)

// Action is something that the explorer can do, with its key and its present state.
type Action struct {
	Name, Key, State string
	Run              func() tea.Cmd
	// Meaning is set, in place of Run, for a term.
	Meaning string
}

// Palette is a list of actions that typing narrows.
type Palette struct {
	actions func() []Action
	search  field
	index   int
	room    Room
}

// NewPalette returns a palette. It asks for the actions often, so that their states stay current.
func NewPalette(actions func() []Action) *Palette {
	return &Palette{actions: actions, search: newField()}
}

// matches lists the actions that hold every word typed. One whose key was typed
// comes first, then those with the whole text as a word of their names, and then those
// with the words anywhere in their names.
func (p *Palette) matches() []Action {
	// Few keyboards have λ.
	plain := func(text string) string { return strings.ReplaceAll(strings.ToLower(text), "λ", "lambda") }
	holdsAll := func(text string) bool {
		return !slices.ContainsFunc(strings.Fields(plain(p.search.text())), func(word string) bool { return !strings.Contains(plain(text), word) })
	}
	hasWord := func(name string) bool {
		isBreak := func(r rune) bool { return strings.ContainsRune(" (),:", r) }
		return slices.Contains(strings.FieldsFunc(plain(name), isBreak), plain(p.search.text()))
	}
	rank := func(a Action) int {
		return slices.Index([]bool{a.Key != "" && a.Key == p.search.text(), hasWord(a.Name), holdsAll(a.Name), holdsAll(a.Name + " " + a.Key + " " + a.State)}, true)
	}
	found := slices.DeleteFunc(p.actions(), func(a Action) bool { return rank(a) < 0 })
	slices.SortStableFunc(found, func(a, b Action) int { return cmp.Compare(rank(a), rank(b)) })
	return found
}

// Update implements Model.
func (p *Palette) Update(msg tea.Msg) (open bool, cmd tea.Cmd) {
	switch msg := msg.(type) {
	case Room:
		p.room = msg
		return true, nil
	case picked:
		return p.run(int(msg))
	}
	key, _ := msg.(tea.KeyPressMsg)
	page := p.rows()
	moves := map[string]int{"up": -1, "down": +1, "shift+tab": -1, "tab": +1, "pgup": -page, "pgdown": +page}
	switch name := key.String(); {
	case name == "esc":
		return false, nil
	case name == "enter":
		return p.run(p.index)
	case moves[name] != 0:
		p.index = max(0, min(p.index+moves[name], len(p.matches())-1))
	default:
		p.search.edit(msg)
		p.index = 0
	}
	return true, nil
}

func (p *Palette) run(index int) (open bool, cmd tea.Cmd) {
	matches := p.matches()
	if index >= len(matches) {
		return true, nil
	}
	if matches[index].Run == nil {
		p.index = index
		return true, nil
	}
	return false, matches[index].Run()
}

// meaning returns that of the selected term. Once something is typed, the next term below the selection will do.
func (p *Palette) meaning(matches []Action) string {
	for _, a := range matches[min(p.index, len(matches)):] {
		if a.Meaning != "" || p.search.text() == "" {
			return a.Meaning
		}
	}
	return ""
}

// searchRows are the search field's, and an empty one under it.
const searchRows = 2

// rows does not depend on what is typed, so that the box holds still.
func (p *Palette) rows() int {
	return max(1, min(len(p.actions()), p.room.Body.H-frameRows-searchRows))
}

// Draw implements Model.
func (p *Palette) Draw(c *textgrid.Canvas) []Click {
	rowsOf := func(actions []Action) (rows [][]string) {
		for _, a := range actions {
			rows = append(rows, []string{a.Name, a.Key, a.State})
		}
		return rows
	}
	list := newList(c.Theme, rowsOf(p.actions()))
	matches := p.matches()
	list.rows = rowsOf(matches)
	inside, clicks := p.room.box(c, list.width(), p.rows()+searchRows, "actions and terms", "type to search; ↑ ↓ and enter; esc closes")
	c.Print(inside.CutTop(searchRows), slices.Concat(textgrid.Plain(": ", textgrid.Style{Fg: c.Accent}), p.search.line()))
	if len(list.rows) == 0 {
		c.Print(inside, textgrid.Plain("no action or term has those words", textgrid.Style{Fg: c.Muted}))
	} else if meaning := c.Wrap(p.meaning(matches), inside.W); meaning != nil {
		below := inside
		inside.H = min(len(matches), inside.H-len(meaning)-1)
		below.CutTop(inside.H + 1)
		for k, line := range meaning {
			c.Print(below.Row(k), textgrid.Plain(line, textgrid.Style{}))
		}
	}
	return append(clicks, list.draw(c, inside, p.index)...)
}
