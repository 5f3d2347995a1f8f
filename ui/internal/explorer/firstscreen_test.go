package explorer

import (
	"slices"
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/picture/textgrid"
)

// dotHeights returns, column by column, the lowest braille dot of one colour in an area, in dots from its top.
func (u user) dotHeights(area textgrid.Rect, color textgrid.Color) (heights []int) {
	u.render()
	for x := area.X; x < area.X+area.W; x++ {
		lowest := -1
		for y := range area.H {
			text, style := u.canvas.Cell(x, area.Y+y)
			for _, glyph := range text {
				for row, bits := range []rune{0x09, 0x12, 0x24, 0xc0} {
					if glyph>>8 == 0x28 && glyph&bits != 0 && style.Fg == color {
						lowest = 4*y + row
					}
				}
			}
		}
		if lowest >= 0 {
			heights = append(heights, lowest)
		}
	}
	return heights
}

func TestAt80By24TheErrorCurvesHaveSixRowsApartAndShowTheDip(t *testing.T) {
	u := lattice(t, 80, 24).lacks("KKT", "rel_j", "λ_h", "KL")
	_, top := u.find("Err steps 0–")
	_, hints := u.find("q quit")
	chart := textgrid.Rect{X: 48, Y: top, W: 32, H: hints - top}
	pl, mpf := u.dotHeights(chart, u.theme.Method[0]), u.dotHeights(chart, u.theme.Method[1])
	plEnd, mpfEnd := pl[len(pl)-1], mpf[len(mpf)-1]
	if chart.H < 6 || plEnd/4 == mpfEnd/4 || slices.Max(pl) < plEnd+2 || slices.Max(mpf) < mpfEnd+2 {
		t.Errorf("%d rows; PL's dots are at %v and MPF's at %v:\n%s", chart.H, pl, mpf, u.text())
	}
	if first := u.snapshot.Lanes[0].LossCurve[1].Y; pl[0] > 3 || first < 3 {
		t.Errorf("the first step has an Err of %v, and PL's curve starts %d dots from the top", first, pl[0])
	}
	u.keys("F").sees("found", "own cost", "KKT", "rel_j", "λ_h", "KL", "time ms")
}

func TestEveryLaneHasItsFiveFigures(t *testing.T) {
	for _, lanes := range []string{"pl,mpf,mean-field", "pl,mpf,mean-field,pl:ridge"} {
		e := withLanes(t, lanes)
		e.Settings.Recipe.Side = 5
		u := start(t, e, trueColor, 80, 24).settle()
		for _, size := range [][2]int{{80, 24}, {80, 36}, {120, 36}, {200, 55}} {
			u.width, u.height = size[0], size[1]
			u.sees("found", "false", "missed")
			for _, f := range u.snapshot.Lanes {
				u.sees(textgrid.Fixed(100*f.SizeJ, 0)+"%", textgrid.Fixed(f.Loss, 2)).lacks(textgrid.Fixed(f.Cost, 2))
			}
		}
	}
}

func TestTheLatticeShowsEachStepsSampleAndLightsTheCursorsBond(t *testing.T) {
	u := start(t, quick("lattice", presets.Changes{Paused: new(true)}), trueColor, 120, 36).settle()
	lattice := textgrid.Rect{Y: 4, W: 38, H: 16}
	read := func() (spins []int, lit string) {
		u.render()
		for k := range lattice.W * lattice.H {
			text, style := u.canvas.Cell(k%lattice.W, lattice.Y+k/lattice.W)
			if spin, isSpin := map[string]int{"●": 1, "○": -1}[text]; isSpin {
				spins = append(spins, spin)
			}
			if style.Fg == u.theme.CursorColor() {
				lit += text
			}
		}
		return spins, lit
	}
	for step := range 3 {
		spins, _ := read()
		if len(spins) != 25 {
			t.Fatalf("%d spins:\n%s", len(spins), u.text())
		}
		for i, spin := range spins {
			if want := u.snapshot.Instance.Samples.Spin(step, i); spin != want {
				t.Errorf("step %d: spin %d is %d, want %d", step, i, spin, want)
			}
		}
		u.keys(".").settle()
	}
	u.keys("space").settle().keys("i")
	if _, lit := read(); u.screen.Cursor != (engine.Pair{J: 4}) || !strings.Contains(lit, "━") {
		t.Errorf("at %v, these are lit: %q", u.screen.Cursor, lit)
	}
}

func TestSmallPathAndStepViewsKeepTheirHints(t *testing.T) {
	u := start(t, withLanes(t, "pl,mpf"), trueColor, 80, 24)
	u.keys("5").settle().sees("J(x1, x2)", "tab view", "q quit")
	if u.keys("2").settle().sees("J(x1, x2)", "tab view", "q quit", "PL J against"); u.panes != 3 {
		t.Errorf("%d charts", u.panes)
	}
	u.keys("v").settle().sees("MPF J against")
}

func TestTheOpeningHeadlineComparesBothMethodsAtTheirOwnBestLambda(t *testing.T) {
	u := start(t, quick("lattice", presets.Changes{Paused: new(true)}), trueColor, 80, 24).keys(".").settle()
	u.sees("Pseudo-likelihood (PL) and minimum probability flow (MPF)")
	u.keys("space").settle().sees("Equal λ shrinks PL more than MPF. At its own best λ, each has an Err near 0.30.", "cost own scales")
	u.width = 160
	u.sees("Err is 0.297 for PL and 0.296 for MPF")
	for lane, want := range []string{"0.297", "0.296"} {
		best := u.keys("2").settle().snapshot.Paths[lane].LeastLoss()
		u.keys("1").dragLambda(best)
		if got := textgrid.Fixed(u.keys("1").settle().snapshot.Lanes[lane].Loss, 3); got != want {
			t.Errorf("lane %d has an Err of %s at λ %v", lane, got, best)
		}
	}
}

func TestMatchingEqualisesTheEdgesAndSaysWhatItDoesNot(t *testing.T) {
	u := start(t, withLanes(t, "pl,mpf,likelihood"), trueColor, 120, 36).settle().lacks("KL")
	u.keys("M").settle().sees("need not match its shrinkage", "but λ still shrinks")
	u.keys("f right").settle().sees("matched", "for Likelihood")
	lanes := u.snapshot.Lanes
	if lanes[0].Penalty.J != 0.15 || lanes[1].Edges != lanes[0].Edges || lanes[2].Edges != lanes[0].Edges {
		t.Errorf("at λ %v: %d, %d and %d edges", lanes[0].Penalty.J, lanes[0].Edges, lanes[1].Edges, lanes[2].Edges)
	}
	if got := u.reproduction(); !strings.Contains(got, "--lambda 0.15 --match --refine") {
		t.Error(got)
	}
}

func TestOwnDataSaysThatItIsShrunkAndHowToRefit(t *testing.T) {
	u := start(t, ownData(t, "a", "b", "c", "d"), trueColor, 80, 24).settle().sees("λ shrinks them", "f refits them").lacks("report")
	u.keys("f").settle().sees("refitted").lacks("λ 0.").keys("a a").sees("searches for its edges").lacks("EBIC")
}

func TestTheHeaderSaysWhatTheSamplesAreWorthAndWhatIsAdjustedFor(t *testing.T) {
	e := ownData(t, "a", "b", "c", "d")
	start(t, e, trueColor, 120, 36).settle().lacks("≈", "adjusted")

	data, table := *e.Settings.Data, *e.Settings.Data.Table
	age := ising.Covariate{Name: "age"}
	for row := range table.Samples.Rows() {
		table.Design.Weights = append(table.Design.Weights, float64(1+2*(row%2)))
		age.Values = append(age.Values, float64(row%7))
	}
	table.Design.Covariates = []ising.Covariate{age}
	data.Table, e.Settings.Data = &table, &data
	u := start(t, e, trueColor, 160, 36).settle()
	worth := textgrid.Fixed(u.snapshot.Instance.Effective, 0)
	u.sees("D 400 ≈ " + worth + " effective  adjusted for age")
	u.width, u.height = 80, 24
	u.sees("D 400≈" + worth).isWhole("with a design")
}
