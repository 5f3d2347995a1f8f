package explorer

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/presets"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
)

// withLanes returns a quick experiment on a 3×3 lattice.
func withLanes(t testing.TB, lanes string) presets.Experiment {
	e := quick("lattice", presets.Changes{Side: new(3), Samples: new(500), Solver: new("fast")})
	var err error
	e.Settings.Compare, err = engine.ParseComparison(lanes)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestTheMenuAddsChangesAndRemovesLanes(t *testing.T) {
	u := start(t, withLanes(t, "pl,mpf"), trueColor, 120, 36).settle().keys("b C").sees("lane 2", "add a lane")
	u.keys(strings.Repeat("down ", 8)+"enter").settle().sees("lane 3", "unpinned")
	u.keys("down right").settle().sees("◀ ridge ▶")
	u.keys(strings.Repeat("up ", 6)+"enter esc").settle().sees("MPF |J|", "Likelihood ridge |J|")
	if got := u.reproduction(); !strings.Contains(got, "--compare mpf,likelihood:ridge") {
		t.Error(got)
	}
}

func TestOneLanesLambdaMovesAlone(t *testing.T) {
	u := start(t, withLanes(t, "pl,isingfit,pl"), trueColor, 120, 36).keys("m m right").settle().sees("λ PL 3", "own λ")
	if lanes := u.snapshot.Lanes; lanes[0].Penalty.J != 0.1 || lanes[2].Penalty.J != 0.15 {
		t.Errorf("λ is %v and %v", lanes[0].Penalty.J, lanes[2].Penalty.J)
	}
	start(t, withLanes(t, "pl:ista,pl:fista"), trueColor, 80, 24).keys("s").sees("change none of these lanes")
}

func TestKLAndTimeAreShownForEachLane(t *testing.T) {
	for _, size := range [][2]int{{80, 24}, {120, 36}, {200, 55}} {
		u := start(t, withLanes(t, "pl,mpf,likelihood,mean-field"), trueColor, size[0], size[1]).keys("K").settle().sees("KL from the truth", " ms")
		for _, f := range u.snapshot.Lanes {
			u.sees(f.Name, textgrid.Number(f.KL, 2))
		}
	}
	pair := start(t, withLanes(t, "pl,mpf"), trueColor, 80, 24).settle()
	if strings.Contains(pair.text(), "KL from") {
		t.Error("the default pair has KL curves unasked")
	}
	pair.keys("K").settle().sees("KL from the truth")
}

func TestDifferenceMapsCountTheEdgesInDispute(t *testing.T) {
	u := start(t, withLanes(t, "pl:0.01,pl:0.7"), trueColor, 80, 24).settle()
	dense, sparse := u.snapshot.Lanes[0], u.snapshot.Lanes[1]
	if dense.Score.False == 0 || sparse.Score.Missed == 0 {
		t.Fatalf("nothing to disagree on: %+v, %+v", dense.Score, sparse.Score)
	}
	u.keys("y").sees("PL 1 − truth", fmt.Sprint(dense.Score.False, " extra"), fmt.Sprint(sparse.Score.Missed, " lacking"))
	u.keys("y").sees("PL 1 |J|", "PL 2 − PL 1", fmt.Sprint(dense.Edges-sparse.Edges, " lacking"))
	u.keys("y y").sees("PL 2 |J|")
}

func TestEveryViewIsWholeWithAnyLanes(t *testing.T) {
	own := ownData(t, awkwardNames...)
	for _, lanes := range []string{"isingfit", "mean-field,mpf-strict,likelihood:ridge", "pl:ista,pl:fista-restart,mpf,likelihood"} {
		drawn := withLanes(t, lanes)
		own.Settings.Compare = drawn.Settings.Compare
		for _, e := range []presets.Experiment{drawn, own} {
			u := start(t, e, trueColor, minWidth, minHeight).settle().keys("b")
			for _, name := range presets.Views() {
				u.setView(name)
				u.Update(frameMsg{})
				if name != "study" {
					u.settle()
				}
				for _, size := range [][2]int{{80, 24}, {120, 36}, {200, 55}} {
					u.Update(tea.WindowSizeMsg{Width: size[0], Height: size[1]})
					u.checkFrame()
				}
			}
		}
	}
}

func TestAViewSaysWhyAMethodHasNoPlaceInIt(t *testing.T) {
	u := start(t, withLanes(t, "mean-field,isingfit"), trueColor, 200, 40)
	u.keys("2").settle().sees("Mean field J against λ", "IsingFit chooses its own λ")
	u.keys("5").settle().sees("Mean field is not found by steps").keys("6").settle().sees("IsingFit is not found by steps")
}

func TestTheEdgesViewFollowsLambdaAndMarksMisses(t *testing.T) {
	u := start(t, withLanes(t, "pl:0.02,mpf"), trueColor, 120, 55).keys("9").settle().sees("200 of 200 resamples", "model check", "stability")
	before := u.snapshot.Certainty
	if marked := strings.Count(u.text(), "% miss"); marked != before.Misses {
		t.Errorf("%d intervals are marked, and %d miss", marked, before.Misses)
	}
	if after := u.keys("right right right right").settle().snapshot.Certainty; after.Edges >= before.Edges || after.Edges != u.snapshot.Lanes[0].Edges {
		t.Errorf("from %d edges to %d", before.Edges, after.Edges)
	}
	u.keys("v").settle().sees("MPF's")
	sizes := func() float64 { return max(u.atCursor(1), -u.atCursor(1)) }
	u.keys("c" + strings.Repeat(" up", 30))
	if first := sizes(); u.keys("down").screen.Cursor == (engine.Pair{}) || sizes() >= first || sizes() == 0 {
		t.Errorf("the cursor went from %v to %v", first, sizes())
	}
}

func (u user) atCursor(lane int) float64 {
	return u.snapshot.Lanes[lane].Model.J(u.screen.Cursor.I, u.screen.Cursor.J)
}

func TestEveryViewHasASentenceAndAGuide(t *testing.T) {
	u := start(t, withLanes(t, "pl,mpf"), trueColor, minWidth, minHeight).settle()
	var sentences []string
	for k, v := range view.All() {
		sentence := strings.TrimSpace(strings.Split(u.keys(viewKey(k)).settle().text(), "\n")[2])
		if !strings.HasSuffix(sentence, ".") || !strings.ContainsAny(sentence, "0123456789") {
			t.Errorf("%s says %q", v.Name, sentence)
		}
		sentences = append(sentences, sentence)
		u.keys("?").sees("How to read the "+v.Title()+" view", v.Guide[0][:30]).keys("esc")
	}
	if got := strings.Split(u.keys("1 left left left").settle().text(), "\n")[2]; slices.Contains(sentences, strings.TrimSpace(got)) {
		t.Errorf("the sentence does not follow the run: %s", got)
	}
}

func (u user) lacks(texts ...string) user {
	u.t.Helper()
	for _, text := range texts {
		if strings.Contains(u.text(), text) {
			u.t.Errorf("%q is on the screen:\n%s", text, u.text())
		}
	}
	return u
}

func TestTheKeysLeaveALaneThatComesToChooseItsOwnLambda(t *testing.T) {
	u := start(t, withLanes(t, "mean-field,pl"), trueColor, 120, 36).keys("m C right esc right").settle()
	if got := u.snapshot.Lanes[1].Penalty.J; got != 0.15 {
		t.Errorf("PL's λ is %v beside %s", got, u.snapshot.Lanes[0].Name)
	}
}

func TestOnlyWhatSuitsTheLanesIsSaid(t *testing.T) {
	own := ownData(t, "a", "b", "c", "d")
	own.Settings.Auto, own.Settings.Lambda = false, [2]float64{0.1, 0.1}
	start(t, own, trueColor, 160, 36).settle().sees("press f").keys("f").settle().sees("refined", "does not shrink them").lacks("press f")
	own.Settings.Compare, own.Settings.Auto, own.Settings.Refine = withLanes(t, "isingfit").Settings.Compare, true, true
	u := start(t, own, trueColor, 160, 36).settle().lacks("keeps fewer", "press f")
	if header, _, _ := strings.Cut(u.text(), "\n"); strings.Contains(header, "auto") || strings.Contains(header, "refined") {
		t.Errorf("the header is %s", header)
	}
	start(t, withLanes(t, "pl,pl:ridge"), trueColor, 160, 36).keys("a").sees("by EBIC and by cross-validation")
	start(t, withLanes(t, "pl:0.01,mpf:0.5"), trueColor, 160, 36).settle().sees("False edges: PL 16, MPF 0.").lacks("ne λ")
}

func TestALaneThatCannotRunIsNeitherComparedNorResampled(t *testing.T) {
	e := withLanes(t, "likelihood,pl")
	e.Settings.Recipe.Side = 6
	u := start(t, e, trueColor, 160, 36).keys("y y").settle().lacks("disagree", " extra")
	u.keys("9").settle().sees("Likelihood cannot run").lacks("resampling", "is fitted again")
}
