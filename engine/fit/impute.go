package fit

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"isinglass/engine/internal/missingcells"
	"isinglass/engine/ising"
)

// Impute returns the samples with every cell that is set in missing drawn from
// a model of the data, given the rest of its row. It alternates drawing and
// fitting PL (stochastic EM), starting from independent spins. Of the options,
// only Threads and Progress count.
func Impute(ctx context.Context, samples, missing *ising.Samples, seed uint64, o Options) (*ising.Samples, error) {
	filled, _, err := ImputeWithDesign(ctx, samples, missing, ising.Design{}, seed, o)
	return filled, err
}

// ImputeWithDesign is Impute by a model that follows the design's weights and covariates.
// It also returns the design of the filled rows: an incomplete row with a count is split.
func ImputeWithDesign(ctx context.Context, samples, missing *ising.Samples, design ising.Design, seed uint64, o Options) (*ising.Samples, ising.Design, error) {
	if err := cmp.Or(checkSamples(samples), checkMask(missing, samples), checkThreads(o.Threads)); err != nil {
		return nil, ising.Design{}, err
	}
	if err := design.Validate(samples.Rows()); err != nil {
		return nil, ising.Design{}, err
	}
	rows := labelledRows{samples: samples, missing: missing}
	encoded, err := rows.encodeDesign(design)
	if err != nil {
		return nil, ising.Design{}, err
	}
	rows.design = encoded
	filled, err := rows.imputed(ctx, seed, Options{Threads: o.Threads, Progress: o.Progress})
	if err != nil {
		return nil, ising.Design{}, err
	}
	if filled.samples.Rows() > samples.Rows() {
		var origins []int
		for row := range samples.Rows() {
			origins = append(origins, slices.Repeat([]int{row}, rows.partsOf(row))...)
		}
		design = design.Select(origins)
	}
	return filled.samples, design, nil
}

// fillMissing is the stochastic EM of Impute. Each row keeps its place and its count.
// It also returns the model from which the cells were last drawn.
func (l labelledRows) fillMissing(ctx context.Context, seed uint64, o Options) (*ising.Samples, ising.Model, error) {
	const mostRounds, fewestRounds, sweeps = 8, 3, 5
	samples, missing, shift := l.samples, l.missing, noShift
	rng := rand.New(rand.NewPCG(seed, imputeStream))
	// This λ is just above the noise in the largest of the false gradients.
	lambda := 1.5 * math.Sqrt(math.Log(float64(samples.Spins()+1))/l.design.effective(samples))
	o = Options{Penalty: L1(lambda), Tolerance: 1e-4, Threads: o.Threads, Progress: o.Progress, Start: o.Start}
	rounds := mostRounds
	if o.Start.N == 0 {
		o.Start = independentSpins(samples, missing)
	} else {
		// The start is off by sampling error alone. EM forgets it the more slowly the more is
		// missing, and too few rounds would make resamples alike, and intervals too narrow.
		const sharePerRound = 0.05
		rounds = min(mostRounds, fewestRounds+int(missingcells.Share(samples, missing)/sharePerRound))
		// Each round's draws move the optimum again, so one Newton step towards it is enough.
		o.Iterations = 1
	}
	for round := 0; ; round++ {
		samples = redraw(samples, missing, o.Start, shift, sweeps, rng)
		if round == rounds {
			return samples, o.Start, nil
		}
		p := newPL(samples, l.design)
		result, err := p.Solve(ctx, o)
		if err != nil {
			return nil, ising.Model{}, err
		}
		o.Start, shift = result.Model, p.fieldShifts(result.Model)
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
	return l.rebuild(func(add func(row, count, fold int)) {
		for row := range l.samples.Rows() {
			count, parts := l.samples.Count(row), l.partsOf(row)
			for part := range parts {
				add(row, (count+part)/parts, l.foldOf(row))
			}
		}
	})
}

func (l labelledRows) partsOf(row int) int {
	const maxParts = 64
	if slices.Max(l.missing.Row(row)) == 0 {
		return 1
	}
	return min(l.samples.Count(row), maxParts)
}

// redraw runs the heat bath on the missing cells alone. shift is added to the fields.
func redraw(samples, missing *ising.Samples, m ising.Model, shift func(row, spin int) float64, sweeps int, rng *rand.Rand) *ising.Samples {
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
					field := m.Fields()[64*w+bit] + shift(d, 64*w+bit)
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
