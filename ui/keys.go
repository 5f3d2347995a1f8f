package ui

import (
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"isinglass/presets"
)

// action is a row of the key table, from which help and hints are made too.
type action struct {
	key.Binding
	// run gets the position of the pressed key among the binding's keys.
	run func(m *model, which int) tea.Cmd
}

func bind(label, help string, run func(m *model, which int), keys ...string) action {
	return bindCmd(label, help, func(m *model, which int) tea.Cmd { run(m, which); return nil }, keys...)
}

func bindCmd(label, help string, run func(m *model, which int) tea.Cmd, keys ...string) action {
	return action{key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), run}
}

func plainly(run func(*model)) func(*model, int) { return func(m *model, _ int) { run(m) } }

// directed is for keys that come in pairs: less, more.
func directed(run func(m *model, by int)) func(*model, int) {
	return func(m *model, which int) { run(m, which%2*2-1) }
}

func opening(build func(*model) *menu) func(*model, int) {
	return func(m *model, _ int) { m.menu = build(m) }
}

// keyTable lists every key, in the order of the help.
func keyTable() []action {
	return []action{
		bind("← → h l", "λ down, up", directed((*model).stepLambda), "left", "right", "h", "l"),
		bind("H L", "fine steps (or shift+← →)", directed((*model).nudgeLambda), "H", "L", "shift+left", "shift+right"),
		bind("e", "enter λ exactly", func(m *model, _ int) { m.prompt = new("") }, "e"),
		bind("m", "move both λ, PL, MPF or λ_h", plainly((*model).cycleTarget), "m"),
		bind("a", "automatic λ", plainly((*model).toggleAuto), "a"),
		bind("f", "refine: prune and refit", plainly((*model).toggleRefine), "f"),
		bind("g", "ridge in place of L1", plainly((*model).toggleRidge), "g"),
		bind("s", "solver", plainly((*model).cycleSolver), "s"),
		bind("x", "strict MPF", plainly((*model).toggleStrict), "x"),
		bind("↑ ↓ k j", "more, fewer samples", directed((*model).stepSamples), "down", "up", "j", "k"),
		bind("space", "pause", func(m *model, _ int) { m.screen.Paused = !m.screen.Paused }, "space"),
		bind(".", "one step", plainly((*model).stepOnce), "."),
		bind("+ -", "pace", directed((*model).stepPace), "-", "+", "_", "="),
		bind("r", "restart from zero", plainly((*model).restart), "r"),
		bind("n", "new instance", plainly((*model).newInstance), "n"),
		bind("p", "presets", opening((*model).presetMenu), "p"),
		bind("o", "model size and strength", opening((*model).modelMenu), "o"),

		bind("tab", "next view", directed((*model).stepView), "shift+tab", "tab"),
		bind("1…8", "go to a view", func(m *model, which int) { m.setView(presets.Views()[which]) }, "1", "2", "3", "4", "5", "6", "7", "8"),
		bind("v", "|J|, signed J, outcomes", plainly((*model).cycleLook), "v"),
		bind("c", "cursor on the arrow keys", plainly((*model).toggleSteering), "c"),
		bind("i", "cursor to the next edge", plainly((*model).nextEdge), "i"),
		bind("u", "magnify maps at the cursor", plainly((*model).cycleMagnify), "u"),
		bind("z", "zoom each pane in turn", func(m *model, _ int) { m.zoom = (m.zoom + 1) % (m.panes + 1) }, "z"),
		bind("b", "pin this result to compare", plainly((*model).togglePin), "b"),
		bind("w", "write results to files", opening((*model).saveMenu), "w"),
		bindCmd("d", "save the experiment", func(m *model, _ int) tea.Cmd { return m.saveExperiment() }, "d"),
		bind("t", "lessons", opening((*model).lessonMenu), "t"),
		bind("enter", "lesson: next (bksp: back)", directed((*model).stepLesson), "backspace", "enter", "pgup", "pgdown"),
		bind("!", "notes on the data", opening((*model).notesMenu), "!"),
		bind("esc", "back out", plainly((*model).backOut), "esc"),
		bind("?", "help", opening((*model).helpMenu), "?"),
		bindCmd("ctrl+z", "suspend", func(*model, int) tea.Cmd { return tea.Suspend }, "ctrl+z"),
		bindCmd("q", "quit", func(*model, int) tea.Cmd { return tea.Quit }, "q", "ctrl+c"),
	}
}

// arrows maps the keys that move the cursor or a menu to rows and columns.
var arrows = map[string][2]int{
	"up": {-1, 0}, "k": {-1, 0}, "down": {1, 0}, "j": {1, 0}, "left": {0, -1}, "h": {0, -1}, "right": {0, 1}, "l": {0, 1},
}

func (m *model) press(msg tea.KeyPressMsg) tea.Cmd {
	if m.prompt != nil && msg.Text != "" {
		m.typeIn(msg.Text)
		return nil
	}
	return m.pressNamed(msg.String())
}

func (m *model) pressNamed(name string) tea.Cmd {
	m.notice = notice{}
	by, isArrow := arrows[name]
	switch {
	case name == "ctrl+c" || name == "ctrl+z" || name == "q" && m.tooSmall():
	case m.prompt != nil:
		m.editPrompt(name)
		return nil
	case m.menu != nil:
		return m.pressInMenu(name)
	case m.steering && isArrow:
		m.moveCursor(by[0], by[1])
		return nil
	}
	for _, a := range keyTable() {
		if which := slices.Index(a.Keys(), name); which >= 0 {
			return a.run(m, which)
		}
	}
	return nil
}
