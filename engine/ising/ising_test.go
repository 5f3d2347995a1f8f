package ising

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var gaussian = Distribution{Sigma: 1}

func mustDraw(t testing.TB, r Recipe, seed uint64) Model {
	t.Helper()
	m, err := r.Draw(seed)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func mustSample(t testing.TB, m Model, o SampleOptions) Draw {
	t.Helper()
	draw, err := m.Sample(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return draw
}

// enumerate returns the probability of every state, and log Z.
func enumerate(m Model) (p []float64, logZ float64) {
	z := 0.0
	for state := range 1 << m.N {
		x := func(i int) float64 { return float64(state>>i&1*2 - 1) }
		logWeight := 0.0
		for i, h := range m.Fields() {
			logWeight += h * x(i)
			for j := range i {
				logWeight += m.J(i, j) * x(i) * x(j)
			}
		}
		p = append(p, math.Exp(logWeight))
		z += p[state]
	}
	for state := range p {
		p[state] /= z
	}
	return p, math.Log(z)
}

func TestGraphsHaveTheirEdges(t *testing.T) {
	for _, c := range []struct {
		recipe Recipe
		edges  int
	}{
		{Recipe{Graph: Lattice, Side: 5}, 50},
		{Recipe{Graph: Lattice, Side: 5, Open: true}, 40},
		{Recipe{Graph: Lattice, Side: 2}, 4},
		{Recipe{Graph: Chain, Spins: 9}, 9},
		{Recipe{Graph: Chain, Spins: 9, Open: true}, 8},
		{Recipe{Graph: Random, Spins: 25, Edges: 31}, 31},
		{Recipe{Graph: Dense, Spins: 6}, 15},
	} {
		c.recipe.Scale, c.recipe.Couplings = 1, gaussian
		if got := mustDraw(t, c.recipe, 1).EdgeCount(); got != c.edges {
			t.Errorf("%+v: %d edges, want %d", c.recipe, got, c.edges)
		}
	}
}

func TestBadRecipesNameTheSetting(t *testing.T) {
	for setting, r := range map[string]Recipe{
		"graph":           {Graph: "ring"},
		"side":            {Graph: Lattice, Side: 1},
		"spins":           {Graph: Chain, Spins: MaxSpins + 1},
		"edges":           {Graph: Random, Spins: 3, Edges: 4},
		"scale":           {Graph: Dense, Spins: 3, Scale: math.NaN()},
		"couplings.sigma": {Graph: Dense, Spins: 3, Couplings: Distribution{Sigma: -1}},
		"fields.min":      {Graph: Dense, Spins: 3, Fields: Distribution{Min: 1}},
	} {
		if bad, ok := errors.AsType[*RecipeError](r.Validate()); !ok || bad.Setting != setting {
			t.Errorf("%s: got %v", setting, r.Validate())
		}
	}
}

func TestSamplersMatchEnumeration(t *testing.T) {
	const count = 40000
	for name, r := range map[string]Recipe{
		"strong lattice": {Graph: Lattice, Side: 3, Scale: 1, Couplings: gaussian, Fields: gaussian},
		"dense":          {Graph: Dense, Spins: 7, Scale: 0.4, Couplings: gaussian, Fields: gaussian},
		"disconnected":   {Graph: Random, Spins: 8, Edges: 4, Scale: 1, Couplings: gaussian, Fields: gaussian},
		"two deep wells": {Graph: Dense, Spins: 6, Scale: 1, Couplings: Distribution{Min: 2, Max: 2}, Fields: Distribution{Sigma: 0.1}},
	} {
		m := mustDraw(t, r, 3)
		p, want := enumerate(m)
		if got, err := m.LogZ(t.Context()); err != nil || math.Abs(got-want) > 1e-10 {
			t.Errorf("%s: log Z %v, %v; want %v", name, got, err, want)
		}
		for _, sampler := range []Sampler{Exact, MCMC} {
			draw := mustSample(t, m, SampleOptions{Count: count, Seed: 1, Sampler: sampler})
			seen := make([]float64, len(p))
			for d := range count {
				seen[draw.Samples.Row(d)[0]]++
			}
			for state, prob := range p {
				if sd := math.Sqrt(count*prob*(1-prob)) + 1; math.Abs(seen[state]-count*prob) > 5*sd {
					t.Errorf("%s, %s: state %b seen %v times, expected %.1f", name, sampler, state, seen[state], count*prob)
				}
			}
			if draw.Warning != "" {
				t.Errorf("%s: %s", name, draw.Warning)
			}
		}
	}
}

func TestMCMCMixesOnThePapersCouplings(t *testing.T) {
	const count = 5000
	for seed := range uint64(4) {
		m := mustDraw(t, Recipe{Graph: Lattice, Side: 5, Scale: 1, Couplings: gaussian, Fields: gaussian}, seed)
		exact := mustSample(t, m, SampleOptions{Count: count, Sampler: Exact}).Samples
		chain := mustSample(t, m, SampleOptions{Count: count, Seed: seed, Sampler: MCMC})
		if chain.Warning != "" {
			t.Errorf("seed %d: %s", seed, chain.Warning)
		}
		for i := range m.N {
			difference := 0
			for d := range count {
				difference += exact.Spin(d, i) - chain.Samples.Spin(d, i)
			}
			if gap := math.Abs(float64(difference)) / count; gap > 5*math.Sqrt(2.0/count) {
				t.Errorf("seed %d: mean of spin %d is off by %.3f", seed, i, gap)
			}
		}
	}
}

func TestMCMCWarnsWhenStuck(t *testing.T) {
	m := mustDraw(t, Recipe{Graph: Lattice, Side: 14, Scale: 100, Couplings: gaussian}, 1)
	draw := mustSample(t, m, SampleOptions{Count: 10})
	if draw.Sampler != MCMC || !strings.Contains(draw.Warning, "not mixed") {
		t.Errorf("sampler %q, warning %q", draw.Sampler, draw.Warning)
	}
	if _, err := m.Sample(t.Context(), SampleOptions{Count: 10, Sampler: Exact}); !errors.Is(err, ErrTooWide) {
		t.Errorf("exact sampling: %v", err)
	}
}

func TestFewerSamplesAreAPrefix(t *testing.T) {
	m := mustDraw(t, Recipe{Graph: Chain, Spins: 70, Scale: 0.3, Couplings: gaussian}, 1)
	for _, sampler := range []Sampler{Exact, MCMC} {
		few := mustSample(t, m, SampleOptions{Count: 50, Sampler: sampler}).Samples
		many := mustSample(t, m, SampleOptions{Count: 200, Sampler: sampler}).Samples
		if !slices.Equal(few.bits, many.Head(50).bits) {
			t.Errorf("%s: the first 50 of 200 samples differ", sampler)
		}
	}
}

func TestSamplingStopsWhenCancelled(t *testing.T) {
	m := mustDraw(t, Recipe{Graph: Lattice, Side: 4, Scale: 0.3, Couplings: gaussian}, 1)
	for _, sampler := range []Sampler{Exact, MCMC} {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := m.Sample(ctx, SampleOptions{Count: MaxSamples, Sampler: sampler, Progress: func(float64) { cancel() }})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", sampler, err)
		}
		cancel()
	}
}

func TestDistinctAddsCounts(t *testing.T) {
	s := NewSamples(70)
	s.Append([]uint64{1, 2}, 3)
	s.Append([]uint64{1, 3}, 1)
	s.Append([]uint64{7, 7}, 0)
	s.Append([]uint64{1, 2}, 1)
	got := s.Distinct()
	if !slices.Equal(got.bits, []uint64{1, 2, 1, 3}) || !slices.Equal(got.counts, []int{4, 1}) || got.Total() != 5 {
		t.Errorf("got %+v", got)
	}
}

func TestDistinctMergesAcrossManyRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	s, want := NewSamples(70), map[[2]uint64]int{}
	for range 5 * partRows {
		row, count := [2]uint64{rng.Uint64N(1000) << 54, rng.Uint64N(64)}, 1+rng.IntN(3)
		s.Append(row[:], count)
		want[row] += count
	}
	distinct, got := s.Distinct(), map[[2]uint64]int{}
	for d := range distinct.Rows() {
		got[[2]uint64(distinct.Row(d))] = distinct.Count(d)
	}
	if !maps.Equal(got, want) || distinct.Rows() != len(want) || distinct.Total() != s.Total() {
		t.Errorf("%d rows of %d samples, want %d of %d", distinct.Rows(), distinct.Total(), len(want), s.Total())
	}
	if empty := NewSamples(3).Distinct(); empty.Rows() != 0 {
		t.Errorf("%d rows out of none", empty.Rows())
	}
}
