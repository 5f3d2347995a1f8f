package fit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"isinglass/engine/ising"
)

// CaseDropping says how far a ranking of the spins survives the loss of samples.
type CaseDropping struct {
	// CS is the correlation-stability coefficient of Epskamp, Borsboom and Fried (2018):
	// the largest share of the samples that can be dropped while over 95% of the repeats
	// correlate above CSCorrelation with the figures from all of them. It is 0 if none can.
	CS float64
	// Curve goes from the least share dropped to the most. It is empty if every spin
	// has the same figure, so that there is no ranking.
	Curve []DropLevel
}

// DropLevel holds the correlation of each repeat that dropped one share, in rising order.
type DropLevel struct {
	Dropped      float64
	Correlations []float64
}

// CSCorrelation is the correlation above which a repeat counts as ranking the spins alike.
const CSCorrelation = 0.7

// DropLevels is the number of shares that are dropped. They are bootnet's.
const DropLevels = 10

const leastDropped, mostDropped = 0.05, 0.75

// DropCases repeats the procedure on parts of the samples, and compares each
// spin's strength and expected influence with those of r.Fitted. Subjects are dropped
// whole, and a series in blocks. The result depends on the seed, but not on the threads.
//
// A level is judged on r.Count/10 repeats, and at least 20. They are made in five batches,
// and a level ends early once its remaining batches could not change either coefficient.
// r.Progress is told the levels that are done, and has no intervals to give.
func DropCases(ctx context.Context, samples *ising.Samples, r Resampling) (strength, influence CaseDropping, err error) {
	const batches, fewestInBatch = 5, 4
	rows, err := r.rowsOf(ctx, samples)
	if err != nil {
		return strength, influence, err
	}
	if err := checkModel(r.Fitted.Model, samples.Spins()); err != nil {
		return strength, influence, err
	}
	inBatch := max(r.Count/DropLevels/batches, fewestInBatch)
	wholeStrength, wholeInfluence := centralities(r.Fitted.Model)
	rankings := [2]ranking{{whole: wholeStrength, planned: batches * inBatch}, {whole: wholeInfluence, planned: batches * inBatch}}

	for level := DropLevels - 1; level >= 0 && (varies(wholeStrength) || varies(wholeInfluence)); level-- {
		dropped := math.Round(1000*(leastDropped+(mostDropped-leastDropped)*float64(level)/(DropLevels-1))) / 1000
		draw := func(l labelledRows, source rand.Source) labelledRows { return l.without(dropped, source) }
		for batch := 0; batch == 0 || rankings[0].needsMore() || rankings[1].needsMore(); batch++ {
			// The repeats are numbered after the resamples, so that they use other random numbers.
			first := r.Count + (level*batches+batch)*inBatch
			strengths, influences := make([][]float64, inBatch), make([][]float64, inBatch)
			err := r.inParallel(ctx, inBatch, func(ctx context.Context, k int) error {
				_, fitted, err := r.repeat(ctx, rows, first+k, draw)
				strengths[k], influences[k] = centralities(fitted.Model)
				return err
			})
			if err != nil {
				return strength, influence, err
			}
			rankings[0].add(dropped, strengths)
			rankings[1].add(dropped, influences)
		}
		if r.Progress != nil {
			r.Progress(DropLevels-level, nil)
		}
	}
	return rankings[0].CaseDropping, rankings[1].CaseDropping, nil
}

// ranking gathers the repeats for one figure, from the most dropped to the least.
type ranking struct {
	CaseDropping
	// whole holds each spin's figure from all the samples.
	whole []float64
	// planned is the number of repeats on which a level is judged.
	planned int
}

// add takes each spin's figure in some repeats that dropped the same share.
func (r *ranking) add(dropped float64, repeats [][]float64) {
	if !varies(r.whole) {
		return
	}
	if len(r.Curve) == 0 || r.Curve[0].Dropped != dropped {
		r.Curve = slices.Insert(r.Curve, 0, DropLevel{Dropped: dropped})
	}
	level := &r.Curve[0]
	for _, figures := range repeats {
		correlation := 0.0 // of a repeat that ranks nothing, as when it has no edges
		if varies(figures) {
			correlation = stat.Correlation(r.whole, figures, nil)
		}
		level.Correlations = append(level.Correlations, correlation)
	}
	slices.Sort(level.Correlations)
	if len(level.Correlations) == r.planned && r.levelMayPass() {
		r.CS = max(r.CS, dropped)
	}
}

// levelMayPass reports that under 5% of the planned repeats have failed at the present level.
func (r *ranking) levelMayPass() bool {
	failures := 0
	for _, correlation := range r.Curve[0].Correlations {
		if correlation <= CSCorrelation {
			failures++
		}
	}
	return 20*failures < r.planned
}

// needsMore reports that the present level could still become the coefficient.
func (r *ranking) needsMore() bool { return len(r.Curve) > 0 && r.CS == 0 && r.levelMayPass() }

// varies reports that the values differ by more than rounding.
func varies(values []float64) bool {
	const rounding = 1e-9
	return slices.Max(values)-slices.Min(values) > rounding
}

// without drops a share of the samples, subjects or blocks, and keeps each of the rest once.
func (l labelledRows) without(share float64, source rand.Source) labelledRows {
	const mostShuffled = 1_000_000
	rng := rand.New(source)
	// keptOf returns which of so many units stay. Some always do, and at least the share goes.
	keptOf := func(units int) []int {
		kept := make([]int, units)
		for _, unit := range rng.Perm(units)[:max(1, int((1-share)*float64(units)))] {
			kept[unit] = 1
		}
		return kept
	}
	switch rows := l.samples.Rows(); {
	case l.design.byBlocks():
		length := l.design.blockLength(rows)
		kept := keptOf((rows + length - 1) / length)
		return l.recounted(func(row int) int { return kept[row/length] })
	case l.design.subjects != nil:
		kept := keptOf(l.design.subjectCount)
		return l.recounted(func(row int) int { return kept[l.design.subjects[row]] * l.samples.Count(row) })
	case l.samples.Total() > mostShuffled:
		// A histogram may stand for billions of samples, so each row takes its share at once.
		return l.recounted(func(row int) int {
			return int(distuv.Binomial{N: float64(l.samples.Count(row)), P: 1 - share, Src: source}.Rand())
		})
	}
	kept := keptOf(l.samples.Total())
	return l.recounted(func(row int) (count int) {
		for _, stays := range kept[:l.samples.Count(row)] {
			count += stays
		}
		kept = kept[l.samples.Count(row):]
		return count
	})
}
