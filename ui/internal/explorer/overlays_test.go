package explorer

import (
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
)

func TestThePaletteFindsAnActionAndShowsItsState(t *testing.T) {
	u := start(t, withLanes(t, "pl,mpf"), trueColor, 80, 24).settle().keys(": r i d g e")
	if row := regexp.MustCompile(`▶ ridge in place of L1 +g +off`); !row.MatchString(u.text()) || strings.Contains(u.text(), "restart") {
		t.Fatal(u.text())
	}
	if u.keys("enter"); !u.settings.Ridge || u.overlay != nil {
		t.Fatalf("ridge is %v, with %v open", u.settings.Ridge, u.overlay)
	}
	if u.keys(": l a m b d a space u p enter"); u.lambda() != 0.15 {
		t.Errorf("λ is %v", u.lambda())
	}
	u.keys(": q q q enter").sees("no action or term has those words").keys("esc : l e s s o n s enter").sees("Correlation and coupling")
	if u.keys("esc : p a t h").click("Path view", tea.MouseLeft); u.screen.View != "path" {
		t.Errorf("a click led to %s", u.screen.View)
	}
}

func TestThePaletteDefinesATerm(t *testing.T) {
	u := start(t, withLanes(t, "pl"), trueColor, 80, 24)
	for typed, meaning := range map[string]string{
		"p s e u d o": "Predicts each spin", "E B I C": "extended Bayesian", "E r r": "∞", "f i e l d": "own leaning", "s p i n": "two values",
	} {
		u.keys(": " + typed).sees(meaning).keys("enter").sees(meaning).keys("esc")
	}
	for _, term := range glossary() {
		u.keys(":")
		u.Update(tea.PasteMsg{Content: term.title()})
		u.sees(term.meaning[:20]).isWhole(term.name)
		u.keys("esc")
	}
}

func TestHelpSaysWhatIsLearnedAndDefinesTheViewsTerms(t *testing.T) {
	u := start(t, withLanes(t, "pl"), trueColor, 120, 100).settle()
	for place, v := range view.All() {
		terms := termsNamed(v.Terms...)
		if len(terms) == 0 || len(terms) != len(v.Terms) {
			t.Errorf("the glossary has %d of the %s view's terms, %v", len(terms), v.Name, v.Terms)
		}
		u.keys(viewKey(place)+" ?").sees("What is being learned", "9 spins", "500 random samples")
		for _, term := range terms {
			u.sees(term.title() + ": " + term.meaning[:20])
		}
		u.keys("esc")
	}
}

func TestThePaletteHasEveryAction(t *testing.T) {
	u := start(t, withLanes(t, "pl"), trueColor, 100, 80).keys(":")
	for _, a := range keyTable() {
		u.sees(a.variants()...)
	}
}

func TestThePromptTakesEitherBackspaceAndAPaste(t *testing.T) {
	u := start(t, withLanes(t, "pl"), trueColor, 80, 24).keys("e")
	u.Update(tea.PasteMsg{Content: "0.2599\n"})
	u.keys("left")
	u.Update(tea.KeyPressMsg{Code: 'h', Mod: tea.ModCtrl})
	if u.keys("backspace enter"); u.lambda() != 0.25 {
		t.Errorf("λ is %v", u.lambda())
	}
}

func TestPaintingChangesNothingThatIsPainted(t *testing.T) {
	for _, keys := range []string{"1", "z", "? down", "p down", ": a", "e 1", "t 2"} {
		u := start(t, withLanes(t, "pl,mpf"), trueColor, 80, 24).settle().keys(keys)
		frame := u.render()
		u.offers = offers{}
		var elsewhere textgrid.Canvas
		elsewhere.Reset(u.width, u.height, u.theme)
		u.paint(&elsewhere)
		if u.hits != nil || u.panes != 0 || elsewhere.String() != frame {
			t.Errorf("after %s, painting gave the model %d hits and %d panes, or another frame", keys, len(u.hits), u.panes)
		}
	}
}
