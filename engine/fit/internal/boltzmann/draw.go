package boltzmann

import (
	"context"
	"math"

	"isinglass/engine/internal/threadpool"
	"isinglass/engine/ising"
)

// Draw returns independent samples of a model: the last states of many chains. Half of
// them start from the data, and half from random states. It returns nil if the halves
// still differ at the end, since the chains have then not forgotten where they began.
func Draw(ctx context.Context, m ising.Model, data *ising.Samples, seed uint64, threads int) (*ising.Samples, error) {
	const advances = 30
	all := newChains(data, seed)
	for k := 1; k < len(all); k += 2 {
		for i := range all[k].x {
			all[k].x[i] = float64(all[k].random.Uint64()>>63)*2 - 1
		}
	}
	workers := threadpool.New(threads)
	for range advances {
		if err := all.advance(ctx, workers, m); err != nil {
			return nil, err
		}
	}
	if !all.statistics(featuresOf(m)).halvesAgree() {
		return nil, nil
	}
	samples := ising.NewSamples(m.N)
	row := make([]uint64, samples.Words())
	for _, c := range all {
		clear(row)
		for i, spin := range c.x {
			row[i/64] |= ^math.Float64bits(spin) >> 63 << (i % 64)
		}
		samples.Append(row, 1)
	}
	return samples, nil
}

// halvesAgree reports that no statistic differs between the even and the odd chains by more than chance.
func (s statistics) halvesAgree() bool {
	const mostErrors = 4.5 // passed by chance in one fit of thirty, at the largest size
	var odd column
	for k := 1; k < chainCount; k += 2 {
		odd[k/64] |= 1 << (k % 64)
	}
	for k, mean := range s.means {
		halfGap := meanProduct(&s.columns[k], &odd)
		if math.Abs(halfGap) > mostErrors*math.Sqrt((1-mean*mean)/chainCount) {
			return false
		}
	}
	return true
}
