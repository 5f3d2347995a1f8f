package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

func TestRefiningFindsTheLatticeAndItsValues(t *testing.T) {
	exact := 0
	for seed := range uint64(10) {
		truth, s := instance(t, lattice, 3000, seed+1)
		score := Compare(automatic(t, newProblem(t, s, PL), Selection{Refine: true}).Model, truth)
		if score.F1() == 1 {
			exact++
		}
		if score.RelJ > 0.1 {
			t.Errorf("seed %d: rel_j %v", seed+1, score.RelJ)
		}
	}
	if exact < 9 {
		t.Errorf("the exact graph in %d of 10 instances", exact)
	}
}

func TestIndependentSpinsGetAlmostNoEdges(t *testing.T) {
	edges := 0
	for seed := range uint64(5) {
		_, s := instance(t, independent(25), 1000, seed)
		for _, refine := range []bool{false, true} {
			edges += automatic(t, newProblem(t, s, PL), Selection{Refine: refine}).Model.EdgeCount()
		}
	}
	if edges > 2 {
		t.Errorf("%d edges in ten fits", edges)
	}
}

func TestEBICSeeksTheGraphAndCrossValidationTheValues(t *testing.T) {
	truth, s := instance(t, lattice, 3000, 1)
	for _, method := range []Method{PL, MPF} {
		p := newProblem(t, s, method)
		graph := Compare(automatic(t, p, Selection{}).Model, truth)
		values := Compare(automatic(t, p, Selection{Criterion: CrossValidation}).Model, truth)
		if graph.F1() < 0.97 || values.RelJ > 0.2 || values.RelJ >= graph.RelJ {
			t.Errorf("%s: EBIC %+v, CV %+v", method, graph, values)
		}
	}
}

func TestThresholdPrunes(t *testing.T) {
	_, s := instance(t, lattice, 3000, 1)
	result, err := newProblem(t, s, PL).Refine(t.Context(), Options{Penalty: L1(0.1)}, 0.4)
	check(t, err)
	edges := result.Model.Edges()
	if len(edges) < 10 || slices.ContainsFunc(edges, func(e ising.Edge) bool { return math.Abs(e.Weight) < 0.4 }) {
		t.Errorf("edges %v", edges)
	}
}

func TestFoldsShareOutEverySample(t *testing.T) {
	p := newProblem(t, samplesOf([]string{"00", "01", "10", "11"}, []int{1_000_000, 21, 3, 1}), PL)
	held := 0
	for k := range folds {
		train, test, err := p.Fold(k, 7)
		check(t, err)
		if n := test.samples.Total(); n+train.samples.Total() != 1_000_025 || math.Abs(float64(n)-200_005) > 2000 {
			t.Errorf("fold %d holds %d and keeps %d", k, n, train.samples.Total())
		}
		held += test.samples.Total()
	}
	if held != 1_000_025 {
		t.Errorf("the folds hold %d samples", held)
	}
}

func TestImputationKeepsWhatWasSeenAndRecoversCouplings(t *testing.T) {
	truth, full := instance(t, lattice, 3000, 1)
	rng := rand.New(rand.NewPCG(1, 1))
	holed, missing := ising.NewSamples(25), ising.NewSamples(25)
	for d := range full.Rows() {
		holes := rng.Uint64() & rng.Uint64() & (1<<25 - 1) // a quarter of the cells
		holed.Append([]uint64{full.Row(d)[0] &^ holes}, 1)
		missing.Append([]uint64{holes}, 1)
	}
	filled, err := Impute(t.Context(), holed, missing, 1, Options{})
	check(t, err)
	again, err := Impute(t.Context(), holed, missing, 1, Options{})
	check(t, err)
	for d := range full.Rows() {
		if filled.Row(d)[0]&^missing.Row(d)[0] != holed.Row(d)[0] || filled.Row(d)[0] != again.Row(d)[0] {
			t.Fatalf("row %d: %b became %b, and %b with the same seed", d, holed.Row(d), filled.Row(d), again.Row(d))
		}
	}
	// Filling cells independently would shrink every coupling by at least 7/16.
	if score := Compare(automatic(t, newProblem(t, filled, PL), Selection{Refine: true}).Model, truth); score.F1() < 0.95 || score.RelJ > 0.25 {
		t.Errorf("%+v", score)
	}
}

func TestARefitOnALargeSparseGraphIsOptimal(t *testing.T) {
	truth, s := instance(t, latticeOfSide(12), 3000, 1)
	p := newProblem(t, s, PL)
	result, err := p.Refine(t.Context(), Options{Penalty: L1(0.07), Tolerance: 1e-8}, 0)
	check(t, err)
	_, gradient := p.Gradient(result.Model)
	// At the optimum under N(0, variance), each slope is −2·J/(D·variance).
	first := result.Model.Edges()[0]
	variance := -2 * first.Weight / 3000 / gradient.J(first.I, first.J)
	if variance < 0.15 || variance > 0.19 {
		t.Errorf("the prior's variance is %v, where the truth's mean of J² is 0.17", variance)
	}
	for k, v := range result.Model.Couplings() {
		if slope := gradient.Theta[k] + 2*v/3000/variance; v != 0 && math.Abs(slope) > 1e-6 {
			t.Fatalf("coupling %d has slope %v", k, slope)
		}
	}
	if score := Compare(result.Model, truth); score.F1() < 0.99 {
		t.Errorf("%+v", score)
	}
}

func TestRefiningGivesConstantSpinsNoEdges(t *testing.T) {
	_, chain := instance(t, ising.Recipe{Graph: ising.Chain, Spins: 5, Open: true, Scale: 1, Couplings: ising.Distribution{Min: 0.6, Max: 0.6}}, 400, 1)
	s := ising.NewSamples(9)
	for d := range chain.Rows() {
		row := chain.Row(d)[0] | 0b011<<5 // spins 5 and 6 are always up, and 7 always down
		if d%150 == 0 {
			row |= 1 << 8
		}
		s.Append([]uint64{row}, 1)
	}
	everywhere := ising.Model{N: 9, Theta: slices.Repeat([]float64{0.1}, 45)}
	for _, method := range []Method{PL, MPF} {
		p := newProblem(t, s, method)
		unpenalised, err := p.Refine(t.Context(), Options{Start: everywhere}, 0)
		check(t, err)
		for _, result := range []Result{automatic(t, p, Selection{Refine: true}), unpenalised} {
			edges := result.Model.Edges()
			if len(edges) < 4 || slices.ContainsFunc(edges, func(e ising.Edge) bool { return e.I >= 5 && e.I <= 7 || e.J >= 5 && e.J <= 7 }) {
				t.Errorf("%s: %v", method, edges)
			}
		}
	}
}

// With two spins, the refit and each term of the EBIC can be written out.
func TestEBICMatchesItsFormula(t *testing.T) {
	const total = 100
	p := newProblem(t, samplesOf([]string{"11", "10", "01", "00"}, []int{40, 10, 10, 40}), PL)
	// By symmetry both fields are zero. J solves D·(0.6 − tanh J) = J, where 0.6 is ⟨x₁x₂⟩.
	coupling := 0.0
	for range 200 {
		coupling = math.Atanh(0.6 - coupling/total)
	}
	cost := 2 * (0.8*math.Log1p(math.Exp(-2*coupling)) + 0.2*math.Log1p(math.Exp(2*coupling)))
	information := total/math.Pow(math.Cosh(coupling), 2) + 1
	want := total*cost + math.Log(information) + coupling*coupling
	got, err := p.ExtendedBIC(t.Context(), ising.Model{N: 2, Theta: []float64{0.1, 0, 0}}, 0, 1)
	check(t, err)
	if !(math.Abs(got-want) < 1e-3) {
		t.Errorf("got %v, want %v", got, want)
	}
}
