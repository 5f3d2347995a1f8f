package fit

import (
	"flag"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"isinglass/engine/ising"
)

func TestMain(m *testing.M) {
	// Property tests are seeded; -rapid.seed=0 tries fresh cases.
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// drawRows favours the awkward: few rows, and so constant and equal columns.
func drawRows(t *rapid.T) []string {
	n := rapid.IntRange(1, 9).Draw(t, "spins")
	return rapid.SliceOfN(rapid.StringOfN(rapid.RuneFrom([]rune("01")), n, n, n), 1, 60).Draw(t, "rows")
}

func drawProblem(t *rapid.T) *Problem {
	p, err := NewProblem(samplesOf(drawRows(t), nil), rapid.SampledFrom([]Method{PL, MPF, StrictMPF}).Draw(t, "method"))
	if err != nil {
		t.Skip(err) // mpf-strict with no terms
	}
	return p
}

func drawPenalty(t *rapid.T) Penalty {
	return Penalty{J: rapid.Float64Range(0.01, 1).Draw(t, "λ_J"), H: rapid.Float64Range(0.01, 1).Draw(t, "λ_h"), Ridge: rapid.Bool().Draw(t, "ridge")}
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const step = 1e-6
		p := drawProblem(t)
		m := ising.NewModel(p.spins())
		copy(m.Theta, rapid.SliceOfN(rapid.Float64Range(-0.5, 0.5), len(m.Theta), len(m.Theta)).Draw(t, "θ"))
		cost, gradient := p.Gradient(m)
		for k, got := range gradient.Theta {
			up, down := m.Clone(), m.Clone()
			up.Theta[k] += step
			down.Theta[k] -= step
			if want := (p.Cost(up) - p.Cost(down)) / (2 * step); math.Abs(got-want) > 1e-8*(1+cost) {
				t.Fatalf("parameter %d: %v, want %v", k, got, want)
			}
		}
	})
}

func TestAcceptedStepsStayUnderTheMajorizer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, solver := drawProblem(t), rapid.SampledFrom([]Solver{ISTA, FISTA, RestartFISTA}).Draw(t, "solver")
		r, err := p.Start(Options{Penalty: drawPenalty(t), Solver: solver})
		check(t, err)
		for range 60 {
			y, before := r.solver.(*proximal).y.Clone(), r.Objective()
			r.Step()
			l := r.solver.(*proximal).l
			if solver == RestartFISTA {
				l = [2]float64{l[0] / 0.9, l[1] / 0.9} // already lowered for the next step
			}
			bound, gradient := p.Gradient(y)
			for k, z := range r.Estimate().Theta {
				d, block := z-y.Theta[k], couplingBlock
				if k >= y.Pairs() {
					block = fieldBlock
				}
				bound += gradient.Theta[k]*d + l[block]/2*d*d
			}
			if cost := p.Cost(r.Estimate()); cost > bound+1e-13 {
				t.Fatalf("cost %v is above the majorizer %v", cost, bound)
			}
			if solver == ISTA && r.Objective() > before+1e-13 {
				t.Fatalf("ISTA rose from %v to %v", before, r.Objective())
			}
		}
	})
}

func TestPermutingAndFlippingSpinsDoesTheSameToTheAnswer(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		rows := drawRows(rt)
		n := len(rows[0])
		order := rapid.Permutation([]int{0, 1, 2, 3, 4, 5, 6, 7, 8}[:n]).Draw(rt, "order")
		signs := rapid.SliceOfN(rapid.SampledFrom([]float64{-1, 1}), n, n).Draw(rt, "signs")
		var changed []string
		for _, row := range rows {
			text := make([]byte, n)
			for i, from := range order {
				if text[i] = row[from]; signs[i] < 0 {
					text[i] ^= 1
				}
			}
			changed = append(changed, string(text))
		}
		method := rapid.SampledFrom([]Method{PL, MPF}).Draw(rt, "method")
		// ISTA and FISTA treat all spins alike, so even where the optimum is not
		// unique their iterates must correspond. Fast is held to the objective.
		o := Options{Penalty: drawPenalty(rt), Solver: FISTA, Iterations: 25}
		p, q := newProblem(rt, samplesOf(rows, nil), method), newProblem(rt, samplesOf(changed, nil), method)
		a, b := solve(t, p, o).Model, solve(t, q, o).Model
		for i := range n {
			for j := range i + 1 {
				want := a.Theta[a.Index(order[i], order[j])] * signs[i]
				if i != j {
					want *= signs[j]
				}
				if got := b.Theta[b.Index(i, j)]; math.Abs(got-want) > 1e-9 {
					rt.Fatalf("(%d, %d): %v, want %v", i, j, got, want)
				}
			}
		}
		o = Options{Penalty: o.Penalty, Tolerance: 1e-9}
		if a, b := solve(t, p, o), solve(t, q, o); math.Abs(a.Objective-b.Objective) > 1e-7 {
			rt.Fatalf("objectives %v and %v", a.Objective, b.Objective)
		}
	})
}

func TestExtremesStayFinite(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p := drawProblem(rt)
		penalty := L1(rapid.SampledFrom([]float64{0, 1e-300, 1e-9, 50, 1e300, math.MaxFloat64}).Draw(rt, "λ"))
		penalty.Ridge = rapid.Bool().Draw(rt, "ridge")
		for _, solver := range Solvers() {
			result := solve(t, p, Options{Penalty: penalty, Solver: solver, Iterations: 300})
			numbers := append(result.Model.Theta, result.Cost, result.Objective, result.KKT)
			if slices.ContainsFunc(numbers, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
				rt.Fatalf("%s: %+v", solver, result)
			}
			if solver == Fast && !result.Converged {
				rt.Fatalf("fast stopped at KKT %v after %d steps", result.KKT, result.Iterations)
			}
		}
	})
}

func TestFastAgreesWithRestartedFISTA(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p, o := drawProblem(rt), Options{Penalty: drawPenalty(rt), Tolerance: 1e-9}
		fast := solve(t, p, o)
		o.Solver = RestartFISTA
		if slow := solve(t, p, o); !fast.Converged || math.Abs(fast.Objective-slow.Objective) > 1e-7 {
			rt.Fatalf("fast %+v, restarted FISTA %+v", fast, slow)
		}
	})
}

func TestSelectionAndRefinementStayFinite(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		result := automatic(t, drawProblem(rt), Selection{Refine: rapid.Bool().Draw(rt, "refine")})
		if !result.Converged || !(farthest(result.Model.Theta, make([]float64, len(result.Model.Theta))) < 20) {
			rt.Fatalf("%+v", result)
		}
	})
}
