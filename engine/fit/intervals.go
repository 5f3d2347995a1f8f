package fit

import (
	"slices"

	"isinglass/engine/ising"
)

// Intervals is what resamples say about every pair. Each figure stands in a
// model, in place of J.
type Intervals struct {
	// Resamples is how many they rest on, of which Unconverged stopped short.
	Resamples, Unconverged int
	// Lower and Upper are the 2.5% and 97.5% points of the resamples' couplings.
	Lower, Upper ising.Model
	// Stability is the share of the resamples in which the pair is an edge.
	Stability ising.Model
	// Widened is set for a plain L1 fit. Its couplings are shrunk alike in every
	// resample, so that their percentiles would seldom hold the true value. Each
	// interval therefore reaches from the shrunken values to the refitted ones.
	Widened bool
}

const tailShare = 0.025

// tally gathers resamples, in any order.
type tally struct {
	spins, tailLength int
	done, unconverged int
	widened           bool
	// pairs holds only those that have been an edge, by their place in Theta.
	pairs map[int]*pairTally
}

type pairTally struct {
	edges int
	// lows holds the least of its values as an edge, and negatedHighs the least
	// of their negatives. No more are kept than the tails need.
	lows, negatedHighs []float64
}

func newTally(spins, count int) *tally {
	return &tally{spins: spins, tailLength: int(tailShare*float64(count+1)) + 1, pairs: map[int]*pairTally{}}
}

// add takes a resample's fit, and the refit of its graph if that has spins.
func (t *tally) add(fitted Result, refitted ising.Model) {
	t.done++
	if !fitted.Converged {
		t.unconverged++
	}
	t.widened = refitted.N > 0
	if !t.widened {
		refitted = fitted.Model
	}
	for k, coupling := range fitted.Model.Couplings() {
		if coupling == 0 {
			continue
		}
		if t.pairs[k] == nil {
			t.pairs[k] = &pairTally{}
		}
		pair := t.pairs[k]
		pair.edges++
		pair.lows = t.keepLeast(pair.lows, min(coupling, refitted.Theta[k]))
		pair.negatedHighs = t.keepLeast(pair.negatedHighs, -max(coupling, refitted.Theta[k]))
	}
}

func (t *tally) keepLeast(sorted []float64, value float64) []float64 {
	at, _ := slices.BinarySearch(sorted, value)
	sorted = slices.Insert(sorted, at, value)
	return sorted[:min(len(sorted), t.tailLength)]
}

func (t *tally) intervals() Intervals {
	out := Intervals{
		Resamples: t.done, Unconverged: t.unconverged, Widened: t.widened,
		Lower: ising.NewModel(t.spins), Upper: ising.NewModel(t.spins), Stability: ising.NewModel(t.spins),
	}
	for k, pair := range t.pairs {
		zeros := t.done - pair.edges
		out.Lower.Theta[k] = t.lowerPoint(pair.lows, zeros)
		out.Upper.Theta[k] = 0 - t.lowerPoint(pair.negatedHighs, zeros) // never −0
		out.Stability.Theta[k] = float64(pair.edges) / float64(t.done)
	}
	return out
}

// lowerPoint returns the value of rank 0.025·(B + 1) among B, interpolated, or the
// least. It is given the least of those that are not zero, and the number that are.
func (t *tally) lowerPoint(least []float64, zeros int) float64 {
	negatives, _ := slices.BinarySearch(least, 0)
	ranked := slices.Insert(slices.Clone(least), negatives, make([]float64, min(zeros, t.tailLength))...)
	rank := tailShare * float64(t.done+1)
	below := int(rank)
	if below == 0 {
		return ranked[0]
	}
	return ranked[below-1] + (rank-float64(below))*(ranked[below]-ranked[below-1])
}
