package fit

import (
	"fmt"
	"testing"

	"isinglass/engine/ising"
)

func walkPath(b *testing.B, s *ising.Samples, method Method, threads int) {
	walkLadder(b, s, method, l1Ladder(0.3, 0.003, 30), threads)
}

func walkLadder(b *testing.B, s *ising.Samples, method Method, penalties []Penalty, threads int) {
	for b.Loop() {
		for result, err := range newProblem(b, s, method).Path(b.Context(), penalties, Options{Threads: threads}) {
			if err != nil || !result.Converged {
				b.Fatalf("λ %v: KKT %v, %v", result.Penalty.J, result.KKT, err)
			}
		}
	}
}

// BenchmarkPath times 30 values of λ from the parsed rows on.
func BenchmarkPath(b *testing.B) {
	for _, preset := range presetRecipes {
		_, s := instance(b, preset.recipe, 5000, 1)
		for _, method := range []Method{PL, MPF} {
			b.Run(fmt.Sprintf("%s/%s", preset.name, method), func(b *testing.B) { walkPath(b, s, method, 1) })
		}
	}
}

// BenchmarkDense times the same path on 256 spins, where it ends with most pairs coupled.
func BenchmarkDense(b *testing.B) {
	_, s := instance(b, latticeOfSide(16), 5000, 1)
	for threads := 1; threads <= 2; threads++ {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) { walkPath(b, s, PL, threads) })
	}
}

// BenchmarkLambdaStep times one key press: both methods, from converged at one
// rung of the explorer's ladder to converged at the next, down and up again.
func BenchmarkLambdaStep(b *testing.B) {
	rungs := []float64{0.1, 0.07, 0.05, 0.03, 0.02, 0.015, 0.01, 0.015, 0.02, 0.03, 0.05, 0.07}
	for _, preset := range presetRecipes {
		b.Run(preset.name, func(b *testing.B) {
			_, s := instance(b, preset.recipe, 5000, 1)
			var runs []*Run
			for _, method := range []Method{PL, MPF} {
				r, err := newProblem(b, s, method).Start(Options{Penalty: L1(0.07), Threads: 1})
				check(b, err)
				check(b, r.finish(b.Context()))
				runs = append(runs, r)
			}
			for k := 0; b.Loop(); k++ {
				for _, r := range runs {
					if check(b, r.solveAt(b.Context(), L1(rungs[k%len(rungs)]))); r.kkt > DefaultTolerance {
						b.Fatalf("KKT %v", r.kkt)
					}
				}
			}
		})
	}
}

// BenchmarkLarge times one PL fit at λ = 0.1 of a lattice, from the parsed rows on.
func BenchmarkLarge(b *testing.B) {
	for _, size := range []struct{ side, count int }{{5, 5000}, {5, 50_000}, {5, 1_000_000}, {16, 5000}, {16, 50_000}, {32, 10_000}} {
		var s *ising.Samples
		for threads := 1; threads <= 2; threads++ {
			b.Run(fmt.Sprintf("N=%d/D=%d/threads=%d", size.side*size.side, size.count, threads), func(b *testing.B) {
				if s == nil {
					_, s = instance(b, latticeOfSide(size.side), size.count, 1)
				}
				b.ReportAllocs()
				for b.Loop() {
					if result := solve(b, newProblem(b, s, PL), Options{Penalty: L1(0.1), Threads: threads}); !result.Converged {
						b.Fatalf("KKT %v", result.KKT)
					}
				}
			})
		}
	}
}

// BenchmarkSmall times what a resample of a questionnaire pays: from the rows to
// a solver that has not yet stepped, and one fit from zero.
func BenchmarkSmall(b *testing.B) {
	recipe := paperRandom
	recipe.Spins, recipe.Edges, recipe.Scale = 19, 40, 0.3
	_, s := instance(b, recipe, 355, 1)
	o := Options{Penalty: L1(0.05), Threads: 1}
	b.Run("start", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			_, err := newProblem(b, s, PL).Start(o)
			check(b, err)
		}
	})
	b.Run("fit", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			solve(b, newProblem(b, s, PL), o)
		}
	})
}

// BenchmarkMiddling times the path where the working set begins to matter.
func BenchmarkMiddling(b *testing.B) {
	for _, side := range []int{6, 8, 10} {
		_, s := instance(b, latticeOfSide(side), 3000, 1)
		b.Run(fmt.Sprint("N=", side*side), func(b *testing.B) { walkPath(b, s, PL, 1) })
	}
}

// BenchmarkFrozen times the hardest paths of a sweep: few samples of a nearly
// frozen model, down to a λ at which they separate.
func BenchmarkFrozen(b *testing.B) {
	for _, count := range []int{100, 1000} {
		_, s := instance(b, paperLattice, count, 1)
		b.Run(fmt.Sprint("D=", count), func(b *testing.B) { walkLadder(b, s, MPF, l1Ladder(0.5, 0.0002, 15), 1) })
	}
}
