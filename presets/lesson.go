package presets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"isinglass/engine"
	"isinglass/engine/dataset"
)

// Step is one step of a lesson.
type Step struct {
	// Settings and Screen are the lesson's, with the changes of every step up to this one.
	Settings engine.Settings
	Screen   Screen
	// Caption sets the scene, and Given is what it asserts of the step's start.
	Caption Text
	Given   Condition
	// Question asks for a prediction, and Task says what to do with Keys.
	Question, Task Text
	Keys           []string
	// Choices, if there are any, are answers to the Question, of which the student
	// picks one before the Task. Right is the place of the true one, counted from 1.
	Choices []Text
	Right   int
	// Goal ends the step. Answer is then shown, if its Claim holds.
	Goal   Condition
	Answer Text
	Claim  Condition
}

// stepTable is a [[step]] of a file.
type stepTable struct {
	edits edits
	script
}

type script struct {
	Caption  string   `toml:"caption"`
	Given    string   `toml:"given"`
	Question string   `toml:"question"`
	Choices  []string `toml:"choices"`
	Right    *int     `toml:"right"`
	Task     string   `toml:"task"`
	Keys     []string `toml:"keys"`
	Goal     string   `toml:"goal"`
	Answer   string   `toml:"answer"`
	Claim    string   `toml:"claim"`
}

var keyNames = []string{"left", "right", "up", "down", "shift+left", "shift+right", "space", "tab", "enter", "esc"}

func stepsOf(tables []stepTable, e Experiment) (steps []Step, err error) {
	for k, table := range tables {
		var step Step
		e, err = table.edits.apply(e)
		if err == nil {
			step, err = table.step(e)
		}
		if err == nil {
			err = table.addChoices(&step, k+1)
		}
		if bad, ok := errors.AsType[*SettingError](err); ok {
			return nil, refuse(fmt.Sprintf("step.%d.%s", k, bad.Key), bad.Problem)
		}
		steps = append(steps, step)
	}
	return steps, nil
}

func (t stepTable) step(e Experiment) (Step, error) {
	var problem error
	note := func(key string, err error) {
		if err != nil {
			problem = cmp.Or(problem, refuse(key, "is wrong: "+err.Error()))
		}
	}
	text := func(key, source string) Text {
		parsed, err := parseText(source)
		note(key, err)
		return parsed
	}
	condition := func(key, source string) Condition {
		if source == "" {
			return Condition{}
		}
		f, err := compile(source)
		note(key, err)
		return Condition{f}
	}
	step := Step{
		Settings: e.Settings, Screen: e.Screen,
		Caption: text("caption", t.Caption), Question: text("question", t.Question), Task: text("task", t.Task), Answer: text("answer", t.Answer),
		Given: condition("given", t.Given), Goal: condition("goal", t.Goal), Claim: condition("claim", t.Claim),
	}
	for _, key := range t.Keys {
		if utf8.RuneCountInString(key) != 1 && !slices.Contains(keyNames, key) {
			note("keys", fmt.Errorf("%q is neither one character nor one of %s", key, strings.Join(keyNames, ", ")))
		}
		step.Keys = append(step.Keys, dataset.Printable(key))
	}
	if strings.TrimSpace(t.Caption) == "" {
		return Step{}, refuse("caption", "is missing from this step")
	}
	return step, problem
}

// addChoices checks the choices of the step with this number, and gives them to it.
func (t script) addChoices(step *Step, number int) error {
	const fewest, most = 2, 4
	wrong := func(key, problem string) error { return refuse(key, fmt.Sprintf("of step %d %s", number, problem)) }
	switch count := len(t.Choices); {
	case t.Choices == nil && t.Right == nil:
		return nil
	case t.Choices == nil:
		return wrong("right", `needs choices to point to, such as choices = ["fade", "vanish"]`)
	case count < fewest || count > most:
		return wrong("choices", fmt.Sprintf("must hold %d to %d answers, not %d", fewest, most, count))
	case strings.TrimSpace(t.Question) == "":
		return wrong("choices", "need a question to answer; add one")
	case t.Right == nil:
		return wrong("choices", "need right, the place of the true answer, such as right = 1")
	case *t.Right < 1 || *t.Right > count:
		return wrong("right", fmt.Sprintf("must be the place of one of the choices, from 1 to %d, not %d", count, *t.Right))
	}
	for k, source := range t.Choices {
		if strings.TrimSpace(source) == "" || slices.Contains(t.Choices[:k], source) {
			return wrong("choices", fmt.Sprintf("must each say something different, but number %d is empty or repeats another", k+1))
		}
		choice, err := parseText(source)
		if err != nil {
			return wrong("choices", "are wrong: "+err.Error())
		}
		step.Choices = append(step.Choices, choice)
	}
	step.Right = *t.Right
	return nil
}

// Condition is a statement about a run. The zero value always holds.
type Condition struct{ formula formula }

// Holds evaluates the condition on a snapshot that has an Instance.
func (c Condition) Holds(s *engine.Snapshot) bool { return c.formula == nil || truthy(c.formula(s)) }

// Text is a line of a lesson, in which {formula} stands for a number from the run.
type Text struct {
	words   []string // around the numbers
	numbers []formula
}

var placeholder = regexp.MustCompile(`\{[^{}]*\}`)

func parseText(source string) (Text, error) {
	source = dataset.Printable(strings.Join(strings.Fields(source), " "))
	t := Text{words: placeholder.Split(source, -1)}
	for _, match := range placeholder.FindAllString(source, -1) {
		f, err := compile(match[1 : len(match)-1])
		if err != nil {
			return Text{}, err
		}
		t.numbers = append(t.numbers, f)
	}
	return t, nil
}

// Fill returns the text with the numbers of a snapshot that has an Instance.
func (t Text) Fill(s *engine.Snapshot) string {
	var out strings.Builder
	for k, words := range t.words {
		out.WriteString(words)
		if k < len(t.numbers) {
			out.WriteString(inWords(t.numbers[k](s)))
		}
	}
	return out.String()
}

// inWords gives whole numbers in full and others to two digits.
func inWords(v float64) string {
	switch {
	case math.IsNaN(v):
		return "…"
	case math.IsInf(v, 0):
		return "∞"
	case v == 0:
		return "0"
	case math.Abs(v) >= 10 && math.Abs(v) < 1e12:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 2, 64)
}
