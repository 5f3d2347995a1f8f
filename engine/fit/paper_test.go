package fit_test

import (
	"math"
	"testing"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Every solver reaches the same optimum even with a wrong step, so only the
// iterates can show that ISTA and FISTA are the paper's.
func TestEveryIterateIsThatOfThePaperOnOnePage(t *testing.T) {
	const steps, rounding = 40, 1e-9
	recipe := ising.Recipe{Graph: ising.Random, Spins: 7, Edges: 9, Scale: 1, Couplings: ising.Distribution{Sigma: 0.8}, Fields: ising.Distribution{Sigma: 0.7}}
	var curvaturesDiffered bool
	for seed := range uint64(3) {
		truth, err := recipe.Draw(seed)
		if err != nil {
			t.Fatal(err)
		}
		draw, err := truth.Sample(t.Context(), ising.SampleOptions{Count: 80, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		for method, term := range map[fit.Method]term{fit.PL: pl, fit.MPF: mpf} {
			problem, err := fit.NewProblem(draw.Samples, method)
			if err != nil {
				t.Fatal(err)
			}
			for solver, step := range map[fit.Solver]func(*paper){fit.ISTA: (*paper).ista, fit.FISTA: (*paper).fista, fit.RestartFISTA: restartedFISTA} {
				page := newPaper(rowsOf(draw.Samples), term, 0.04, 0.015)
				run, err := problem.Start(fit.Options{Solver: solver, Penalty: fit.Penalty{J: 0.04, H: 0.015}})
				if err != nil {
					t.Fatal(err)
				}
				for at := 1; at <= steps; at++ {
					step(page)
					run.Step()
					m := run.Estimate()
					for k, q := range page.params {
						if got, want := m.Theta[m.Index(q.i, q.j)], page.z[k]; !(math.Abs(got-want) < rounding) || (got == 0) != (want == 0) {
							t.Fatalf("seed %d, %s by %s, step %d: %v is %v, want %v", seed, method, solver, at, q, got, want)
						}
					}
					if want, _ := page.cost(page.z); !(math.Abs(run.Cost()-want) < rounding) {
						t.Fatalf("seed %d, %s by %s, step %d: the cost is %v, want %v", seed, method, solver, at, run.Cost(), want)
					}
				}
				curvaturesDiffered = curvaturesDiffered || page.l[0] != page.l[1]
			}
		}
	}
	if !curvaturesDiffered {
		t.Error("L_J and L_h never differed, so backtracking by blocks is untested")
	}
}

// restartedFISTA resets β if the step from y points against the last move, and lets L fall.
func restartedFISTA(p *paper) {
	trial := *p
	trial.ista()
	uphill := 0.0
	for k, z := range trial.z {
		uphill += (p.y[k] - z) * (z - p.z[k])
	}
	if uphill > 0 {
		p.beta = 1
	}
	p.fista()
	p.l = [2]float64{0.9 * p.l[0], 0.9 * p.l[1]}
}

func rowsOf(samples *ising.Samples) (rows [][]float64) {
	for d := range samples.Rows() {
		row := make([]float64, samples.Spins())
		for i := range row {
			row[i] = float64(samples.Spin(d, i))
		}
		for range samples.Count(d) {
			rows = append(rows, row)
		}
	}
	return rows
}
