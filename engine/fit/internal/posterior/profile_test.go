package posterior

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/ising"
)

func sampled(t *testing.T, m ising.Model, count int) *ising.Samples {
	t.Helper()
	draw, err := m.Sample(t.Context(), ising.SampleOptions{Count: count, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return draw.Samples.Distinct()
}

func dataOf(s *ising.Samples) *Data {
	moments := ising.NewModel(s.Spins())
	for d := range s.Rows() {
		for i := range s.Spins() {
			share := float64(s.Count(d)*s.Spin(d, i)) / float64(s.Total())
			moments.Fields()[i] += share
			for j := range i {
				moments.Theta[moments.Index(i, j)] += share * float64(s.Spin(d, j))
			}
		}
	}
	return NewData(s, moments, float64(s.Total()), nil)
}

// plainProfile is the profile log likelihood of J_ij in spin i's regression on
// others, by Newton's method over the rows, with no tables.
func plainProfile(s *ising.Samples, i, j int, others []int, prior Prior, coupling float64) (value float64) {
	size := 1 + len(others)
	theta := mat.NewVecDense(size, nil)
	for {
		value = 0
		gradient, hessian := mat.NewVecDense(size, nil), mat.NewSymDense(size, nil)
		for k := range size {
			precision := 1 / prior.CouplingVariance()
			if k == 0 {
				precision = 1 / prior.FieldVariance
			}
			value -= precision * theta.AtVec(k) * theta.AtVec(k) / 2
			gradient.SetVec(k, -precision*theta.AtVec(k))
			hessian.SetSym(k, k, precision)
		}
		z := mat.NewVecDense(size, slices.Repeat([]float64{1}, size))
		for d := range s.Rows() {
			for k, other := range others {
				z.SetVec(k+1, float64(s.Spin(d, other)))
			}
			x, count := float64(s.Spin(d, i)), float64(s.Count(d))
			field := mat.Dot(theta, z) + coupling*float64(s.Spin(d, j))
			value -= count * math.Log1p(math.Exp(-2*x*field))
			gradient.AddScaledVec(gradient, count*(x-math.Tanh(field)), z)
			hessian.SymRankOne(hessian, count/math.Pow(math.Cosh(field), 2), z)
		}
		var step mat.VecDense
		if step.SolveVec(hessian, gradient) != nil || mat.Norm(&step, 2) < 1e-8 {
			return value
		}
		theta.AddScaledVec(theta, min(1, 0.3/mat.Norm(&step, 2)), &step)
	}
}

func TestEvidenceMatchesTheIntegralOfTheRealProfile(t *testing.T) {
	// Spins 0 and 1 are the pair, and both are coupled to spin 2.
	for name, c := range map[string]struct {
		theta   []float64
		samples int
	}{
		"balanced":      {[]float64{0.1, 0.5, 0.4, 0, 0.1, -0.2}, 800},
		"uncoupled":     {[]float64{0, 0.5, 0.4, 0, 0.1, -0.2}, 800},
		"rare":          {[]float64{0.4, 0.2, 0.2, -1.8, -1.8, 0}, 1500},
		"rare, opposed": {[]float64{-0.5, 0.2, 0.2, -2, -2, 0}, 1500},
	} {
		s := sampled(t, ising.Model{N: 3, Theta: c.theta}, c.samples)
		prior := Prior{Positive: 0.5, Scatter: 0.15, FieldVariance: 4}
		both := func(coupling float64) float64 {
			return (plainProfile(s, 0, 1, []int{2}, prior, coupling) + plainProfile(s, 1, 0, []int{2}, prior, coupling)) / 2
		}
		atZero := both(0)
		want := math.Log(overSlab(prior, func(t float64) float64 { return math.Exp(both(t) - atZero) }))

		for _, linked := range []bool{false, true} {
			start := ising.Model{N: 3, Theta: []float64{0, 0.1, 0.1, 0, 0, 0}}
			if linked {
				start.Theta[0] = 0.1
			}
			search := newSearch(dataOf(s), Options{Start: start})
			search.prior = prior
			if err := search.profile(t.Context()); err != nil {
				t.Fatal(err)
			}
			if got := weighOne(prior, search.likelihoods[0]).logBayesFactor(); math.Abs(got-want) > 0.15 {
				t.Errorf("%s, in the graph %v: the log Bayes factor is %.3f, want %.3f", name, linked, got, want)
			}
		}
	}
}

func TestTablesGiveTheDerivativesOfTheRows(t *testing.T) {
	// There are several words a row, more neighbours than one key holds, and counts beyond a byte.
	checkDerivatives(t, 400, 1e-3, false, nil, []int{69, 3}, []int{1, 2, 66, 4, 9, 17, 30, 31, 40, 65, 5})
}

func TestUnsortedTablesGiveNearlyTheDerivativesOfTheRows(t *testing.T) {
	checkDerivatives(t, 1200, 3e-3, true, []int{1, 2, 66, 4, 9, 17, 30, 31, 40, 65, 5, 63, 64})
}

func checkDerivatives(t *testing.T, rows int, tolerance float64, unsorted bool, neighbourhoods ...[]int) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	s := ising.NewSamples(70)
	for row := range rows {
		count := []int{1, 1, 2, 100, 255, 300}[rng.IntN(6)]
		if row < 100 {
			count = 1 // a run of single samples, which are counted four at a time
		}
		s.Append([]uint64{rng.Uint64() & rng.Uint64(), rng.Uint64() & 63}, count)
	}
	prior := somePriors[1]
	for _, neighbours := range neighbourhoods {
		p, curves := profiler{data: dataOf(s)}, make([]curve, 70)
		fitted := spin{neighbours: neighbours, theta: make([]float64, 1+len(neighbours))}
		p.profile(0, &fitted, prior, curves)
		p.profile(0, &fitted, prior, curves) // from the optimum itself
		if p.table.unsorted != unsorted {
			t.Fatalf("neighbours %v: unsorted is %v", neighbours, p.table.unsorted)
		}
		for _, j := range []int{7, 68} {
			const step = 1e-3
			var at [3]float64
			for k := range at {
				at[k] = plainProfile(s, 0, j, neighbours, prior, float64(k-1)*step)
			}
			want := []float64{(at[2] - at[0]) / (2 * step), (2*at[1] - at[0] - at[2]) / (step * step)}
			got := []float64{float64(curves[j].slope), float64(curves[j].information)}
			if !floats.EqualApprox(got, want, tolerance) {
				t.Errorf("neighbours %v, spin %d: slope and information are %v, want %v", neighbours, j, got, want)
			}
		}
	}
}

func TestASearchGrowsOnlyIfAskedAndIgnoresTheThreads(t *testing.T) {
	recipe := ising.Recipe{Graph: ising.Chain, Spins: 30, Scale: 1, Couplings: ising.Distribution{Min: 0.2, Max: 0.4, RandomSign: true}}
	truth, err := recipe.Draw(1)
	if err != nil {
		t.Fatal(err)
	}
	data, start := dataOf(sampled(t, truth, 2000)), ising.NewModel(30)
	start.Theta[start.Index(0, 1)], start.Theta[start.Index(5, 20)] = 0.1, 0.1
	found := func(o Options) Graph {
		o.Start = start
		graph, err := Search(t.Context(), data, o)
		if err != nil {
			t.Fatal(err)
		}
		return graph
	}

	pruned := found(Options{MayAdd: func(int, int) bool { return false }})
	if pruned.Model.EdgeCount() != 1 || pruned.Model.J(0, 1) == 0 || pruned.Probability.J(10, 11) < 0.99 {
		t.Errorf("pruning left %v, and gave a missing edge the probability %v", pruned.Model.Edges(), pruned.Probability.J(10, 11))
	}
	grown := found(Options{})
	for k, coupling := range truth.Couplings() {
		if (grown.Model.Theta[k] != 0) != (coupling != 0) || (grown.Probability.Theta[k] >= EdgeProbability) != (coupling != 0) {
			t.Errorf("pair %d is %v with probability %v, and truly %v", k, grown.Model.Theta[k], grown.Probability.Theta[k], coupling)
		}
	}
	shared := found(Options{Threads: 3})
	if !slices.Equal(shared.Model.Theta, grown.Model.Theta) || !slices.Equal(shared.Probability.Theta, grown.Probability.Theta) {
		t.Error("three threads found another graph than one")
	}

	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Search(ctx, data, Options{Start: start, Progress: func(int) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search returned %v", err)
	}
}

func TestASmallTableGivesTheSameSumsWithAndWithoutItsMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	s := ising.NewSamples(20)
	for range 101 {
		s.Append([]uint64{rng.Uint64() & (1<<20 - 1)}, 1+rng.IntN(3))
	}
	for _, degree := range []int{0, 3, 8, 11} {
		r := regression{sums: make([]float64, 1+degree), precision: make([]float64, 1+degree)}
		r.table.fill(dataOf(s), rng.Perm(20)[:degree])
		theta := make([]float64, 1+degree)
		for k := range theta {
			theta[k] = rng.NormFloat64() / 2
		}
		sums := func() []float64 {
			all := append([]float64{r.evaluate(theta)}, r.gradient...)
			r.factorHessian()
			return append(all, r.newtonStep())
		}
		if !r.table.small {
			t.Fatalf("a table of %d neighbours has no matrix", degree)
		}
		got := sums()
		r.table.small = false
		if want := sums(); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%d neighbours: got %v, want %v", degree, got, want)
		}
	}
}
