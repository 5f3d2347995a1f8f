package fit

import (
	"fmt"
	"testing"

	"isinglass/engine/ising"
)

// automatic is what `fit --lambda auto` does, with or without --refine.
func automatic(t testing.TB, p *Problem, s Selection) Result {
	t.Helper()
	estimate, err := p.Estimate(t.Context(), Procedure{Auto: true, Selection: s})
	check(t, err)
	return estimate.Result
}

func independent(spins int) ising.Recipe {
	return ising.Recipe{Graph: ising.Chain, Spins: spins, Fields: ising.Distribution{Sigma: 0.5}}
}

// BenchmarkAccuracy reports means over instances of the automatic choice of λ.
// Run it with -benchtime Kx for K instances.
func BenchmarkAccuracy(b *testing.B) {
	for _, refine := range []bool{true, false} {
		for _, preset := range append(presetRecipes, namedRecipe{"independent", independent(25)}) {
			for _, count := range []int{1000, 3000, 5000} {
				b.Run(fmt.Sprintf("refine=%v/%s/D=%d", refine, preset.name, count), func(b *testing.B) {
					seed := *firstSeed - 1
					var f1, relJ, exact, invented float64
					for b.Loop() {
						seed++
						truth, s := instance(b, preset.recipe, count, seed)
						score := Compare(automatic(b, newProblem(b, s, PL), Selection{Refine: refine}).Model, truth)
						f1, relJ, invented = f1+score.F1(), relJ+score.RelJ, invented+float64(score.False)
						if score.F1() == 1 {
							exact++
						}
					}
					b.ReportMetric(f1/float64(b.N), "F1")
					b.ReportMetric(relJ/float64(b.N), "rel_j")
					b.ReportMetric(exact/float64(b.N), "exact")
					b.ReportMetric(invented/float64(b.N), "false")
				})
			}
		}
	}
}
