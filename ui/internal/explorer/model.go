package explorer

import (
	"context"
	"fmt"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/explorer/lesson"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/terminal/graphics"
	"isinglass/ui/internal/terminal/host"
	"isinglass/ui/internal/text/words"
)

type model struct {
	options Options
	engine  *engine.Engine
	// sent is the last command given to the engine, and snapshot its latest word.
	sent     engine.Command
	snapshot *engine.Snapshot
	failure  error

	// base is the preset or file that was opened; settings and screen are what it has become.
	base        presets.Experiment
	settings    engine.Settings
	screen      presets.Screen
	arrangement presets.Arrangement
	// steps, restarts and resume go into every command.
	steps, restarts int
	resume          *engine.Resume

	moving lambdaTarget
	// steering gives the arrow keys to the cursor.
	steering, showCursor bool
	magnify              int
	// zoom is the pane that fills the screen, counted from 1.
	zoom   int
	byTime bool
	pinned *engine.Snapshot

	// focus is the lane that the Edges and Costs views are about, and the Path view on a small screen.
	focus int
	// showKL and allFigures add to the Compare view.
	showKL, allFigures bool
	game

	// The child models. An overlay, while open, takes the keys.
	overlay overlay.Model
	lesson  *lesson.Model
	// beforeLesson is what to go back to afterwards.
	beforeLesson presets.Experiment
	// notice is shown until the next key.
	notice notice
	saving *saver

	display
}

type notice struct {
	text    string
	warning bool
}

type (
	snapshotMsg struct{ *engine.Snapshot }
	frameMsg    struct{}
)

func newModel(ctx context.Context, o Options, term terminal, h host.Host) *model {
	m := &model{options: o, saving: newSaver(ctx, h.Saves), snapshot: &engine.Snapshot{}, display: display{terminal: term, theme: term.theme(), offers: offers{stride: 1}}}
	m.graphics = graphics.New(h.Output, h.Size, term.protocol(o.Graphics), term.obstacleToPixels())
	m.openOwn()
	if len(o.Experiment.Steps) > 0 {
		m.open(presetOrPanic(presets.Load(presets.Default))) // where leaving the lesson goes
		m.startLesson(o.Experiment)
	}
	m.sent = m.command()
	m.engine = engine.Start(ctx, m.sent)
	return m
}

// openOwn opens the experiment that the explorer was started with.
func (m *model) openOwn() {
	m.open(m.options.Experiment)
	m.base = m.options.Defaults
}

// open starts an experiment afresh.
func (m *model) open(e presets.Experiment) {
	m.base, m.arrangement, m.lesson = e, e.Arrangement, nil
	m.show(e.Settings, e.Screen, e.Resume)
}

func (m *model) show(settings engine.Settings, screen presets.Screen, resume *engine.Resume) {
	m.restart()
	m.settings, m.screen, m.resume = settings, screen, resume
	m.moving, m.zoom, m.magnify, m.steering = everyLambda, 0, 0, false
	m.showKL, m.focus, m.commit = false, 0, nil
	m.showCursor = screen.Cursor != engine.Pair{J: 1}
}

func (m *model) view() view.View { return view.Named(m.screen.View) }

func (m *model) spins() int {
	if data := m.settings.Data; data != nil {
		return len(data.Table.Names)
	}
	return m.settings.Recipe.N()
}

func (m *model) hasTruth() bool {
	return !m.truthHidden() && (m.settings.Data == nil || m.settings.Data.Truth.N > 0)
}

// cursorWithin returns the cursor, brought inside a model of n spins.
func (m *model) cursorWithin(n int) engine.Pair {
	return engine.Pair{I: min(m.screen.Cursor.I, n-1), J: min(m.screen.Cursor.J, n-1)}
}

func (m *model) command() engine.Command {
	c := engine.Command{
		Settings: m.settings, Paused: m.screen.Paused, Steps: m.steps, Restarts: m.restarts, Resume: m.resume,
		Analysis: m.view().Analysis, Cursor: m.cursorWithin(m.spins()), Lane: m.focus, Commit: m.committed(),
	}
	switch {
	case m.screen.View != "compare":
	case m.showKL:
		c.Analysis = engine.DivergenceAnalysis
	case m.lesson == nil && m.snapshot.Command.Settings == m.settings && view.WantsBestLambdas(m.snapshot):
		c.Analysis = engine.QuickPathAnalysis
	}
	if c.Analysis == engine.PlaneAnalysis {
		c.Plane = m.planePairs()
	}
	if m.screen.Pace > 0 {
		c.Interval = time.Second / time.Duration(m.screen.Pace)
	}
	return c
}

// settled reports that the engine has done all that was asked of it.
func (m *model) settled() bool {
	return m.snapshot.Idle && m.snapshot.Instance != nil && m.snapshot.Command == m.command()
}

func (m *model) Init() tea.Cmd {
	ask := m.graphics.Ask() // which asks for the background too
	if ask == nil && m.options.Theme == "" && !m.theme.Mono {
		ask = tea.RequestBackgroundColor
	}
	return tea.Batch(m.awaitSnapshot, ask)
}

func (m *model) awaitSnapshot() tea.Msg {
	if s, running := <-m.engine.Snapshots(); running {
		return snapshotMsg{s}
	}
	return nil
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	overlayBefore, roomBefore := m.overlay, m.room()
	cmd := m.handle(msg)
	if m.overlay != overlayBefore || m.room() != roomBefore {
		m.tellOverlay(m.room())
	}
	if c := m.command(); c != m.sent {
		if c.Settings != m.sent.Settings && c.Restarts == m.sent.Restarts {
			m.resume, c.Resume = nil, nil // it belongs to the settings that it was saved with
		}
		m.sent = c
		m.engine.Send(c)
	}
	return m, tea.Batch(cmd, m.followLayout(), m.redraw())
}

func (m *model) handle(msg tea.Msg) tea.Cmd {
	switch msg.(type) {
	case snapshotMsg, frameMsg:
	default:
		m.hurry()
	}
	switch msg := msg.(type) {
	case snapshotMsg:
		m.failure = msg.Failure
		if m.failure != nil {
			return tea.Quit
		}
		m.receive(msg.Snapshot)
		return m.awaitSnapshot
	case tea.KeyPressMsg:
		return m.keyPressed(msg)
	case tea.PasteMsg:
		return m.tellOverlay(msg)
	case tea.MouseMsg:
		return m.mouse(msg)
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		if m.options.Theme == "" {
			m.terminal.light = !msg.IsDark()
		}
		m.terminal.background = msg.Color
		m.theme = m.terminal.theme()
	case notice:
		m.notice = msg
	}
	return nil
}

func (m *model) receive(s *engine.Snapshot) {
	if in := s.Instance; in != nil && in != m.snapshot.Instance && len(in.Warnings) > 0 && m.lesson == nil &&
		(m.snapshot.Instance == nil || !slices.Equal(in.Warnings, m.snapshot.Instance.Warnings)) {
		m.warn(fmt.Sprintf("(! for %s) %s", words.Count(len(in.Warnings), "note"), m.warningsOf(in)[0]))
	}
	m.snapshot = s
	m.keepScore(s)
	if m.pinned != nil && m.pinned.Command.Commit != s.Command.Commit {
		m.pinned = nil // its figures are from the other side of the reveal
	}
	if m.pinned != nil && !m.pinned.Command.SameTruth(s.Command.Settings) {
		m.pinned = nil
		m.say("unpinned: this is another model")
	}
	if m.pinned != nil && len(m.pinned.Lanes) != len(s.Lanes) {
		m.pinned = nil
		m.say("unpinned: these are other lanes")
	}
	// The engine's choice of λ becomes ours, unless the settings have moved on.
	if chosen := s.Command.Settings; m.settings.WithChosen(chosen) == chosen {
		m.settings, m.sent.Settings = chosen, chosen
	}
	m.informLesson()
}

func (m *model) say(text string) { m.notice = notice{text, false} }

func (m *model) warn(text string) { m.notice = notice{text, true} }
