package explorer

import (
	"fmt"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"isinglass/presets"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/explorer/view"
)

// action is a row of the key table, from which the help and the list of actions are made too.
type action struct {
	key.Binding
	// run gets the position of the pressed key among the binding's keys.
	run func(m *model, which int) tea.Cmd
	// names, if set, tell apart what the first few keys do.
	names []string
	// state, if set, says how things stand that the action would change.
	state func(m *model, which int) string
}

func bind(label, help string, run func(m *model, which int), keys ...string) action {
	return bindCmd(label, help, func(m *model, which int) tea.Cmd { run(m, which); return nil }, keys...)
}

func bindCmd(label, help string, run func(m *model, which int) tea.Cmd, keys ...string) action {
	return action{Binding: key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help)), run: run}
}

// press binds one key, which is its own label.
func press(key, help string, run func(*model)) action {
	return bind(key, help, func(m *model, _ int) { run(m) }, key)
}

// directed is for keys that come in pairs: less, more.
func directed(run func(m *model, by int)) func(*model, int) {
	return func(m *model, which int) { run(m, which%2*2-1) }
}

func opening(build func(*model) overlay.Model) func(*model) {
	return func(m *model) { m.overlay = build(m) }
}

func (a action) named(names ...string) action {
	a.names = names
	return a
}

func (a action) showing(state func(*model) string) action {
	a.state = func(m *model, _ int) string { return state(m) }
	return a
}

// switching shows a state that is on or off.
func (a action) switching(isOn func(*model) bool) action {
	return a.showing(func(m *model) string { return map[bool]string{true: "on", false: "off"}[isOn(m)] })
}

func (a action) variants() []string {
	if a.names == nil {
		return []string{a.Help().Desc}
	}
	return a.names
}

// keyGroup is the actions that serve one purpose.
type keyGroup struct {
	purpose string
	actions []action
}

// keyGroups are in the order of the help.
func keyGroups() []keyGroup {
	return []keyGroup{
		{"Choose λ", lambdaKeys()}, {"Change the data", dataKeys()}, {"Watch the solver", solverKeys()}, {"Compare methods", methodKeys()},
		{"Change the picture", pictureKeys()}, {"Look at one pair", cursorKeys()}, {"Learn and practise", learningKeys()}, {"Save, search and leave", otherKeys()},
	}
}

// keyTable lists every key.
func keyTable() (actions []action) {
	for _, group := range keyGroups() {
		actions = append(actions, group.actions...)
	}
	return actions
}

func lambdaKeys() []action {
	return []action{
		bind("← → h l", "λ down, up", directed((*model).stepLambda), "left", "right", "h", "l").
			named("λ down", "λ up").showing((*model).lambdaState),
		bind("H L", "fine steps (or shift+← →)", directed((*model).nudgeLambda), "H", "L", "shift+left", "shift+right").
			named("λ down a little", "λ up a little").showing((*model).lambdaState),
		press("e", "enter λ exactly", opening((*model).lambdaPrompt)).showing((*model).lambdaState),
		press("a", "automatic λ", (*model).toggleAuto).switching(func(m *model) bool { return m.settings.Auto }),
		press("f", "refine: prune and refit", (*model).toggleRefine).switching(func(m *model) bool { return m.settings.Refine }),
		press("m", "move every λ, one, or λ_h", (*model).cycleTarget).showing((*model).movingLabel),
	}
}

func dataKeys() []action {
	return []action{
		bind("↑ ↓ k j", "more, fewer samples", directed((*model).stepSamples), "down", "up", "j", "k").
			named("fewer samples", "more samples").showing((*model).sampleCount),
		press("n", "new instance", (*model).newInstance).showing((*model).instanceName),
		press("p", "presets", opening((*model).presetMenu)).showing(func(m *model) string { return m.theme.Shorten(titleOf(m.base), 24) }),
		press("o", "model size and strength", opening((*model).modelMenu)).showing(func(m *model) string { _, size := m.subject(); return size }),
		press("!", "notes on the data", opening((*model).notesPage)),
	}
}

func solverKeys() []action {
	return []action{
		press("space", "pause", func(m *model) { m.screen.Paused = !m.screen.Paused }).switching(func(m *model) bool { return m.screen.Paused }),
		press(".", "one step", (*model).stepOnce).showing(func(m *model) string { return fmt.Sprint("step ", m.snapshot.Step) }),
		bind("+ -", "pace", directed((*model).stepPace), "-", "+", "_", "=").named("slower pace", "faster pace").showing((*model).paceState),
		press("r", "restart from zero", (*model).restart),
		press("s", "solver", (*model).cycleSolver).showing((*model).solverName),
		press("B", "study: the paper's steps", (*model).togglePaperBudget).switching(func(m *model) bool { return m.settings.PaperBudget }),
	}
}

func methodKeys() []action {
	return []action{
		press("C", "lanes: methods to compare", opening((*model).lanesMenu)).showing((*model).lanesState),
		press("M", "match the lanes' edges", (*model).toggleMatch).switching(func(m *model) bool { return m.settings.Match }),
		press("g", "ridge in place of L1", (*model).toggleRidge).switching(func(m *model) bool { return m.settings.Ridge }),
		press("x", "strict MPF", (*model).toggleStrict).switching(func(m *model) bool { return m.settings.Strict }),
		press("F", "all the figures", (*model).toggleFigures).switching(func(m *model) bool { return m.allFigures }),
		press("K", "KL curves and time a step", (*model).toggleKL).switching(func(m *model) bool { return m.showKL }),
		press("y", "maps of differences", (*model).cycleDifference).switching(func(m *model) bool { return slices.Contains(m.references(), m.screen.Map) }),
		press("b", "pin this result to compare", (*model).togglePin).switching(func(m *model) bool { return m.pinned != nil }),
	}
}

func pictureKeys() []action {
	return []action{
		bind("tab", "next view", directed((*model).stepView), "shift+tab", "tab").named("previous view", "next view"),
		viewKeys(),
		press("v", "|J|, signed J, outcomes", (*model).cycleLook).showing(func(m *model) string { return m.screen.Map }),
		press("z", "zoom each pane in turn", func(m *model) { m.zoom = (m.zoom + 1) % (m.panes + 1) }).switching(func(m *model) bool { return m.zoom > 0 }),
		press("R", "graphs on a ring", (*model).toggleRing).switching(func(m *model) bool { return m.style().Ring }),
		press("O", "order maps by cluster", (*model).toggleOrder).switching(func(m *model) bool { return m.style().ByCluster }),
		bindCmd("G", "charts in pixels or text", (*model).switchGraphics, "G").showing(func(m *model) string { return string(m.graphics.Protocol()) }),
	}
}

func cursorKeys() []action {
	return []action{
		press("c", "cursor on the arrow keys", (*model).toggleSteering).switching(func(m *model) bool { return m.steering }),
		press("i", "cursor to the next edge", (*model).nextEdge),
		press("u", "magnify maps at the cursor", (*model).cycleMagnify).switching(func(m *model) bool { return m.magnify > 0 }),
		press("X", "swap the Plane's couplings", (*model).swapPlane),
	}
}

func learningKeys() []action {
	return []action{
		press("t", "lessons", opening((*model).lessonMenu)),
		press("T", "blind rounds: tune by eye", (*model).toggleBlind).switching(func(m *model) bool { return m.settings.Blind }),
		bind("enter", "commit to λ, or go on", func(m *model, _ int) { m.goOn() }, "enter", "pgdown"),
		bind("pgup", "lesson: back (or backspace)", func(m *model, _ int) { m.stepLesson(-1) }, "backspace", "pgup", "ctrl+h"),
	}
}

// viewKeys gives each view its key.
func viewKeys() action {
	var keys, names []string
	for k, v := range view.All() {
		keys, names = append(keys, viewKey(k)), append(names, v.Title()+" view")
	}
	a := bind("1…0 W", "go to a view", func(m *model, which int) { m.setView(presets.Views()[which]) }, keys...).named(names...)
	a.state = func(m *model, which int) string {
		return map[bool]string{true: "shown"}[presets.Views()[which] == m.screen.View]
	}
	return a
}

// viewKey is a digit for the first ten views. The Costs view has W, for "what is minimised".
func viewKey(place int) string { return "1234567890W"[place : place+1] }

func otherKeys() []action {
	return []action{
		press("w", "write results, or the view", opening((*model).saveMenu)),
		bindCmd("d", "save the experiment", func(m *model, _ int) tea.Cmd { return m.saveExperiment() }, "d"),
		press("esc", "back out", (*model).backOut),
		press(":", "search actions and terms", opening((*model).palette)),
		press("?", "help", opening((*model).helpPage)),
		bindCmd("ctrl+z", "suspend", func(m *model, _ int) tea.Cmd { return m.suspend() }, "ctrl+z"),
		bindCmd("q", "quit", func(*model, int) tea.Cmd { return tea.Quit }, "q", "ctrl+c"),
	}
}

// arrows maps the keys that move the cursor to rows and columns.
var arrows = map[string][2]int{
	"up": {-1, 0}, "k": {-1, 0}, "down": {1, 0}, "j": {1, 0}, "left": {0, -1}, "h": {0, -1}, "right": {0, 1}, "l": {0, 1},
}

// keyPressed gives a key to the open overlay, unless it is one that always works.
func (m *model) keyPressed(msg tea.KeyPressMsg) tea.Cmd {
	name := msg.String()
	if name == "ctrl+c" {
		m.saving.hurry()
	}
	alwaysWorks := name == "ctrl+c" || name == "ctrl+z" || name == "q" && m.tooSmall()
	if m.overlay != nil && !alwaysWorks {
		m.notice = notice{}
		return m.tellOverlay(msg)
	}
	return m.pressNamed(name)
}

func (m *model) pressNamed(name string) tea.Cmd {
	m.notice = notice{}
	if m.asking() && m.answerWith(name) {
		return nil
	}
	if by, isArrow := arrows[name]; isArrow && m.steering {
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

// tellOverlay passes a message to the open overlay, if there is one. What it
// does may open another.
func (m *model) tellOverlay(msg tea.Msg) tea.Cmd {
	child := m.overlay
	if child == nil {
		return nil
	}
	open, cmd := child.Update(msg)
	if !open && m.overlay == child {
		m.overlay = nil
	}
	return cmd
}
