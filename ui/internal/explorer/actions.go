package explorer

import (
	"fmt"
	"math"
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/terminal/suspend"
	"isinglass/ui/internal/text/words"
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
	if m.fixedByRound() {
		return
	}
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
		which := "picked at random"
		if s.Data.Table.Design.Series {
			which = "the first stretch of the series"
		}
		m.say(fmt.Sprintf("using %d of your %d samples, %s", next, total, which))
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
	if m.settings.Blind {
		m.deal((m.settings.Round + 1) % math.MaxInt)
		return
	}
	m.settings.Seed = (m.settings.Seed + 1) % (1 << 63)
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
	switch analysis := m.view().Analysis; {
	case analysis == engine.RaceAnalysis:
		m.byTime = !m.byTime
		return
	case analysis == engine.CertaintyAnalysis, analysis == engine.MarginAnalysis, analysis == engine.PathAnalysis && m.oneLane:
		m.focus = (m.focus + 1) % len(m.settings.Lanes())
		return
	}
	looks := []string{"size", "sign"}
	if m.hasTruth() {
		looks = append(looks, "outcome")
	}
	m.screen.Map = cycle(looks, m.screen.Map, +1)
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
