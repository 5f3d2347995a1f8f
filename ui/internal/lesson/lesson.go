// Package lesson is the child model that leads through a lesson's steps.
package lesson

import (
	"cmp"
	"fmt"
	"strings"

	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/words"
)

// Model is a lesson in progress.
type Model struct {
	presets.Experiment
	at int
	// start is the step's first settled snapshot, and end the one that met its
	// goal. Captions and answers keep their numbers, so they stay true.
	start, end *engine.Snapshot
}

// New returns a lesson at its first step.
func New(e presets.Experiment) *Model { return &Model{Experiment: e} }

// Step returns the current step, with the lesson's data in its settings.
func (l *Model) Step() presets.Step {
	step := l.Steps[l.at]
	step.Settings.Data = l.Settings.Data
	return step
}

// Go begins the step that is some places on, and reports false if the lesson is over.
func (l *Model) Go(by int) bool {
	if l.at+by >= len(l.Steps) {
		return false
	}
	l.at, l.start, l.end = max(0, l.at+by), nil, nil
	return true
}

// Reached reports that the step's goal has been met.
func (l *Model) Reached() bool { return l.end != nil }

// Observe is given every settled snapshot. Goals are not judged on the way,
// where a run passes through many states that it will not keep.
func (l *Model) Observe(s *engine.Snapshot) {
	step := l.Step()
	if l.start == nil && s.Command.Settings == step.Settings.WithChosen(s.Command.Settings) {
		l.start = s
	}
	if l.end == nil && step.Goal.Holds(s) {
		l.end = s
	}
}

// Lines returns the text of the panel. Until the step has settled, its numbers are from now.
func (l *Model) Lines(theme *draw.Theme, width int, now *engine.Snapshot) (lines []draw.Line) {
	add := func(text string, style draw.Style) {
		for _, line := range theme.Wrap(text, width) {
			lines = append(lines, draw.Plain(line, style))
		}
	}
	warning, stressed := draw.Style{Fg: theme.Warning}, draw.Style{Fg: theme.Accent, Bold: true}
	step, numbers := l.Step(), cmp.Or(l.start, now)
	if l.start != nil && !step.Given.Holds(l.start) {
		add("This run does not bear the caption out: the step's `given` is false.", warning)
	}
	if l.Reached() && step.Answer.Fill(l.end) != "" {
		add(step.Question.Fill(numbers), draw.Style{Fg: theme.Muted})
		if step.Claim.Holds(l.end) {
			add("✓ "+step.Answer.Fill(l.end), stressed)
		} else {
			add("✓ This run came out differently from the lesson's. Backspace goes back, and every step starts again from its own settings.", warning)
		}
		return lines
	}
	add(step.Caption.Fill(numbers), draw.Style{})
	if question := step.Question.Fill(numbers); question != "" {
		add("Predict: "+question, warning)
	}
	switch task := step.Task.Fill(numbers); {
	case task == "":
	case l.Reached():
		add("✓ "+task, stressed)
	default:
		add("Now "+task+":  "+keyNames(step.Keys), stressed)
	}
	return lines
}

func keyNames(keys []string) string {
	names := make([]string, len(keys))
	for k, key := range keys {
		names[k] = "[" + words.Key(key) + "]"
	}
	return strings.Join(names, " ")
}

// Draw draws the panel at the bottom of the body, and returns what is left above it.
func (l *Model) Draw(c *draw.Canvas, body draw.Rect, now *engine.Snapshot) draw.Rect {
	const leastRows, longestLine = 4, 110
	lines := l.Lines(c.Theme, min(body.W, longestLine), now)
	panel := body.CutBottom(1 + min(max(len(lines), leastRows), body.H/2))
	rule := panel.CutTop(1)
	c.Fill(rule, '─', draw.Style{Fg: c.Faint})
	rule.CutLeft(2)
	place := fmt.Sprintf(" %d of %d ", l.at+1, len(l.Steps))
	c.Print(rule, draw.Line{{Text: " " + l.About + " ", Style: draw.Style{Bold: true}}, {Text: place, Style: draw.Style{Fg: c.Muted}}})
	for k, line := range lines {
		c.Print(panel.Row(k), line)
	}
	return body
}
