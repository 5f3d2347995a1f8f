package engine

import (
	"slices"
	"testing"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func TestRoundsDependOnlyOnTheSeedAndTheRoundAndVary(t *testing.T) {
	base := smallCommand().Settings
	counts, scales, edges, seeds := map[int]bool{}, map[float64]bool{}, map[int]bool{}, map[uint64]bool{base.Seed: true}
	for round := range 20 {
		s, other := base.WithRound(round), base.WithRound(round)
		other.Lambda, other.Refine, other.Solver = [2]float64{3, 3}, true, fit.ISTA
		dealt := s.dealt()
		if dealt.sampling() != other.dealt().sampling() || dealt.Validate() != nil {
			t.Fatalf("round %d is %+v, and %+v under other settings", round, dealt, other.dealt())
		}
		other.Seed++
		counts[dealt.Samples], scales[dealt.Recipe.Scale], edges[dealt.Recipe.Edges] = true, true, true
		seeds[dealt.Seed], seeds[other.dealt().Seed] = true, true
	}
	if len(counts) < 4 || len(scales) < 20 || len(edges) < 5 || len(seeds) != 41 {
		t.Errorf("20 rounds have %d values of D, %d scales, %d numbers of edges and %d seeds", len(counts), len(scales), len(edges), len(seeds))
	}
}

func TestTheVerdictComesWithTheTruthAndAgreesWithTheCriteria(t *testing.T) {
	c := withLanes(t, "pl")
	c.Solver, c.Settings = fit.Fast, c.WithRound(2)
	c.Lambda, c.Analysis = [2]float64{0.033, 0.033}, PathAnalysis
	e := Start(t.Context(), c)
	hidden := settle(t, e, c)
	if hidden.Instance.HasTruth() || hidden.Verdict != nil || hidden.Lanes[0].Score != (fit.Score{}) || hidden.Paths[0].Points[20].Score != (fit.Score{}) {
		t.Fatalf("before the commit: %+v", hidden.Lanes[0].Quality)
	}

	c.Commit = new(c.Settings)
	s := settle(t, e, c)
	v := s.Verdict
	if !slices.Equal(s.Instance.Correlations.Theta, hidden.Instance.Correlations.Theta) || s.Paths[0].Points[20].Score == (fit.Score{}) {
		t.Fatal("the samples have changed, or the path is still the hidden one")
	}
	if want := fit.Compare(hidden.Lanes[0].Model, s.Instance.Truth); v.Yours.Lambda != 0.033 || v.Yours.Score.Found != want.Found || v.Yours.Score.False != want.False {
		t.Errorf("yours is %+v at %v, want %+v", v.Yours.Score, v.Yours.Lambda, want)
	}
	problem, _ := fit.NewProblem(s.Instance.Samples, fit.PL)
	for criterion, got := range map[fit.Criterion]*PathPoint{fit.EBIC: v.EBIC, fit.CrossValidation: v.CrossValidation} {
		if want, _ := problem.Select(t.Context(), fit.Selection{Criterion: criterion, Seed: c.Seed}); got.Lambda != want {
			t.Errorf("%s chose %v, want %v", criterion, got.Lambda, want)
		}
	}
	for _, p := range append(slices.Clone(s.Paths[0].Points), v.Yours, *v.EBIC) {
		if p.Score.F1() > v.BestGraph.Score.F1() || p.Loss < v.LeastError.Loss-1e-4 {
			t.Errorf("λ %v beats the best", p.Lambda)
		}
	}
}

func TestTheVerdictIsOnTheFirstLane(t *testing.T) {
	both, first := withLanes(t, "pl,mpf").WithRound(2), withLanes(t, "pl").WithRound(2)
	if got, want := verdictOn(t, both), verdictOn(t, first); !slices.Equal(got.Estimate.Theta, want.Estimate.Theta) {
		t.Errorf("beside MPF the verdict is on\n%v\nand alone on\n%v", got.Estimate.Theta, want.Estimate.Theta)
	}
}

func TestARivalsResultIsWhatTheStudentGetsAtItsLambda(t *testing.T) {
	for _, refine := range []bool{false, true} {
		s := withLanes(t, "pl").WithRound(2)
		s.Refine = refine
		v := verdictOn(t, s)
		for _, rival := range []*PathPoint{v.EBIC, v.CrossValidation} {
			s.Lambda = [2]float64{rival.Lambda, rival.Lambda}
			if yours := verdictOn(t, s).Yours; !slices.Equal(yours.Edges, rival.Edges) {
				t.Errorf("refine %v, λ %v: the rival has\n%v\nand the student\n%v", refine, rival.Lambda, rival.Edges, yours.Edges)
			}
		}
	}
}

// A chain that has not mixed tells of strong couplings. A file's warnings tell only of the file.
func TestABlindRoundHidesASamplersWarningsAndKeepsAFiles(t *testing.T) {
	for sampler, want := range map[ising.Sampler]int{ising.MCMC: 0, "": 1} {
		in := &Instance{Truth: ising.NewModel(2), Sampler: sampler, Warnings: []string{"a warning"}}
		if in.hideTruth(); len(in.Warnings) != want || in.HasTruth() {
			t.Errorf("sampler %q leaves %+v", sampler, in)
		}
	}
}
