package ising

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"isinglass/engine/yield"
)

// Sampler names a way to draw samples.
type Sampler string

const (
	// AnySampler is Exact where the graph allows it, and MCMC otherwise.
	AnySampler Sampler = ""
	// Exact draws independent samples by variable elimination.
	Exact Sampler = "exact"
	// MCMC runs heat-bath chains, with parallel tempering when they need it.
	MCMC Sampler = "mcmc"
)

// MaxSamples and MaxCells bound D and N·D for drawn samples.
const (
	MaxSamples = 20_000_000
	MaxCells   = 2_000_000_000
)

// ErrTooWide is returned when variable elimination would not fit in memory.
var ErrTooWide = errors.New("the graph is too wide for exact sampling; use the mcmc sampler")

// SampleOptions says what Model.Sample draws.
type SampleOptions struct {
	// Count is D. For one seed, a smaller count gives a prefix of a larger one.
	Count   int
	Seed    uint64
	Sampler Sampler
	// Progress, if set, is told now and then which fraction is done.
	Progress func(done float64)
	Flaws    Flaws
}

// Validate reports options that no model of n spins can be sampled with.
func (o SampleOptions) Validate(n int) error {
	if limit := min(MaxSamples, MaxCells/max(n, 1)); o.Count < 1 || o.Count > limit {
		return fmt.Errorf("samples must be from 1 to %d for %d spins, not %d", limit, n, o.Count)
	}
	if o.Sampler != AnySampler && o.Sampler != Exact && o.Sampler != MCMC {
		return fmt.Errorf("sampler must be exact or mcmc, not %q", o.Sampler)
	}
	return o.Flaws.validate()
}

// checkpoint reports progress and says whether to stop.
func (o SampleOptions) checkpoint(ctx context.Context, drawn int) error {
	if o.Progress != nil {
		o.Progress(float64(drawn) / float64(o.Count))
	}
	yield.IfDue()
	return ctx.Err()
}

// Draw is the outcome of Model.Sample.
type Draw struct {
	Samples *Samples
	// Sampler is the one that ran.
	Sampler Sampler
	// Warning is set when MCMC's diagnostic says that the chains did not mix.
	Warning string
}

// Sample draws from the model. It stops early when ctx is cancelled.
func (m Model) Sample(ctx context.Context, o SampleOptions) (Draw, error) {
	if err := cmp.Or(m.Validate(), o.Validate(m.N)); err != nil {
		return Draw{}, err
	}
	return m.sample(ctx, o)
}

func (m Model) sample(ctx context.Context, o SampleOptions) (Draw, error) {
	switch {
	case o.Flaws.HiddenCause != 0:
		return sampleWithHiddenCause(ctx, m, o)
	case o.Flaws.Sweeps > 0:
		return sampleOneChain(ctx, m, o)
	}
	if o.Sampler != MCMC {
		plan, err := m.plan()
		if err == nil {
			samples, err := sampleExactly(ctx, plan, o)
			return Draw{Samples: samples, Sampler: Exact}, err
		}
		if o.Sampler == Exact {
			return Draw{}, err
		}
	}
	return sampleChains(ctx, m, o)
}

// LogZ returns the log partition function, or ErrTooWide.
func (m Model) LogZ(ctx context.Context) (float64, error) {
	if err := m.Validate(); err != nil {
		return 0, err
	}
	plan, err := m.plan()
	if err != nil {
		return 0, err
	}
	return plan.LogZ(ctx)
}
