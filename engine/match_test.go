package engine

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func TestMatchedLanesKeepAsManyEdgesAsTheFirst(t *testing.T) {
	for _, lanes := range []string{"pl,mpf,likelihood,mean-field", "likelihood,pl", "isingfit,mpf"} {
		c := withLanes(t, lanes)
		c.Match, c.Solver = true, fit.Fast
		e := Start(t.Context(), c)
		for _, lambda := range []float64{0, 0.01, 0.05, 0.2, 0.9, 10} {
			c.Lambda = [2]float64{lambda, lambda}
			s := settle(t, e, c)
			for _, f := range s.Lanes {
				if f.Edges != s.Lanes[0].Edges {
					t.Errorf("%s at λ %v: %s keeps %d edges at λ %v, and the first lane %d", lanes, lambda, f.Name, f.Edges, f.Penalty.J, s.Lanes[0].Edges)
				}
			}
		}
	}
}

func TestOfAllLambdasWithAsManyEdgesTheMatchShrinksMostAlike(t *testing.T) {
	c := withLanes(t, "pl,mpf,likelihood")
	c.Match, c.Solver, c.Lambda = true, fit.Fast, [2]float64{0.15, 0.15}
	s := settle(t, Start(t.Context(), c), c)
	gap := func(m ising.Model) float64 {
		return math.Abs(floats.Norm(m.Couplings(), 1)/floats.Norm(s.Lanes[0].Model.Couplings(), 1) - 1)
	}
	rivals := 0
	for _, f := range s.Lanes[1:] {
		problem, _ := fit.NewProblem(s.Instance.Samples, f.Method)
		for lambda := 0.01; lambda < 1; lambda *= 1.05 {
			rival, _ := problem.Solve(t.Context(), fit.Options{Penalty: fit.L1(lambda)})
			if rival.Model.EdgeCount() != s.Lanes[0].Edges {
				continue
			}
			rivals++
			if gap(rival.Model) < gap(f.Model)-0.015 {
				t.Errorf("%s: Σ|J| is off by %v at λ %v, but by %v at %v", f.Name, gap(f.Model), f.Penalty.J, gap(rival.Model), lambda)
			}
		}
	}
	if rivals < 3 {
		t.Errorf("only %d values of λ keep as many edges, so there was nothing to choose", rivals)
	}
}

func TestMatchingFollowsAnAutomaticOrRefinedLeaderAndLeavesRidgeAlone(t *testing.T) {
	c := withLanes(t, "pl,likelihood,pl:ridge")
	c.Match, c.Solver, c.Samples = true, fit.Fast, 300
	e := Start(t.Context(), c)
	if s := settle(t, e, c); s.Lanes[2].Penalty.J != c.Lambda[PL] {
		t.Errorf("ridge has λ %v", s.Lanes[2].Penalty.J)
	}
	c.Compare = withLanes(t, "pl,likelihood").Compare
	for _, mode := range [][2]bool{{true, false}, {false, true}} {
		c.Auto, c.Refine = mode[0], mode[1]
		if s := settle(t, e, c); s.Lanes[0].Edges != s.Lanes[1].Edges || s.Lanes[1].Settings.Auto {
			t.Errorf("auto %v, refine %v: %d and %d edges", c.Auto, c.Refine, s.Lanes[0].Edges, s.Lanes[1].Edges)
		}
	}
}

// BenchmarkMatch times the search for one lane's λ beside PL, on the default lattice.
func BenchmarkMatch(b *testing.B) {
	c := smallCommand()
	c.Recipe.Side, c.Recipe.Couplings = 5, ising.Distribution{Min: 0.25, Max: 0.55, RandomSign: true}
	c.Recipe.Fields.Sigma, c.Samples = 0.25, 3000
	instance, err := c.sampling().draw(b.Context(), nil)
	if err != nil {
		b.Fatal(err)
	}
	planOf := func(method fit.Method) plan {
		p := plan{settings: c.Alone(Lane{Method: method, Solver: fit.Fast, Lambda: 0.1}), method: method, problems: newProblems(instance, method, 1)}
		p.outcome, _ = p.carryOut(b.Context()) // at a given λ it cannot fail
		return p
	}
	for _, method := range []fit.Method{fit.MPF, fit.Likelihood} {
		search := matching(planOf(fit.PL), planOf(method))
		b.Run(string(method), func(b *testing.B) {
			for b.Loop() {
				if err := search(b.Context(), reporter[float64]{value: func(lambda float64) { b.ReportMetric(lambda, "λ") }}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
