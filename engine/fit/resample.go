package fit

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"isinglass/engine/ising"
)

// labelledRows is samples together with what must follow each row through resampling.
type labelledRows struct {
	samples *ising.Samples
	// missing marks the cells to impute. It is nil if there are none.
	missing *ising.Samples
	// imputer, if set, is the model from which these rows' missing cells were drawn.
	imputer ising.Model
	// fold is each row's fold. It is nil unless λ is chosen by cross-validation.
	fold   []int
	design rowDesign
}

// rebuild returns new rows, which the function makes by calling add with the
// number of an old row, its new count and its new fold.
func (l labelledRows) rebuild(fill func(add func(row, count, fold int))) labelledRows {
	out := labelledRows{samples: ising.NewSamples(l.samples.Spins())}
	if l.missing != nil {
		out.missing = ising.NewSamples(l.samples.Spins())
	}
	var origins []int
	fill(func(row, count, fold int) {
		if count == 0 {
			return
		}
		out.samples.Append(l.samples.Row(row), count)
		if l.missing != nil {
			out.missing.Append(l.missing.Row(row), 1)
		}
		if !l.design.isSimple() {
			origins = append(origins, row)
		}
		if fold != noFold {
			out.fold = append(out.fold, fold)
		}
	})
	out.design = l.design.selected(origins)
	return out
}

// recounted gives each row a new count, and leaves out those that get none.
func (l labelledRows) recounted(count func(row int) int) labelledRows {
	return l.rebuild(func(add func(row, count, fold int)) {
		for row := range l.samples.Rows() {
			add(row, count(row), l.foldOf(row))
		}
	})
}

// selected returns the listed rows, in that order.
func (l labelledRows) selected(rows []int) labelledRows {
	return l.rebuild(func(add func(row, count, fold int)) {
		for _, row := range rows {
			add(row, l.samples.Count(row), l.foldOf(row))
		}
	})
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
		for row, shares := range l.design.assignFolds(l.samples, seed) {
			for fold, count := range shares {
				add(row, count, fold)
			}
		}
	})
}

// resampled draws with replacement as many samples, subjects or blocks as there are.
func (l labelledRows) resampled(source rand.Source) labelledRows {
	var counts []int
	switch {
	case l.design.byBlocks():
		counts = resampledBlocks(l.samples.Rows(), l.design.blockLength(l.samples.Rows()), rand.New(source))
	case l.design.subjects != nil:
		counts = l.resampledSubjects(rand.New(source))
	default:
		counts = resampledCounts(l.samples, source)
	}
	if l.design.series || l.design.subjects != nil {
		l.design.timesDrawn = make([]int, len(counts))
		for row, count := range counts {
			l.design.timesDrawn[row] = count / l.samples.Count(row)
		}
	}
	return l.recounted(func(row int) int { return counts[row] })
}

// byBlocks reports that stretches of rows, and not subjects, are the independent units.
func (d rowDesign) byBlocks() bool { return d.series && d.subjectCount < EnoughSubjects }

// EnoughSubjects is how many subjects it takes for resamples of them to vary as new data
// would. A series of fewer is resampled in blocks.
const EnoughSubjects = 10

// blockLength returns D^⅓·d^⅔, which for a series whose memory is about d rows balances
// the dependence that is cut between blocks against the noise of having few of them.
func (d rowDesign) blockLength(rows int) int {
	const fewestBlocks = 4
	inflation := max(d.dependence, 1)
	return max(1, min(int(math.Round(math.Cbrt(float64(rows)*inflation*inflation))), rows/fewestBlocks))
}

// resampledBlocks returns how often each row is drawn by the circular block bootstrap.
func resampledBlocks(rows, length int, rng *rand.Rand) []int {
	counts := make([]int, rows)
	for drawn := 0; drawn < rows; drawn += length {
		start := rng.IntN(rows)
		for k := range min(length, rows-drawn) {
			counts[(start+k)%rows]++
		}
	}
	return counts
}

// resampledSubjects returns each row's count when whole subjects are drawn.
func (l labelledRows) resampledSubjects(rng *rand.Rand) []int {
	draws := make([]int, l.design.subjectCount)
	for range draws {
		draws[rng.IntN(len(draws))]++
	}
	counts := make([]int, l.samples.Rows())
	for row, subject := range l.design.subjects {
		counts[row] = draws[subject] * l.samples.Count(row)
	}
	return counts
}

// imputed fills in the missing cells. o.Start may be the imputer of similar rows.
func (l labelledRows) imputed(ctx context.Context, seed uint64, o Options) (labelledRows, error) {
	if l.missing == nil {
		return l, nil
	}
	l = l.splitIncomplete()
	filled, model, err := l.fillMissing(ctx, seed, o)
	return labelledRows{samples: filled, imputer: model, fold: l.fold, design: l.design}, err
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
