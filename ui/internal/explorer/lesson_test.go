package explorer

import (
	"fmt"
	"strings"
	"testing"

	"isinglass/presets"
)

func TestEveryLessonPlaysToItsEndAndItsClaimsHold(t *testing.T) {
	for _, name := range presets.Lessons() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			u := start(t, must(presets.LoadLesson(name)), trueColor, minWidth, minHeight)
			for number := 1; u.lesson != nil; number++ {
				l := u.lesson
				step := l.Step()
				panel := func() {
					t.Helper()
					var text []string
					for _, line := range l.Lines(u.theme, minWidth, u.snapshot) {
						text = append(text, line[0].Text)
					}
					all := strings.Join(text, "\n")
					t.Logf("step %d:\n%s", number, all)
					if len(text) > 4 || strings.ContainsAny(all, "…∞") {
						t.Errorf("step %d does not fit four rows, or lacks a number", number)
					}
					u.sees(text...).isWhole(fmt.Sprint("step ", number))
				}
				u.settle()
				panel()
				if l.Reached() || !step.Given.Holds(u.snapshot) {
					t.Errorf("step %d: the goal is met at once (%v), or the caption is false", number, l.Reached())
				}
				// A blind step is played by raising λ to 0.15 and committing. In any other, the first key reaches the goal.
				keys := step.Keys
				if step.Settings.Blind {
					u.keys(strings.Repeat("right ", 7))
					keys = []string{"enter"}
				}
				for presses := 0; !l.Reached(); presses++ {
					if presses == 20 {
						t.Fatalf("step %d: %s does not reach the goal:\n%s", number, keys[0], u.text())
					}
					u.keys(keys[0]).settle()
				}
				panel()
				if !step.Claim.Holds(u.snapshot) {
					t.Errorf("step %d: the answer is false: %s", number, step.Answer.Fill(u.snapshot))
				}
				u.keys("enter")
			}
		})
	}
}

func TestLessonsGoBackAndLeaveThingsAsTheyWere(t *testing.T) {
	u := start(t, quick("paper-random", presets.Changes{Solver: new("fast")}), trueColor, 100, 30).keys("right").settle()
	before := u.settings
	u.keys("t").sees("Correlation is not coupling").keys("2").settle().sees("1 of 5", "Predict:")
	first := u.snapshot.Fits[0].Edges
	u.keys("right right enter").settle().sees("2 of 5").keys("backspace").settle().sees("1 of 5")
	if got := u.snapshot.Fits[0].Edges; got != first || u.reproduction() != "isinglass lesson zeros" {
		t.Errorf("back at the first step: %d edges, not %d; %s", got, first, u.reproduction())
	}
	if u.keys("esc"); u.lesson != nil || u.settings != before {
		t.Errorf("after leaving: %+v", u.settings)
	}
}

func TestLeavingALessonThatWasOpenedByNameGoesToTheDefaultPreset(t *testing.T) {
	u := start(t, must(presets.LoadLesson("correlation")), trueColor, 100, 30).keys("esc")
	if got := u.reproduction(); got != "isinglass --preset lattice --seed 1 --samples 3000 --lambda 0.1" {
		t.Error(got)
	}
}

func TestAnAnswerIsNotShownForARunThatContradictsIt(t *testing.T) {
	u := start(t, must(presets.LoadLesson("zeros")), trueColor, 100, 30).settle()
	u.keys("e 5 enter").settle().sees("came out differently") // no false edge, but no true one either
}
