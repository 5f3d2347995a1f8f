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
	blankStream
)

const folds = 5

// Fold assigns the samples at random to five folds, and returns the problem on
// all but fold k, from 0 to 4, with PL on fold k to test it. The assignment
// depends on the seed, and not on the order of the rows or columns. A subject stays in
// one fold, and the folds of a series are five stretches of it.
func (p *Problem) Fold(k int, seed uint64) (train, test *Problem, err error) {
	if k < 0 || k >= folds {
		return nil, nil, fmt.Errorf("the fold must be from 0 to %d, not %d", folds-1, k)
	}
	return p.holdOut(p.design.assignFolds(p.rows, seed), k)
}

// foldCounts says, for each row of some samples, how many of its samples are in
// each fold. Cross-validation needs nothing else, so samples that are not
// independent, such as a resample's copies of one sample, are kept together by
// whoever fills this in.
type foldCounts [][folds]int

// assignFolds keeps the rows that depend on each other together.
func (d rowDesign) assignFolds(samples *ising.Samples, seed uint64) foldCounts {
	var foldOf func(row int) int
	switch {
	case d.byBlocks():
		foldOf = func(row int) int { return row * folds / samples.Rows() }
	case d.subjects != nil:
		places := rand.New(rand.NewPCG(seed, foldStream)).Perm(d.subjectCount)
		foldOf = func(row int) int { return places[d.subjects[row]] % folds }
	default:
		return assignFolds(samples, seed)
	}
	counts := make(foldCounts, samples.Rows())
	for row := range counts {
		counts[row][foldOf(row)] = samples.Count(row)
	}
	return counts
}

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
	all := labelledRows{samples: p.rows, design: p.design}
	kept := all.recounted(func(row int) int { return p.rows.Count(row) - counts[row][k] })
	held := all.recounted(func(row int) int { return counts[row][k] })
	if kept.samples.Total() == 0 || held.samples.Total() == 0 {
		return nil, nil, fmt.Errorf("%d samples are too few to hold out a fifth; give λ by hand, or for L1 choose it by ebic", p.rows.Total())
	}
	train, err = prepared(kept.samples, kept.design, p.method)
	if err != nil {
		return nil, nil, err
	}
	test = newPL(held.samples, held.design)
	if p.design.bits != nil {
		test.trainedOn = train
	}
	return train, test, nil
}
