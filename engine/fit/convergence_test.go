package fit

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// BenchmarkConvergence tests the paper's claims about speed, at D = 5000 and the
// paper's values of λ. With -benchtime Kx it gives medians over seeds 1 to K of:
// each solver's steps to a relative gap of 1e-6; FISTA's gap and relative
// distance from the optimum after the paper's 200 or 50 steps; the powers of t
// at which ISTA's and FISTA's gaps fall from step 10 to 100; and the optimum's
// size as a share of the truth's.
func BenchmarkConvergence(b *testing.B) {
	for k, preset := range presetRecipes[1:] {
		for _, lambda := range [][]float64{{0.1, 0.018}, {0.2, 0.02}}[k] {
			for _, method := range []Method{PL, MPF} {
				b.Run(fmt.Sprintf("%s/λ=%v/%s", preset.name, lambda, method), func(b *testing.B) {
					metrics := map[string][]float64{}
					add := func(name string, v float64) { metrics[name] = append(metrics[name], v) }
					for seed := uint64(1); b.Loop(); seed++ {
						truth, s := instance(b, preset.recipe, 5000, seed)
						p := newProblem(b, s, method)
						best := solve(b, p, Options{Penalty: L1(lambda), Tolerance: 1e-10})
						add("size", floats.Dot(best.Model.Couplings(), truth.Couplings())/floats.Dot(truth.Couplings(), truth.Couplings()))
						for _, solver := range []Solver{ISTA, FISTA, RestartFISTA} {
							measureSolver(b, p, solver, best, add)
						}
					}
					b.ReportMetric(0, "ns/op")
					for name, values := range metrics {
						b.ReportMetric(median(values), name)
					}
				})
			}
		}
	}
}

func measureSolver(b *testing.B, p *Problem, solver Solver, best Result, add func(string, float64)) {
	const limit = 30_000
	budget := map[Method]int{PL: 200, MPF: 50}[p.method.name]
	r, err := p.Start(Options{Penalty: best.Penalty, Solver: solver, Threads: 1})
	check(b, err)
	reached, gapAt10 := limit, 0.0
	for step := 1; step <= max(reached, 200); step++ {
		r.Step()
		gap := r.Objective()/best.Objective - 1
		if gap <= 1e-6 {
			reached = min(reached, step)
		}
		switch {
		case step == 10:
			gapAt10 = gap
		case step == 100 && solver != RestartFISTA:
			add(string(solver)+"-power", math.Log10(gap/gapAt10))
		case step == budget && solver == FISTA:
			add("budget-gap", gap)
			add("budget-distance", floats.Distance(r.Estimate().Theta, best.Model.Theta, 2)/floats.Norm(best.Model.Theta, 2))
		}
	}
	add(string(solver)+"-steps", float64(reached))
}
