package engine

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func smallCommand() Command {
	bonds := ising.Distribution{Min: 0.3, Max: 0.5, RandomSign: true}
	return Command{Settings: Settings{
		Recipe: ising.Recipe{Graph: ising.Lattice, Side: 3, Scale: 1, Couplings: bonds, Fields: ising.Distribution{Sigma: 0.3}},
		Seed:   1, Samples: 2000, Lambda: [2]float64{0.02, 0.02}, Solver: fit.FISTA,
	}}
}

// until returns the first snapshot that satisfies the condition.
func until(t *testing.T, e *Engine, condition func(*Snapshot) bool) *Snapshot {
	t.Helper()
	for s := range e.Snapshots() {
		if condition(s) {
			return s
		}
		if s.Failure != nil {
			t.Fatal(s.Failure)
		}
	}
	t.Fatal("the engine stopped")
	return nil
}

// settle sends a command and returns the snapshot in which it is fully carried out.
func settle(t *testing.T, e *Engine, c Command) *Snapshot {
	t.Helper()
	e.Send(c)
	return until(t, e, func(s *Snapshot) bool {
		if c.Auto {
			c.Lambda = s.Command.Lambda
		}
		return s.Idle && s.Command == c
	})
}

func TestItKeepsThePaceAndSleepsWhenDone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := smallCommand()
		c.Interval = 100 * time.Millisecond
		e := Start(t.Context(), c)
		time.Sleep(1050 * time.Millisecond)
		if s := <-e.Snapshots(); s.Step != 10 || len(s.Lanes[PL].CostCurve) != 11 || !math.IsInf(s.Lanes[PL].LossCurve[0].Y, 1) {
			t.Errorf("after a second unread: step %d, curve %v", s.Step, s.Lanes[PL].LossCurve)
		}
		if s := until(t, e, func(s *Snapshot) bool { return s.Idle }); !s.Lanes[PL].Converged || !s.Lanes[MPF].Converged {
			t.Errorf("idle before converging")
		}
		time.Sleep(time.Hour)
		if len(e.Snapshots()) != 0 {
			t.Error("a snapshot came while idle")
		}
	})
}

func TestPauseStepRestart(t *testing.T) {
	c := smallCommand()
	c.Paused = true
	e := Start(t.Context(), c)
	if s := settle(t, e, c); s.Step != 0 || s.Lanes[MPF].Edges != 0 || math.Abs(s.Lanes[PL].CostCurve[0].Y-1) > 1e-12 {
		t.Fatalf("paused at the start: step %d, %d edges", s.Step, s.Lanes[MPF].Edges)
	}
	c.Steps = 3
	third := settle(t, e, c)
	if third.Step != 3 || third.Lanes[MPF].Edges == 0 {
		t.Fatalf("step %d, %d edges", third.Step, third.Lanes[MPF].Edges)
	}
	c.Restarts, c.Steps = 1, 0
	if s := settle(t, e, c); s.Step != 0 || s.Lanes[PL].Edges != 0 {
		t.Errorf("restarted: step %d, %d edges", s.Step, s.Lanes[PL].Edges)
	}
	c.Restarts++
	c.Resume = &Resume{Step: 3, Estimates: [2]ising.Model{third.Lanes[PL].Model, third.Lanes[MPF].Model}}
	if s := settle(t, e, c); s.Step != 3 || s.Lanes[MPF].Cost != third.Lanes[MPF].Cost {
		t.Errorf("resumed: step %d, cost %v, want %v", s.Step, s.Lanes[MPF].Cost, third.Lanes[MPF].Cost)
	}
}

func TestChangingOneLambdaContinuesAndLeavesAMark(t *testing.T) {
	c := smallCommand()
	e := Start(t.Context(), c)
	low := settle(t, e, c)
	kept := low.Lanes[PL].Model.Clone()
	c.Lambda[PL] = 0.2
	high := settle(t, e, c)
	if !slices.Equal(high.Marks, []int{low.Step}) || high.Step <= low.Step {
		t.Errorf("marks %v, steps %d and %d", high.Marks, low.Step, high.Step)
	}
	if high.Lanes[PL].Score.False >= low.Lanes[PL].Score.False || high.Lanes[MPF].Cost != low.Lanes[MPF].Cost {
		t.Errorf("PL went from %+v to %+v; MPF's cost from %v to %v", low.Lanes[PL].Score, high.Lanes[PL].Score, low.Lanes[MPF].Cost, high.Lanes[MPF].Cost)
	}
	if !slices.Equal(kept.Theta, low.Lanes[PL].Model.Theta) {
		t.Error("an old snapshot changed")
	}
	c.Refine = true
	if refined := settle(t, e, c).Lanes[PL].Score; refined.F1() != 1 || refined.RelJ > high.Lanes[PL].Score.RelJ/2 {
		t.Errorf("refined: %+v", refined)
	}
}

func TestANewCommandInterruptsSampling(t *testing.T) {
	c := smallCommand()
	c.Recipe.Side, c.Samples = 40, 1_000_000 // minutes of MCMC
	ctx, cancel := context.WithCancel(t.Context())
	e := Start(ctx, c)
	until(t, e, func(s *Snapshot) bool { return s.Busy == "sampling" })
	if s := settle(t, e, smallCommand()); len(s.Instance.Names) != 9 {
		t.Errorf("%d spins", len(s.Instance.Names))
	}
	e.Send(c)
	until(t, e, func(s *Snapshot) bool { return s.Busy == "sampling" })
	cancel()
	for s := range e.Snapshots() {
		if s.Failure != nil {
			t.Error(s.Failure)
		}
	}
}

func TestRefusalsAreSaidAndSurvived(t *testing.T) {
	c := smallCommand()
	c.Samples = 0
	e := Start(t.Context(), c)
	if s := until(t, e, func(s *Snapshot) bool { return s.Idle }); s.Refusal == nil {
		t.Error("zero samples were accepted")
	}
	c.Recipe.Side, c.Samples, c.Strict = 2, 2000, true
	for c.Analysis = NoAnalysis; c.Analysis <= RaceAnalysis; c.Analysis++ {
		if s := settle(t, e, c); !errors.Is(s.Lanes[MPF].Refusal, fit.ErrNoFlow) || s.Lanes[PL].Edges == 0 {
			t.Errorf("MPF: %v; PL has %d edges", s.Lanes[MPF].Refusal, s.Lanes[PL].Edges)
		}
	}
}

func TestAPanicBecomesTheLastSnapshot(t *testing.T) {
	c := smallCommand()
	samples := ising.NewSamples(3)
	samples.Append([]uint64{5}, 1)
	c.Data = &Data{Table: &dataset.Table{Names: dataset.DefaultNames(3), Samples: samples}}
	c.Refine, c.Resume = true, &Resume{Estimates: [2]ising.Model{{N: 3}}} // a model with no values
	e := Start(t.Context(), c)
	if s := until(t, e, func(s *Snapshot) bool { return s.Failure != nil || s.Idle }); s.Failure == nil || !strings.Contains(s.Failure.Error(), "internal error") {
		t.Fatalf("failure: %v", s.Failure)
	}
	if _, open := <-e.Snapshots(); open {
		t.Error("the engine is still running")
	}
}

func TestOwnDataIsFittedWholeAndJudgedOnHeldOutSamples(t *testing.T) {
	c := smallCommand()
	in := settle(t, Start(t.Context(), c), c).Instance
	c.Data, c.Samples, c.Auto = &Data{Table: &dataset.Table{Names: in.Names, Samples: in.Samples}}, 0, true
	e := Start(t.Context(), c)
	got := settle(t, e, c).Lanes[PL]
	problem, _ := fit.NewProblem(in.Samples, fit.PL)
	lambda, _ := problem.Select(t.Context(), fit.Selection{})
	want, _ := problem.Solve(t.Context(), fit.Options{Penalty: fit.L1(lambda)})
	if got.Penalty.J != lambda || math.Abs(got.Objective-want.Objective) > 1e-9 {
		t.Errorf("λ %v, objective %v; want %v, %v", got.Penalty.J, got.Objective, lambda, want.Objective)
	}
	c.Samples, c.Auto, c.Lambda, c.Solver = 60, false, [2]float64{0.001, 0.001}, fit.Fast
	if s := settle(t, e, c); s.Instance.Samples.Total() != 60 || s.Lanes[PL].Loss < 1.5*s.Lanes[PL].Cost {
		t.Errorf("%d samples, overfitted: cost %v, held out %v", s.Instance.Samples.Total(), s.Lanes[PL].Cost, s.Lanes[PL].Loss)
	}
}

func TestAnalyses(t *testing.T) {
	c := smallCommand()
	c.Analysis = PathAnalysis
	e := Start(t.Context(), c)
	s := settle(t, e, c)
	at := s.Paths[MPF].Points[slices.IndexFunc(s.Paths[MPF].Points, func(p PathPoint) bool { return p.Lambda == 0.02 })]
	if math.Abs(at.Loss-s.Lanes[MPF].Loss) > 1e-4 || s.Paths[PL].BestGraph() <= s.Paths[PL].LeastLoss() || s.Paths[MPF].Auto == 0 {
		t.Errorf("path: Err %v against %v live; best graph %v, least error %v", at.Loss, s.Lanes[MPF].Loss, s.Paths[PL].BestGraph(), s.Paths[PL].LeastLoss())
	}

	c.Analysis = RaceAnalysis
	runners := settle(t, e, c).Runners[PL]
	if ista, restart := runners[0].StepsTo(1e-8), runners[2].StepsTo(1e-8); restart == 0 || ista <= restart {
		t.Errorf("race: ISTA %d steps, restarted FISTA %d", ista, restart)
	}

	c.Analysis, c.Cursor = SliceAnalysis, Pair{I: 0, J: 1}
	slice := settle(t, e, c).Slices[PL]
	if math.Abs(math.Abs(slice.Gradient)-0.02) > 1e-4 {
		t.Errorf("slice: an edge's gradient is %v, not λ", slice.Gradient)
	}

	c.Analysis, c.Solver = StudyAnalysis, fit.Fast
	e.Send(c)
	until(t, e, func(s *Snapshot) bool { return s.Study != nil && s.Study.Done >= 2 })
	c.Analysis = NoAnalysis
	settle(t, e, c)
	c.Analysis = StudyAnalysis
	e.Send(c)
	if s := until(t, e, func(s *Snapshot) bool { return s.Study != nil }); s.Study.Done < 2 || s.Study.Cells[0].Instances != s.Study.Done {
		t.Errorf("the study came back with %d instances", s.Study.Done)
	}
}
