package fit

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"isinglass/engine/ising"
)

// Streams keep apart the random numbers that one seed gives to different jobs.
const (
	foldStream = 101 + iota
	imputeStream
)

// Fold deals the samples at random into five folds, and returns the problem on
// all but fold k, from 0 to 4, with PL on fold k to test it. One seed gives one deal.
func (p *Problem) Fold(k int, seed uint64) (train, test *Problem, err error) {
	if k < 0 || k >= folds {
		return nil, nil, fmt.Errorf("the fold must be from 0 to %d, not %d", folds-1, k)
	}
	source := rand.NewPCG(seed, foldStream)
	rng := rand.New(source)
	kept, held := ising.NewSamples(p.spins()), ising.NewSamples(p.spins())
	var hand []int // single samples are dealt in shuffled rounds, so that folds stay even
	for d := range p.samples.Rows() {
		count, taken := p.samples.Count(d), 0
		const fewEnoughToDeal = 4 * folds
		if count <= fewEnoughToDeal {
			for range count {
				if len(hand) == 0 {
					hand = rng.Perm(folds)
				}
				if hand[0] == k {
					taken++
				}
				hand = hand[1:]
			}
		} else {
			for fold, left := 0, count; fold < folds; fold++ {
				share := left
				if fold < folds-1 && left > 0 {
					share = int(distuv.Binomial{N: float64(left), P: 1 / float64(folds-fold), Src: source}.Rand())
				}
				left -= share
				if fold == k {
					taken = share
				}
			}
		}
		kept.Append(p.samples.Row(d), count-taken)
		held.Append(p.samples.Row(d), taken)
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
