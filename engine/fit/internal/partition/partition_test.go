package partition

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/internal/elimination"
	"isinglass/engine/ising"
)

func randomModel(n int, scale, density float64, seed uint64) ising.Model {
	rng, m := rand.New(rand.NewPCG(seed, 1)), ising.NewModel(n)
	for k := range m.Theta {
		if k >= m.Pairs() || rng.Float64() < density {
			m.Theta[k] = scale * rng.NormFloat64()
		}
	}
	return m
}

func product(state int, spins uint32) float64 {
	return float64(1 - 2*(bits.OnesCount32(uint32(state)&spins)%2))
}

// enumerate returns log Z and the chance of every state.
func enumerate(m ising.Model) (logZ float64, chances []float64) {
	chances = make([]float64, 1<<m.N)
	for k, spins := range statistics(m.N) {
		for state := range chances {
			chances[state] += m.Theta[k] * product(state, spins)
		}
	}
	logZ = floats.LogSumExp(chances)
	for state, energy := range chances {
		chances[state] = math.Exp(energy - logZ)
	}
	return logZ, chances
}

func momentOf(chances []float64, spins uint32) (moment float64) {
	for state, chance := range chances {
		moment += chance * product(state, spins)
	}
	return moment
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-10*max(1, math.Abs(want))) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestTraceAgainstEnumeration(t *testing.T) {
	frustrated := 0
	for n := 1; n <= 10; n++ {
		for _, scale := range []float64{0, 0.3, 3, 100} {
			m, trace := randomModel(n, scale, 1, uint64(n)), NewTrace(n, 2)
			logZ, chances := enumerate(m)
			sets, moments := statistics(n), make([]float64, len(m.Theta))
			near(t, "log Z", trace.Moments(m, moments), logZ)
			covariance := mat.NewSymDense(len(sets), nil)
			trace.Covariance(m, covariance)
			for u := range sets {
				near(t, "a moment", moments[u], momentOf(chances, sets[u]))
				for v := range u + 1 {
					near(t, "a covariance", covariance.At(u, v), momentOf(chances, sets[u]^sets[v])-moments[u]*moments[v])
				}
			}
			law := make([]float64, n+1)
			for state, chance := range chances {
				law[n-bits.OnesCount(uint(state))] += chance
			}
			for count, chance := range trace.countLaw(n) {
				near(t, "the chance of a count", chance, law[count])
			}
			if trace.frustrated {
				frustrated++
			}
		}
	}
	if frustrated == 0 {
		t.Error("no model was frustrated enough to underflow the trace")
	}
}

// At 23 spins the products are shared among threads, and enumeration is too slow.
func TestTraceAndEliminationAgree(t *testing.T) {
	for scale, density := range map[float64]float64{0.4: 0.2, 1: 0.06, 3: 0.2, 300: 0.2} {
		m := randomModel(23, scale, density, 5)
		plan := elimination.NewPlan(elimination.Model(m), elimination.MaxEntries)
		logZ, err := plan.LogZ(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		one, three := make([]float64, len(m.Theta)), make([]float64, len(m.Theta))
		trace := NewTrace(m.N, 1)
		near(t, "log Z", trace.Moments(m, one), logZ)
		NewTrace(m.N, 3).Moments(m, three)
		if !slices.Equal(one, three) {
			t.Error("the moments depend on the threads")
		}
		law := plan.Law()
		if got, want := law.Counts(), trace.countLaw(m.N); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("the counts have the law %v, want %v", got, want)
		}
		for i := range m.N {
			for j := i; j < m.N; j++ {
				near(t, "a moment", law.Moment(i, j), one[m.Index(i, j)])
			}
		}
	}
}

func BenchmarkTrace(b *testing.B) {
	m, trace := randomModel(25, 0.3, 1, 1), NewTrace(25, 1)
	moments, covariance := make([]float64, len(m.Theta)), mat.NewSymDense(len(m.Theta), nil)
	for _, job := range []struct {
		name string
		run  func()
	}{
		{"logZ", func() { trace.LogZ(m) }},
		{"moments", func() { trace.Moments(m, moments) }},
		{"covariance", func() { trace.Covariance(m, covariance) }},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				job.run()
			}
		})
	}
}
