package explorer

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/files/export"
)

func blindRound(t testing.TB, round int) presets.Experiment {
	e := withLanes(t, "pl,mpf")
	e.Settings.Samples = 1500
	e.Settings = e.Settings.WithRound(round)
	return e
}

// everythingShown returns each view's frame and slide, under keys that change what is drawn.
// It leaves out the header, and the views that show times.
func (u user) everythingShown() (shown []string) {
	for place, name := range presets.Views() {
		if name == "race" {
			continue
		}
		u.keys(viewKey(place)).settle()
		for _, key := range []string{"v", "i", "b", "b", "esc"} {
			u.keys(key).settle()
			_, frame, _ := strings.Cut(u.render(), "\n")
			shown = append(shown, frame)
		}
		_, slide, _ := strings.Cut(u.slide().String(), "\n")
		shown = append(shown, slide)
	}
	return append(shown, u.keys("1 y").render()[strings.Index(u.render(), "\n"):])
}

// The same samples come from a dealt round, and from a file with quite another truth.
func TestABlindScreenDependsOnlyOnTheSamples(t *testing.T) {
	t.Chdir(t.TempDir())
	shownAndSaved := func(u user) []string {
		shown := u.everythingShown()
		said := u.saveResults(export.Formats()[0])().(notice)
		saved, err := os.ReadFile(strings.Fields(said.text)[1])
		if err != nil {
			t.Fatal(err)
		}
		return append(shown, string(saved))
	}
	dealt := start(t, blindRound(t, 1), trueColor, 120, 36).settle()
	instance := dealt.snapshot.Instance
	truth, _ := ising.Recipe{Graph: ising.Chain, Spins: 9, Scale: 5, Couplings: ising.Distribution{Sigma: 1}}.Draw(1)
	file := blindRound(t, 0)
	file.Settings.Samples = instance.Samples.Total()
	file.Settings.Data = &engine.Data{Table: &dataset.Table{Names: instance.Names, Samples: instance.Samples}, Truth: truth}

	want, got := shownAndSaved(dealt), shownAndSaved(start(t, file, trueColor, 120, 36).settle())
	for k := range want {
		if got[k] != want[k] {
			t.Fatalf("from the file comes\n%s\nand from the dealt round\n%s", got[k], want[k])
		}
	}
}

func TestARoundIsPlayedByClicksAndEnterAndCountedOnce(t *testing.T) {
	u := start(t, blindRound(t, 0), trueColor, 80, 24).settle().sees("blind round 1", "The truth is hidden").lacks("lattice", "3×3", "found")
	count := u.snapshot.Instance.Samples.Total()
	if u.keys("up o").sees("deals its own").keys("esc").settle(); u.snapshot.Instance.Samples.Total() != count || u.overlay != nil {
		t.Error("the samples or the model can be changed")
	}
	u.click("raise λ", tea.MouseLeft).click("commit", tea.MouseLeft).keys("enter").settle()
	u.sees("blind round 1", "your graph", "You score", "cross-validated", "best graph", "F1 against λ", "of 1 round").isWhole("the reveal")
	first := u.snapshot.Verdict
	if u.keys("right right").settle().sees("PL at λ 0.03", "of 1 round"); u.snapshot.Verdict.Yours.Lambda != 0.015 {
		t.Errorf("the verdict has moved to λ %v", u.snapshot.Verdict.Yours.Lambda)
	}
	u.keys("4").sees("true J").keys("enter").settle().sees("blind round 2", "The truth is hidden", "λ 0.01")
	second := u.keys("right right right enter").settle().snapshot.Verdict
	share := func(v *engine.Verdict, choice *engine.PathPoint) float64 {
		return 100 * math.Round(100*choice.Score.F1()) / math.Round(100*v.BestGraph.Score.F1())
	}
	tally := fmt.Sprintf("you %.0f%%, EBIC %.0f%%",
		(share(first, &first.Yours)+share(second, &second.Yours))/2, (share(first, first.EBIC)+share(second, second.EBIC))/2)
	u.sees(fmt.Sprintf("You score %.0f%%", share(second, &second.Yours)), "of 2 rounds", tally)
	for _, size := range [][2]int{{80, 24}, {120, 36}, {200, 55}} {
		u.width, u.height = size[0], size[1]
		u.checkFrame()
		u.isWhole("the reveal")
	}
	u.keys("T").settle().sees("lattice 3×3", "truth |J|").keys("T").settle().sees("blind round 3", tally)
}

func TestTheQuitLineAndASavedFileReopenTheRound(t *testing.T) {
	t.Chdir(t.TempDir())
	u := start(t, quick("lattice", presets.Changes{Solver: new("fast")}), trueColor, 80, 24).keys("T n n right").settle()
	const line = "isinglass --preset lattice --seed 1 --samples 3000 --blind --round 3 --lambda 0.015"
	if got := u.reproduction(); got != line {
		t.Errorf("got  %s\nwant %s", got, line)
	}
	saved := must(presets.Load(strings.Fields(u.saveExperiment()().(notice).text)[1]))
	if text, _ := os.ReadFile(saved.Name); !strings.HasPrefix(string(text), "version = 3\n") {
		t.Errorf("a released version would open this file as another round:\n%s", text)
	}
	again := start(t, saved, trueColor, 80, 24).settle().sees("blind round 3", "The truth is hidden")
	if !slices.Equal(again.snapshot.Instance.Correlations.Theta, u.snapshot.Instance.Correlations.Theta) || again.lambda() != 0.015 {
		t.Errorf("other samples, or λ %v", again.lambda())
	}
}

func TestWhatCannotBeJudgedIsRefused(t *testing.T) {
	start(t, ownData(t, "a", "b", "c"), trueColor, 120, 36).settle().keys("T").sees("needs a truth")
	if u := start(t, blindRound(t, 0), trueColor, 120, 36).settle().keys("g enter").sees("must be an L1 fit"); !u.truthHidden() {
		t.Error("ridge was judged")
	}
}

func TestNothingHandsOverTheRivalsAnswerBeforeTheCommit(t *testing.T) {
	u := start(t, blindRound(t, 0), trueColor, 120, 36).settle().sees("scored on the graph, by F1", "Held-out PL aims")
	before := u.settings
	for _, keys := range []string{"a", "f", "e a u t o enter"} {
		if u.keys(keys).settle().sees("would choose the graph for you"); u.settings != before {
			t.Errorf("%s changed the settings to %+v", keys, u.settings)
		}
	}
	u.keys("2").settle().sees("H least held-out PL", "edges against λ").lacks("EBIC", "auto", "E least")
	if u.keys("enter").settle().keys("a f 2").settle().sees("E least error", "EBIC"); !u.settings.Auto || !u.settings.Refine {
		t.Error("a and f do not work after the commit")
	}
	if u.keys("n").settle(); u.settings.Auto || u.settings.Refine {
		t.Error("the next round starts with its graph chosen")
	}
}

// The file was saved by a release that dealt its rounds differently, with the fit all but converged.
func TestARoundThatAReleasedVersionSavedOpensAsThatRound(t *testing.T) {
	e := must(presets.Load("testdata/blind-round-version-1.toml"))
	e.Screen.Pace = 0
	t.Chdir(t.TempDir())
	for range 2 { // as it was saved, and then as this version saves it
		u := start(t, e, trueColor, 80, 24).settle().sees("blind round 3", "D 1500")
		saved := u.snapshot.Lanes[0].Model
		e = must(presets.Load(strings.Fields(u.saveExperiment()().(notice).text)[1]))
		refitted := u.keys("r space").until(func() bool { return u.settled() && u.snapshot.Done() }).snapshot.Lanes[0].Model
		for k := range saved.Theta {
			if math.Abs(saved.Theta[k]-refitted.Theta[k]) > 1e-3 {
				t.Fatalf("the round's samples give\n%v\nand the file has\n%v", refitted.Theta, saved.Theta)
			}
		}
	}
}
