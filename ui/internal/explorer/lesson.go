package explorer

import (
	"slices"

	"isinglass/presets"
	"isinglass/ui/internal/lesson"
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
	if next := slices.Index(presets.Lessons(), l.Name) + 1; next > 0 && next < len(presets.Lessons()) {
		m.overlay = m.lessonMenuAt(next)
	}
}

func (m *model) leaveLesson() {
	m.lesson = nil
	m.show(m.beforeLesson.Settings, m.beforeLesson.Screen, nil)
}
