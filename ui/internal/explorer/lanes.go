package explorer

import (
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/explorer/view"
)

// lanesMenu adds, changes and removes lanes while they run.
func (m *model) lanesMenu() overlay.Model {
	return &overlay.Menu{Title: "lanes", Hint: "↑ ↓ choose, ← → change, enter adds or removes; esc closes", Items: func() (items []overlay.Item) {
		lanes := m.settings.Lanes()
		for k := range lanes {
			items = append(items, m.laneItems(lanes, k)...)
		}
		if len(lanes) < engine.MaxLanes {
			items = append(items, overlay.Item{Name: "add a lane", Stays: true, Choose: func() tea.Cmd { m.addLane(); return nil }})
		}
		return items
	}}
}

func (m *model) laneItems(lanes []engine.Lane, k int) (items []overlay.Item) {
	lane, traits := lanes[k], lanes[k].Method.Traits()
	add := func(name, value string, change func(lane *engine.Lane, by int)) {
		items = append(items, overlay.Item{Name: name, About: adjustable(value), Adjust: func(by int) {
			change(&lanes[k], by)
			m.setLanes(lanes)
		}})
	}
	add(fmt.Sprint("lane ", k+1), traits.Title, func(lane *engine.Lane, by int) {
		if !traits.Steps {
			lane.Solver = m.settings.Solver
		}
		lane.Method = cycle(fit.AllMethods(), lane.Method, by)
		if lane.Method.Traits().OwnLambda && m.wouldGiveAway() {
			lane.Method = cycle(fit.AllMethods(), lane.Method, by)
		}
	})
	if traits.Ridge {
		add("  penalty", penaltyName(lane.Ridge), func(lane *engine.Lane, _ int) { lane.Ridge = !lane.Ridge })
	}
	if traits.Steps {
		add("  solver", view.SolverName(lane.Solver), func(lane *engine.Lane, by int) { lane.Solver = cycle(fit.Solvers(), lane.Solver, by) })
	}
	if len(lanes) > 1 {
		remove := func() tea.Cmd { m.setLanes(slices.Delete(lanes, k, k+1)); return nil }
		items = append(items, overlay.Item{Name: "  remove", Stays: true, Choose: remove})
	}
	return items
}

func penaltyName(ridge bool) string {
	if ridge {
		return "ridge"
	}
	return "L1"
}

// addLane adds the first method that no lane has, at the first lane's λ. Strict
// MPF is only a form of MPF, so it is passed over.
func (m *model) addLane() {
	lanes := m.settings.Lanes()
	added := engine.Lane{Method: fit.PL, Ridge: m.settings.Ridge, Solver: m.settings.Solver, Lambda: lanes[0].Lambda}
	for _, method := range slices.Backward(fit.AllMethods()) {
		if method != fit.StrictMPF && !slices.ContainsFunc(lanes, func(l engine.Lane) bool { return l.Method == method }) {
			added.Method = method
		}
	}
	m.setLanes(append(lanes, added))
}

func (m *model) setLanes(lanes []engine.Lane) {
	if len(lanes) != len(m.settings.Lanes()) {
		m.moving, m.focus = everyLambda, 0
	}
	m.settings = m.settings.WithLanes(lanes)
	if m.moving != fieldLambda && !slices.ContainsFunc(m.tunedLanes(), m.moving.moves) {
		m.moving = everyLambda // its lane now chooses its own λ
	}
}

func (m *model) lanesState() string {
	return m.theme.Shorten(strings.Join(m.settings.LaneNames(), ", "), 24)
}

// changeShared changes a setting that lanes follow unless they have their own,
// and says so if none of them does.
func (m *model) changeShared(change func(*engine.Settings), said func() string) {
	next := m.settings
	change(&next)
	if slices.Equal(next.Lanes(), m.settings.Lanes()) {
		m.say("that would change none of these lanes; C sets each one")
		return
	}
	m.settings = next
	m.say(said())
}

func (m *model) toggleKL() {
	m.showKL = !m.showKL
	m.setView("compare")
	if m.showKL && !m.hasTruth() {
		m.say("KL needs a truth; held-out PL stands in for it")
	}
}

func (m *model) toggleFigures() {
	m.allFigures = !m.allFigures
	m.setView("compare")
}

func (m *model) toggleMatch() {
	m.settings.Match, m.moving = !m.settings.Match, everyLambda
	switch {
	case !m.settings.Match:
		m.say("the lanes share one λ again, which penalises each method differently")
	case !m.matchesAny():
		m.say("matching needs a second lane with an L1 penalty, and a first too; C sets them")
	default:
		m.say("the other lanes now match " + m.settings.LaneNames()[0] + "'s edges, which need not match its shrinkage")
	}
}

func (m *model) matchesAny() bool {
	for lane := range m.settings.Lanes() {
		if m.settings.Matched(lane) {
			return true
		}
	}
	return false
}

// references lists what a difference map can be taken from, as values of Screen.Map.
func (m *model) references() (maps []string) {
	if m.hasTruth() {
		maps = append(maps, view.DifferenceFromTruth)
	}
	if lanes := len(m.settings.Lanes()); lanes > 1 {
		for lane := range lanes {
			maps = append(maps, view.DifferenceFromLane(lane))
		}
	}
	return maps
}

// cycleDifference goes through the references, and then back to plain maps.
func (m *model) cycleDifference() {
	references := m.references()
	if len(references) == 0 {
		m.say("a difference needs a truth or a second lane; C adds one")
		return
	}
	m.screen.Map = cycle(append(references, "size"), m.screen.Map, +1)
	m.setView("compare")
}
