package fit

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"isinglass/engine/ising"
)

func TestEachDesignRemovesMostFalseEdges(t *testing.T) {
	for _, kind := range designKinds[1:] {
		var with, without int
		for seed := range uint64(3) {
			d := kind.draw(kind.spins, min(kind.rows, 3000), seed)
			score := Compare(automatic(t, d.problem(t, PL), refining).Model, d.truth)
			with, without = with+score.False, without+Compare(automatic(t, d.ignored().problem(t, PL), refining).Model, d.truth).False
			if score.Missed > 6 {
				t.Errorf("%s: %d edges are missed", kind.name, score.Missed)
			}
		}
		if 3*with >= without {
			t.Errorf("%s: %d false edges with the design, and %d without", kind.name, with, without)
		}
	}
}

func TestEffectiveSamplesMatchTheTheory(t *testing.T) {
	// Spins that are each redrawn with chance q have ρ(k) = (1 − q)^k.
	bursting := burstingRows(20, 5000, 1)
	// Every row four times over is worth what it is once.
	once := independentRows(10, 400, 1)
	repeated := designed{samples: ising.NewSamples(10)}
	counted := designed{samples: ising.NewSamples(10)}
	weighted := once.ignored()
	for row := range 400 {
		for range 4 {
			repeated.samples.Append(once.samples.Row(row), 1)
			repeated.design.Subjects = append(repeated.design.Subjects, row)
		}
		counted.samples.Append(once.samples.Row(row), 4)
		counted.design.Subjects = append(counted.design.Subjects, row)
		weighted.design.Weights = append(weighted.design.Weights, float64(1+2*(row%2))*1e-7)
	}
	both := repeated
	for row := range 1600 {
		both.design.Weights = append(both.design.Weights, weighted.design.Weights[row/4])
	}
	for name, c := range map[string]struct {
		designed
		want, within float64
	}{
		"series":   {bursting, 5000 * (1 - 0.89*0.89) / (1 + 0.89*0.89), 0.1},
		"subjects": {repeated, 400, 0.01}, "subjects with counts": {counted, 400, 0.01},
		"weights": {weighted, 400 * 4 / 5.0, 1e-12}, "weighted subjects": {both, 400 * 4 / 5.0, 0.01},
	} {
		if got := c.problem(t, PL).EffectiveSamples(); math.Abs(got/c.want-1) > c.within {
			t.Errorf("%s: %v effective samples, want %v", name, got, c.want)
		}
	}
}

func TestADesignThatSaysNothingGivesTheUsualAnswer(t *testing.T) {
	d := independentRows(8, 300, 2).ignored()
	each := rand.New(rand.NewPCG(1, 1)).Perm(300)
	how := Procedure{Auto: true, Selection: Selection{Criterion: CrossValidation}}
	answer := func(design ising.Design) []float64 {
		d.design = design
		estimate, err := d.problem(t, PL).Estimate(t.Context(), how)
		check(t, err)
		in := bootstrap(t, d.samples, Resampling{Count: 3, Method: PL, Design: design, Procedure: Procedure{Auto: true, Selection: refining}})
		return slices.Concat(estimate.Model.Theta, in.Lower.Theta)
	}
	want := answer(ising.Design{})
	for name, design := range map[string]ising.Design{
		"equal weights": {Weights: slices.Repeat([]float64{0.37}, 300)}, "a subject a row": {Subjects: each},
		"a constant covariate": {Covariates: []ising.Covariate{{Name: "c", Values: make([]float64, 300)}}},
	} {
		if !slices.Equal(answer(design), want) {
			t.Errorf("%s change the answer", name)
		}
	}
}

func TestWeightsGiveTheOptimumOfTheWeightedMean(t *testing.T) {
	d := weightedRows(6, 200, 3)
	d.design.Weights[7] = 0
	for _, method := range []Method{PL, MPF, Likelihood} {
		counted := ising.NewSamples(6)
		for row, weight := range d.design.Weights {
			counted.Append(d.samples.Row(row), int(1e6*weight))
		}
		o := Options{Penalty: L1(0.03), Tolerance: 1e-9}
		want := solve(t, newProblem(t, counted, method), o).Model
		for _, scale := range []float64{1, 1e-200, 1e200} {
			scaled := designed{samples: d.samples}
			for _, weight := range d.design.Weights {
				scaled.design.Weights = append(scaled.design.Weights, scale*weight)
			}
			if gap := farthest(solve(t, scaled.problem(t, method), o).Model.Theta, want.Theta); gap > 1e-5 {
				t.Errorf("%s at the scale %g is off by %g", method, scale, gap)
			}
		}
	}
}

// withEverything has every part of a design at once.
func withEverything(spins, rows int) designed {
	d := covariateRows(spins, rows, 4)
	site := ising.Covariate{Name: "site", Levels: []string{"a", "b", "unused", "c"}}
	for row := range rows {
		site.Values = append(site.Values, []float64{0, 1, 3}[row%3])
		d.design.Subjects, d.design.Weights = append(d.design.Subjects, row%20), append(d.design.Weights, 1+math.Sqrt(float64(row%50)))
	}
	d.design.Series, d.design.Covariates = true, append(d.design.Covariates, site)
	return d
}

// The gradient is written out here over the rows, with the covariates in their own units.
func TestAnAdjustedFitIsOptimalInCouplingsAndEffects(t *testing.T) {
	const lambda, within = 0.04, 3e-5 // a number is rounded to 16 digits
	for _, c := range []struct {
		spins  int
		solver Solver
	}{{6, Fast}, {6, RestartFISTA}, {60, Fast}} {
		d := withEverything(c.spins, 300)
		p := d.problem(t, PL)
		fitted := solve(t, p, Options{Penalty: Penalty{J: lambda}, Solver: c.solver})
		m, effects := fitted.Model, p.Effects(fitted.Model)
		if !fitted.Converged || len(effects) != 4 {
			t.Fatalf("%+v: converged is %v, with %d effects", c, fitted.Converged, len(effects))
		}
		centred := func(k, row int) float64 {
			if k == 0 {
				return d.design.Covariates[0].Values[row] - effects[0].Mean
			}
			return oneIf(row%3 == k-1) - effects[k].Mean
		}
		total := 0.0
		for _, weight := range d.design.Weights {
			total += weight
		}
		gradient := ising.NewModel(m.N)
		for i := range m.N {
			var slopes, variances [4]float64
			for row, weight := range d.design.Weights {
				field := m.Fields()[i]
				for j := range m.N {
					field += m.J(i, j) * float64(d.samples.Spin(row, j))
				}
				for k, e := range effects {
					field += e.Fields[i] * centred(k, row)
				}
				residual := (math.Tanh(field) - float64(d.samples.Spin(row, i))) * weight / total
				for j := range m.N {
					gradient.Theta[m.Index(i, j)] += residual * (oneIf(j == i) + oneIf(j != i)*float64(d.samples.Spin(row, j)))
				}
				for k := range effects {
					slopes[k] += residual * centred(k, row)
					variances[k] += centred(k, row) * centred(k, row) * weight / total
				}
			}
			for k, e := range effects {
				sd := math.Sqrt(variances[k])
				if slope := slopes[k]/sd + e.Fields[i]*sd/(4*p.EffectiveSamples()); math.Abs(slope) > within {
					t.Errorf("%+v: the effect of %s %s on spin %d has the gradient %g", c, e.Name, e.Level, i, slope)
				}
			}
		}
		if kkt := (Penalty{J: lambda}).terms(m).kkt(point{Model: m, gradient: gradient.Theta}); kkt > within {
			t.Errorf("%+v: the KKT residual is %g", c, kkt)
		}
	}
}

func TestADesignedFitDependsOnNeitherThreadsNorColumnOrder(t *testing.T) {
	d := withEverything(20, 1200)
	reversed := make(subset, 20)
	for i := range reversed {
		reversed[i] = 19 - i
	}
	estimate := func(d designed, threads int) ising.Model {
		e, err := d.problem(t, PL).Estimate(t.Context(), Procedure{Auto: true, Selection: refining, Options: Options{Threads: threads}})
		check(t, err)
		return e.Model
	}
	want := estimate(d, 1)
	if want.EdgeCount() == 0 || !slices.Equal(estimate(d, 3).Theta, want.Theta) {
		t.Error("the fit is empty, or depends on the threads")
	}
	d.samples = reversed.columnsOf(d.samples)
	check(t, networkDifference(want, reversed.take(estimate(d, 1))))
}

func TestFoldsAndResamplesKeepDependentRowsTogether(t *testing.T) {
	diary := diaryRows(5, 600, 1).problem(t, PL)
	counts := diary.design.assignFolds(diary.rows, 1)
	drawn := labelledRows{samples: diary.rows, design: diary.design}.resampledSubjects(rand.New(rand.NewPCG(1, 1)))
	for row := range 600 {
		if first := row / 30 * 30; counts[row] != counts[first] || drawn[row] != drawn[first] {
			t.Fatalf("row %d is parted from its subject", row)
		}
	}
	if counts.size(0) != 120 || !slices.Contains(drawn, 0) {
		t.Errorf("fold 0 has %d rows, or every subject was drawn", counts.size(0))
	}

	series := seriesRows(5, 600, 1).problem(t, PL)
	counts = series.design.assignFolds(series.rows, 1)
	length := series.design.blockLength(600)
	drawn = resampledBlocks(600, length, rand.New(rand.NewPCG(1, 1)))
	var foldChanges, countChanges float64
	for row := 1; row < 600; row++ {
		foldChanges, countChanges = foldChanges+oneIf(counts[row] != counts[row-1]), countChanges+oneIf(drawn[row] != drawn[row-1])
	}
	if foldChanges != 4 || length < 15 || countChanges > 2*math.Ceil(600/float64(length)) {
		t.Errorf("the fold changes %v times, and the count %v times in blocks of %d", foldChanges, countChanges, length)
	}
}

func TestIntervalsWidenWithTheDesign(t *testing.T) {
	for _, d := range []designed{seriesRows(6, 1000, 1), diaryRows(6, 900, 1)} {
		width := func(design ising.Design) (sum float64) {
			in := bootstrap(t, d.samples, Resampling{Count: 60, Method: PL, Design: design})
			for k := range in.Upper.Couplings() {
				sum += in.Upper.Theta[k] - in.Lower.Theta[k]
			}
			return sum
		}
		if ratio := width(d.design) / width(ising.Design{}); ratio < 1.6 || ratio > 2.8 {
			t.Errorf("intervals are %.2f times as wide, for an inflation of 4 to 5", ratio)
		}
	}
}

func TestOnlyUnexplainedLikenessOfRowsIsReported(t *testing.T) {
	series, byAge := seriesRows(14, 500, 1), covariateRows(14, 1000, 1)
	ages, order := byAge.design.Covariates[0].Values, rand.New(rand.NewPCG(1, 1)).Perm(1000)
	slices.SortFunc(order, func(a, b int) int { return int(math.Copysign(1, ages[a]-ages[b])) })
	byAge.samples, byAge.design = labelledRows{samples: byAge.samples}.selected(order).samples, byAge.design.Select(order)
	for name, c := range map[string]struct {
		designed
		want bool
	}{
		"a series": {series.ignored(), true}, "a declared series": {series, false}, "independent rows": {independentRows(14, 500, 1).ignored(), false},
		"sorted by a covariate that is adjusted for": {byAge, false}, "one row": {designed{samples: series.samples.Head(1)}, false},
	} {
		if _, got := RowsAlike(c.samples, c.design); got != c.want {
			t.Errorf("%s: alike is %v", name, got)
		}
	}
}

func TestImputingFollowsTheCovariates(t *testing.T) {
	d := covariateRows(8, 1500, 2)
	missing := randomlyMissing(d.samples, 0.3, 1)
	filled, design, err := ImputeWithDesign(t.Context(), d.samples, missing, d.design, 1, Options{})
	check(t, err)
	size := func(d designed) (sum float64) {
		p := d.problem(t, PL)
		for _, effect := range p.Effects(d.truth)[0].Fields {
			sum += effect
		}
		return sum
	}
	if ratio := size(designed{d.truth, filled, design}) / size(d); math.Abs(ratio-1) > 0.08 {
		t.Errorf("imputing changes the effects by the factor %.2f", ratio)
	}
}

func TestBadDesignsAreRefused(t *testing.T) {
	s := samplesOf([]string{"01", "10", "11"}, nil)
	age := []ising.Covariate{{Name: "age", Values: []float64{1, 2, 4}}}
	for want, setup := range map[string]Setup{
		"2 weights for 3 rows": {Method: PL, Design: ising.Design{Weights: []float64{1, 2}}},
		"row 2 has -1":         {Method: PL, Design: ising.Design{Weights: []float64{1, -1, 1}}},
		"every weight is zero": {Method: PL, Design: ising.Design{Weights: []float64{0, 0, 0}}},
		"one subject":          {Method: PL, Design: ising.Design{Subjects: []int{5, 5, 5}}},
		"none of them":         {Method: PL, Design: ising.Design{Covariates: []ising.Covariate{{Values: []float64{0, 1, 2}, Levels: []string{"a", "b"}}}}},
		"mpf cannot adjust":    {Method: MPF, Design: ising.Design{Covariates: age}},
	} {
		if _, err := setup.NewProblem(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	adjusted := designed{samples: s, design: ising.Design{Covariates: age}}.problem(t, PL)
	if _, err := adjusted.Check(t.Context(), ising.NewModel(2), 1); !errors.Is(err, ErrAdjusted) {
		t.Errorf("the check gives %v", err)
	}
}

// copiedRows has each row of five subjects three times.
func copiedRows() designed {
	d := designed{samples: samplesOf([]string{"110", "011", "000", "101", "111"}, []int{3, 3, 3, 3, 3})}
	d.design.Subjects = []int{0, 1, 2, 3, 4}
	return d
}

// Three copies of a score vary three times as much as three independent scores. Centring
// takes one of the five subjects' degrees of freedom, so the inflation is 3·5/4.
func TestFewSubjectsLoseADegreeOfFreedom(t *testing.T) {
	p := copiedRows().problem(t, PL)
	if got := p.EffectiveSamples(); math.Abs(got-15/3.75) > 1e-9 {
		t.Errorf("%v effective samples, want 4", got)
	}
	// Each subject then has the weight 4/5, which the factor 5/4 makes up for exactly.
	if got := p.pairInflations(ising.NewModel(3), []ising.Edge{{I: 0, J: 1}})[0]; math.Abs(got-1) > 1e-9 {
		t.Errorf("a pair varies %v times as much as the effective samples imply", got)
	}
}

func TestRefiningStartsAtTheNoiseOfTheEffectiveSamples(t *testing.T) {
	d := independentRows(5, 400, 1).ignored()
	d.design.Weights = slices.Repeat([]float64{1, 1, 1, 9}, 100)
	// Kish's effective number is 1200²/8400 = 171.4, and 2·√(2·log(10 + 2)/171.4) = 0.34.
	if got := automatic(t, d.problem(t, PL), refining).Penalty.J; got != 0.34 {
		t.Errorf("the start's lambda is %v", got)
	}
}

func TestAResampleIsWorthAsMuchAsTheData(t *testing.T) {
	for name, d := range map[string]designed{"series": seriesRows(5, 600, 1), "diary": diaryRows(5, 600, 1)} {
		r := Resampling{Count: 1, Method: PL, Design: d.design}
		rows, err := r.rowsOf(t.Context(), d.samples)
		check(t, err)
		resample, _, err := r.repeat(t.Context(), rows, 0, labelledRows.resampled)
		check(t, err)
		if got, want := resample.EffectiveSamples(), d.problem(t, PL).EffectiveSamples(); got != want || want > 300 {
			t.Errorf("%s: a resample is worth %v samples, and the data %v", name, got, want)
		}
	}
}
