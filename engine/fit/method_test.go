package fit

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

func TestEveryMethodWorksThroughTheAPI(t *testing.T) {
	recipe := lattice
	recipe.Side = 4
	truth, s := instance(t, recipe, 1500, 2)
	const n = 16
	for _, method := range AllMethods() {
		t.Run(string(method), func(t *testing.T) {
			p, traits := newProblem(t, s, method), method.Traits()
			atZero := n * math.Ln2
			if method == MPF || method == StrictMPF {
				atZero = n * p.Kept()
			}
			if got := p.Cost(ising.NewModel(n)); !(math.Abs(got-atZero) <= 1e-9) {
				t.Errorf("the cost at zero is %v, want %v", got, atZero)
			}
			moved := truth.Clone()
			moved.Theta[moved.Index(2, 7)] += 0.3
			if got, want := p.Profile(truth, 7, 2, []float64{0.3})[0], p.Cost(moved)-p.Cost(truth); !(math.Abs(got-want) <= 1e-9) {
				t.Errorf("the profile rises by %v, want %v", got, want)
			}

			lambda, err := p.Select(t.Context(), Selection{})
			check(t, err)
			result := solve(t, p, Options{Penalty: L1(lambda), Threads: 1})
			if f1 := Compare(result.Model, truth).F1(); !result.Converged || f1 < 0.75 {
				t.Errorf("at λ = %v: F1 %v, KKT %v", lambda, f1, result.KKT)
			}
			if again := solve(t, newProblem(t, s, method), Options{Penalty: L1(lambda), Threads: 3}); !slices.Equal(again.Model.Theta, result.Model.Theta) {
				t.Error("the result depends on the threads")
			}
			if _, err := p.Start(Options{Penalty: Penalty{J: 1, Ridge: true}}); (err == nil) != traits.Ridge {
				t.Errorf("ridge: %v", err)
			}
			if _, err := p.Refine(t.Context(), Options{Penalty: L1(0.1)}, 0); (err == nil) != traits.Refines {
				t.Errorf("refine: %v", err)
			}
		})
	}
}

func TestMethodsWithoutStepsAreDoneAfterOne(t *testing.T) {
	_, s := instance(t, lattice, 300, 1)
	for _, method := range []Method{MeanField, IsingFit} {
		r, err := newProblem(t, s, method).Start(Options{Solver: FISTA})
		check(t, err)
		var edges []int
		for _, lambda := range []float64{0.5, 0.1} {
			check(t, r.SetPenalty(L1(lambda)))
			before := r.Done()
			r.Step()
			if pl := newProblem(t, s, PL).Cost(r.Estimate()); before || !r.Done() || math.Abs(r.Cost()-pl) > 1e-12 {
				t.Errorf("%s: done %v then %v; cost %v, PL %v", method, before, r.Done(), r.Cost(), pl)
			}
			edges = append(edges, r.Estimate().EdgeCount())
		}
		if (edges[0] == edges[1]) != method.Traits().OwnLambda {
			t.Errorf("%s has %v edges at the two λ", method, edges)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := newProblem(t, s, method).Solve(ctx, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", method, err)
		}
	}
}

func TestEveryMethodSurvivesConstantAndEqualColumns(t *testing.T) {
	// Spin 0 is constant, spin 2 equals spin 1, and spin 3 is its opposite.
	s := samplesOf([]string{"111000", "100101", "111011", "100110", "111001"}, []int{9, 7, 4, 6, 3})
	for _, samples := range []*ising.Samples{s, s.Head(1), s.Head(2), samplesOf([]string{"1", "0"}, []int{3, 2})} {
		for _, method := range []Method{Likelihood, MeanField, IsingFit} {
			result := solve(t, newProblem(t, samples, method), Options{Penalty: L1(0.05)})
			if !result.Converged || math.IsNaN(result.Objective) || math.IsInf(result.Objective, 0) {
				t.Errorf("%s on %d rows: %+v", method, samples.Rows(), result)
			}
		}
	}
	m := solve(t, newProblem(t, s, MeanField), Options{}).Model
	if m.J(0, 1) != 0 || math.Abs(math.Tanh(m.Fields()[0])-29.0/30) > 1e-12 || m.J(1, 2) < 1 || m.J(1, 3) > -1 {
		t.Errorf("mean field gives %v", m.Theta)
	}
}
