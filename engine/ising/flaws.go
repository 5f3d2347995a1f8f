package ising

import (
	"context"
	"fmt"
	"math"

	"isinglass/engine/internal/heatbath"
)

// Flaws make drawn samples go wrong as real data often do, to show what that does to a
// fit. The zero value gives independent samples of the model itself.
type Flaws struct {
	// Sweeps, if set, takes all the samples from one Gibbs chain, so many sweeps apart.
	// At 0.2, a fifth of the spins are redrawn from one sample to the next.
	Sweeps float64
	// HiddenCause, if set, is the coupling of every spin to one more, which is not recorded.
	HiddenCause float64
}

func (f Flaws) validate() error {
	const mostSweeps, strongest = 1000, 100
	if !(f.Sweeps >= 0 && f.Sweeps <= mostSweeps) {
		return fmt.Errorf("sweeps must be from 0 to %d, not %v", mostSweeps, f.Sweeps)
	}
	if !(math.Abs(f.HiddenCause) <= strongest) {
		return fmt.Errorf("hidden_cause must be from -%[1]d to %[1]d, not %v", strongest, f.HiddenCause)
	}
	return nil
}

// sampleWithHiddenCause draws from the model with one more spin, and leaves that spin out.
func sampleWithHiddenCause(ctx context.Context, m Model, o SampleOptions) (Draw, error) {
	whole := NewModel(m.N + 1)
	copy(whole.Fields(), m.Fields())
	for _, e := range m.Edges() {
		whole.Theta[whole.Index(e.I, e.J)] = e.Weight
	}
	for i := range m.N {
		whole.Theta[whole.Index(i, m.N)] = o.Flaws.HiddenCause
	}
	o.Flaws.HiddenCause = 0
	draw, err := whole.sample(ctx, o)
	if err != nil {
		return Draw{}, err
	}
	seen := NewSamples(m.N)
	for d := range draw.Samples.Rows() {
		seen.Append(draw.Samples.Row(d), 1)
	}
	draw.Samples = seen
	return draw, nil
}

// sampleOneChain redraws spins that it picks at random, and does not check that the chain mixes.
func sampleOneChain(ctx context.Context, m Model, o SampleOptions) (Draw, error) {
	const burnIn = 200
	chain := newLadder(m, m.adjacency(), []float64{1}, newSource(o.Seed, chainStream))
	rng := chain.rng
	for range burnIn {
		chain.sweep()
	}
	state, out := chain.replicas[0], NewSamples(m.N)
	row := make([]uint64, out.words)
	due := 0.0
	for d := range o.Count {
		if err := o.checkpoint(ctx, d); err != nil {
			return Draw{}, err
		}
		for due += o.Flaws.Sweeps * float64(m.N); due >= 1; due-- {
			if i := rng.IntN(m.N); heatbath.Flips(-2*state.x[i]*state.field[i], rng.Uint64()) {
				chain.flip(state, i)
			}
		}
		chain.pack(row)
		out.Append(row, 1)
	}
	return Draw{Samples: out, Sampler: MCMC}, nil
}
