package explorer

import (
	"image/color"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/presets"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/terminal/host"
)

func TestAPageIsGivenTheHeadlineAndToldWhetherItHasSettled(t *testing.T) {
	u := start(t, quick("chain", presets.Changes{Spins: new(5)}), trueColor, 200, 40).settle()
	settled := u.pageWords()
	if !settled.Settled || settled.Headline == "" {
		t.Fatalf("at rest the words are %+v", settled)
	}
	u.sees(settled.Headline)
	if w := u.keys("right").pageWords(); w.Settled || w.Headline == "" {
		t.Errorf("while λ moves the words are %+v", w)
	}
	if w := u.keys("t down").pageWords(); !strings.Contains(w.Menu, presets.Lessons()[1]) || !slices.Contains(w.Ways, host.Button{Key: "enter", Label: "choose"}) {
		t.Errorf("in the menu the words are %+v", w)
	}
}

func TestEveryKeyOfALessonIsLabelledByWhatItDoes(t *testing.T) {
	u := start(t, quick("chain", presets.Changes{Spins: new(5)}), trueColor, minWidth, minHeight)
	for key, want := range map[string]string{"left": "λ down (←)", "up": "more samples (↑)", "W": "Costs view (W)", "~": "~"} {
		if got := u.keyLabel(key); got != want {
			t.Errorf("%s is labelled %q, want %q", key, got, want)
		}
	}
	for _, name := range presets.Lessons() {
		for _, step := range must(presets.LoadLesson(name)).Steps {
			for _, key := range step.Keys {
				if !strings.HasSuffix(u.keyLabel(key), ")") {
					t.Errorf("%s asks for %q, which has no action", name, key)
				}
			}
		}
	}
	if got := u.keys("t").keyLabel("up"); got != "↑" {
		t.Errorf("in a menu, up is labelled %q", got)
	}
}

func TestTheMapsFollowTheBackgroundThatIsReported(t *testing.T) {
	u := start(t, quick("chain", presets.Changes{Spins: new(5)}), trueColor, minWidth, minHeight)
	zero := func() color.RGBA { return u.theme.RGB(u.theme.ColorOf(textgrid.Pixel{Kind: textgrid.Zero})) }
	background := zero()
	if u.Update(tea.BackgroundColorMsg{Color: background}); zero() == background {
		t.Errorf("zero is still %v", background)
	}
}
