package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"isinglass/engine/ising"
)

func twoGroups(rows int, isSecond func(row int) bool) ising.Covariate {
	groups := ising.Covariate{Name: "arm", Levels: []string{"a", "b"}, Values: make([]float64, rows)}
	for row := range rows {
		if isSecond(row) {
			groups.Values[row] = 1
		}
	}
	return groups
}

// halves splits the rows in two. A covariate splits them at its mean, so that the groups differ in it.
func (d designed) halves() ising.Covariate {
	rows := d.samples.Rows()
	return twoGroups(rows, func(row int) bool {
		if d.design.Covariates != nil {
			return d.design.Covariates[0].Values[row] > 46
		}
		return row >= rows/2
	})
}

func contrastOf(tb testing.TB, samples *ising.Samples, c Contrast) Difference {
	tb.Helper()
	c.Draws = 199
	d, err := c.Test(tb.Context(), samples)
	check(tb, err)
	return d
}

// BenchmarkContrastByDesign gives the share of false alarms at the 5% level, between two halves of one sample.
func BenchmarkContrastByDesign(b *testing.B) {
	const seeds, spins, rows = 100, 10, 1200
	for _, kind := range designKinds {
		b.Run(kind.name, func(b *testing.B) {
			for b.Loop() {
				alarms := 0.0
				for seed := range uint64(seeds) {
					d := kind.draw(spins, rows, seed)
					if contrastOf(b, d.samples, Contrast{Groups: d.halves(), Design: d.design, Seed: seed}).P <= 0.05 {
						alarms++
					}
				}
				b.ReportMetric(alarms/seeds, "false-alarms")
			}
		})
	}
}

func TestAContrastAllowsForTheDesign(t *testing.T) {
	spread := func(d Difference) (sum float64) {
		for _, z := range d.Z.Couplings() {
			sum += z * z / float64(d.Z.Pairs())
		}
		return sum
	}
	for name, d := range map[string]designed{"series": seriesRows(8, 1200, 1), "diary": diaryRows(8, 1200, 1)} {
		ignored := contrastOf(t, d.samples, Contrast{Groups: d.halves()})
		allowed := contrastOf(t, d.samples, Contrast{Groups: d.halves(), Design: d.design})
		if spread(ignored) < 2 || spread(allowed) > 1.3 || spread(allowed) < 0.3 {
			t.Errorf("%s: the mean z² is %.2f with the design, and %.2f without", name, spread(allowed), spread(ignored))
		}
	}
}

// In the second group, x0 and x1 agree only in rows that have little weight, or only through a covariate.
func TestWeightsAndCovariatesExplainADifferenceAway(t *testing.T) {
	const rows = 3000
	rng := rand.New(rand.NewPCG(1, 2))
	samples, groups := ising.NewSamples(3), twoGroups(rows, func(row int) bool { return row%2 == 1 })
	weights, cause := slices.Repeat([]float64{1}, rows), ising.Covariate{Name: "cause", Values: make([]float64, rows)}
	for row := range rows {
		bits := rng.Uint64N(8)
		if row%6 == 1 {
			both := rng.Uint64N(2)
			bits, weights[row], cause.Values[row] = bits&4|3*both, 0.01, float64(2*both)-1
		}
		samples.Append([]uint64{bits}, 1)
	}
	if z := contrastOf(t, samples, Contrast{Groups: groups}).Z.J(0, 1); z > -6 {
		t.Errorf("z is %v without a design", z)
	}
	for _, design := range []ising.Design{{Weights: weights}, {Covariates: []ising.Covariate{cause}}} {
		if z := contrastOf(t, samples, Contrast{Groups: groups, Design: design}).Z.J(0, 1); math.Abs(z) > 3 {
			t.Errorf("z is %v with weights %v", z, design.Weights != nil)
		}
	}
}

func TestAContrastRefusesATinyGroup(t *testing.T) {
	d := diaryRows(5, 300, 1)
	for want, c := range map[string]Contrast{
		`"b" has only 19 samples`: {Groups: twoGroups(300, func(row int) bool { return row < 19 })},
		`"b" has only 4 subjects`: {Groups: twoGroups(300, func(row int) bool { return row < 120 }), Design: d.design},
	} {
		c.Draws = 99
		if _, err := c.Test(t.Context(), d.samples); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, not %s", err, want)
		}
	}
}

// Four items never change within a subject. One design effect for all pairs is far too small for theirs.
func TestAContrastCountsEachSubjectOnce(t *testing.T) {
	d := fixedItemRows(1)
	z := contrastOf(t, d.samples, Contrast{Groups: d.halves(), Design: d.design}).Z
	meanSquare := 0.0
	for i := range 4 {
		for j := range i {
			meanSquare += z.J(i, j) * z.J(i, j) / 6
		}
	}
	if meanSquare > 2.5 {
		t.Errorf("the fixed items' pairs have a mean z² of %.1f", meanSquare)
	}
}

func TestAContrastDoesNotDependOnAGroupsScaleOfWeights(t *testing.T) {
	answer := func(scale float64) Difference {
		s := &twoGroupStudy{collector: newCollector(6, 1)}
		weightedGroups([2]float64{1, scale}, [2]float64{0.4, 0.8})(s)
		return contrastOf(t, s.samples, s.contrast(1))
	}
	if one, other := answer(1), answer(1000); one.P != other.P || farthest(one.Z.Theta, other.Z.Theta) > 1e-4 {
		t.Errorf("p is %v or %v, and z %v or %v", one.P, other.P, one.Z.Theta, other.Z.Theta)
	}
}

func TestMostCrossoversFindALostEdge(t *testing.T) {
	if share := rejections(t, 8, crossover(40, [2]int{15, 15}, 0)); share < 0.5 {
		t.Error("that is too little power")
	}
}
