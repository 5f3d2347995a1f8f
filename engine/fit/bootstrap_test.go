package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"isinglass/engine/ising"
)

func bootstrap(t testing.TB, s *ising.Samples, r Resampling) Intervals {
	t.Helper()
	intervals, err := Bootstrap(t.Context(), s, r)
	check(t, err)
	return intervals
}

// For two free spins J is a quarter of the log odds ratio, whose standard error is
// √(Σ 1/n) by Woolf's formula. Few rows are drawn one by one, and many as a histogram.
func TestIntervalsMatchTheKnownStandardError(t *testing.T) {
	rows, counts := []string{"11", "10", "01", "00"}, []int{400, 100, 200, 300}
	coupling, stderr := math.Log(6)/4, math.Sqrt(1.0/400+1.0/100+1.0/200+1.0/300)/4
	got := bootstrap(t, samplesOf(rows, counts), Resampling{Count: 2000, Method: PL, Seed: 1})
	if gap := farthest([]float64{got.Lower.J(0, 1), got.Upper.J(0, 1)}, []float64{coupling - 1.96*stderr, coupling + 1.96*stderr}); !(gap < 0.2*stderr) || got.Stability.J(0, 1) != 1 {
		t.Errorf("[%v, %v], want %v ± 1.96·%v", got.Lower.J(0, 1), got.Upper.J(0, 1), coupling, stderr)
	}
}

func TestResampledCountsAreMultinomial(t *testing.T) {
	for _, scale := range []int{1, 100_000_000} {
		s, source := samplesOf([]string{"00", "01", "11"}, []int{5 * scale, 2 * scale, 3 * scale}), rand.NewPCG(1, 2)
		var middle []float64
		for range 4000 {
			counts := resampledCounts(s, source)
			if counts[0]+counts[1]+counts[2] != s.Total() {
				t.Fatalf("drew %v of %d", counts, s.Total())
			}
			middle = append(middle, float64(counts[1]))
		}
		mean, variance := stat.MeanVariance(middle, nil)
		if want := 1.6 * float64(scale); math.Abs(mean-2*float64(scale)) > 0.06*math.Sqrt(want) || math.Abs(variance/want-1) > 0.08 {
			t.Errorf("scale %d: mean %v, variance %v", scale, mean, variance)
		}
	}
}

func TestTallyGivesThePercentilesOfAllValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, density := range []float64{0.02, 0.5, 0.98, 1} {
		for _, centre := range []float64{-3, 0, 3} {
			tally, values := newTally(2, 199), make([]float64, 199)
			for k := range values {
				if rng.Float64() < density {
					values[k] = centre + rng.NormFloat64()
				}
				tally.add(Result{Model: ising.Model{N: 2, Theta: []float64{values[k], 0, 0}}}, ising.Model{})
				tally.intervals()
			}
			slices.Sort(values)
			if got := tally.intervals(); got.Lower.J(0, 1) != values[4] || got.Upper.J(0, 1) != values[194] {
				t.Errorf("[%v, %v], want [%v, %v]", got.Lower.J(0, 1), got.Upper.J(0, 1), values[4], values[194])
			}
		}
	}
}

func TestBootstrapDependsOnTheSeedAlone(t *testing.T) {
	_, s := instance(t, latticeOfSide(3), 200, 1)
	missing := ising.NewSamples(s.Spins())
	for d := range s.Rows() {
		missing.Append([]uint64{1 << (d % 9)}, 1)
	}
	var seen []int
	r := Resampling{Count: 6, Method: PL, Procedure: Procedure{Auto: true}, Missing: missing, Seed: 1, Threads: 1}
	r.Progress = func(done int, soFar func() Intervals) { seen = append(seen, done, soFar().Resamples) }
	first := bootstrap(t, s, r)
	if !slices.Equal(seen, []int{1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6}) {
		t.Errorf("progress went %v", seen)
	}
	r.Threads = 3
	if !reflect.DeepEqual(bootstrap(t, s, r), first) {
		t.Error("the intervals depend on the threads")
	}
	r.Seed = 2
	if reflect.DeepEqual(bootstrap(t, s, r), first) {
		t.Error("the intervals ignore the seed")
	}
	ctx, cancel := context.WithCancel(t.Context())
	r.Count, r.Progress = 1_000_000, func(int, func() Intervals) { cancel() }
	if _, err := Bootstrap(ctx, s, r); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBootstrapImputesAnew(t *testing.T) {
	// The missing cells hold a perfect copy of spin 0, which must not be believed.
	s := samplesOf([]string{"00", "01", "10", "11", "00", "11"}, []int{50, 50, 50, 50, 40, 40})
	missing := samplesOf([]string{"00", "00", "00", "00", "01", "01"}, nil)
	for _, mask := range []*ising.Samples{nil, missing} {
		got := bootstrap(t, s, Resampling{Count: 80, Method: PL, Missing: mask})
		if holdsZero := got.Lower.J(0, 1) < 0; holdsZero != (mask != nil) {
			t.Errorf("imputing %v: [%v, %v]", mask != nil, got.Lower.J(0, 1), got.Upper.J(0, 1))
		}
	}
}

func TestEveryResampleChoosesItsOwnLambda(t *testing.T) {
	s := storedSamples(t, "symptoms")
	fitted := estimated(t, s, PL, Selection{}).Result
	r := Resampling{Count: 6, Method: PL, Procedure: Procedure{Auto: true}, Seed: 1}
	withoutFit := bootstrap(t, s, r)
	r.Fitted = fitted
	withFit := bootstrap(t, s, r)
	for i := range withFit.Spins {
		withFit.Spins[i].Strength.Lower = withoutFit.Spins[i].Strength.Lower // which allows for the bias against that fit
	}
	if !reflect.DeepEqual(withFit, withoutFit) {
		t.Error("the resamples depend on the data's own fit")
	}
	lambdas := map[float64]bool{}
	for index := range r.Count {
		_, result, err := r.repeat(t.Context(), labelledRows{samples: s}, index, labelledRows.resampled)
		check(t, err)
		lambdas[result.Penalty.J] = true
	}
	if len(lambdas) < 2 {
		t.Errorf("every resample has the λ %v", lambdas)
	}
}

func TestCrossValidatedResamplesOfNoiseStaySparse(t *testing.T) {
	s := storedSamples(t, "noise")
	missing := ising.NewSamples(s.Spins())
	for d := range s.Rows() {
		missing.Append([]uint64{1 << (d % 60)}, 1)
	}
	for _, mask := range []*ising.Samples{nil, missing} {
		how := Procedure{Auto: true, Selection: Selection{Criterion: CrossValidation}}
		got := bootstrap(t, s, Resampling{Count: 10, Method: PL, Procedure: how, Missing: mask, Seed: 1})
		// With copies of a sample in several folds, a resample has about 50 edges.
		if edges := floats.Sum(got.Stability.Couplings()); edges > 8 {
			t.Errorf("imputing %v: a resample has %.1f edges", mask != nil, edges)
		}
	}
}

func TestCopiesOfASampleShareAFoldButEqualSamplesNeedNot(t *testing.T) {
	s := ising.NewSamples(8)
	s.Append([]uint64{0}, 1000)
	for row := range uint64(100) {
		s.Append([]uint64{row + 1}, 1)
	}
	resample := labelledRows{samples: s}.inFolds(1).resampled(rand.NewPCG(1, 1))
	foldsOf := map[uint64]int{}
	for d, counts := range resample.foldCounts() {
		for _, count := range counts {
			foldsOf[resample.samples.Row(d)[0]] += min(count, 1)
		}
	}
	for row, got := range foldsOf {
		if row == 0 && got != 5 || row != 0 && got != 1 {
			t.Errorf("row %b is in %d folds", row, got)
		}
	}
}

func TestCrossValidatedResamplesMayMissWholeFolds(t *testing.T) {
	how := Procedure{Auto: true, Selection: Selection{Criterion: CrossValidation}}
	s := samplesOf([]string{"00", "11"}, []int{3, 2})
	if got := bootstrap(t, s, Resampling{Count: 40, Method: PL, Procedure: how}); got.Resamples != 40 {
		t.Errorf("%d resamples", got.Resamples)
	}
}

// coverage counts a procedure's edges, and those whose interval holds the truth.
func coverage(t testing.TB, truth ising.Model, s *ising.Samples, how Procedure, count int) (edges, covered int) {
	estimate, err := newProblem(t, s, PL).Estimate(t.Context(), how)
	check(t, err)
	got := bootstrap(t, s, Resampling{Count: count, Method: PL, Procedure: how, Fitted: estimate.Result})
	for _, e := range estimate.Model.Edges() {
		edges++
		if want := truth.J(e.I, e.J); got.Lower.J(e.I, e.J) <= want && want <= got.Upper.J(e.I, e.J) {
			covered++
		}
	}
	return edges, covered
}

func TestIntervalsOfAShrunkenFitHoldTheTruth(t *testing.T) {
	truth, s := instance(t, latticeOfSide(4), 1000, 1)
	if edges, covered := coverage(t, truth, s, Procedure{Options: Options{Penalty: L1(0.2)}}, 80); edges < 30 || 10*covered < 9*edges {
		t.Errorf("%d of %d intervals hold the truth", covered, edges)
	}
}

// sureFamilies are the models on which intervals and the model check are measured.
var sureFamilies = []struct {
	name    string
	recipe  ising.Recipe
	samples int
}{
	{"lattice", latticeOfSide(4), 1000},
	{"symptoms", ising.Recipe{
		Graph: ising.Random, Spins: 16, Edges: 30, Scale: 1,
		Couplings: ising.Distribution{Min: 0.08, Max: 0.45}, Fields: ising.Distribution{Min: -0.5, Max: 0.1},
	}, 300},
	{"dense-weak", ising.Recipe{Graph: ising.Random, Spins: 16, Edges: 80, Scale: 0.12, Couplings: gaussian, Fields: ising.Distribution{Sigma: 0.2}}, 1000},
	{"paper-random", paperRandom, 1000},
}

// BenchmarkCoverage reports how often the interval of a selected edge holds the truth.
func BenchmarkCoverage(b *testing.B) {
	const instances, resamples = 8, 100
	for _, family := range sureFamilies {
		for _, refine := range []bool{false, true} {
			b.Run(fmt.Sprint(family.name, "/refine=", refine), func(b *testing.B) {
				edges, covered := 0, 0
				for seed := range uint64(instances) {
					truth, s := instance(b, family.recipe, family.samples, seed+1)
					e, c := coverage(b, truth, s, Procedure{Auto: true, Selection: Selection{Refine: refine}}, resamples)
					edges, covered = edges+e, covered+c
				}
				b.ReportMetric(float64(covered)/float64(edges), "coverage")
				b.ReportMetric(float64(edges), "edges")
			})
		}
	}
}
