package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/dataset"
	"isinglass/engine/fit/internal/families"
	"isinglass/engine/ising"
)

var refining = Selection{Refine: true}

func family(name string) families.Family {
	all := slices.Concat(families.Coupled(), families.Clinical(), families.Independent())
	return all[slices.IndexFunc(all, func(f families.Family) bool { return f.Name == name })]
}

func storedNetwork(t *testing.T, name string) (ising.Model, *ising.Samples) {
	t.Helper()
	truth, err := dataset.ReadModel("testdata/networks/" + name + "-truth.json")
	check(t, err)
	return truth.Model, storedSamples(t, name)
}

func storedSamples(t *testing.T, name string) *ising.Samples {
	t.Helper()
	table, err := dataset.ReadFile(t.Context(), "testdata/networks/"+name+".csv", dataset.Options{})
	check(t, err)
	return table.Samples
}

func TestRefiningLearnsTheScaleOfTheEdges(t *testing.T) {
	// With the noise in proportion, a chain is as easy to find at any scale.
	for _, size := range []float64{0.03, 0.27} {
		chain := ising.Recipe{Graph: ising.Chain, Spins: 12, Scale: size, Couplings: ising.Distribution{Min: 1, Max: 1, RandomSign: true}}
		f1 := 0.0
		for seed := range uint64(8) {
			truth, s := instance(t, chain, int(12/(size*size)), seed+1)
			f1 += Compare(estimated(t, s, PL, refining).Model, truth).F1() / 8
		}
		if f1 < 0.75 {
			t.Errorf("edges of %v, which is 3.5 standard errors: F1 %.3f", size, f1)
		}
	}
}

func TestOnlyTheAutomaticLambdaAddsEdges(t *testing.T) {
	_, s := member(t, family("dense-weak"), 101)
	automatic := estimated(t, s, PL, refining)
	p, o := newProblem(t, s, PL), Options{Penalty: automatic.Penalty}
	given, err := p.Estimate(t.Context(), Procedure{Selection: refining, Options: o})
	check(t, err)
	start, err := p.propose(t.Context(), o, 2)
	check(t, err)
	if Compare(given.Model, start.model).False > 0 || Compare(automatic.Model, start.model).False == 0 {
		t.Errorf("from %d edges, a given λ made %d and the automatic one %d", start.model.EdgeCount(), given.Model.EdgeCount(), automatic.Model.EdgeCount())
	}
	released, err := p.Refine(t.Context(), o, 0)
	check(t, err)
	if !slices.Equal(released.Model.Theta, given.Model.Theta) || given.Probability.N != s.Spins() {
		t.Error("Estimate at a given λ is not Refine with probabilities")
	}
}

func TestRefiningBeatsThePlainFitAndIsingFitOnSymptoms(t *testing.T) {
	truth, s := storedNetwork(t, "symptoms")
	refined := Compare(estimated(t, s, PL, refining).Model, truth)
	for _, method := range []Method{PL, IsingFit} {
		other := Compare(estimated(t, s, method, Selection{}).Model, truth)
		t.Logf("refined: F1 %.3f, rel_j %.3f; %s: %.3f, %.3f", refined.F1(), refined.RelJ, method, other.F1(), other.RelJ)
		if refined.F1() <= other.F1() || refined.RelJ >= other.RelJ {
			t.Errorf("refining is no better than %s", method)
		}
	}
}

func TestEdgesBetweenRareSpinsNeedStandardizingOrRefining(t *testing.T) {
	truth, s := storedNetwork(t, "rare")
	strongestFound := func(how Selection) (found int) {
		m := estimated(t, s, PL, how).Model
		for _, e := range truth.Edges() {
			if e.Weight > 0.3 && m.J(e.I, e.J) > 0 {
				found++
			}
		}
		if score := Compare(m, truth); score.False > 5 || score.RelH > 0.5 {
			t.Errorf("couplings stand in for the rare spins' fields: %+v", score)
		}
		return found
	}
	plain, standardized, refined := strongestFound(Selection{}), strongestFound(Selection{Penalty: standardizedL1}), strongestFound(refining)
	// The pairs are +1 together in 4, 2, 1, 1 and 1 samples, where chance gives about 0.2,
	// so only the first is beyond doubt.
	if plain != 0 || standardized < 1 || refined < 1 {
		t.Errorf("of five, the plain fit found %d, standardizing %d and refining %d", plain, standardized, refined)
	}
}

func TestIndependentRareSpinsGetAlmostNoEdges(t *testing.T) {
	edges := 0
	for seed := range uint64(10) {
		_, s := member(t, family("independent-rare"), 101+seed)
		edges += estimated(t, s, []Method{PL, MPF}[seed%2], refining).Model.EdgeCount()
	}
	if edges > 2 {
		t.Errorf("%d edges in ten data sets", edges)
	}
}

func TestAColdLatticeDoesNotCollapse(t *testing.T) {
	cold := ising.Recipe{Graph: ising.Lattice, Side: 5, Scale: 1, Couplings: ising.Distribution{Min: 0.6, Max: 0.6}}
	for seed := range uint64(4) {
		truth, s := instance(t, cold, 3000, seed+1)
		if score := Compare(estimated(t, s, PL, refining).Model, truth); score.Found < 40 || score.False > score.Found/2 {
			t.Errorf("seed %d: %+v", seed+1, score)
		}
	}
}

func TestProbabilitiesAreWithinATenthOnSparseNetworks(t *testing.T) {
	var c calibration
	for _, name := range []string{"symptoms", "neurons", "hubs", "mixed-sizes"} {
		for seed := range uint64(6) {
			truth, s := member(t, family(name), 101+seed)
			c.add(estimated(t, s, PL, refining).Probability, truth)
		}
	}
	for k, band := range c {
		chance := 2 * math.Sqrt(band.stated*(1-band.stated/band.pairs)) // of a binomial count
		if !(math.Abs(band.coupled-band.stated) <= 0.1*band.pairs+chance) {
			t.Errorf("up to %v: %+v", bandTops[k], band)
		}
	}
}

func TestAPairIsAnEdgeFromAProbabilityOfFourTenths(t *testing.T) {
	justAbove, justBelow := 0, 0
	for seed := range uint64(10) {
		_, s := member(t, family("checklist"), seed)
		e := estimated(t, s, PL, refining)
		for k, probability := range e.Probability.Couplings() {
			if isEdge := e.Model.Theta[k] != 0; isEdge != (probability >= 0.4) {
				t.Errorf("seed %d: pair %d has J = %v at the probability %v", seed, k, e.Model.Theta[k], probability)
			}
			if 0.4 <= probability && probability < 0.45 {
				justAbove++
			} else if 0.35 <= probability && probability < 0.4 {
				justBelow++
			}
		}
	}
	if justAbove == 0 || justBelow == 0 {
		t.Errorf("only %d pairs are just above the threshold, and %d just below", justAbove, justBelow)
	}
}

func TestRefiningStartsAtTheUniversalThreshold(t *testing.T) {
	// 16 spins and 350 samples give 2·√(2·log(120)/350) = 0.33.
	if got := estimated(t, storedSamples(t, "symptoms"), PL, refining).Penalty.J; got != 0.33 {
		t.Errorf("λ is %v", got)
	}
}

func TestSearchingOutwardsChoosesAsTheWholeDescentDoes(t *testing.T) {
	for _, name := range []string{"symptoms", "dense-weak", "hubs", "neurons"} {
		_, s := member(t, family(name), 101)
		p, how := newProblem(t, s, PL), Selection{Penalty: L1}
		want, err := p.chooseDownwards(t.Context(), how)
		check(t, err)
		got, fitted, err := p.chooseOutwards(t.Context(), how)
		check(t, err)
		if got != want || floats.Distance(fitted.Theta, solve(t, p, Options{Penalty: L1(want)}).Model.Theta, math.Inf(1)) > 0.01 {
			t.Errorf("%s: λ is %v with %d edges, want %v", name, got, fitted.EdgeCount(), want)
		}
	}
}

// withOddColumns appends columns that are constant but for at most two samples.
// So few samples are odd that many of the columns are equal.
func withOddColumns(s *ising.Samples, columns int) *ising.Samples {
	rng := rand.New(rand.NewPCG(1, 1))
	wide := ising.NewSamples(s.Spins() + columns)
	rows := make([][]uint64, s.Rows())
	for d := range rows {
		rows[d] = make([]uint64, wide.Words())
		copy(rows[d], s.Row(d))
	}
	for i := s.Spins(); i < wide.Spins(); i++ {
		odd := rng.Perm(5)[:i%3]
		for d, row := range rows {
			if slices.Contains(odd, d) == (i%2 == 0) {
				row[i/64] |= 1 << (i % 64)
			}
		}
	}
	for _, row := range rows {
		wide.Append(row, 1)
	}
	return wide
}

func TestColumnsWithOneOrTwoOddValuesChangeNothing(t *testing.T) {
	_, s := instance(t, ising.Recipe{Graph: ising.Chain, Spins: 6, Scale: 1, Couplings: ising.Distribution{Min: 0.3, Max: 0.5}}, 100, 1)
	wide := withOddColumns(s, 70)
	for name, how := range map[string]Selection{
		"plain": {}, "standardized": {Penalty: standardizedL1}, "cv": {Criterion: CrossValidation}, "refined": refining,
	} {
		for _, method := range []Method{PL, MPF} {
			want, got := estimated(t, s, method, how), estimated(t, wide, method, how)
			same := slices.EqualFunc(want.Model.Edges(), got.Model.Edges(), func(a, b ising.Edge) bool {
				return a.I == b.I && a.J == b.J && math.Abs(a.Weight-b.Weight) < 1e-4
			})
			if !same || want.Model.EdgeCount() == 0 || got.Penalty != want.Penalty || !got.Converged {
				t.Errorf("%s %s: %v at %v became %v at %v", name, method, want.Model.Edges(), want.Penalty, got.Model.Edges(), got.Penalty)
			}
		}
	}
}

func TestDegenerateDataRefinesToFiniteValues(t *testing.T) {
	for name, c := range map[string]struct {
		s     *ising.Samples
		edges int
	}{
		"one spin":          {samplesOf([]string{"0", "1"}, []int{5, 9}), 0},
		"one sample":        {samplesOf([]string{"010"}, nil), 0},
		"one informative":   {samplesOf([]string{"010", "110", "111"}, []int{9, 9, 1}), 0},
		"equal columns":     {samplesOf([]string{"000", "001", "110", "111"}, []int{50, 50, 50, 50}), 1},
		"a trillion of two": {samplesOf([]string{"00", "11"}, []int{1e12, 1e12}), 1},
	} {
		for _, method := range []Method{PL, MPF, Likelihood} {
			e := estimated(t, c.s, method, refining)
			likely := floats.Count(func(p float64) bool { return !(p < 0.4) }, e.Probability.Theta)
			if e.Model.Validate() != nil || !e.Converged || e.Model.EdgeCount() != c.edges || likely != c.edges {
				t.Errorf("%s, %s: %+v", name, method, e)
			}
		}
	}
}

func TestLikelihoodRefitsTheGraphThatPLChose(t *testing.T) {
	_, s := instance(t, latticeOfSide(3), 4000, 1)
	byPL, exact := estimated(t, s, PL, refining), estimated(t, s, Likelihood, refining)
	if Compare(exact.Model, byPL.Model).F1() != 1 {
		t.Fatalf("the graphs differ: %v and %v", exact.Model.Edges(), byPL.Model.Edges())
	}
	// At the exact optimum under N(0, variance), each slope is −J/(D·variance).
	_, gradient := newProblem(t, s, Likelihood).Gradient(exact.Model)
	meanSquare := floats.Dot(exact.Model.Couplings(), exact.Model.Couplings()) / float64(exact.Model.EdgeCount())
	for _, e := range exact.Model.Edges() {
		if slope := gradient.J(e.I, e.J) + e.Weight/4000/meanSquare; math.Abs(slope) > 2e-5 {
			t.Errorf("%+v has the slope %v", e, slope)
		}
	}
}

func TestStandardizingScalesEachPairsPenalty(t *testing.T) {
	_, s := storedNetwork(t, "rare")
	p := newProblem(t, s, PL)
	means := p.Correlations().Fields()
	for _, o := range []Options{
		{Penalty: Penalty{J: 0.1, H: 0.01, Standardize: true}},
		{Penalty: Penalty{J: 0.1, H: 0.01, Standardize: true}, Solver: RestartFISTA},
		{Penalty: Penalty{J: 0.1, H: 0.01, Standardize: true, Ridge: true}},
	} {
		m := solve(t, p, o).Model
		_, gradient := p.Gradient(m)
		for i := range m.N {
			for j := range i {
				spread := math.Sqrt((1 - means[i]*means[i]) * (1 - means[j]*means[j]))
				term := penaltyTerm{l1: 0.1 * spread}
				if o.Penalty.Ridge {
					term = penaltyTerm{l2: 0.1 * spread * spread}
				}
				if residual := term.residual(m.J(i, j), gradient.J(i, j)); residual > 1.1e-6 {
					t.Fatalf("%+v: the pair %d, %d has the residual %v", o, i, j, residual)
				}
			}
		}
	}
}

func TestGammaPricesTheNumberOfGraphs(t *testing.T) {
	_, s := storedNetwork(t, "symptoms")
	edgesAt := func(gamma float64) int { return estimated(t, s, PL, Selection{Gamma: &gamma}).Model.EdgeCount() }
	usual := estimated(t, s, PL, Selection{}).Model.EdgeCount()
	if edgesAt(0) < usual || edgesAt(1) != usual || edgesAt(5) >= usual {
		t.Errorf("γ = 0, 1 and 5 keep %d, %d and %d edges, and the default %d", edgesAt(0), edgesAt(1), edgesAt(5), usual)
	}

	p, m := newProblem(t, s, PL), ising.NewModel(16)
	m.Theta[0], m.Theta[1] = 0.1, 0.1
	without, err := p.ExtendedBIC(t.Context(), m, 0, 1)
	check(t, err)
	with, err := p.ExtendedBIC(t.Context(), m, 0.5, 1)
	check(t, err)
	if want := math.Log(120 * 119 / 2); math.Abs(with-without-want) > 1e-9 {
		t.Errorf("γ = 0.5 adds %v for 2 edges of 120, want %v", with-without, want)
	}
	if _, err := p.Select(t.Context(), Selection{Gamma: new(math.NaN())}); err == nil {
		t.Error("γ = NaN was accepted")
	}
}

func TestCountedMomentsMatchTheGradientAtZero(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	s := ising.NewSamples(70)
	for range 5000 {
		s.Append([]uint64{rng.Uint64() & rng.Uint64(), rng.Uint64() & 63}, []int{1, 1, 3, 1 << 30}[rng.IntN(4)])
	}
	_, want := newProblem(t, s, PL).Gradient(ising.NewModel(70))
	floats.Scale(-0.5, want.Couplings())
	floats.Scale(-1, want.Fields())
	if distance := floats.Distance(momentsOf(s).Theta, want.Theta, math.Inf(1)); !(distance < 1e-12) {
		t.Errorf("they differ by %v", distance)
	}
}
