package fit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"isinglass/engine/fit/internal/contrast"
	"isinglass/engine/ising"
)

// pooled returns the rows of both groups as the test takes them. The group joins the
// covariates, so that missing cells are filled in with their own group's fields.
func (c Contrast) pooled(ctx context.Context, samples *ising.Samples) (contrast.Data, error) {
	withGroup := c.Design
	withGroup.Covariates = append(slices.Clip(c.Design.Covariates), c.Groups)
	withGroup.Weights = c.weightsOnOneScale(samples)
	rows, err := labelledRows{samples: samples, missing: c.missingAlike()}.withDesign(withGroup)
	if err != nil {
		return contrast.Data{}, err
	}
	if rows.missing != nil {
		if rows.samples, _, err = rows.fillMissing(ctx, c.Seed, Options{}); err != nil {
			return contrast.Data{}, err
		}
	}
	design, count := rows.design, rows.samples.Rows()
	data := contrast.Data{Samples: rows.samples, Weights: make([]float64, count), Inflation: make([]float64, count)}

	// The last term is the standardised indicator of the second group.
	columns := design.termColumns()
	data.Covariates = columns[:len(columns)-1]
	var rowsByGroup [2][]int
	for row, indicator := range columns[len(columns)-1] {
		sign, group := 1.0, 0
		if indicator > 0 {
			sign, group = -1, 1
		}
		data.Group = append(data.Group, sign)
		rowsByGroup[group] = append(rowsByGroup[group], row)
	}

	for _, ownRows := range rowsByGroup {
		own := rows.selected(ownRows)
		own.design.subjects, own.design.subjectCount = numberSubjects(own.design.subjects)
		own.design.imbalance = kishInflation(own.design.weights, own.samples)
		own.design = own.design.measured(own.samples)
		scale := own.design.effective(own.samples) / float64(own.design.weighted(own.samples).Total())
		for _, row := range ownRows {
			data.Weights[row] = scale * design.weight(row)
			data.Inflation[row] = max(own.design.dependence, 1)
		}
		// The blocks of a series must be long enough for the slower group.
		design.dependence = max(design.dependence, own.design.dependence)
	}

	if !design.byBlocks() {
		data.Clusters, data.Paired = design.subjects, design.pairs(rowsByGroup)
		return data, nil
	}
	length := design.blockLength(count)
	for row := range count {
		data.Clusters = append(data.Clusters, row/length)
	}
	return data, nil
}

// pairs reports that half of the subjects or more are in both groups, and that they
// are enough for their signs to give many patterns.
func (d rowDesign) pairs(rowsByGroup [2][]int) bool {
	_, inFirst := numberSubjects(d.selected(rowsByGroup[0]).subjects)
	_, inSecond := numberSubjects(d.selected(rowsByGroup[1]).subjects)
	inBoth := inFirst + inSecond - d.subjectCount
	return inBoth >= max(EnoughSubjects, d.subjectCount/2)
}

// weightsOnOneScale returns the weights with a mean of 1 in each group, or nil if there are none.
func (c Contrast) weightsOnOneScale(samples *ising.Samples) []float64 {
	if c.Design.Weights == nil {
		return nil
	}
	weights := slices.Clone(c.Design.Weights)
	for group := range c.Groups.Levels {
		rows := c.rowsOf(group)
		var mean, total float64
		for _, row := range rows {
			count := float64(samples.Count(row))
			total += count
			mean += (weights[row] - mean) * (count / total) // a sum of weights could overflow
		}
		for _, row := range rows {
			weights[row] /= mean
		}
	}
	return weights
}

// missingAlike returns the cells to impute. Imputed cells have weaker couplings than real
// ones, so a group with more of them would seem to differ. If the groups miss cells unequally,
// each row therefore also loses the cells that a random row of the other group lacks.
// Both groups then have the same patterns of missing cells, equally often.
func (c Contrast) missingAlike() *ising.Samples {
	if c.Missing == nil {
		return nil
	}
	rowsByGroup := [2][]int{c.rowsOf(0), c.rowsOf(1)}
	if !missUnequally(c.Missing, rowsByGroup) {
		return c.Missing
	}
	rng := rand.New(rand.NewPCG(c.Seed, blankStream))
	alike := ising.NewSamples(c.Missing.Spins())
	for row, group := range c.Groups.Values {
		others := rowsByGroup[1-int(group)]
		cells := slices.Clone(c.Missing.Row(others[rng.IntN(len(others))]))
		for w, own := range c.Missing.Row(row) {
			cells[w] |= own
		}
		alike.Append(cells, 1)
	}
	return alike
}

// missUnequally reports whether some spin's share of missing cells differs between the
// groups by more than three standard errors, by the usual test of two proportions.
func missUnequally(missing *ising.Samples, rowsByGroup [2][]int) bool {
	const mostErrors = 3
	first, second := float64(len(rowsByGroup[0])), float64(len(rowsByGroup[1]))
	for spin := range missing.Spins() {
		var cells [2]float64
		for group, rows := range rowsByGroup {
			for _, row := range rows {
				cells[group] += float64(missing.Spin(row, spin)+1) / 2
			}
		}
		share := (cells[0] + cells[1]) / (first + second)
		standardError := math.Sqrt(share * (1 - share) * (1/first + 1/second))
		if math.Abs(cells[0]/first-cells[1]/second) > mostErrors*standardError {
			return true
		}
	}
	return false
}

// termColumns returns each standardised covariate term, with a value for each row.
func (d rowDesign) termColumns() [][]float64 {
	columns := make([][]float64, len(d.terms))
	digits, terms := make([]float64, 1+d.bits.Spins()), make([]float64, 1+len(d.terms))
	digits[0] = 1
	for row := range d.bits.Rows() {
		for b := range d.bits.Spins() {
			digits[1+b] = float64(d.bits.Spin(row, b))
		}
		d.terms.Reduce(terms, digits)
		for k := range columns {
			columns[k] = append(columns[k], terms[1+k])
		}
	}
	return columns
}
