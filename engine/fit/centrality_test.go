package fit

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

func TestSpinsAreTalliedByHand(t *testing.T) {
	tally := newTally(3, 4)
	for _, theta := range [][]float64{ // J01, J02, J12, and the fields
		{0.5, -0.25, 0, 0.1, 0, 0}, {0.5, 0, 0, 0.3, 0, 0}, {0.25, 0, -0.75, -0.2, 0, 0}, {0, 0, 0, 0, 0, 0},
	} {
		tally.add(Result{Model: ising.Model{N: 3, Theta: theta}}, ising.Model{})
	}
	got := tally.intervals()
	first := got.Spins[0]
	figures := []float64{
		first.Strength.Lower, first.Strength.Upper, first.Field.Lower, first.Field.Upper, first.Threshold.Lower, first.Threshold.Upper,
		first.Strongest, got.Spins[1].Strongest, got.Spins[2].Strongest, got.Strongest.J(0, 1), got.Strongest.J(0, 2), got.Strongest.J(1, 2),
	}
	// The second resample is a tie of two spins, and the empty one a tie of all three.
	want := []float64{0, 0.75, -0.2, 0.3, -0.9, 0, (1.5 + 1.0/3) / 4, (1.5 + 1.0/3) / 4, 1.0 / 3 / 4, 0.5, 0, 0.25}
	if farthest(figures, want) > 1e-9 {
		t.Errorf("got  %v\nwant %v", figures, want)
	}
}

func TestStrengthAllowsForTheResamplesBias(t *testing.T) {
	for own, want := range map[float64]Interval{0.5: {0.375, 1}, 0.875: {0.625, 1}, 0.125: {0, 1}} {
		tally := newTally(2, 3)
		tally.ownStrength = []float64{own, own}
		for _, coupling := range []float64{0.625, -0.625, 1} { // a mean strength of 0.75
			tally.add(Result{Model: ising.Model{N: 2, Theta: []float64{coupling, 0, 0}}}, ising.Model{})
		}
		if got := tally.intervals().Spins[0].Strength; got != want {
			t.Errorf("with a strength of %v in the data: %v, want %v", own, got, want)
		}
	}
}

// star couples spin 0 to the next few, and leaves the rest free.
func star(spins, arms int, coupling float64) ising.Model {
	m := ising.NewModel(spins)
	for j := 1; j <= arms; j++ {
		m.Theta[m.Index(0, j)] = coupling
	}
	return m
}

func resamplingOf(t testing.TB, truth ising.Model, samples, count int) (*ising.Samples, Resampling) {
	t.Helper()
	drawn, err := truth.Sample(t.Context(), ising.SampleOptions{Count: samples, Seed: 1})
	check(t, err)
	s := drawn.Samples
	how := Procedure{Auto: true, Selection: refining}
	estimate, err := newProblem(t, s, PL).Estimate(t.Context(), how)
	check(t, err)
	return s, Resampling{Count: count, Method: PL, Procedure: how, Fitted: estimate.Result, Seed: 1}
}

func TestAHubLeadsAndItsRankingSurvives(t *testing.T) {
	s, r := resamplingOf(t, star(8, 5, 0.5), 2000, 40)
	hub := bootstrap(t, s, r).Spins[0]
	if hub.Strongest != 1 || hub.Strength.Lower > 2.5 || hub.Strength.Upper < 2.5 || hub.Strength.Upper-hub.Strength.Lower > 0.6 {
		t.Errorf("a hub of strength 2.5 has %+v", hub)
	}
	strength, influence, err := DropCases(t.Context(), s, r)
	check(t, err)
	if strength.CS != 0.75 || influence.CS != 0.75 || len(strength.Curve) != 10 || strength.Curve[0].Dropped != 0.05 {
		t.Errorf("CS is %v and %v, from %d levels", strength.CS, influence.CS, len(strength.Curve))
	}
}

// In a ring every spin has the same true strength, so any ranking is noise.
func TestARankingOfEqualSpinsDoesNotSurvive(t *testing.T) {
	ring := ising.NewModel(10)
	for i := range ring.N {
		ring.Theta[ring.Index(i, (i+1)%ring.N)] = 0.5
	}
	s, r := resamplingOf(t, ring, 1000, 40)
	r.Threads = 1
	strength, _, err := DropCases(t.Context(), s, r)
	check(t, err)
	if strength.CS > 0.3 {
		t.Errorf("CS is %v", strength.CS)
	}
	r.Threads = 3
	if again, _, _ := DropCases(t.Context(), s, r); !reflect.DeepEqual(again, strength) {
		t.Error("the result depends on the threads")
	}
}

func TestWithoutEdgesThereIsNoRanking(t *testing.T) {
	s, r := resamplingOf(t, ising.NewModel(3), 200, 40)
	if strength, _, err := DropCases(t.Context(), s, r); err != nil || strength.CS != 0 || strength.Curve != nil {
		t.Errorf("%+v, %v", strength, err)
	}
}

// bootnet wants over 95% of the repeats to agree, so 5 failures in 100 are too many.
func TestALevelPassesWithUnderFivePercentFailing(t *testing.T) {
	for failures, want := range map[int]float64{0: 0.5, 4: 0.5, 5: 0} {
		r := ranking{whole: []float64{1, 2, 3}, planned: 100}
		r.add(0.5, slices.Repeat([][]float64{{2, 4, 7}}, 99-failures))
		r.add(0.5, slices.Repeat([][]float64{{2, 1, 3}}, failures)) // a correlation of 0.5
		if r.CS != 0 || r.needsMore() != (want > 0) {
			t.Errorf("%d failures in 99: CS %v, needs more: %v", failures, r.CS, r.needsMore())
		}
		if r.add(0.5, [][]float64{{1, 2, 3}}); r.CS != want {
			t.Errorf("%d failures in 100: CS %v, want %v", failures, r.CS, want)
		}
	}
}

func TestDroppingKeepsWholeUnitsOnceEach(t *testing.T) {
	const rows = 1000 // so that a block has ten
	samples, subjects := ising.NewSamples(16), make([]int, rows)
	for row := range rows {
		samples.Append([]uint64{uint64(row)}, 1)
		subjects[row] = row / 25
	}
	for unit, design := range map[int]ising.Design{1: {}, 10: {Series: true}, 25: {Subjects: subjects}} {
		all, err := labelledRows{samples: samples}.withDesign(design)
		check(t, err)
		kept := all.without(0.75, rand.NewPCG(1, 2)).samples
		inUnit := map[uint64]int{}
		for row := range kept.Rows() {
			inUnit[kept.Row(row)[0]/uint64(unit)]++
		}
		if kept.Total() != 250 || kept.Rows() != 250 || len(inUnit) != 250/unit {
			t.Errorf("units of %d rows: kept %d samples in %d rows of %d units", unit, kept.Total(), kept.Rows(), len(inUnit))
		}
	}
	for _, count := range []int{400, 400_000_000} {
		histogram := labelledRows{samples: samplesOf([]string{"00", "11"}, []int{count, 3 * count})}
		kept := histogram.without(0.5, rand.NewPCG(1, 2)).samples
		if gap := float64(kept.Count(0) - count/2); math.Abs(gap) > 2*math.Sqrt(float64(count)) || gap == 0 && count > 400 {
			t.Errorf("kept %d of a row of %d", kept.Count(0), count)
		}
	}
}

func TestIsingFitReportsEachSpin(t *testing.T) {
	_, s := instance(t, latticeOfSide(2), 200, 1)
	var done []int
	_, err := newProblem(t, s, IsingFit).Estimate(t.Context(), Procedure{Auto: true, Options: Options{Threads: 2, Progress: func(p Progress) {
		if p.BySpin && p.Planned == 4 {
			done = append(done, p.Iterations)
		}
	}}})
	check(t, err)
	if !slices.Equal(done, []int{0, 1, 2, 3, 4}) {
		t.Errorf("reported %v", done)
	}
}

// BenchmarkSpinCoverage reports how often the intervals of a refined fit hold a spin's true strength and field.
func BenchmarkSpinCoverage(b *testing.B) {
	const instances, resamples = 8, 100
	for _, family := range sureFamilies {
		b.Run(family.name, func(b *testing.B) {
			var spins, strengths, fields float64
			count := func(total *float64, in Interval, truth float64) {
				if in.Lower <= truth && truth <= in.Upper {
					*total++
				}
			}
			for seed := range uint64(instances) {
				truth, s := instance(b, family.recipe, family.samples, seed+1)
				how := Procedure{Auto: true, Selection: refining}
				estimate, err := newProblem(b, s, PL).Estimate(b.Context(), how)
				check(b, err)
				want, _ := centralities(truth)
				for i, got := range bootstrap(b, s, Resampling{Count: resamples, Method: PL, Procedure: how, Fitted: estimate.Result}).Spins {
					spins++
					count(&strengths, got.Strength, want[i])
					count(&fields, got.Field, truth.Fields()[i])
				}
			}
			b.ReportMetric(strengths/spins, "strength")
			b.ReportMetric(fields/spins, "field")
		})
	}
}
