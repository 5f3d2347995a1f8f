package engine

import (
	"math"
	"slices"
	"strings"
	"testing"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func withLanes(t *testing.T, lanes string) Command {
	t.Helper()
	c := smallCommand()
	var err error
	c.Compare, err = ParseComparison(lanes)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestEachLaneReachesItsOwnOptimum(t *testing.T) {
	c := withLanes(t, "likelihood:0.01,pl:ridge:fast,mean-field,isingfit")
	s := settle(t, Start(t.Context(), c), c)
	penalties := []fit.Penalty{fit.L1(0.01), {J: 0.02, H: 0.002, Ridge: true}, fit.L1(0.02), {}}
	for k, method := range []fit.Method{fit.Likelihood, fit.PL, fit.MeanField, fit.IsingFit} {
		problem, _ := fit.NewProblem(s.Instance.Samples, method)
		want, err := problem.Solve(t.Context(), fit.Options{Penalty: penalties[k]})
		if got := s.Lanes[k]; err != nil || got.Method != method || math.Abs(got.Objective-want.Objective) > 1e-9 || got.StepTime <= 0 {
			t.Errorf("%s: objective %v in steps of %v, want %v (%v)", got.Name, got.Objective, got.StepTime, want.Objective, err)
		}
	}
	if s.Lanes[1].Name != "PL ridge fast" || !s.Done() {
		t.Errorf("the second lane is %q; done %v", s.Lanes[1].Name, s.Done())
	}
}

// enumeratedKL sums over every state.
func enumeratedKL(truth, estimate ising.Model) (kl float64) {
	logLaw := func(m ising.Model) []float64 {
		logs, z := make([]float64, 1<<m.N), 0.0
		for state := range logs {
			spin := func(i int) float64 { return float64(state>>i&1*2 - 1) }
			for i, h := range m.Fields() {
				logs[state] += h * spin(i)
			}
			for _, e := range m.Edges() {
				logs[state] += e.Weight * spin(e.I) * spin(e.J)
			}
			z += math.Exp(logs[state])
		}
		for state := range logs {
			logs[state] -= math.Log(z)
		}
		return logs
	}
	q := logLaw(estimate)
	for state, p := range logLaw(truth) {
		kl += math.Exp(p) * (p - q[state])
	}
	return kl
}

func TestKLIsAFigureAlwaysAndACurveWhenAsked(t *testing.T) {
	c := withLanes(t, "pl,mpf,likelihood")
	c.Paused, c.Steps = true, 5
	e := Start(t.Context(), c)
	s := settle(t, e, c)
	for _, f := range s.Lanes {
		if want := enumeratedKL(s.Instance.Truth, f.Model); !(math.Abs(f.KL-want) < 1e-10) || len(f.KLCurve) != 1 {
			t.Errorf("%s: KL %v, want %v; %d points measured unasked", f.Name, f.KL, want, len(f.KLCurve))
		}
	}
	c.Analysis = DivergenceAnalysis
	atZero := enumeratedKL(s.Instance.Truth, ising.NewModel(9))
	for _, f := range settle(t, e, c).Lanes {
		if len(f.KLCurve) != 6 || math.Abs(f.KLCurve[0].Y-atZero) > 1e-10 || f.KLCurve[5] != (Point{X: 5, Y: f.KL}) {
			t.Errorf("%s: curve %v, from %v", f.Name, f.KLCurve, atZero)
		}
	}
}

func TestALaneThatCannotRunHoldsUpNoOther(t *testing.T) {
	c := withLanes(t, "likelihood,pl:fast,isingfit")
	c.Recipe.Side, c.Samples = 6, 200
	e := Start(t.Context(), c)
	for _, c.Analysis = range []Analysis{SliceAnalysis, DivergenceAnalysis, CertaintyAnalysis} {
		s := settle(t, e, c)
		if err := s.Lanes[0].Refusal; err == nil || !strings.Contains(err.Error(), "36") || s.Lanes[1].Edges == 0 {
			t.Errorf("likelihood: %v; PL has %d edges", err, s.Lanes[1].Edges)
		}
	}
}

func TestEachLaneChoosesItsOwnLambda(t *testing.T) {
	c := withLanes(t, "pl,pl:ridge,isingfit")
	c.Auto, c.Solver = true, fit.Fast
	s := until(t, Start(t.Context(), c), func(s *Snapshot) bool { return s.Idle })
	problem, _ := fit.NewProblem(s.Instance.Samples, fit.PL)
	for k, lane := range s.Command.Lanes()[:2] {
		want, _ := problem.Select(t.Context(), c.Alone(lane).Selection())
		if lane.Lambda != want || s.Lanes[k].Penalty.J != want {
			t.Errorf("%s: λ %v in the command and %v in the fit, want %v", s.Lanes[k].Name, lane.Lambda, s.Lanes[k].Penalty.J, want)
		}
	}
	if c.WithChosen(s.Command.Settings) != s.Command.Settings || s.Lanes[0].Penalty.J == s.Lanes[1].Penalty.J {
		t.Errorf("the settings came back as %+v", s.Command.Settings)
	}
}

func TestASavedRefinedRunKeepsItsEstimatesUntilASettingChanges(t *testing.T) {
	c := smallCommand()
	saved := ising.NewModel(9)
	saved.Theta[0] = 0.25
	c.Refine, c.Resume = true, &Resume{Estimates: [2]ising.Model{saved, saved}}
	e := Start(t.Context(), c)
	if got := settle(t, e, c).Lanes[0]; !slices.Equal(got.Model.Theta, saved.Theta) || got.Score.Found != 1 {
		t.Errorf("reopened with %d edges, %d found", got.Edges, got.Score.Found)
	}
	c.Lambda[PL] = 0.05
	if got := settle(t, e, c).Lanes[0]; got.Score.F1() != 1 {
		t.Errorf("after a change: %+v", got.Score)
	}
}

func TestCertaintyIsTheBootstrapOfTheLaneInFocus(t *testing.T) {
	c := withLanes(t, "pl,mpf:0.3")
	c.Samples, c.Analysis, c.Lane = 300, CertaintyAnalysis, 1
	s := settle(t, Start(t.Context(), c), c)
	how := fit.Procedure{Options: fit.Options{Penalty: fit.L1(0.3)}}
	want, err := fit.Bootstrap(t.Context(), s.Instance.Samples, fit.Resampling{Count: s.Certainty.Planned, Method: fit.MPF, Procedure: how, Seed: c.Seed})
	if err != nil {
		t.Fatal(err)
	}
	firm, misses := 0, 0
	for _, e := range s.Lanes[1].Model.Edges() {
		lower, upper, truth := want.Lower.J(e.I, e.J), want.Upper.J(e.I, e.J), s.Instance.Truth.J(e.I, e.J)
		if got := s.Certainty.Intervals.Lower.J(e.I, e.J); math.Abs(got-lower) > 1e-3 {
			t.Errorf("%v starts at %v, want %v", e, got, lower)
		}
		if want.Stability.J(e.I, e.J) >= 0.9 {
			firm++
		}
		if truth < lower || truth > upper {
			misses++
		}
	}
	if got := s.Certainty; got.Firm != firm || got.Misses != misses || firm == got.Edges || got.Check == nil {
		t.Errorf("%d firm and %d misses of %d, want %d and %d; check %v", got.Firm, got.Misses, got.Edges, firm, misses, got.Check)
	}
}

func TestALaneThatCannotRunHasNoKL(t *testing.T) {
	c := withLanes(t, "pl:fast")
	c.Recipe = ising.Recipe{Graph: ising.Chain, Spins: 40, Scale: 1, Couplings: c.Recipe.Couplings}
	c.Samples, c.Lambda[PL] = 500, 0.3
	e := Start(t.Context(), c)
	if before := settle(t, e, c).Lanes[0]; math.IsNaN(before.KL) {
		t.Fatal("PL has no KL to leave behind")
	}
	c.Compare = withLanes(t, "likelihood:fast").Compare
	if after := settle(t, e, c).Lanes[0]; after.Refusal == nil || !math.IsNaN(after.KL) {
		t.Errorf("KL is %v, with the refusal %v", after.KL, after.Refusal)
	}
}

func TestDataWithoutNamesGetsThem(t *testing.T) {
	c := smallCommand()
	drawn := settle(t, Start(t.Context(), c), c)
	c.Data = &Data{Table: &dataset.Table{Samples: drawn.Instance.Samples}}
	s := settle(t, Start(t.Context(), c), c)
	if !slices.Equal(s.Instance.Names, drawn.Instance.Names) || s.Lanes[0].CostCurve[0].Y != 1 {
		t.Errorf("names %v, and a cost that starts at %v", s.Instance.Names, s.Lanes[0].CostCurve[0].Y)
	}
}
