package engine

import (
	"context"
	"math"
	"slices"
	"testing"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// shelf is the cue that the blind lesson teaches, as a rule. False edges die early and true ones
// last, so in the gap between them the count of edges levels off. It returns the point of a path
// where that count falls most slowly on log axes, on the stretch where most pairs have gone and
// there is still an edge for every other spin.
func shelf(path []PathPoint, spins int) PathPoint {
	flattest, least := path[len(path)-1], math.Inf(1)
	for k := 1; k < len(path)-1; k++ {
		above, below := path[k-1], path[k+1]
		if 2*len(above.Edges) < spins || 4*len(below.Edges) > spins*(spins-1) {
			continue
		}
		slope := math.Log(float64(len(below.Edges))/float64(len(above.Edges))) / math.Log(above.Lambda/below.Lambda)
		if slope < least {
			flattest, least = path[k], slope
		}
	}
	return flattest
}

// BenchmarkBlindRounds plays the first 100 rounds of the default preset. It reports each
// way to choose λ by its mean F1, as a percentage of the mean F1 at each round's best λ.
func BenchmarkBlindRounds(b *testing.B) {
	const rounds = 100
	base := Settings{Seed: 1, Samples: 3000, Solver: fit.Fast, Recipe: ising.Recipe{
		Graph: ising.Lattice, Side: 5, Scale: 1,
		Couplings: ising.Distribution{Min: 0.25, Max: 0.55, RandomSign: true}, Fields: ising.Distribution{Sigma: 0.25},
	}}
	for b.Loop() {
		var best, ebic, validated, cue float64
		constants := make([]float64, len(pathLambdas))
		for round := range rounds {
			v := verdictOn(b, base.WithRound(round))
			path := slices.CompactFunc(slices.DeleteFunc(v.Points, func(p PathPoint) bool { return !slices.Contains(pathLambdas, p.Lambda) }),
				func(a, b PathPoint) bool { return a.Lambda == b.Lambda })
			for k, p := range path {
				constants[k] += p.Score.F1()
			}
			best += v.BestGraph.Score.F1()
			ebic += v.EBIC.Score.F1()
			validated += v.CrossValidation.Score.F1()
			cue += shelf(path, base.Recipe.N()).Score.F1()
		}
		b.ReportMetric(best/rounds, "best-F1")
		b.ReportMetric(100*slices.Max(constants)/best, "%best-constant")
		b.ReportMetric(100*cue/best, "%shelf")
		b.ReportMetric(100*ebic/best, "%EBIC")
		b.ReportMetric(100*validated/best, "%cross-validation")
	}
}

// verdictOn judges a round at the λ that its settings have.
func verdictOn(t testing.TB, s Settings) (verdict *Verdict) {
	ctx, ignore := context.Background(), func(float64) {}
	instance, err := s.dealt().sampling().draw(ctx, ignore)
	if err == nil {
		err = judging(instance, s)(ctx, reporter[*Verdict]{value: func(v *Verdict) { verdict = v }, progress: ignore})
	}
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}
