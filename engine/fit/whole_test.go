package fit

import (
	"testing"
	"time"
)

// BenchmarkWholeAnswer times the automatic procedures beside one fit at λ = 0.1,
// from the parsed rows on and on one thread.
func BenchmarkWholeAnswer(b *testing.B) {
	_, s := instance(b, latticeOfSide(32), 10_000, 1)
	seconds := func(how Procedure) float64 {
		how.Options.Threads = 1
		began := time.Now()
		_, err := newProblem(b, s, PL).Estimate(b.Context(), how)
		check(b, err)
		return time.Since(began).Seconds()
	}
	var single, plain, refined float64
	for b.Loop() {
		single += seconds(Procedure{Options: Options{Penalty: L1(0.1)}})
		plain += seconds(Procedure{Auto: true})
		refined += seconds(Procedure{Auto: true, Selection: refining})
	}
	b.ReportMetric(single/float64(b.N), "s/fit")
	b.ReportMetric(plain/single, "fits/automatic")
	b.ReportMetric(refined/single, "fits/refined")
}
