package fit

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"isinglass/engine/fit/internal/families"
	"isinglass/engine/ising"
)

var firstSeed = flag.Uint64("first-seed", 101, "the first seed of the accuracy benchmarks; constants were chosen on seeds below 101")

func member(t testing.TB, family families.Family, seed uint64) (ising.Model, *ising.Samples) {
	t.Helper()
	truth, count := family.Draw(seed)
	draw, err := truth.Sample(t.Context(), ising.SampleOptions{Count: count, Seed: seed})
	check(t, err)
	return truth, draw.Samples
}

func estimated(t testing.TB, s *ising.Samples, method Method, how Selection) Estimate {
	t.Helper()
	estimate, err := newProblem(t, s, method).Estimate(t.Context(), Procedure{Auto: true, Selection: how})
	check(t, err)
	return estimate
}

// contenders are the procedures that BenchmarkFamilies compares.
var contenders = []struct {
	name   string
	method Method
	how    Selection
}{
	{"refined", PL, Selection{Refine: true}},
	{"refined-mpf", MPF, Selection{Refine: true}},
	{"isingfit", IsingFit, Selection{}},
	{"plain", PL, Selection{}},
	{"standardized", PL, Selection{Penalty: standardizedL1}},
}

// BenchmarkFamilies reports each procedure's means over K instances of each
// family, with -benchtime Kx.
func BenchmarkFamilies(b *testing.B) {
	for _, c := range contenders {
		for _, family := range slices.Concat(families.Coupled(), families.Clinical(), families.Independent()) {
			b.Run(c.name+"/"+family.Name, func(b *testing.B) {
				var f1, relJ, invented float64
				for seed := *firstSeed; b.Loop(); seed++ {
					truth, s := member(b, family, seed)
					score := Compare(estimated(b, s, c.method, c.how).Model, truth)
					f1, relJ, invented = f1+score.F1(), relJ+score.RelJ, invented+float64(score.False)
				}
				b.ReportMetric(f1/float64(b.N), "F1")
				b.ReportMetric(relJ/float64(b.N), "rel_j")
				b.ReportMetric(invented/float64(b.N), "false")
			})
		}
	}
}

// BenchmarkTies reports the share of instances on which IsingFit's F1 is at least that of refining.
func BenchmarkTies(b *testing.B) {
	for _, family := range append(families.Coupled(), families.Clinical()...) {
		b.Run(family.Name, func(b *testing.B) {
			noBetter := 0.0
			for seed := *firstSeed; b.Loop(); seed++ {
				truth, s := member(b, family, seed)
				refined, isingFit := estimated(b, s, PL, refining), estimated(b, s, IsingFit, Selection{})
				if Compare(refined.Model, truth).F1() <= Compare(isingFit.Model, truth).F1() {
					noBetter++
				}
			}
			b.ReportMetric(noBetter/float64(b.N), "no-better")
		})
	}
}

// calibration counts pairs by their stated probability.
type calibration [len(bandTops)]struct{ pairs, stated, coupled float64 }

var bandTops = [...]float64{0.05, 0.2, 0.4, 0.7, 0.95, 1}

func (c *calibration) add(probability, truth ising.Model) {
	for k, p := range probability.Couplings() {
		band := 0
		for p > bandTops[band] {
			band++
		}
		c[band].pairs++
		c[band].stated += p
		if truth.Theta[k] != 0 {
			c[band].coupled++
		}
	}
}

// BenchmarkCalibration reports, for each band of probability, the mean that was
// stated and the share of those pairs that are truly coupled.
func BenchmarkCalibration(b *testing.B) {
	for _, family := range families.Coupled() {
		b.Run(family.Name, func(b *testing.B) {
			var c calibration
			for seed := *firstSeed; b.Loop(); seed++ {
				truth, s := member(b, family, seed)
				c.add(estimated(b, s, PL, Selection{Refine: true}).Probability, truth)
			}
			for k, band := range c {
				b.ReportMetric(band.stated/band.pairs, fmt.Sprintf("to%.2f-stated", bandTops[k]))
				b.ReportMetric(band.coupled/band.pairs, fmt.Sprintf("to%.2f-true", bandTops[k]))
			}
		})
	}
}
