package explorer

import (
	"fmt"
	"slices"

	"isinglass/presets"
	"isinglass/ui/internal/explorer/lesson"
	"isinglass/ui/internal/picture/textgrid"
)

func (m *model) startLesson(e presets.Experiment) {
	if m.lesson == nil {
		m.beforeLesson = presets.Experiment{Settings: m.settings, Screen: m.screen}
	}
	m.lesson, m.pinned = lesson.New(e), nil
	m.stepLesson(0)
}

func (m *model) stepLesson(by int) {
	l := m.lesson
	if l == nil {
		return
	}
	if l.Go(by) {
		m.show(l.Step().Settings, l.Step().Screen, nil)
		return
	}
	m.leaveLesson()
	m.say("end of the lesson: " + l.About)
	if tally := l.Tally(); tally != "" {
		m.say("end of the lesson; " + tally)
	}
	if next := slices.Index(presets.Lessons(), l.Name) + 1; next > 0 && next < len(presets.Lessons()) {
		m.overlay = m.lessonMenuAt(next)
	}
}

func (m *model) leaveLesson() {
	m.lesson = nil
	m.show(m.beforeLesson.Settings, m.beforeLesson.Screen, nil)
}

// asking reports that a lesson waits for the student's prediction.
func (m *model) asking() bool { return m.lesson != nil && m.lesson.Asking() }

// answerWith gives a key to a lesson's open question, and reports whether that was the end of it.
// The keys of the step's task wait for the prediction, except enter, which skips the step.
func (m *model) answerWith(key string) bool {
	switch step := m.lesson.Step(); {
	case m.lesson.Pick(key):
		m.informLesson()
	case key != "enter" && slices.Contains(step.Keys, key):
		m.say(fmt.Sprintf("first make your prediction, with the keys 1 to %d; enter skips this step", len(step.Choices)))
	default:
		return false
	}
	return true
}

// informLesson lets the lesson, if there is one, see the run once that has settled.
func (m *model) informLesson() {
	if m.lesson != nil && m.settled() {
		m.lesson.Observe(m.snapshot)
	}
}

// drawLesson draws the lesson's panel, and returns what is left of the body.
func (p *painter) drawLesson(body textgrid.Rect) textgrid.Rect {
	body, clicks := p.lesson.Draw(p.canvas, body, p.snapshot)
	for _, click := range clicks {
		p.onClick(click.Area, click.Key)
	}
	return body
}
