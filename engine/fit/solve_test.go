package fit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

func TestPathIsOptimalAtEveryPointAndTheSameOnAnyThreads(t *testing.T) {
	// 144 spins take the working-set route, with sparse tables and threads.
	_, s := instance(t, latticeOfSide(12), 3000, 1)
	penalties := append(l1Ladder(0.6, 0.06, 5), L1(0.5))
	for _, method := range []Method{PL, MPF} {
		p := newProblem(t, s, method)
		var first []Result
		for result, err := range p.Path(t.Context(), penalties, Options{Threads: 1}) {
			check(t, err)
			_, gradient := p.Gradient(result.Model)
			if kkt := result.Penalty.terms(result.Model).kkt(point{Model: result.Model, gradient: gradient.Theta}); kkt > 1e-6 || !result.Converged {
				t.Errorf("%s, λ %v: KKT %v", method, result.Penalty.J, kkt)
			}
			first = append(first, result)
		}
		for result, err := range p.Path(t.Context(), penalties, Options{Threads: 3}) {
			check(t, err)
			if !slices.Equal(result.Model.Theta, first[0].Model.Theta) {
				t.Errorf("%s, λ %v: three threads give another answer", method, result.Penalty.J)
			}
			first = first[1:]
		}
	}
}

func TestManyRowsOfFewSpinsGiveTheSameFitOnAnyThreads(t *testing.T) {
	// Here the threads share out rows as well as spins.
	_, s := instance(t, latticeOfSide(5), 50_000, 1)
	p := newProblem(t, s, PL)
	one := solve(t, p, Options{Penalty: L1(0.1), Threads: 1})
	for _, threads := range []int{2, 7} {
		if many := solve(t, p, Options{Penalty: L1(0.1), Threads: threads}); !many.Converged || !slices.Equal(many.Model.Theta, one.Model.Theta) {
			t.Errorf("%d threads give another answer", threads)
		}
	}
}

func TestAnUnfinishedFitReportsItsTrueResidual(t *testing.T) {
	_, s := instance(t, latticeOfSide(12), 3000, 1)
	p := newProblem(t, s, PL)
	result := solve(t, p, Options{Penalty: L1(0.1), Iterations: 2})
	_, gradient := p.Gradient(result.Model)
	want := result.Penalty.terms(result.Model).kkt(point{Model: result.Model, gradient: gradient.Theta})
	if result.Converged || result.Iterations != 2 || math.Abs(result.KKT-want) > 1e-12 {
		t.Errorf("converged %v after %d steps with KKT %v, want %v", result.Converged, result.Iterations, result.KKT, want)
	}
}

func TestAnImpossibleToleranceEnds(t *testing.T) {
	_, s := instance(t, lattice, 200, 1)
	result := solve(t, newProblem(t, s, PL), Options{Penalty: L1(0.1), Tolerance: 1e-300})
	if result.Converged || result.KKT > 1e-12 || result.Iterations > 1000 {
		t.Errorf("converged %v after %d steps with KKT %v", result.Converged, result.Iterations, result.KKT)
	}
}

func TestFastHandsOverWhenItsHessiansWouldNotFit(t *testing.T) {
	_, s := instance(t, ising.Recipe{Graph: ising.Chain, Spins: 270}, 64, 1)
	p, start := newProblem(t, s, PL), ising.NewModel(270)
	for k := range start.Theta {
		start.Theta[k] = 1e-3
	}
	r, err := p.Start(Options{Penalty: L1(1.2), Start: start})
	check(t, err)
	check(t, r.finish(t.Context()))
	if _, handed := r.solver.(*proximal); !handed || math.Abs(r.Objective()-solve(t, p, Options{Penalty: L1(1.2)}).Objective) > 1e-8 {
		t.Errorf("solver %T reached %v", r.solver, r.Objective())
	}
}

func TestRefusals(t *testing.T) {
	if _, err := NewProblem(samplesOf([]string{"00", "01", "10", "11"}, nil), StrictMPF); !errors.Is(err, ErrNoFlow) {
		t.Errorf("every flip is in the data: %v", err)
	}
	p := newProblem(t, samplesOf([]string{"01", "11"}, nil), PL)
	for _, o := range []Options{{Penalty: L1(-1)}, {Penalty: L1(math.NaN())}, {Solver: "newton"}, {Tolerance: -1}, {Start: ising.NewModel(3)}} {
		if _, err := p.Solve(t.Context(), o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Solve(ctx, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestMajorizerPredictsEveryStepAndChangesNone(t *testing.T) {
	_, s := instance(t, lattice, 500, 1)
	for _, solver := range []Solver{ISTA, FISTA, RestartFISTA} {
		o := Options{Penalty: L1(0.2), Solver: solver}
		r, err := newProblem(t, s, MPF).Start(o)
		check(t, err)
		unwatched, err := newProblem(t, s, MPF).Start(o)
		check(t, err)
		backtracked := false
		for step := range 20 {
			if step == 10 {
				r.Majorizer(0, 1) // what it saw must not outlive the penalty
				check(t, cmp.Or(r.SetPenalty(L1(0.01)), unwatched.SetPenalty(L1(0.01))))
			}
			edge, _ := r.Majorizer(0, 1)
			field, _ := r.Majorizer(3, 3)
			backtracked = backtracked || edge.L > edge.LJ
			r.Step()
			unwatched.Step()
			if m := r.Estimate(); m.J(0, 1) != edge.To || m.Fields()[3] != field.To || !slices.Equal(m.Theta, unwatched.Estimate().Theta) {
				t.Fatalf("%s, step %d: predicted %+v and %+v, got %v and %v", solver, step, edge, field, m.J(0, 1), m.Fields()[3])
			}
		}
		if !backtracked {
			t.Errorf("%s: no step backtracked", solver)
		}
	}
}

func TestCompare(t *testing.T) {
	truth := ising.Model{N: 3, Theta: []float64{3, 4, 0, 1, 0, 0}}
	got := Compare(ising.Model{N: 3, Theta: []float64{3, 0, 3, 0, 0, 0}}, truth)
	if math.Abs(got.ErrJ-5/math.Sqrt(18)) > 1e-15 || got.RelJ != 1 || !math.IsInf(got.ErrH, 1) || got.RelH != 1 ||
		got.Found != 1 || got.False != 1 || got.Missed != 1 || got.F1() != 0.5 {
		t.Errorf("%+v", got)
	}
}

func TestCorrelations(t *testing.T) {
	got := newProblem(t, samplesOf([]string{"1011", "0101", "1001", "0111"}, []int{3, 1, 3, 1}), MPF).Correlations()
	if want := []float64{-1, 0, 0, 0, 0, 0, 0.5, -0.5, 0, 1}; farthest(got.Theta, want) > 1e-12 {
		t.Errorf("got %v, want %v", got.Theta, want)
	}
}
