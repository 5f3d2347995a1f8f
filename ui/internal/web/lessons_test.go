//go:build browser

package web

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"isinglass/presets"
)

var everyLesson = flag.Bool("every-lesson", false, "play all of the lessons by touch, and not only the first")

// labels returns those of the buttons in one part of the words.
func (b *tab) labels(part string) []string {
	return evaluate[[]string](b, `[...document.querySelector("[data-part=" + %s + "]").children].map(button => button.textContent)`, part)
}

// tapIn presses a button in one part of the words, and waits until the explorer has answered and come to rest.
func (b *tab) tapIn(part string, place int) {
	b.t.Helper()
	before := b.text()
	b.point(*evaluate[*point](b, middleOf(fmt.Sprintf(`document.querySelector("[data-part=%s]").children[%d]`, part, place))))
	b.until("an answer to the tap", func() bool { return b.text() != before }).rests()
}

// rests waits for a settled headline or a question, and for the text to hold still.
func (b *tab) rests() {
	b.t.Helper()
	b.until("a settled run", func() bool {
		before := b.text()
		time.Sleep(300 * time.Millisecond)
		return b.text() == before && (evaluate[bool](b, headlineIsSettled) || len(b.labels("Choices")) > 0)
	})
}

// playStep picks the right choice, and presses the task's first key until the goal is met. A blind step is only committed to.
func (b *tab) playStep(step presets.Step, picture string) {
	b.t.Helper()
	b.rests()
	b.holds(wordsAreReadable).photograph(picture + "-start")
	if len(step.Choices) > 0 {
		b.tapIn("Choices", step.Right-1)
		b.photograph(picture + "-task")
	}
	key := 0
	if step.Settings.Blind {
		key = slices.Index(step.Keys, "enter")
	}
	for taps := 0; len(b.labels("TaskKeys")) > 0; taps++ {
		if taps == 20 {
			b.t.Fatalf("%s does not reach the goal:\n%s", step.Keys[key], b.text())
		}
		b.tapIn("TaskKeys", key)
	}
	b.photograph(picture + "-then")
	warning := evaluate[string](b, `document.querySelector("[data-part=Warning]").textContent`)
	if warning != "" || b.labels("Ways")[0] != "next" {
		b.t.Errorf("%s ends in\n%s", picture, b.text())
	}
}

func TestLessonsArePlayedByTouch(t *testing.T) {
	names := presets.Lessons()
	if !*everyLesson {
		names = names[:1]
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			lesson, err := presets.LoadLesson(name)
			check(t, err)
			b := newPhone(t).open("?lesson=" + name)
			for k, step := range lesson.Steps {
				b.sees(fmt.Sprintf("(%d of %d)", k+1, len(lesson.Steps))).playStep(step, fmt.Sprint("lesson-", name, "-", k+1))
				b.tap("next")
			}
			b.until("the end of the lesson", func() bool { return !strings.Contains(b.address(), "lesson=") })
		})
	}
}
