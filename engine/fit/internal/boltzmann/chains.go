package boltzmann

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit/internal/canonical"
	"isinglass/engine/internal/heatbath"
	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

// Between two steps a chain makes rounds·sweepsPerRound sweeps.
const rounds, sweepsPerRound = 2, 5

// chain is a configuration with random numbers of its own, so that threads do not matter.
type chain struct {
	x      []float64
	random rand.PCG
}

type chains []chain

// newChains starts the chains from samples that are spread evenly through the data.
func newChains(samples *ising.Samples, seed uint64) chains {
	const firstStream = 1 << 40 // past those of every other job
	all := make(chains, 0, chainCount)
	seen := 0
	for _, row := range canonical.RowOrder(samples) {
		seen += samples.Count(row)
		for share := float64(seen) / float64(samples.Total()); float64(len(all))+0.5 < share*chainCount; {
			c := chain{x: make([]float64, samples.Spins()), random: *rand.NewPCG(seed, firstStream+uint64(len(all)))}
			for i := range c.x {
				c.x[i] = float64(samples.Spin(row, i))
			}
			all = append(all, c)
		}
	}
	return all
}

// advance runs every chain under the model.
func (all chains) advance(ctx context.Context, workers *threadpool.Pool, m ising.Model) error {
	edges := make([][]ising.Edge, m.N) // from I, the spin itself, to J
	for _, e := range m.Edges() {
		edges[e.I] = append(edges[e.I], e)
		edges[e.J] = append(edges[e.J], ising.Edge{I: e.J, J: e.I, Weight: e.Weight})
	}
	buffers := make([][]float64, workers.Size())
	workers.Each(len(all), func(thread, k int) {
		if buffers[thread] == nil {
			buffers[thread] = make([]float64, m.N)
		}
		if ctx.Err() == nil {
			all[k].advance(edges, m.Fields(), buffers[thread])
		}
	})
	return ctx.Err()
}

// advance makes Gibbs sweeps. A model of two opposed camps has two modes, between which
// single flips never pass. So each round also proposes x → −x, by Metropolis's rule.
// pull is scratch memory for Σ_j J_ij·x_j.
func (c *chain) advance(edges [][]ising.Edge, h, pull []float64) {
	x, random := c.x, c.random
	for i, own := range edges {
		sum := 0.0
		for _, e := range own {
			sum += e.Weight * x[e.J]
		}
		pull[i] = sum
	}
	for range rounds {
		for range sweepsPerRound {
			for i, spin := range x {
				if heatbath.Flips(-2*spin*(h[i]+pull[i]), random.Uint64()) {
					x[i] = -spin
					for _, e := range edges[i] {
						pull[e.J] -= 2 * spin * e.Weight
					}
				}
			}
		}
		if uniform := float64(random.Uint64()>>11) / (1 << 53); uniform < math.Exp(-2*floats.Dot(h, x)) {
			floats.Scale(-1, x)
			floats.Scale(-1, pull)
		}
	}
	c.random = random
}

// column has a bit for each chain, which is set where a statistic is −1.
type column [(chainCount + 63) / 64]uint64

// statistics holds every feature in every chain.
type statistics struct {
	columns []column
	means   []float64
}

func (all chains) statistics(of features) statistics {
	spins := make([]column, len(all[0].x))
	for k, c := range all {
		for i, spin := range c.x {
			spins[i][k/64] |= math.Float64bits(spin) >> 63 << (k % 64)
		}
	}
	s := statistics{make([]column, len(of)), make([]float64, len(of))}
	for k, f := range of {
		s.columns[k] = spins[f.i]
		if f.j != f.i {
			for w, word := range &spins[f.j] {
				s.columns[k][w] ^= word
			}
		}
		s.means[k] = meanProduct(&s.columns[k], &column{})
	}
	return s
}

func meanProduct(a, b *column) float64 {
	differences := 0
	for w := range a {
		differences += bits.OnesCount64(a[w] ^ b[w])
	}
	return 1 - 2*float64(differences)/chainCount
}

func (s statistics) covariance(a, b int) float64 {
	return meanProduct(&s.columns[a], &s.columns[b]) - s.means[a]*s.means[b]
}
