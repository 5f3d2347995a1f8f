package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/draw"
)

// lesson is a lesson in progress.
type lesson struct {
	presets.Experiment
	at int
	// start is the step's first settled snapshot, and end the one that met its
	// goal. Captions and answers keep their numbers, so they stay true.
	start, end *engine.Snapshot
	// before is what to go back to afterwards.
	before presets.Experiment
}

func (m *model) startLesson(e presets.Experiment) {
	before := presets.Experiment{Settings: m.settings, Screen: m.screen}
	if m.lesson != nil {
		before = m.lesson.before
	}
	m.lesson, m.pinned = &lesson{Experiment: e, before: before}, nil
	m.goToStep(0)
}

func (m *model) goToStep(at int) {
	l := m.lesson
	l.at, l.start, l.end = at, nil, nil
	m.show(l.settings(), l.step().Screen, nil)
}

func (l *lesson) step() *presets.Step { return &l.Steps[l.at] }

func (l *lesson) settings() engine.Settings {
	s := l.step().Settings
	s.Data = l.Settings.Data
	return s
}

func (m *model) stepLesson(by int) {
	switch l := m.lesson; {
	case l == nil:
	case l.at+by >= len(l.Steps):
		m.leaveLesson()
		m.say("end of the lesson: " + l.About)
		if next := slices.Index(presets.Lessons(), l.Name) + 1; next > 0 && next < len(presets.Lessons()) {
			m.menu = m.lessonMenu()
			m.menu.index = next
		}
	default:
		m.goToStep(max(0, l.at+by))
	}
}

func (m *model) leaveLesson() {
	before := m.lesson.before
	m.lesson = nil
	m.show(before.Settings, before.Screen, nil)
}

// observe is given every settled snapshot. Goals are not judged on the way,
// where a run passes through many states that it will not keep.
func (l *lesson) observe(s *engine.Snapshot) {
	own := l.settings()
	if own.Auto {
		own.Lambda = s.Command.Lambda
	}
	if l.start == nil && s.Command.Settings == own {
		l.start = s
	}
	if l.end == nil && l.step().Goal.Holds(s) {
		l.end = s
	}
}

// lessonLines returns the text of the lesson's panel.
func (m *model) lessonLines(width int) (lines []draw.Line) {
	l, c := m.lesson, &m.canvas
	add := func(text string, style draw.Style) {
		for _, line := range c.Wrap(text, width) {
			lines = append(lines, draw.Plain(line, style))
		}
	}
	step, numbers := l.step(), l.start
	if numbers == nil {
		numbers = m.snapshot
	}
	if l.start != nil && !step.Given.Holds(l.start) {
		add("This run does not bear the caption out: the step's `given` is false.", draw.Style{Fg: c.Warning})
	}
	if l.end != nil && step.Answer.Fill(l.end) != "" {
		add(step.Question.Fill(numbers), draw.Style{Fg: c.Muted})
		if step.Claim.Holds(l.end) {
			add("✓ "+step.Answer.Fill(l.end), draw.Style{Fg: c.Accent, Bold: true})
		} else {
			add("✓ This run came out differently from the lesson's. Backspace goes back, and every step starts again from its own settings.", draw.Style{Fg: c.Warning})
		}
		return lines
	}
	add(step.Caption.Fill(numbers), draw.Style{})
	if question := step.Question.Fill(numbers); question != "" {
		add("Predict: "+question, draw.Style{Fg: c.Warning})
	}
	if task := step.Task.Fill(numbers); task != "" && l.end == nil {
		add("Now "+task+":  "+l.keyNames(), draw.Style{Fg: c.Accent, Bold: true})
	} else if task != "" {
		add("✓ "+task, draw.Style{Fg: c.Accent, Bold: true})
	}
	return lines
}

func (l *lesson) keyNames() (names string) {
	for _, key := range l.step().Keys {
		names += "[" + cmp.Or(map[string]string{"left": "←", "right": "→", "up": "↑", "down": "↓"}[key], key) + "] "
	}
	return strings.TrimSpace(names)
}

// drawLesson cuts the panel from the bottom of the body.
func (m *model) drawLesson(body *draw.Rect) {
	const leastRows, longestLine = 4, 110
	l, c := m.lesson, &m.canvas
	lines := m.lessonLines(min(body.W, longestLine))
	panel := body.CutBottom(1 + min(max(len(lines), leastRows), body.H/2))
	rule := panel.CutTop(1)
	c.Fill(rule, '─', draw.Style{Fg: c.Faint})
	rule.CutLeft(2)
	c.Print(rule, draw.Line{{Text: " " + l.About + " ", Style: draw.Style{Bold: true}}, {Text: fmt.Sprintf(" %d of %d ", l.at+1, len(l.Steps)), Style: draw.Style{Fg: c.Muted}}})
	for k, line := range lines {
		c.Print(panel.Row(k), line)
	}
}
