package fit

import (
	"fmt"
	"math"
	"testing"

	"isinglass/engine/ising"
)

func checked(t testing.TB, s *ising.Samples, m ising.Model) Check {
	t.Helper()
	c, err := newProblem(t, s, PL).Check(t.Context(), m, 1)
	check(t, err)
	return c
}

func TestCheckOnTwoSpins(t *testing.T) {
	// The model is uniform. The data has its means, but the spins agree 70% of the time.
	c := checked(t, samplesOf([]string{"00", "11", "01", "10"}, []int{350, 350, 150, 150}), ising.NewModel(2))
	z := math.Sqrt(2 * (700*math.Log(1.4) + 300*math.Log(0.6)))
	if c.Means.Missed != 0 || math.Abs(c.Correlations.Z-z) > 1e-9 || farthest(c.ModelCounts, []float64{0.25, 0.5, 0.25}) > 1e-12 {
		t.Errorf("%+v; want a correlation %v standard errors off", c, z)
	}
	want := "1 of 1 correlation: a and b have 0.400 in the data, but 0.000 in the model"
	if got := c.Findings([]string{"a", "b"}); len(got) != 2 || got[0] != want || c.Counts.Missed != 2 {
		t.Errorf("got %q", got)
	}
}

func TestCheckPassesTheTruthAndFailsAChangedOne(t *testing.T) {
	narrow := paperRandom
	narrow.Spins, narrow.Edges = 40, 44
	frozen := paperRandom
	frozen.Spins, frozen.Edges, frozen.Scale = 14, 18, 2
	for name, recipe := range map[string]ising.Recipe{"exact": latticeOfSide(4), "frozen": frozen, "narrow": narrow, "sampled": latticeOfSide(7)} {
		alarms := 0
		for seed := range uint64(15) {
			truth, s := instance(t, recipe, 2000, seed)
			c := checked(t, s, truth)
			if (c.Draws > 0) != (name == "sampled") {
				t.Fatalf("%s took %d draws", name, c.Draws)
			}
			if c.Misses() {
				alarms++
			}
			for i := range truth.N {
				truth.Fields()[i] += 0.3
			}
			if c := checked(t, s, truth); c.Means.Missed == 0 || len(c.Findings(make([]string, truth.N))) == 0 {
				t.Errorf("%s, seed %d: stronger fields went unnoticed", name, seed)
			}
		}
		if alarms > 1 {
			t.Errorf("%s: the truth failed %d checks of 15", name, alarms)
		}
	}
}

// BenchmarkCheckAlarms reports how often the check fails the truth and refined fits.
func BenchmarkCheckAlarms(b *testing.B) {
	const instances = 40
	for _, family := range sureFamilies {
		b.Run(family.name, func(b *testing.B) {
			alarms := map[string]float64{"truth": 0, "refined": 0, "refitted": 0}
			for seed := range uint64(instances) {
				truth, s := instance(b, family.recipe, family.samples, seed+1)
				refined, err := newProblem(b, s, PL).Estimate(b.Context(), Procedure{Auto: true, Selection: Selection{Refine: true}})
				check(b, err)
				refitted, err := newProblem(b, s, Likelihood).Refit(b.Context(), Options{Start: refined.Model, Tolerance: 1e-4})
				check(b, err)
				for name, m := range map[string]ising.Model{"truth": truth, "refined": refined.Model, "refitted": refitted.Model} {
					if checked(b, s, m).Misses() {
						alarms[name]++
					}
				}
			}
			for name, count := range alarms {
				b.ReportMetric(count, fmt.Sprint(name, "/", instances))
			}
		})
	}
}

func BenchmarkCheckTime(b *testing.B) {
	dense := sureFamilies[2].recipe
	dense.Spins, dense.Edges = 25, 120
	for _, model := range []namedRecipe{{"lattice", lattice}, {"random", paperRandom}, {"dense", dense}, {"lattice-7", latticeOfSide(7)}} {
		truth, s := instance(b, model.recipe, 5000, 1)
		p := newProblem(b, s, PL)
		b.Run(model.name, func(b *testing.B) {
			for b.Loop() {
				_, err := p.Check(b.Context(), truth, 1)
				check(b, err)
			}
		})
	}
}
