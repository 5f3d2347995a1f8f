package fit

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// eachDesign runs a benchmark on every kind of rows, and reports the mean over instances
// of what it measures. Run it with -benchtime Kx for K instances.
func eachDesign(b *testing.B, measure func(b *testing.B, d designed, add func(metric string, value float64))) {
	for _, kind := range designKinds {
		b.Run(kind.name, func(b *testing.B) {
			sums := map[string]float64{}
			for seed := *firstSeed; b.Loop(); seed++ {
				measure(b, kind.draw(kind.spins, kind.rows, seed), func(metric string, value float64) { sums[metric] += value })
			}
			for metric, sum := range sums {
				b.ReportMetric(sum/float64(b.N), metric)
			}
		})
	}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// BenchmarkDesignAccuracy scores the refined fit with the design, and with it ignored.
func BenchmarkDesignAccuracy(b *testing.B) {
	eachDesign(b, func(b *testing.B, d designed, add func(string, float64)) {
		p := d.problem(b, PL)
		right, wrong := Compare(automatic(b, p, refining).Model, d.truth), Compare(automatic(b, d.ignored().problem(b, PL), refining).Model, d.truth)
		_, warned := RowsAlike(d.samples, d.ignored().design)
		add("F1", right.F1())
		add("false", float64(right.False))
		add("F1-ignored", wrong.F1())
		add("false-ignored", float64(wrong.False))
		add("effective", p.EffectiveSamples())
		add("warned", oneIf(warned))
	})
}

// BenchmarkDesignCoverage reports the share of the true edges whose 95% interval holds their
// value, whether the fit found them or not.
func BenchmarkDesignCoverage(b *testing.B) {
	eachDesign(b, func(b *testing.B, d designed, add func(string, float64)) {
		for metric, rows := range map[string]designed{"covered": d, "covered-ignored": d.ignored()} {
			if edges := d.truth.Edges(); len(edges) > 0 {
				in := bootstrap(b, d.samples, Resampling{Count: 200, Method: PL, Design: rows.design, Procedure: Procedure{Auto: true, Selection: refining}})
				for _, e := range edges {
					add(metric, oneIf(in.Lower.J(e.I, e.J) <= e.Weight && e.Weight <= in.Upper.J(e.I, e.J))/float64(len(edges)))
				}
			}
		}
	})
}

// BenchmarkDesignTime times the automatic fit on one thread, from the samples on, with the
// design and without it; and on independent rows, the check of whether they are alike.
func BenchmarkDesignTime(b *testing.B) {
	for _, kind := range designKinds {
		if kind.name == "bursting" {
			continue
		}
		for _, rows := range []int{5000, 50_000} {
			b.Run(fmt.Sprintf("%s/D=%d", kind.name, rows), func(b *testing.B) {
				d := kind.draw(25, rows, 1)
				if kind.name == "independent" {
					b.Run("check", func(b *testing.B) {
						for b.Loop() {
							RowsAlike(d.samples, d.ignored().design)
						}
					})
				}
				for _, refine := range []bool{false, true} {
					for k, given := range []designed{d.ignored(), d} {
						b.Run(fmt.Sprintf("refine=%v/design=%v", refine, k == 1), func(b *testing.B) {
							b.ReportAllocs()
							for b.Loop() {
								_, err := given.problem(b, PL).Estimate(b.Context(), Procedure{Auto: true, Selection: Selection{Refine: refine}, Options: Options{Threads: 1}})
								check(b, err)
							}
						})
					}
				}
			})
		}
	}
}

// BenchmarkImputedShrinkage reports the slope of the refined J on the truth, when cells are missing at random.
func BenchmarkImputedShrinkage(b *testing.B) {
	for _, share := range []float64{0.05, 0.1, 0.2, 0.3} {
		b.Run(fmt.Sprint(share), func(b *testing.B) {
			sum := 0.0
			for seed := *firstSeed; b.Loop(); seed++ {
				d := independentRows(14, 1000, seed)
				filled, err := Impute(b.Context(), d.samples, randomlyMissing(d.samples, share, seed), seed, Options{})
				check(b, err)
				truth := d.truth.Couplings()
				sum += floats.Dot(automatic(b, newProblem(b, filled, PL), refining).Model.Couplings(), truth) / floats.Dot(truth, truth)
			}
			b.ReportMetric(sum/float64(b.N), "size")
		})
	}
}
