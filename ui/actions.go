package ui

import (
	"fmt"
	"math"
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/suspend"
	"isinglass/ui/internal/view"
	"isinglass/ui/internal/words"
)

var (
	// sampleLadder holds the paper's sizes, and more on both sides.
	sampleLadder = []int{1, 3, 10, 30, 50, 100, 500, 1000, 2000, 3000, 5000, 10_000, 20_000, 50_000, 100_000, 300_000, 1_000_000}
	// paces are steps a second; the last does not wait.
	paces = []int{1, 2, 4, 8, 30, 120, math.MaxInt}
)

// cycle returns the value that is some places further round the list.
func cycle[T ~string | ~int](list []T, current T, by int) T {
	return list[(slices.Index(list, current)+by+len(list))%len(list)]
}

func (m *model) stepSamples(by int) {
	s := &m.settings
	if s.Data == nil {
		if next := nextRung(sampleLadder, s.Samples, by); (ising.SampleOptions{Count: next}).Validate(m.spins()) == nil {
			s.Samples = next
		}
		return
	}
	total := s.Data.Table.Samples.Total()
	if s.Samples == 0 || s.Samples > total {
		s.Samples = total
	}
	if next := nextRung(sampleLadder, s.Samples, by); next < total && (by < 0 || next > s.Samples) {
		s.Samples = next
		m.say(fmt.Sprintf("using %d of your %d samples, picked at random", next, total))
		return
	}
	s.Samples = 0
	m.say(fmt.Sprintf("using all %d of your samples", total))
}

func (m *model) stepPace(by int) {
	if m.screen.Pace == 0 {
		m.screen.Pace = math.MaxInt
	}
	m.screen.Pace = nextRung(paces, m.screen.Pace, by)
	if m.screen.Pace == math.MaxInt {
		m.screen.Pace = 0
	}
	m.say("pace: " + m.paceState())
}

func (m *model) paceState() string {
	if m.screen.Pace == 0 {
		return "as fast as it goes"
	}
	return words.Count(m.screen.Pace, "step") + " a second"
}

func (m *model) stepOnce() {
	m.screen.Paused = true
	m.steps++
	if m.snapshot.Done() {
		m.say("the fits have finished; r starts again from zero")
	}
}

func (m *model) restart() { m.restarts, m.steps, m.resume = m.restarts+1, 0, nil }

func (m *model) newInstance() {
	if m.settings.Data != nil {
		m.say("your data is the only instance; p opens presets, which can draw new ones")
		return
	}
	m.settings.Seed = (m.settings.Seed + 1) % (1 << 63)
}

func (m *model) toggleAuto() {
	m.settings.Auto = !m.settings.Auto
	switch {
	case !m.settings.Auto:
		m.say("λ stays where it is")
	case m.settings.Selection().Criterion == fit.CrossValidation:
		m.say("λ is chosen by cross-validation, until you move it")
	default:
		m.say("λ is chosen by EBIC, until you move it")
	}
}

func (m *model) toggleRefine() {
	s := &m.settings
	s.Refine = !s.Refine
	if !s.Refine {
		return
	}
	s.Ridge = false
	m.say("refined: weak edges are dropped, and the rest refitted without shrinkage")
	for k, lane := range s.Lanes() {
		if !s.Alone(lane).Refine {
			m.say("refined, except " + s.LaneNames()[k] + ": it has no sparse L1 fit to refine")
		}
	}
}

func (m *model) toggleRidge() {
	m.changeShared(func(s *engine.Settings) { s.Ridge, s.Refine = !s.Ridge, s.Refine && s.Ridge }, func() string {
		if m.settings.Ridge {
			return "penalty: ridge, λ·J²"
		}
		return "penalty: L1, λ·|J|"
	})
}

func (m *model) cycleSolver() {
	m.changeShared(func(s *engine.Settings) { s.Solver = cycle(fit.Solvers(), s.Solver, +1) }, func() string {
		return "solver: " + view.SolverName(m.settings.Solver) + ", from zero"
	})
}

// solverName names the solver of the lanes that take steps, if they have but one.
func (m *model) solverName() string {
	var solvers []fit.Solver
	for _, lane := range m.settings.Lanes() {
		if lane.Method.Traits().Steps {
			solvers = append(solvers, lane.Solver)
		}
	}
	if len(slices.Compact(solvers)) != 1 {
		return "step"
	}
	return view.SolverName(solvers[0])
}

func (m *model) toggleStrict() {
	m.changeShared(func(s *engine.Settings) { s.Strict = !s.Strict }, func() string {
		if m.settings.Strict {
			return "strict MPF leaves out flips that lead to another sample, as in the paper"
		}
		return "MPF counts every one-spin flip"
	})
}

func (m *model) togglePaperBudget() {
	m.settings.PaperBudget = !m.settings.PaperBudget
	if m.settings.PaperBudget {
		m.say("the Study view stops each fit after the paper's 200 or 50 steps, which is slower")
	} else {
		m.say("the Study view runs each fit to its optimum")
	}
}

func (m *model) suspend() tea.Cmd {
	cmd := suspend.Cmd()
	if cmd == nil {
		m.warn("there is no shell here to come back from, so ctrl+z does nothing; q quits")
	}
	return cmd
}

func (m *model) stepView(by int) { m.setView(cycle(presets.Views(), m.screen.View, by)) }

func (m *model) setView(name string) { m.screen.View, m.zoom = name, 0 }

func (m *model) cycleLook() {
	switch m.view().Analysis {
	case engine.RaceAnalysis:
		m.byTime = !m.byTime
		return
	case engine.CertaintyAnalysis:
		m.focus = (m.focus + 1) % len(m.settings.Lanes())
		return
	}
	looks := []string{"size", "sign"}
	if m.hasTruth() {
		looks = append(looks, "outcome")
	}
	m.screen.Map = cycle(looks, m.screen.Map, +1)
}

func (m *model) toggleSteering() {
	m.steering = !m.steering
	m.revealCursor()
}

func (m *model) moveCursor(rows, columns int) {
	if m.listsEdges() {
		m.moveInList(rows)
		return
	}
	at, last := m.cursorWithin(m.spins()), m.spins()-1
	order := m.order()
	moved := func(spin, by int) int { return order.Spin(max(0, min(order.Rank(spin)+by*m.stride, last))) }
	m.screen.Cursor = engine.Pair{I: moved(at.I, rows), J: moved(at.J, columns)}
	m.showCursor = true
}

// nextEdge goes to the next pair that the truth or an estimate couples.
func (m *model) nextEdge() {
	s := m.snapshot
	if s.Instance == nil {
		return
	}
	if m.listsEdges() {
		m.moveInList(+1)
		return
	}
	n := len(s.Instance.Names)
	at, order := m.cursorWithin(n), m.layouts.Order()
	row, column := order.Rank(at.I), order.Rank(at.J)
	start := min(row, column)*n + max(row, column)
	for k := start + 1; k <= start+n*n; k++ {
		row, column := k/n%n, k%n
		i, j := order.Spin(row), order.Spin(column)
		couples := func(f engine.Fit) bool { return f.Model.J(i, j) != 0 }
		if row < column && (slices.ContainsFunc(s.Lanes, couples) || s.Instance.HasTruth() && s.Instance.Truth.J(i, j) != 0) {
			m.screen.Cursor, m.showCursor = engine.Pair{I: i, J: j}, true
			return
		}
	}
	m.say("there are no edges to go to")
}

// listsEdges reports that the cursor is in a list of edges by size, and not on a map.
func (m *model) listsEdges() bool { return m.view().Analysis == engine.CertaintyAnalysis }

func (m *model) moveInList(by int) {
	if lanes := m.snapshot.Lanes; m.focus < len(lanes) {
		m.screen.Cursor, m.showCursor = view.EdgeAfter(lanes[m.focus].Model, m.screen.Cursor, by), true
	}
}

// cycleMagnify goes in until a pair has pixels of its own, and one step more.
func (m *model) cycleMagnify() {
	if m.magnify > 0 && m.stride == 1 {
		m.magnify = 0
		return
	}
	m.magnify, m.steering, m.showCursor = m.magnify+1, true, true
	m.say("magnified around the cursor: the arrow keys pan, u goes on, esc backs out")
}

func (m *model) togglePin() {
	if m.pinned != nil || m.snapshot.Instance == nil {
		m.pinned = nil
		return
	}
	m.pinned = m.snapshot
	m.say("pinned: it stays below each map's diagonal and dotted in charts; b unpins")
}

// backOut undoes the innermost thing that has been entered.
func (m *model) backOut() {
	switch {
	case m.steering || m.magnify > 0:
		m.steering, m.magnify = false, 0
	case m.zoom > 0:
		m.zoom = 0
	case m.lesson != nil:
		m.leaveLesson()
	default:
		m.showCursor, m.arrangement.Partner = false, engine.Pair{}
	}
}
