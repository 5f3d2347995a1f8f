package engine

import (
	"slices"
	"testing"

	"isinglass/engine/fit"
)

func TestThePapersBudgetIsAChoice(t *testing.T) {
	for _, c := range []struct {
		lanes  string
		solver fit.Solver
		paper  bool
		want   []fit.Solver
	}{
		{"pl,mpf", fit.ISTA, false, []fit.Solver{"", ""}},
		{"pl,mpf", fit.ISTA, true, []fit.Solver{fit.ISTA, fit.ISTA}},
		{"pl,mpf", fit.Fast, true, []fit.Solver{fit.FISTA, fit.FISTA}},
		{"pl,pl:ridge", fit.RestartFISTA, false, []fit.Solver{"", ""}},
		{"pl,pl:ista", fit.RestartFISTA, false, []fit.Solver{"", fit.ISTA}},
		{"pl,pl:fast,mean-field", fit.Fast, true, []fit.Solver{fit.FISTA, "", ""}},
	} {
		lanes, err := ParseComparison(c.lanes)
		if err != nil {
			t.Fatal(err)
		}
		var got []fit.Solver
		for _, lane := range (Settings{Compare: lanes, Solver: c.solver, PaperBudget: c.paper}).StudyPlan().AllLanes() {
			got = append(got, lane.Budget)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s with %s, paper's budget %v: %q, want %q", c.lanes, c.solver, c.paper, got, c.want)
		}
	}
}
