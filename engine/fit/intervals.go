package fit

import (
	"slices"

	"isinglass/engine/ising"
)

// Intervals is what resamples say about every pair and every spin. A pair's figure
// stands in a model, in place of J.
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
	// Strongest is the share of the resamples in which the pair is the edge of largest |J|.
	Strongest ising.Model
	// Spins has the figures of each spin.
	Spins []SpinIntervals
}

const tailShare = 0.025

// tally gathers resamples, in any order.
type tally struct {
	tailLength        int
	done, unconverged int
	widened           bool
	spins             []spinTally
	// ownStrength is each spin's strength in the fit of the data themselves, if that is known.
	ownStrength []float64
	// pairs holds only those that have been an edge, by their place in Theta.
	pairs map[int]*pairTally
}

type pairTally struct {
	// values are those that it had as an edge.
	values    tails
	strongest int64
}

func newTally(spins, count int) *tally {
	return &tally{tailLength: int(tailShare*float64(count+1)) + 1, spins: make([]spinTally, spins), pairs: map[int]*pairTally{}}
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
	t.addSpins(fitted.Model, refitted)
	for k, coupling := range fitted.Model.Couplings() {
		if coupling == 0 {
			continue
		}
		if t.pairs[k] == nil {
			t.pairs[k] = &pairTally{}
		}
		t.pairs[k].values.add(coupling, refitted.Theta[k], t.tailLength)
	}
	if fitted.Model.EdgeCount() > 0 {
		leaders := largestInSize(fitted.Model.Couplings())
		for _, k := range leaders {
			t.pairs[k].strongest += wholeResample / int64(len(leaders))
		}
	}
}

func (t *tally) intervals() Intervals {
	n := len(t.spins)
	out := Intervals{
		Resamples: t.done, Unconverged: t.unconverged, Widened: t.widened, Spins: t.spinIntervals(),
		Lower: ising.NewModel(n), Upper: ising.NewModel(n), Stability: ising.NewModel(n), Strongest: ising.NewModel(n),
	}
	for k, pair := range t.pairs {
		interval := pair.values.interval(t.done)
		out.Lower.Theta[k], out.Upper.Theta[k] = interval.Lower, interval.Upper
		out.Stability.Theta[k] = float64(pair.values.count) / float64(t.done)
		out.Strongest.Theta[k] = t.shareOf(pair.strongest)
	}
	return out
}

// tails keeps as many of a figure's extreme values as its interval needs.
type tails struct {
	count int
	// lows holds the least values, and negatedHighs the least of their negatives.
	lows, negatedHighs []float64
}

// add takes a figure from a fit and from its refit, and keeps the wider of the two at each end.
func (t *tails) add(fitted, refitted float64, length int) {
	keepLeast := func(sorted []float64, value float64) []float64 {
		at, _ := slices.BinarySearch(sorted, value)
		sorted = slices.Insert(sorted, at, value)
		return sorted[:min(len(sorted), length)]
	}
	t.count++
	t.lows = keepLeast(t.lows, min(fitted, refitted))
	t.negatedHighs = keepLeast(t.negatedHighs, -max(fitted, refitted))
}

// interval returns the percentiles of all the resamples. Those that were not added count as zero.
func (t *tails) interval(resamples int) Interval {
	zeros := resamples - t.count
	return Interval{
		Lower: lowerPoint(t.lows, zeros, resamples),
		Upper: 0 - lowerPoint(t.negatedHighs, zeros, resamples), // never −0
	}
}

// lowerPoint returns the value of rank 0.025·(B + 1) among B resamples, interpolated, or
// the least. It is given the least of those that were added, and the number of zeros.
func lowerPoint(least []float64, zeros, resamples int) float64 {
	rank := tailShare * float64(resamples+1)
	below := int(rank)
	negatives, _ := slices.BinarySearch(least, 0)
	ranked := slices.Insert(slices.Clone(least), negatives, make([]float64, min(zeros, below+1))...)
	if below == 0 {
		return ranked[0]
	}
	return ranked[below-1] + (rank-float64(below))*(ranked[below]-ranked[below-1])
}
