// Package lesson is the child model that leads through a lesson's steps.
package lesson

import (
	"cmp"
	"fmt"

	"isinglass/engine"
	"isinglass/presets"
)

// Model is a lesson in progress.
type Model struct {
	presets.Experiment
	at int
	// start is the step's first settled snapshot, and end the one that met its
	// goal. Captions and answers keep their numbers, so they stay true.
	start, end *engine.Snapshot
	// picked is the student's choice in this step, counted from 1, or zero before there is one.
	picked int
	// wasRight holds, by step, whether the prediction was right. Only the first time
	// that a step is finished counts, since the student has then seen the answer.
	wasRight map[int]bool
}

// New returns a lesson at its first step.
func New(e presets.Experiment) *Model { return &Model{Experiment: e, wasRight: map[int]bool{}} }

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
	l.at, l.start, l.end, l.picked = max(0, l.at+by), nil, nil, 0
	return true
}

// Reached reports that the step's goal has been met.
func (l *Model) Reached() bool { return l.end != nil }

// Asking reports that the step waits for the student to pick one of its choices.
func (l *Model) Asking() bool { return len(l.Step().Choices) > 0 && l.picked == 0 }

// Pick commits to the choice that a key stands for, and reports whether there was one to take.
func (l *Model) Pick(key string) bool {
	for k := range l.Step().Choices {
		if l.Asking() && key == choiceKey(k) {
			l.picked = k + 1
			return true
		}
	}
	return false
}

func choiceKey(index int) string { return fmt.Sprint(index + 1) }

// Observe is given every settled snapshot. Goals are not judged on the way,
// where a run passes through many states that it will not keep.
func (l *Model) Observe(s *engine.Snapshot) {
	step := l.Step()
	if l.start == nil && s.Command.Settings == step.Settings.WithChosen(s.Command.Settings) {
		l.start = s
	}
	if l.Reached() || l.Asking() || !step.Goal.Holds(s) {
		return
	}
	l.end = s
	if _, counted := l.wasRight[l.at]; !counted && l.picked > 0 && step.Claim.Holds(s) {
		l.wasRight[l.at] = l.picked == step.Right
	}
}

// Tally says how many of the predictions were right. It is empty if none was judged.
func (l *Model) Tally() string {
	if len(l.wasRight) == 0 {
		return ""
	}
	right := 0
	for _, wasRight := range l.wasRight {
		if wasRight {
			right++
		}
	}
	return fmt.Sprintf("predictions right: %d of %d", right, len(l.wasRight))
}

// Words is what a lesson says at one moment. A part that is not to be shown is empty.
type Words struct {
	// Place is as in "2 of 5". Tally is given on the last step.
	Title, Place, Tally string
	// Warning says that the run contradicts the lesson.
	Warning           string
	Caption, Question string
	// Choices are the answers that the student may pick now.
	Choices []Button
	// Prediction is what the student picked, and later what happened too. Wrong says that the two differ.
	Prediction string
	Wrong      bool
	// Task is what to do, with Keys until it is done.
	Task   string
	Keys   []string
	Answer string
}

// Button is a label, and the key that stands for it.
type Button struct{ Key, Label string }

// Words returns what the lesson says. Until the step has settled, its numbers are from now.
func (l *Model) Words(now *engine.Snapshot) Words {
	step, numbers := l.Step(), cmp.Or(l.start, now)
	w := Words{Title: l.About, Place: fmt.Sprintf("%d of %d", l.at+1, len(l.Steps)), Question: step.Question.Fill(numbers)}
	if l.at == len(l.Steps)-1 {
		w.Tally = l.Tally()
	}
	if l.start != nil && !step.Given.Holds(l.start) {
		w.Warning = "This run does not bear the caption out: the step's `given` is false."
	}
	if l.picked > 0 {
		w.Prediction = "You said: " + step.Choices[l.picked-1].Fill(numbers) + "."
	}
	if l.Reached() && !step.Claim.Holds(l.end) {
		w.Warning = "This run came out differently from the lesson's. Backspace goes back, and every step starts again from its own settings."
		return w
	}
	if l.Reached() && l.picked > 0 {
		w.Wrong = l.picked != step.Right
		w.Prediction += " What happened: " + step.Choices[step.Right-1].Fill(numbers) + "."
	}
	if l.Reached() {
		w.Answer = step.Answer.Fill(l.end)
	}
	if w.Answer != "" {
		return w
	}
	w.Caption = step.Caption.Fill(numbers)
	if l.Asking() { // the task is held back, since it may hint at the answer
		for k, choice := range step.Choices {
			w.Choices = append(w.Choices, Button{choiceKey(k), choice.Fill(numbers)})
		}
		return w
	}
	w.Task = step.Task.Fill(numbers)
	if !l.Reached() {
		w.Keys = step.Keys
	}
	return w
}
