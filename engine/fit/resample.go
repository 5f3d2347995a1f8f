package fit

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"isinglass/engine/ising"
)

// labelledRows is samples together with what must follow each row through resampling.
type labelledRows struct {
	samples *ising.Samples
	// missing marks the cells to impute. It is nil if there are none.
	missing *ising.Samples
	// fold is each row's fold. It is nil unless λ is chosen by cross-validation.
	fold []int
}

// rebuild returns new rows, which the function makes by calling add with the
// number of an old row, its new count and its new fold.
func (l labelledRows) rebuild(fill func(add func(row, count, fold int))) labelledRows {
	out := labelledRows{samples: ising.NewSamples(l.samples.Spins())}
	if l.missing != nil {
		out.missing = ising.NewSamples(l.samples.Spins())
	}
	fill(func(row, count, fold int) {
		if count == 0 {
			return
		}
		out.samples.Append(l.samples.Row(row), count)
		if l.missing != nil {
			out.missing.Append(l.missing.Row(row), 1)
		}
		if fold != noFold {
			out.fold = append(out.fold, fold)
		}
	})
	return out
}

const noFold = -1

func (l labelledRows) foldOf(row int) int {
	if l.fold == nil {
		return noFold
	}
	return l.fold[row]
}

// inFolds assigns the samples to folds, and splits each row whose samples fall in
// several. This is done before resampling, so that all copies of a sample share its
// fold. Otherwise a fit would be tested on copies of its own training samples, and
// cross-validation would reward overfitting.
func (l labelledRows) inFolds(seed uint64) labelledRows {
	return l.rebuild(func(add func(row, count, fold int)) {
		for row, shares := range assignFolds(l.samples, seed) {
			for fold, count := range shares {
				add(row, count, fold)
			}
		}
	})
}

// resampled draws as many samples as there are, with replacement.
func (l labelledRows) resampled(source rand.Source) labelledRows {
	return l.rebuild(func(add func(row, count, fold int)) {
		for row, count := range resampledCounts(l.samples, source) {
			add(row, count, l.foldOf(row))
		}
	})
}

// imputed fills in the missing cells.
func (l labelledRows) imputed(ctx context.Context, seed uint64, o Options) (labelledRows, error) {
	if l.missing == nil {
		return l, nil
	}
	l = l.splitIncomplete()
	filled, err := fillMissing(ctx, l.samples, l.missing, seed, o)
	return labelledRows{samples: filled, fold: l.fold}, err
}

// foldCounts returns the rows' folds, or nil if they have none.
func (l labelledRows) foldCounts() (counts foldCounts) {
	for row, fold := range l.fold {
		counts = append(counts, [folds]int{})
		counts[row][fold] = l.samples.Count(row)
	}
	return counts
}

// resampledCounts returns how often each row is drawn: a multinomial variate.
func resampledCounts(samples *ising.Samples, source rand.Source) []int {
	const fewRepeats = 8
	counts, total := make([]int, samples.Rows()), samples.Total()
	if total <= fewRepeats*len(counts) {
		rowOf := make([]int32, 0, total)
		for row := range counts {
			for range samples.Count(row) {
				rowOf = append(rowOf, int32(row))
			}
		}
		rng := rand.New(source)
		for range total {
			counts[rowOf[rng.IntN(total)]]++
		}
		return counts
	}
	// A histogram may stand for billions of samples, so each row takes its share at once.
	draws, weight := total, total
	for row := range counts {
		own := samples.Count(row)
		counts[row] = draws
		if own < weight && draws > 0 {
			counts[row] = int(distuv.Binomial{N: float64(draws), P: float64(own) / float64(weight), Src: source}.Rand())
		}
		draws, weight = draws-counts[row], weight-own
	}
	return counts
}
