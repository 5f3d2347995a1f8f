package ising

import (
	"context"
	"fmt"
)

const (
	// chainCount chains start from independent random states, so a chain that
	// is stuck disagrees with the others.
	chainCount = 8
	// batchesPerChain splits each chain in time, so that drift shows too.
	batchesPerChain = 4
	pilotDraws      = 1024

	maxPlainThinning    = 32
	maxTemperedThinning = 64
	// temperedBudget bounds the spin updates behind one tempered draw.
	temperedBudget = 100_000

	// The pilot thins until inflation is within these bounds, which leave room
	// for the noise in the largest of thousands of estimates.
	goodMeanInflation, goodWorstInflation = 1.25, 3
	// Above warnInflation, some spin is known no better than from D/8 samples.
	warnInflation = 8
)

// chains is a set of independent Markov chains, each of which is a parallel-tempering ladder of one or more
// temperatures. It takes a sample from each chain in turn, and a chain makes thinning sweeps between its samples.
type chains struct {
	spins    int
	ladders  []*ladder
	thinning int
}

func sampleChains(ctx context.Context, m Model, o SampleOptions) (Draw, error) {
	bonds := m.adjacency()
	c, worst, mixed, err := tune(ctx, m, bonds, []float64{1}, maxPlainThinning, o.Seed)
	if err == nil && !mixed {
		betas := temperatures(m, bonds)
		limit := min(maxTemperedThinning, max(1, temperedBudget/(m.N*len(betas))))
		c, worst, _, err = tune(ctx, m, bonds, betas, limit, o.Seed)
	}
	if err != nil {
		return Draw{}, err
	}
	samples, err := c.draw(ctx, o)
	if err != nil {
		return Draw{}, err
	}
	if o.Count >= pilotDraws {
		_, worst = inflation(samples)
	}
	draw := Draw{Samples: samples, Sampler: MCMC}
	if worst > warnInflation {
		draw.Warning = fmt.Sprintf("MCMC has not mixed: its chains disagree %.0f times more than independent samples would, "+
			"so the samples may misrepresent the model; weaken the couplings or use a smaller graph", worst)
	}
	return draw, nil
}

// tune doubles the thinning until pilot draws look independent or the limit is
// reached. The pilots are also the burn-in.
func tune(ctx context.Context, m Model, bonds [][]bond, betas []float64, limit int, seed uint64) (c *chains, worst float64, mixed bool, err error) {
	c = &chains{spins: m.N, thinning: 1}
	for k := range uint64(chainCount) {
		c.ladders = append(c.ladders, newLadder(m, bonds, betas, newSource(seed, chainStream+k)))
	}
	for ; ; c.thinning *= 2 {
		pilot, err := c.draw(ctx, SampleOptions{Count: pilotDraws})
		if err != nil {
			return nil, 0, false, err
		}
		mean, worst := inflation(pilot)
		mixed = mean < goodMeanInflation && worst < goodWorstInflation
		if mixed || 2*c.thinning > limit {
			return c, worst, mixed, nil
		}
	}
}

func (c *chains) draw(ctx context.Context, o SampleOptions) (*Samples, error) {
	out := NewSamples(c.spins)
	row := make([]uint64, out.words)
	for d := range o.Count {
		if d%chainCount == 0 {
			if err := o.checkpoint(ctx, d); err != nil {
				return nil, err
			}
		}
		l := c.ladders[d%chainCount]
		for range c.thinning {
			l.sweep()
		}
		l.pack(row)
		out.Append(row, 1)
	}
	return out, nil
}

// inflation compares the variance of batch means with what independent draws
// would give, and returns the mean and the largest ratio over all spins and
// the products of consecutive spins. It is near 1 for chains that mix, and near
// the batch length for chains that are stuck apart.
func inflation(s *Samples) (mean, worst float64) {
	const batches = chainCount * batchesPerChain
	// The floor keeps one short excursion of a frozen spin from raising an alarm.
	const varianceFloor = 0.02
	length := s.Rows() / batches
	sums := make([][batches]float64, 2*s.spins)
	for d := range length * batches {
		batch := d%chainCount*batchesPerChain + d/chainCount/length
		previous := s.Spin(d, s.spins-1)
		for i := range s.spins {
			x := s.Spin(d, i)
			sums[2*i][batch] += float64(x)
			sums[2*i+1][batch] += float64(x * previous)
			previous = x
		}
	}
	for _, statistic := range sums {
		var centre, spread float64
		for _, sum := range statistic {
			centre += sum / float64(length*batches)
		}
		for _, sum := range statistic {
			deviation := sum/float64(length) - centre
			spread += deviation * deviation / (batches - 1)
		}
		ratio := (float64(length)*spread + varianceFloor) / (1 - centre*centre + varianceFloor)
		mean += ratio / float64(len(sums))
		worst = max(worst, ratio)
	}
	return mean, worst
}
