package explorer

import (
	"strings"
	"testing"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/presets"
)

func TestTheStepViewSaysWhenAPairIsTooRareForAnEdge(t *testing.T) {
	table := "a,b,c,d\n1,1,1,1\n" + strings.Repeat("0,0,1,1\n0,0,0,0\n0,0,0,0\n0,0,1,1\n0,0,0,1\n", 8)
	e := presets.ForData(engine.Source{File: "-"})
	e.Settings.Data = must(e.Source.Load(t.Context(), strings.NewReader(table), 1, fit.Options{}))
	e.Settings.Solver, e.Screen.View = fit.Fast, "step"
	e.Screen.Pace, e.Screen.Cursor = 0, engine.Pair{I: 0, J: 1}
	start(t, e, trueColor, 140, 36).settle().sees("too rare")
}
