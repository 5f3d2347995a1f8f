package fit

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"isinglass/engine/ising"
)

// Impute returns the samples with every cell that is set in missing drawn from
// a model of the data, given the rest of its row. It alternates drawing and
// fitting PL (stochastic EM), starting from independent spins. Of the options,
// only Threads and Progress count.
func Impute(ctx context.Context, samples, missing *ising.Samples, seed uint64, o Options) (*ising.Samples, error) {
	if err := cmp.Or(checkSamples(samples), checkMask(missing, samples), checkThreads(o.Threads)); err != nil {
		return nil, err
	}
	rows, err := labelledRows{samples: samples, missing: missing}.imputed(ctx, seed, o)
	return rows.samples, err
}

// fillMissing is the stochastic EM of Impute. Each row keeps its place and its count.
func fillMissing(ctx context.Context, samples, missing *ising.Samples, seed uint64, o Options) (*ising.Samples, error) {
	const rounds, sweeps = 8, 5
	rng := rand.New(rand.NewPCG(seed, imputeStream))
	n := samples.Spins()
	// This λ is just above the noise in the largest of the false gradients.
	o = Options{
		Penalty:   L1(1.5 * math.Sqrt(math.Log(float64(n+1))/float64(samples.Total()))),
		Tolerance: 1e-4, Threads: o.Threads, Progress: o.Progress,
		Start: independentSpins(samples, missing),
	}
	for round := 0; ; round++ {
		samples = redraw(samples, missing, o.Start, sweeps, rng)
		if round == rounds {
			return samples, nil
		}
		result, err := newPL(samples).Solve(ctx, o)
		if err != nil {
			return nil, err
		}
		o.Start = result.Model
	}
}

// independentSpins fits the fields alone to the observed cells.
func independentSpins(samples, missing *ising.Samples) ising.Model {
	m := ising.NewModel(samples.Spins())
	for i := range m.N {
		seen := [2]float64{0.5, 0.5}
		for d := range samples.Rows() {
			if missing.Spin(d, i) < 0 {
				seen[(samples.Spin(d, i)+1)/2] += float64(samples.Count(d))
			}
		}
		m.Fields()[i] = math.Log(seen[1]/seen[0]) / 2
	}
	return m
}

// splitIncomplete spreads the count of each incomplete row over several rows, so
// that its samples need not all be filled alike.
func (l labelledRows) splitIncomplete() labelledRows {
	const maxParts = 64
	return l.rebuild(func(add func(row, count, fold int)) {
		for row := range l.samples.Rows() {
			count, parts := l.samples.Count(row), 1
			if slices.Max(l.missing.Row(row)) != 0 {
				parts = min(count, maxParts)
			}
			for part := range parts {
				add(row, (count+part)/parts, l.foldOf(row))
			}
		}
	})
}

// redraw runs the heat bath on the missing cells alone.
func redraw(samples, missing *ising.Samples, m ising.Model, sweeps int, rng *rand.Rand) *ising.Samples {
	edges := make([][]ising.Edge, m.N) // from I, the spin itself, to J
	for _, e := range m.Edges() {
		edges[e.I] = append(edges[e.I], e)
		edges[e.J] = append(edges[e.J], ising.Edge{I: e.J, J: e.I, Weight: e.Weight})
	}
	out := ising.NewSamples(m.N)
	row := make([]uint64, samples.Words())
	for d := range samples.Rows() {
		copy(row, samples.Row(d))
		for range sweeps {
			for w, holes := range missing.Row(d) {
				for ; holes != 0; holes &= holes - 1 {
					bit := bits.TrailingZeros64(holes)
					field := m.Fields()[64*w+bit]
					for _, e := range edges[64*w+bit] {
						field += e.Weight * (2*float64(row[e.J/64]>>(e.J%64)&1) - 1)
					}
					row[w] &^= 1 << bit
					if rng.Float64()*(1+math.Exp(-2*field)) < 1 {
						row[w] |= 1 << bit
					}
				}
			}
		}
		out.Append(row, samples.Count(d))
	}
	return out
}
