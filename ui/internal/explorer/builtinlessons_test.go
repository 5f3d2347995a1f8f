package explorer

import (
	"fmt"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/presets"
)

// meanings says, for each step of each lesson, what every choice would mean in numbers, as a
// condition on the run that meets the step's goal. In it, {…} is a number from the step's start.
// A nil step has no question.
var meanings = map[string][]map[string]string{
	"basics": {
		{"half the time": "correlation < 0.1", "most of the time": "correlation > 0.3 && correlation < 0.9", "always": "correlation == 1"},
		{
			"nothing":         "pl.value > {pl.value} - 0.1",
			"bring it closer": "(pl.value-truth)*(pl.value-truth) < {(pl.value-truth)*(pl.value-truth)}/10 && pl.value != truth",
			"make it exact":   "pl.value == truth",
		},
		{"at zero": "pl.cost < 0.1", "well above zero": "pl.cost > 1", "below zero": "pl.cost < 0"},
		{"the 4 true ones": "pl.edges == 4", "one or two more": "pl.edges == 5 || pl.edges == 6", "all 10": "pl.edges == 10"},
		{"the false ones": "pl.missed == 0", "the true ones": "pl.missed > 0 && pl.edges > 0", "all at once": "pl.edges == 0"},
		{"weaker than the truth": "pl.size < 0.9 && mpf.size < 0.9", "just right": "pl.size > 0.9 && pl.size < 1.1", "stronger": "pl.size > 1.1"},
	},
	"correlation": {
		{"about 0.35": "pl.value > 0.27", "about half that": "pl.value > 0.1 && pl.value < 0.27", "next to none": "pl.value*pl.value < 0.001"},
		{"just the 9 edges": "correlated < 15", "about as many as now": "(correlated-{correlated})*(correlated-{correlated}) < 10", "all 45": "correlated == 45"},
		{"hardly any": "pl.found < 10", "about half": "pl.found > 15 && pl.found < 35", "all of them": "pl.found == edges"},
	},
	"zeros": {
		{"they only get smaller": "pl.false > edges", "they become exactly 0": "pl.false == 0", "they grow": "pl.false > {pl.false}"},
		{"none": "lane2.edges == pairs", "some, fewer than L1": "lane2.edges < pairs && lane2.edges > lane1.edges", "as many as L1": "lane2.edges == lane1.edges"},
		// The slopes on either side of 0 are pull − λ and pull + λ.
		{"a smooth bowl": "lambda < pl.pull/10", "a sharp V": "pl.value == 0 && pl.pull < lambda/2", "a flat floor": "pl.pull + lambda < 0.01"},
		{"a smooth bowl": "pl.value != 0", "a sharp V": "pl.value == 0"},
		{"straight to the centre": "lane1.up != 0 || lane1.across == 0", "into a corner": "lane1.up == 0 && lane1.across != 0", "to a side's middle": "lane1.up != 0"},
	},
	"choosing": {
		{"it falls": "pl.err < {pl.err}", "it stays about the same": "pl.err < 1.3*{pl.err}", "it more than doubles": "pl.err > 2*{pl.err}"},
		{"one near 0.015": "lambda < 0.03", "one near 0.05": "lambda > 0.03 && lambda < 0.1", "one near 0.2": "lambda > 0.14 && lambda < 0.3"},
		{"at a smaller λ": "pl.best_graph < {pl.best_graph}", "at the same λ": "pl.best_graph == {pl.best_graph}", "at a larger λ": "pl.best_graph > 1.4*{pl.best_graph}"},
	},
	"shrinkage": {
		{"nearly all": "pl.size > 0.85", "about 60%": "pl.size > 0.5 && pl.size < 0.7", "under 20%": "pl.size < 0.2"},
		{"change little": "pl.size < {pl.size} + 0.1", "restore the size": "pl.size > 0.95 && pl.size < 1.05", "bring false edges back": "pl.false > 0"},
		{"all 120, but shrunk": "pl.edges == 120", "under half of them": "pl.edges > 0 && pl.edges < 60", "none": "pl.edges == 0"},
	},
	"momentum": {
		{"one": "step == 1", "about five": "step > 1 && step < 10", "over twenty": "step > 20"},
		{"ISTA": "lane1.err < 0.9*lane2.err", "FISTA": "lane2.err < 0.9*lane1.err", "neither": "lane1.err > 0.9*lane2.err && lane2.err > 0.9*lane1.err"},
		{"neither": "lane2.overshoot == 0", "only FISTA": "lane1.overshoot == 0 && lane2.overshoot > 0.01", "both": "lane1.overshoot > 0"},
		{"ISTA": "lane1.err < 0.99*lane2.err", "FISTA": "lane2.err < 0.99*lane1.err", "neither": "lane1.err > 0.99*lane2.err && lane2.err > 0.99*lane1.err"},
		{
			"ISTA": "pl.ista_steps < pl.fista_steps", "FISTA": "pl.fista_steps < pl.restart_steps",
			"restarted FISTA": "pl.restart_steps < pl.fista_steps && pl.restart_steps < pl.ista_steps",
		},
	},
	"methods": {
		{"PL's": "pl.greatest_pull > mpf.greatest_pull", "MPF's": "mpf.greatest_pull > 2*pl.greatest_pull", "they grow alike": "mpf.greatest_pull < 1.2*pl.greatest_pull"},
		{"PL": "pl.size > mpf.size", "MPF": "mpf.size > pl.size + 0.03", "neither": "mpf.size < pl.size + 0.03"},
		{"1% in both": "mpf.tail_pull < 0.02", "more in PL": "pl.tail_pull > mpf.tail_pull", "more in MPF": "mpf.tail_pull > 1.3*pl.tail_pull"},
		{"PL": "pl.found > mpf.found", "MPF": "mpf.found > pl.found", "neither": "pl.found == mpf.found"},
		{"PL": "pl.kl < 0.8*mpf.kl", "MPF": "mpf.kl < pl.kl", "neither": "pl.kl > 0.8*mpf.kl"},
	},
	"shortcuts": {
		{"about the same": "pl.err < 1.2*likelihood.err && likelihood.err < 1.2*pl.err", "twice as large": "pl.err > 1.5*likelihood.err", "ten times as large": "pl.err > 5*likelihood.err"},
		nil,
		{"both": "mean_field.err < 0.9*{mean_field.err}", "only PL's": "pl.err < {pl.err}/2 && mean_field.err > 0.9*{mean_field.err}", "only mean field's": "pl.err > 0.9*{pl.err}"},
		{"neither": "pl.err < 0.5", "only PL": "likelihood.err < 0.5", "both": "pl.err >= 0.5 && likelihood.err >= 0.5"},
	},
	"resampling": {
		{"all 10": "firm == 10", "only true ones": "firm > 0 && firmly_false == 0", "true and false alike": "firmly_false > 0"},
		{"no narrower": "width > 0.7*{width}", "3 or 4 times narrower": "width > {width}/4.2 && width < {width}/2.4", "10 times narrower": "width < {width}/7"},
		{"a few strong ones": "firm < 7", "the 7 true ones": "firm == 7 && firmly_false == 0", "some false ones too": "firmly_false > 0"},
	},
	"blind": {
		{"near λ = 0.03": "best.lambda < 0.05", "near λ = 0.08": "best.lambda > 0.05 && best.lambda < 0.12", "near λ = 0.2": "best.lambda > 0.12"},
		{"at a smaller λ than H": "best.lambda < {pl.least_error}", "at H": "best.lambda < 1.3*{pl.least_error}", "at a larger λ than H": "best.lambda > 1.5*{pl.least_error}"},
		{"at a smaller λ": "best.lambda < 0.07", "near 0.1 again": "best.lambda > 0.07 && best.lambda < 0.15", "at a larger λ": "best.lambda >= 0.2"},
	},
	"rows": {
		{"none": "pl.false == 0", "one or two": "pl.false == 1 || pl.false == 2", "more than five": "pl.false > 5"},
		{"none": "firmly_false == 0", "one or two": "firmly_false == 1 || firmly_false == 2", "many": "firmly_false > 5"},
		{"one at most": "pl.false <= 1", "about half of them": "pl.false > {pl.false}/3", "nearly all": "pl.false > 0.8*{pl.false}"},
		{"remove them": "pl.false < {pl.false}", "nothing": "pl.false == {pl.false}", "add more": "pl.false > 1.5*{pl.false}"},
	},
}

// cameTrue evaluates one of the meanings.
func cameTrue(t *testing.T, meaning string, start, end *engine.Snapshot) bool {
	filled := lessonOf(t, fmt.Sprintf("[[step]]\ncaption = %q", meaning)).Steps[0].Caption.Fill(start)
	return lessonOf(t, fmt.Sprintf("[[step]]\ncaption = 'x'\ngiven = %q", filled)).Steps[0].Given.Holds(end)
}

// checkPanel fails unless the lesson's words are whole on the screen, in five rows and with all their numbers.
func (u user) checkPanel(where string) {
	u.t.Helper()
	var rows []string
	for _, line := range u.lesson.Lines(u.theme, u.width, u.snapshot) {
		row := ""
		for _, span := range line {
			row += span.Text
		}
		rows = append(rows, row)
	}
	if all := strings.Join(rows, "\n"); len(rows) > 5 || strings.ContainsAny(all, "…∞") || u.lesson.Words(u.snapshot).Warning != "" {
		u.t.Errorf("%s is too long, lacks a number or is false:\n%s", where, all)
	}
	u.sees(rows...).isWhole(where)
}

// doTask presses the step's first key until the goal is met. A blind step is committed to at once.
func (u user) doTask(where string) {
	u.t.Helper()
	step := u.lesson.Step()
	for presses := 0; !u.lesson.Reached(); presses++ {
		switch {
		case presses == 20:
			u.t.Fatalf("%s: the goal is not reached:\n%s", where, u.text())
		case step.Settings.Blind:
			u.keys("enter").settle()
		default:
			u.keys(step.Keys[0]).settle()
		}
	}
}

func TestEveryLessonPlaysToItsEndAndOnlyItsRightChoicesComeTrue(t *testing.T) {
	for _, name := range presets.Lessons() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e := must(presets.LoadLesson(name))
			for k := range e.Steps {
				e.Steps[k].Screen.Pace = 0
			}
			u := start(t, e, trueColor, minWidth, minHeight)
			for k, meaning := range meanings[name] {
				where, step := fmt.Sprint("step ", k+1), u.lesson.Step()
				start := u.settle().snapshot
				u.checkPanel(where)
				if len(step.Choices) != len(meaning) || (step.Question.Fill(start) == "") != (meaning == nil) {
					t.Fatalf("%s has %d choices, and %d meanings", where, len(step.Choices), len(meaning))
				}
				if step.Keys != nil && step.Goal.Holds(start) {
					t.Errorf("%s: the goal is met before the task", where)
				}
				if meaning != nil {
					u.keys("1").settle().checkPanel(where)
				}
				u.doTask(where)
				u.checkPanel(where)
				for place, choice := range step.Choices {
					text := choice.Fill(start)
					if got := cameTrue(t, meaning[text], start, u.snapshot); meaning[text] == "" || got != (place+1 == step.Right) {
						t.Errorf("%s: right is %d, but %q, which means %q, is %v", where, step.Right, text, meaning[text], got)
					}
				}
				u.keys("enter")
			}
			if u.lesson != nil {
				t.Error("the lesson has more steps than meanings")
			}
		})
	}
}

func TestTheFirstLessonEndsOnTheOpeningScreen(t *testing.T) {
	steps := must(presets.LoadLesson(presets.Lessons()[0])).Steps
	got, want := steps[len(steps)-1], must(presets.Load("lattice"))
	got.Settings.Recipe.Spins = want.Settings.Recipe.Spins // a lattice goes by its side
	same := got.Settings.SameTruth(want.Settings) && got.Settings.Samples == want.Settings.Samples
	if !same || fmt.Sprint(got.Settings.Lanes()) != fmt.Sprint(want.Settings.Lanes()) || got.Screen.View != want.Screen.View {
		t.Errorf("got  %+v\nwant %+v", got.Settings, want.Settings)
	}
}
