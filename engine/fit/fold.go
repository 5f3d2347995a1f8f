package fit

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"isinglass/engine/fit/internal/canonical"
	"isinglass/engine/ising"
)

// Streams keep apart the random numbers that one seed gives to different jobs.
const (
	foldStream = 101 + iota
	imputeStream
)

const folds = 5

// Fold assigns the samples at random to five folds, and returns the problem on
// all but fold k, from 0 to 4, with PL on fold k to test it. The assignment
// depends on the seed, and not on the order of the rows or columns.
func (p *Problem) Fold(k int, seed uint64) (train, test *Problem, err error) {
	if k < 0 || k >= folds {
		return nil, nil, fmt.Errorf("the fold must be from 0 to %d, not %d", folds-1, k)
	}
	return p.holdOut(assignFolds(p.samples, seed), k)
}

// foldCounts says, for each row of some samples, how many of its samples are in
// each fold. Cross-validation needs nothing else, so samples that are not
// independent, such as a resample's copies of one sample, are kept together by
// whoever fills this in.
type foldCounts [][folds]int

// assignFolds treats every sample as independent of the others, even of equal ones.
func assignFolds(samples *ising.Samples, seed uint64) foldCounts {
	source := rand.NewPCG(seed, foldStream)
	dealer := foldDealer{source: source, rng: rand.New(source)}
	counts := make(foldCounts, samples.Rows())
	// Equal rows are dealt together, so that it does not matter whether they were merged.
	for order := canonical.RowOrder(samples); len(order) > 0; {
		equal, total := 0, 0
		for equal < len(order) && slices.Equal(samples.Row(order[equal]), samples.Row(order[0])) {
			total += samples.Count(order[equal])
			equal++
		}
		shares := dealer.deal(total)
		for _, row := range order[:equal] {
			needed := samples.Count(row)
			for fold := range shares {
				counts[row][fold] = min(needed, shares[fold])
				shares[fold] -= counts[row][fold]
				needed -= counts[row][fold]
			}
		}
		order = order[equal:]
	}
	return counts
}

// foldDealer hands out independent samples to the folds at random.
type foldDealer struct {
	source rand.Source
	rng    *rand.Rand
	// waiting lists the folds that have had no sample in this round. Each gets
	// one a round, in a random order, which keeps the folds equally large.
	waiting []int
}

// deal returns how many of the next count samples go to each fold.
func (d *foldDealer) deal(count int) (shares [folds]int) {
	const mostOneByOne = 4 * folds
	if count > mostOneByOne {
		// A row may stand for billions of samples, so draw the multinomial shares at once.
		for fold := 0; fold < folds-1 && count > 0; fold++ {
			shares[fold] = int(distuv.Binomial{N: float64(count), P: 1 / float64(folds-fold), Src: d.source}.Rand())
			count -= shares[fold]
		}
		shares[folds-1] = count
		return shares
	}
	for range count {
		if len(d.waiting) == 0 {
			d.waiting = d.rng.Perm(folds)
		}
		shares[d.waiting[0]]++
		d.waiting = d.waiting[1:]
	}
	return shares
}

// size returns the number of samples in fold k.
func (c foldCounts) size(k int) (samples int) {
	for _, row := range c {
		samples += row[k]
	}
	return samples
}

// holdOut returns the problem on all folds but k, and PL on fold k.
func (p *Problem) holdOut(counts foldCounts, k int) (train, test *Problem, err error) {
	kept, held := ising.NewSamples(p.spins()), ising.NewSamples(p.spins())
	for d, row := range counts {
		kept.Append(p.samples.Row(d), p.samples.Count(d)-row[k])
		held.Append(p.samples.Row(d), row[k])
	}
	if kept.Total() == 0 || held.Total() == 0 {
		return nil, nil, fmt.Errorf("%d samples are too few to hold out a fifth; give λ by hand, or for L1 choose it by ebic", p.samples.Total())
	}
	train, err = NewProblem(kept, p.method.name)
	if err != nil {
		return nil, nil, err
	}
	return train, newPL(held), nil
}
