package ising

import (
	"context"

	"isinglass/engine/internal/elimination"
)

// plan orders the spins for variable elimination, or returns ErrTooWide.
func (m Model) plan() (*elimination.Plan, error) {
	plan := elimination.NewPlan(elimination.Model(m), elimination.MaxEntries)
	if plan == nil {
		return nil, ErrTooWide
	}
	return plan, nil
}

// sampleExactly draws spins in reverse order of elimination.
func sampleExactly(ctx context.Context, plan *elimination.Plan, o SampleOptions) (*Samples, error) {
	order, err := plan.Conditionals(ctx)
	if err != nil {
		return nil, err
	}
	rng := newRand(o.Seed, exactStream)
	out := NewSamples(len(order))
	out.bits = make([]uint64, 0, o.Count*out.words)
	row := make([]uint64, out.words)
	state := make([]uint8, out.spins)
	for d := range o.Count {
		if d%1024 == 0 {
			if err := o.checkpoint(ctx, d); err != nil {
				return nil, err
			}
		}
		clear(row)
		for t := len(order) - 1; t >= 0; t-- {
			c := &order[t]
			index := 0
			for k := len(c.Given) - 1; k >= 0; k-- {
				index = index<<1 | int(state[c.Given[k]])
			}
			var up uint8
			if rng.Float64() < c.Up[index] {
				up = 1
			}
			state[c.Spin] = up
			row[c.Spin/64] |= uint64(up) << (c.Spin % 64)
		}
		out.Append(row, 1)
	}
	return out, nil
}
