//go:build browser

package web

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// listen is JavaScript that collects what a screen reader would announce: the text put into the live region, unless it is hidden.
const listen = `(() => {
	const heard = window.heard = [];
	new MutationObserver(changes => {
		for (const node of changes.flatMap(change => [...change.addedNodes])) {
			if (node.nodeType == Node.TEXT_NODE) heard.push(node.data);
		}
	}).observe(document.querySelector("#words[aria-live]"), {childList: true, subtree: true});
	return true;
})()`

const (
	headlineIsSettled = `document.querySelector("[data-part=Headline]").firstChild?.nodeType == Node.TEXT_NODE`
	wordsAreReadable  = `[...document.querySelectorAll("#words p:not(:empty)")].every(p => {
		const box = p.getBoundingClientRect();
		return parseFloat(getComputedStyle(p).fontSize) >= 16 && box.width > 200 && box.right <= innerWidth;
	})`
	terminalFits = `(box => box.right <= innerWidth + 1 && box.bottom <= document.getElementById("room").clientHeight + 1)(
		document.getElementById("terminal").getBoundingClientRect())`
)

func (b *tab) openOwnLesson() *tab {
	path, err := filepath.Abs("testdata/lesson.toml")
	check(b.t, err)
	b.open("?preset=independent&spins=4&pace=0").sees("✓")
	evaluate[bool](b, listen)
	return b.choose(path).sees("A lesson for <b>fingers</b> (1 of 2)", "✓")
}

func TestALessonIsFinishedByTouch(t *testing.T) {
	b := newPhone(t).openOwnLesson().holds(wordsAreReadable).holds(terminalFits).photograph("phone-question")
	b.tap("fill them in").sees("Now change to ridge").photograph("phone-task")
	b.tap("ridge in place of L1 (g)").sees("What happened: fill them in", "Ridge keeps all 28").photograph("phone-answer")
	b.tap("next").sees("(2 of 2)", "L1 shrinks")
	b.resize(750, 340)
	b.holds("innerHeight < 400").holds(wordsAreReadable).holds(terminalFits).photograph("phone-on-its-side")
	// Each mode that the header names shortens the slider, so the header is waited for: a notice can come a frame sooner.
	b.tap("λ up a little").sees("┤ 0.16").tap("match").sees("┤ 0.16 matched").tap("refine").sees("┤ 0.16 matched refined")
	knob, end := b.place("●"), b.place("┤")
	b.point(knob, point{(knob.X + end.X) / 2, knob.Y}, end)
	b.sees("The edges are gone").tap("next").sees("end of the lesson; predictions right: 1 of 1")
}

func TestOnlySettledNumbersAreAnnounced(t *testing.T) {
	b := newLaptop(t).openOwnLesson().photograph("lesson")
	caption := evaluate[string](b, `document.querySelector("[data-part=Caption]").textContent`)
	b.keys('2').sees("Now change").holds(headlineIsSettled)
	heard := evaluate[[]string](b, "window.heard")
	captions := slices.DeleteFunc(slices.Clone(heard), func(text string) bool { return !strings.HasPrefix(text, "At λ") })
	// On a busy machine a sentence can hold still for long enough before the run has settled.
	if !slices.Contains(captions, caption) || len(captions) > 2 || strings.Contains(strings.Join(heard, ""), "so far") {
		t.Errorf("a screen reader would say %q", heard)
	}
}

func TestABlindRoundIsPlayedByTouch(t *testing.T) {
	b := newPhone(t).open("?pace=0").sees("✓").photograph("phone").tap("tune blind").sees("blind round 1", "The truth is hidden")
	before := b.address()
	b.tap("λ +").until("another λ", func() bool { return b.address() != before })
	b.tap("View ›").sees("J against λ").photograph("phone-path")
	b.tap("commit").sees("next round").holds(headlineIsSettled).photograph("phone-reveal")
	b.tap("next round").sees("blind round 2").tap("stop playing", "lessons", "down").sees("lessons: 1 ").photograph("phone-menu").tap("choose").sees("(1 of ")
}
