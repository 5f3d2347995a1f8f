package fit

import (
	"fmt"
	"math"
	"testing"

	"isinglass/engine/ising"
)

func TestImputingFromAnotherModelFollowsItsOwnRows(t *testing.T) {
	// The spins agree in 80% of the complete rows, and a third of the rows lack one of them.
	s := samplesOf([]string{"00", "01", "10", "11", "00", "10"}, []int{4000, 1000, 1000, 4000, 2500, 2500})
	missing := samplesOf([]string{"00", "00", "00", "00", "01", "01"}, nil)
	opposed := ising.Model{N: 2, Theta: []float64{-0.3, 0, 0}}
	filled, err := labelledRows{samples: s, missing: missing}.imputed(t.Context(), 1, Options{Start: opposed})
	check(t, err)
	// Drawing from the start alone would give a correlation of 0.3.
	if got := newProblem(t, filled.samples, PL).Correlations().J(0, 1); math.Abs(got-0.6) > 0.08 {
		t.Errorf("the correlation is %v, want 0.6", got)
	}
}

// BenchmarkImputedCoverage reports how often the interval of a refined edge holds the truth,
// and its mean width, when cells are missing at random.
func BenchmarkImputedCoverage(b *testing.B) {
	for _, share := range []float64{0.1, 0.3} {
		b.Run(fmt.Sprint(share), func(b *testing.B) {
			var edges, covered, width float64
			for seed := *firstSeed; b.Loop(); seed++ {
				d := independentRows(14, 1000, seed)
				missing := randomlyMissing(d.samples, share, seed)
				filled, err := Impute(b.Context(), d.samples, missing, seed, Options{})
				check(b, err)
				fitted := automatic(b, newProblem(b, filled, PL), refining)
				how := Procedure{Auto: true, Selection: refining}
				got := bootstrap(b, d.samples, Resampling{Count: 100, Method: PL, Procedure: how, Fitted: fitted, Missing: missing, Seed: seed})
				for _, e := range fitted.Model.Edges() {
					lower, truth, upper := got.Lower.J(e.I, e.J), d.truth.J(e.I, e.J), got.Upper.J(e.I, e.J)
					edges, width = edges+1, width+upper-lower
					if lower <= truth && truth <= upper {
						covered++
					}
				}
			}
			b.ReportMetric(covered/edges, "coverage")
			b.ReportMetric(width/edges, "width")
			b.ReportMetric(edges, "edges")
		})
	}
}
