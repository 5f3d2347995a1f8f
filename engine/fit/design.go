package fit

import (
	"errors"
	"fmt"
	"slices"

	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/fit/internal/dependence"
	"isinglass/engine/ising"
)

// rowDesign is an ising.Design in the form that fits use. It leaves out whatever makes
// no difference, such as equal weights, so that those give the usual answer exactly.
// The zero value is a simple sample.
type rowDesign struct {
	// dependence and imbalance are the factors by which dependent rows and unequal
	// weights inflate a variance. Zero stands for 1. Folds and resamples keep them.
	dependence, imbalance float64

	series bool
	// subjects numbers each row's subject from 0 to subjectCount − 1, or is nil.
	subjects     []int
	subjectCount int
	// timesDrawn says how often a resample drew each row's subject or block. It is nil otherwise.
	timesDrawn []int
	// weights holds the weight of each of a row's samples as a whole number, or is nil.
	weights []int
	// bits holds the covariates of each row, or is nil.
	bits  *ising.Samples
	terms covariate.Terms
}

// mostTerms bounds the covariates' columns, on which every step of a fit spends time.
const mostTerms = 100

// withDesign checks a design, and returns the rows with it. Rows of no weight are left
// out. The dependence between the rows is not yet measured.
func (l labelledRows) withDesign(design ising.Design) (labelledRows, error) {
	rows, samples := l, l.samples
	if err := design.Validate(samples.Rows()); err != nil {
		return labelledRows{}, err
	}
	if design.Series && samples.Total() > samples.Rows() {
		return labelledRows{}, errors.New("a series needs one row for each time, and these rows have counts")
	}
	if order := fittedRows(design); order != nil {
		rows, design = rows.selected(order), design.Select(order)
	}
	d, err := rows.encodeDesign(design)
	if err != nil {
		return labelledRows{}, err
	}
	d.series = design.Series
	d.subjects, d.subjectCount = numberSubjects(design.Subjects)
	switch {
	case d.subjectCount == rows.samples.Total(), d.subjectCount == 1 && d.series:
		d.subjects, d.subjectCount = nil, 0
	case d.subjectCount == 1:
		return labelledRows{}, errors.New("all rows are of one subject, and how alike a subject's rows are can only be told from two or more; rows in time order are a series")
	}
	rows.design = d
	return rows, nil
}

// encodeDesign returns the part of a design that bears on the cost: weights and covariates.
// If the subjects are a covariate with too many levels, their mean scores take its place.
func (l labelledRows) encodeDesign(design ising.Design) (d rowDesign, err error) {
	samples, covariates := l.samples, slices.Clone(design.Covariates)
	d.weights = wholeWeights(design.Weights, samples)
	d.imbalance = kishInflation(d.weights, samples)
	if countTerms(covariates...) > mostTerms {
		for k, c := range covariates {
			if namesSubjects(c, design.Subjects) {
				covariates[k] = l.subjectScores(c)
			}
		}
	}
	terms := 0
	for _, c := range covariates {
		if terms += countTerms(c); terms > mostTerms {
			return d, fmt.Errorf("with %q the covariates have more than %d numbers and levels in all; merge rare levels, or treat so many groups as subjects", c.Name, mostTerms)
		}
	}
	if len(covariates) > 0 {
		if d.terms, d.bits = covariate.Encode(covariates, d.weighted(samples)); len(d.terms) == 0 {
			d.bits = nil
		}
	}
	return d, nil
}

// countTerms returns how many numbers and levels the covariates have in all.
func countTerms(covariates ...ising.Covariate) (terms int) {
	for _, c := range covariates {
		if c.Levels == nil {
			terms++
		} else {
			terms += len(covariate.LevelsIn(c))
		}
	}
	return terms
}

// rowsOfSubjects lists each subject's rows in order, given every row's subject from 0 to count − 1.
func rowsOfSubjects[Number int | float64](subjects []Number, count int) [][]int {
	rows := make([][]int, count)
	for row, subject := range subjects {
		rows[int(subject)] = append(rows[int(subject)], row)
	}
	return rows
}

// fittedRows lists the rows that have any weight. In a series each subject's rows are
// put together, in their order. It returns nil if that changes nothing.
func fittedRows(design ising.Design) (rows []int) {
	regroups := design.Series && !slices.IsSorted(design.Subjects)
	if !regroups && !slices.Contains(design.Weights, 0) {
		return nil
	}
	for row := range max(len(design.Weights), len(design.Subjects)) {
		if design.Weights == nil || design.Weights[row] > 0 {
			rows = append(rows, row)
		}
	}
	if regroups {
		subjects, _ := numberSubjects(design.Subjects)
		slices.SortStableFunc(rows, func(a, b int) int { return subjects[a] - subjects[b] })
	}
	return rows
}

// numberSubjects numbers the subjects as they first appear, and counts them.
func numberSubjects(given []int) (subjects []int, count int) {
	numbers := map[int]int{}
	for row, subject := range given {
		if row > 0 && subject == given[row-1] {
			subjects = append(subjects, subjects[row-1])
			continue
		}
		if _, known := numbers[subject]; !known {
			numbers[subject] = len(numbers)
		}
		subjects = append(subjects, numbers[subject])
	}
	return subjects, len(numbers)
}

// measured returns the design with the dependence between the rows filled in.
func (d rowDesign) measured(samples *ising.Samples) rowDesign {
	if !d.series && d.subjects == nil {
		return d
	}
	var weights []float64
	for _, weight := range d.weights {
		weights = append(weights, float64(weight))
	}
	joined := covariate.Join(samples, d.bits)
	residuals := dependence.NewResiduals(joined, momentsOf(joined), d.terms)
	// Either measure takes in some of what the other sees, so they are not multiplied.
	if d.series {
		d.dependence = residuals.OfSeries(weights)
	}
	if d.subjects != nil {
		d.dependence = max(d.dependence, residuals.OfSubjects(d.subjects, d.subjectCount, weights))
	}
	return d
}

// effective returns how many independent samples of equal weight these are worth.
func (d rowDesign) effective(samples *ising.Samples) float64 {
	return max(float64(samples.Total())/(max(d.dependence, 1)*max(d.imbalance, 1)), 1)
}

// isSimple reports that rows may be merged and shuffled without loss.
func (d rowDesign) isSimple() bool {
	return !d.series && d.subjects == nil && d.weights == nil && d.bits == nil
}

// selected returns the design of the listed rows.
func (d rowDesign) selected(rows []int) rowDesign {
	pick := func(values []int) (picked []int) {
		if values != nil {
			picked = make([]int, len(rows))
			for k, row := range rows {
				picked[k] = values[row]
			}
		}
		return picked
	}
	d.subjects, d.weights, d.timesDrawn = pick(d.subjects), pick(d.weights), pick(d.timesDrawn)
	if all := d.bits; all != nil {
		d.bits = ising.NewSamples(all.Spins())
		for _, row := range rows {
			d.bits.Append(all.Row(row), 1)
		}
	}
	return d
}

// EffectiveSamples returns how many independent samples of equal weight the problem's
// are worth. Every measure of evidence uses it. Without a design it is their number.
func (p *Problem) EffectiveSamples() float64 { return p.effective }

// RowsAlike reports whether neighbouring rows are more alike than independent ones
// would be, by enough to matter, although the design does not say why. If so, it also
// returns how many samples the rows are worth as a series. A file that is merely
// sorted looks the same, so this is ground for a warning and not for a correction.
func RowsAlike(samples *ising.Samples, design ising.Design) (effective float64, alike bool) {
	const leastScore, leastInflation = 3, 1.2
	if checkSamples(samples) != nil || design.Series || design.Subjects != nil || samples.Total() > samples.Rows() {
		return 0, false
	}
	correlations := func() ising.Model { return unprepared(samples, rowDesign{}, plMethod).Correlations() }
	if dependence.NeighbourScore(samples, leastScore, correlations) <= leastScore {
		return 0, false
	}
	design.Series = true
	rows, err := labelledRows{samples: samples}.withDesign(design)
	if err != nil {
		return 0, false
	}
	series := rows.design.measured(rows.samples)
	if series.dependence <= leastInflation {
		return 0, false
	}
	return series.effective(rows.samples), true
}
