package explorer

import (
	"math"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/presets"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/terminal/shell"
	"isinglass/ui/internal/text/words"
)

func lattice(t testing.TB, width, height int) user {
	return start(t, quick("lattice", presets.Changes{}), trueColor, width, height).settle()
}

func TestCompareIsWholeAt80By24AndRaisingLambdaRemovesFalseEdges(t *testing.T) {
	u := lattice(t, 80, 24).sees("isinglass", "lattice 5×5", "D 3000", "seed 1", "FISTA ✓", "truth |J|", "PL |J|", "MPF |J|", "Err", "q quit")
	if u.stride != 1 || u.snapshot.Lanes[engine.PL].Score.False == 0 {
		t.Errorf("a pixel stands for %d spins; %+v", u.stride, u.snapshot.Lanes[engine.PL].Score)
	}
	u.keys("right l").settle().sees("λ 0.2", "┆").keys("3").settle().sees("found exactly the 50")
}

func TestTheWaysToMoveLambda(t *testing.T) {
	u := start(t, quick("paper-lattice", presets.Changes{Paused: new(true)}), trueColor, 80, 24)
	for _, c := range []struct {
		keys           string
		pl, mpf, field float64
	}{
		{"right", 0.15, 0.02, 0.015},
		{"shift+left H", 0.13, 0.017, 0.013},
		{"m left", 0.1, 0.017, 0.01},
		{"m e 0 , 2 5 5 backspace enter", 0.1, 0.25, 0.01},
		{"m right", 0.1, 0.25, 0.015},
		{"e a u t o enter", 0.1, 0.25, 0.01},
		{"m e - 1 enter esc e N a N enter esc", 0.1, 0.25, 0.01},
		{strings.Repeat("left ", 25), 0, 0, 0},
		{"right", 0.0001, 0.0001, 0.00001},
	} {
		fits := u.keys(c.keys).settle().snapshot.Lanes
		if fits[0].Penalty.J != c.pl || fits[1].Penalty.J != c.mpf || math.Abs(fits[0].Penalty.H-c.field) > 1e-15 {
			t.Errorf("after %s: %+v and %+v", c.keys, fits[0].Penalty, fits[1].Penalty)
		}
	}
	u.keys("e x enter").sees("type a number")
}

func TestAutoChoosesUntilLambdaIsMoved(t *testing.T) {
	u := lattice(t, 100, 30).keys("a").settle().sees("auto")
	for _, keys := range []string{"", "down down down down", "g"} {
		s := u.keys(keys).settle().snapshot
		problem, _ := fit.NewProblem(s.Instance.Samples, fit.MPF)
		if want, _ := problem.Select(t.Context(), u.settings.Selection()); u.settings.Lambda[engine.MPF] != want || s.Lanes[engine.MPF].Penalty.J != want {
			t.Errorf("after %q: λ %v, want %v", keys, u.settings.Lambda, want)
		}
	}
	if chosen := u.settings.Lambda[engine.PL]; u.keys("left").settle().settings.Auto || u.settings.Lambda[engine.PL] != nextRung(coarseLadder, chosen, -1) {
		t.Errorf("from %v to %+v", chosen, u.settings)
	}
}

func TestModelsSolversAndMaps(t *testing.T) {
	u := lattice(t, 120, 36)
	u.keys("s s x F").settle().sees("fast ✓", "MPF-strict", "terms")
	u.keys("v").sees("truth J", "-0.53").keys("v").sees("truth graph", " missed")
	u.keys("o right down right down left esc").settle().sees("6×6 open J×0.75")
	if got := u.snapshot.Instance.Truth.EdgeCount(); got != 60 {
		t.Errorf("an open 6×6 lattice with %d edges", got)
	}
	u.keys("p down down enter n").until(func() bool { return u.snapshot.Command.Seed == 2 }).sees("paper-random", "seed 2")
}

func TestTheCursorAndTheViewsThatFollowIt(t *testing.T) {
	u := lattice(t, 120, 36).keys("c right right right right right right esc 5").settle()
	if u.snapshot.Instance.Truth.J(0, 7) != 0 {
		t.Fatal("the cursor is on an edge")
	}
	u.sees("J(x1, x8)", "truth 0 ", "< λ 0.1, so it stays exactly 0", "dead zone", "backtracks")
	u.keys("i").settle().sees("PL along J(x1, x21)", "pull and penalty balance")
	u.keys("2").settle().sees("J(x1, x21)", "least error", "best graph", "auto", "EBIC")
	u.keys("6").settle().sees("FISTA-restart", "1/t²", "by step").keys("v").sees("by milliseconds")
}

func TestTheMouse(t *testing.T) {
	u := lattice(t, 120, 36)
	x, y := u.find("PL |J|")
	// Spins 1 and 2 share the top row of cells; only the first is bonded to spin 6.
	u.Update(tea.MouseClickMsg{X: x + 5, Y: y + 1, Button: tea.MouseLeft})
	u.sees("J(x1, x6)")
	u.Update(tea.MouseClickMsg{X: x + 5, Y: y + 1, Button: tea.MouseLeft})
	u.sees("J(x2, x6)")

	u.click("●", tea.MouseLeft)
	if got := u.settings.Lambda[engine.MPF]; got < 0.08 || got > 0.12 {
		t.Errorf("a click on the knob moved λ to %v", got)
	}
	u.Update(tea.MouseMotionMsg{X: 0, Y: 20, Button: tea.MouseLeft})
	u.Update(tea.MouseReleaseMsg{})
	u.Update(tea.MouseMotionMsg{X: 119})
	if u.settings.Lambda != [2]float64{} {
		t.Errorf("dragged to the left end: %v", u.settings.Lambda)
	}
	u.click("Scatter", tea.MouseLeft).sees("true J", "true h").click("true h", tea.MouseRight)
	if text := u.text(); strings.Contains(text, "true J") || !strings.Contains(text, "true h") {
		t.Errorf("zoomed:\n%s", text)
	}
	u.keys("esc").sees("true J").click("help", tea.MouseLeft).sees("Start with these")
}

func TestLargeMapsPoolAndPan(t *testing.T) {
	e := quick("lattice", presets.Changes{Side: new(16), Samples: new(100), Paused: new(true)})
	u := start(t, e, trueColor, 80, 24).settle()
	if u.keys("c right down"); u.stride != 11 || u.screen.Cursor != (engine.Pair{I: 11, J: 12}) {
		t.Errorf("pooled: stride %d, cursor %v", u.stride, u.screen.Cursor)
	}
	if u.keys("u u right").sees("J(x12, x14)"); u.stride != 1 {
		t.Errorf("magnified twice: stride %d", u.stride)
	}
}

func TestAZoomedMapBringsItsLegend(t *testing.T) {
	if text := lattice(t, 120, 36).keys("z z").sees("PL |J|", ">0", "0.53").text(); strings.Contains(text, "truth") {
		t.Errorf("not zoomed:\n%s", text)
	}
}

func TestFieldsAndMeansAreLabelledAndStandApartFromTheLegend(t *testing.T) {
	const widestLattice = 56
	for _, size := range [][2]int{{120, 36}, {200, 55}} {
		for view, firstStrip := range map[string]string{"1": "h▀", "7": "m▀"} {
			u := lattice(t, size[0], size[1]).keys(view).settle()
			x, strip := u.find(firstStrip)
			if _, legend := u.find(">0"); x > len("x25")+widestLattice || legend != strip+2 {
				t.Errorf("at %v, %s is at %d, %d and the legend on row %d", size, firstStrip, x, strip, legend)
			}
		}
	}
}

func TestOneEdgeIsSingular(t *testing.T) {
	u := start(t, quick("chain", presets.Changes{Spins: new(2)}), trueColor, 80, 24).settle().keys("b")
	if text := u.sees("1 edge").text(); strings.Contains(text, "1 edges") {
		t.Error(text)
	}
}

func TestPinning(t *testing.T) {
	u := lattice(t, 120, 36)
	edges := u.snapshot.Lanes[engine.PL].Edges
	u.keys("b right right down").settle().sees("λ 0.1, D 3000, FISTA", "pin "+words.Count(edges, "edge"))
	if strings.Contains(u.keys("b").text(), "pin ") {
		t.Error("the pin is still shown")
	}
	if u.keys("b n").settle().sees("unpinned"); u.pinned != nil {
		t.Error("the pin has outlived its model")
	}
	own := start(t, ownData(t, awkwardNames...), trueColor, 80, 36).settle().keys("b").sees("pin ")
	if text := own.text(); strings.Count(text, ">0") != 2 || !regexp.MustCompile(`pin 5 edges\D+`+textgrid.Fixed(own.snapshot.Lanes[engine.PL].Loss, 2)).MatchString(text) {
		t.Errorf("a legend or the pinned figure is missing:\n%s", text)
	}
}

func TestOwnDataShowsNamesCorrelationsAndHeldOutPL(t *testing.T) {
	u := start(t, ownData(t, awkwardNames...), trueColor, 120, 36).settle()
	u.sees("|correlation|", "held-out PL", "strongest edges", "東京の", dataset.Printable("\x1b[2Jwipe"), "auto")
	u.keys("!").sees("+1").keys("esc 8").sees("needs a preset")
	u.keys("down").settle().sees("D 100").keys("up").settle().sees("D 400")
}

func TestASavedExperimentReopensToTheSameNumbers(t *testing.T) {
	t.Chdir(t.TempDir())
	midway := quick("paper-random", presets.Changes{Paused: new(true)})
	for keys, e := range map[string]presets.Experiment{"x . . . right . . . 4": midway, "f down": quick("lattice", presets.Changes{}), "left": ownData(t, awkwardNames...)} {
		u := start(t, e, trueColor, 120, 36).settle()
		for key := range strings.FieldsSeq(keys) {
			u.keys(key).settle()
		}
		said := u.saveExperiment()().(notice)
		words := strings.Fields(said.text)
		saved := must(presets.Load(words[len(words)-1]))
		if saved.Source.File != "" {
			saved.Settings.Data = must(saved.Source.Load(t.Context(), nil, saved.Settings.Seed, fit.Options{}))
		}
		again := start(t, saved, trueColor, 120, 36).settle()
		for side, want := range u.snapshot.Lanes {
			got := again.snapshot.Lanes[side]
			if !slices.Equal(got.Model.Theta, want.Model.Theta) || got.Objective != want.Objective || math.Abs(got.Loss-want.Loss) > 1e-4 {
				t.Errorf("%s: objective %v, loss %v; saved with %v, %v", said.text, got.Objective, got.Loss, want.Objective, want.Loss)
			}
		}
		if again.screen != u.screen || !reflect.DeepEqual(again.snapshot.Instance.Names, u.snapshot.Instance.Names) {
			t.Errorf("%s: screen %+v, want %+v", said.text, again.screen, u.screen)
		}
	}
}

func TestSavingResultsOverwritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("lattice-pl.json", []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	u := lattice(t, 80, 24).keys("w")
	u.Update(u.keyPressed(keyMsg("enter"))())
	u.sees("saved lattice-pl-2.json and lattice-mpf.json")
	mine, _ := os.ReadFile("lattice-pl.json")
	saved, err := dataset.ReadModel("lattice-pl-2.json")
	if string(mine) != "mine" || err != nil || !slices.Equal(saved.Model.Theta, u.snapshot.Lanes[engine.PL].Model.Theta) {
		t.Errorf("%q, %v", mine, err)
	}
}

func TestTheQuitLineQuotesUsersText(t *testing.T) {
	source := engine.Source{File: "-it's $(here).csv", Options: dataset.Options{Columns: []string{"a,b", "\x1b]0;x'"}}}
	e := ownData(t, "a", "b")
	e.Source, e.Settings.Data.Source = source, source
	got := start(t, e, trueColor, 80, 24).reproduction()
	if want := shell.Join("isinglass", "./-it's $(here).csv", "--columns", "\"a,b\",\x1b]0;x'", "--lambda", "auto"); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestHelpShowsEveryKeyAndNoKeyIsTakenTwice(t *testing.T) {
	u := lattice(t, 80, 24).keys("?").sees("lower or raise λ", "next view", "How to read").lacks("strict MPF")
	help := u.text()
	for range 100 {
		help += u.keys("down").text()
	}
	u.sees("right-click")
	page, err := os.ReadFile("../../../docs/keys.md")
	if err != nil {
		t.Fatal(err)
	}
	taken := map[string]bool{}
	for _, a := range keyTable() {
		if !strings.Contains(help, a.Help().Desc) {
			t.Errorf("the help lacks %q", a.Help().Desc)
		}
		if first := strings.Fields(a.Help().Key)[0]; !strings.Contains(string(page), "`"+first+"`") {
			t.Errorf("docs/keys.md lacks %s", first)
		}
		for _, key := range a.Keys() {
			if taken[key] {
				t.Errorf("%s is bound twice", key)
			}
			taken[key] = true
		}
	}
	for k, v := range view.All() {
		if v.Name != presets.Views()[k] {
			t.Errorf("view %d is %s here and %s in files", k+1, v.Name, presets.Views()[k])
		}
	}
}
