package explorer

import (
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/explorer/view"
)

// game is the state of the blind rounds. The engine deals them, hides the truth and judges.
type game struct {
	// commit is the settings that the student committed to. It counts only while they are of the present round.
	commit *engine.Settings
	tally  view.Tally
	// judged lists the rounds in the tally, so that none counts twice.
	judged []engine.Settings
	// nextRound is where the game goes on after it has been left.
	nextRound int
}

// committed returns the settings that were committed to in this round, if any were.
func (m *model) committed() *engine.Settings {
	if m.commit == nil || !m.commit.SameTruth(m.settings) {
		return nil
	}
	return m.commit
}

func (m *model) truthHidden() bool { return m.settings.Blind && m.committed() == nil }

// revealed reports that this round's verdict has come.
func (m *model) revealed() bool {
	return m.snapshot.Verdict != nil && m.snapshot.Command.Commit == m.committed()
}

func (m *model) toggleBlind() {
	s := &m.settings
	switch {
	case s.Blind:
		m.nextRound = s.Round
		if !m.truthHidden() && s.Data == nil {
			m.nextRound++
		}
		s.Blind, s.Round, m.commit = false, 0, nil
		if base := m.base.Settings; !base.Blind {
			s.Lambda, s.Auto = base.Lambda, base.Auto
		}
		m.say("blind rounds are over; T goes on with them")
	case !m.hasTruth():
		m.warn("a blind round needs a truth to reveal; p opens presets, which have one")
	case s.Data != nil:
		m.deal(0)
	default:
		m.deal(m.nextRound)
	}
}

func (m *model) deal(round int) {
	m.restart()
	m.settings, m.commit, m.moving, m.screen.Paused = m.settings.WithRound(round), nil, everyLambda, false
	// Refining finds much the same graph at any λ, so it is on only for a game that was opened with it.
	opened := m.options.Experiment.Settings
	m.settings.Refine = m.settings.Refine && opened.Blind && opened.Refine
	m.setView("compare")
}

// commitLambda asks for the truth, and for a verdict on the first lane.
func (m *model) commitLambda() {
	first := m.settings.Lanes()[0]
	cannotRun := m.snapshot.Lanes != nil && m.snapshot.Lanes[0].Refusal != nil
	switch {
	case m.snapshot.Instance == nil || !m.snapshot.Command.SameTruth(m.settings):
		m.say("the samples are still being drawn")
	case first.Ridge || first.Method.Traits().OwnLambda || cannotRun:
		m.warn("the first lane is judged, so it must be an L1 fit with your λ; g and C change it")
	default:
		m.commit, m.screen.Paused, m.steering, m.showCursor = new(m.settings), false, false, false
		m.setView("compare")
	}
}

// goOn is the enter key: it commits to a hidden round, and otherwise goes to a lesson's
// next step or to the next round.
func (m *model) goOn() {
	switch {
	case m.asking():
		m.stepLesson(+1)
	case m.truthHidden():
		m.commitLambda()
	case m.settings.Blind && !m.revealed(): // a second press must not skip the verdict
	case m.lesson != nil:
		m.stepLesson(+1)
	case m.settings.Blind:
		m.newInstance()
	}
}

// keepScore adds a round's first verdict to the tally.
func (m *model) keepScore(s *engine.Snapshot) {
	if s.Verdict != nil && !slices.ContainsFunc(m.judged, s.Command.SameTruth) {
		m.judged, m.tally = append(m.judged, s.Command.Settings), m.tally.With(s.Verdict)
	}
}

// fixedByRound says so, and reports true, if a blind round forbids changing the samples.
func (m *model) fixedByRound() bool {
	if m.settings.Blind {
		m.say("a blind round deals its own model and samples; T stops playing")
	}
	return m.settings.Blind
}

// wouldGiveAway says so, and reports true, if the truth is hidden. It guards whatever chooses a graph for the student.
func (m *model) wouldGiveAway() bool {
	if m.truthHidden() {
		m.say("that would choose the graph for you; it works once you commit with enter")
	}
	return m.truthHidden()
}
