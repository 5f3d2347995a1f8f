package infer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/ising"
)

// covariateKind gives reading.Column.Covariate.
type covariateKind string

const (
	number   covariateKind = "number"
	category covariateKind = "category"
)

const (
	// mostNumberedCategories is how many different numbers may each be a category.
	mostNumberedCategories = 20
	// quantileBins is the number of bins for a column with more numbers than that.
	quantileBins = 10
)

// kindByCells is the kind of a covariate that Options.Categories does not name. A
// few words among many different numbers are faults, and not categories.
func kindByCells(c *column) covariateKind {
	if c.Numeric == c.Present || c.MostlyNumbers() && !c.IsCategorical() {
		return number
	}
	return category
}

// readCovariate reads the given rows of a covariate, and refuses one that no fit could use.
func (p *plan) readCovariate(d designColumn, rows []int32) (c ising.Covariate, err error) {
	switch {
	case d.covariate == number:
		c, err = p.readNumericCovariate(d, rows)
	case d.leftOut == holdsSubjects:
		c, err = p.readSubjectsAsCategories(d, rows)
	case d.MostlyNumbers() && (d.Overflows || len(d.Levels) > mostNumberedCategories):
		if c, err = p.readNumericCovariate(d, rows); err == nil {
			err = p.table.Reserve(len(rows), 8) // for a sorted copy
		}
		if err == nil {
			c = cutAtQuantiles(c)
			d.bins = len(c.Levels)
		}
	default:
		c, err = p.readCategories(d, rows)
	}
	switch {
	case err != nil:
	case slices.Min(c.Values) == slices.Max(c.Values):
		err = advice.About(d.option, "names "+p.describe(d.column)+", which is the same in every "+p.table.RowNoun()+", so there is nothing to adjust for")
	case len(c.Levels) == len(rows):
		err = advice.About(d.option, "names "+p.describe(d.column)+", which has another category in every "+p.table.RowNoun()+
			", so it would explain all the data; give it as numbers or in fewer categories")
	}
	return c, err
}

func (p *plan) readNumericCovariate(d designColumn, rows []int32) (ising.Covariate, error) {
	values, err := p.readNumbers(d, rows, "a number", func(float64) bool { return true })
	if codes := suspects(d.Column); len(codes) > 0 {
		p.warn("read "+quoteValues(codes)+" as a number in the covariate "+p.describe(d.column), p.meansMissing(codes))
	}
	return ising.Covariate{Name: p.designName(d), Values: values}, err
}

// cutAtQuantiles turns numbers into categories with about equally many rows each.
// Equal numbers share a bin. The names of the bins sort in the order of their numbers.
func cutAtQuantiles(c ising.Covariate) ising.Covariate {
	sorted := slices.Clone(c.Values)
	slices.Sort(sorted)
	var tops []float64 // the greatest number in each bin
	for start := 0; start < len(sorted); {
		// The rows that are left are shared among the bins that are left, so that a
		// very common number, such as an income of 0, uses up only one bin.
		size := max((len(sorted)-start)/(quantileBins-len(tops)), 1)
		end := start + size
		for end < len(sorted) && sorted[end] == sorted[end-1] {
			end++
		}
		if firstEqual, _ := slices.BinarySearch(sorted, sorted[end-1]); firstEqual > start && end-firstEqual > size && len(tops) < quantileBins-1 {
			end = firstEqual // that number fills the next bin alone
		}
		tops = append(tops, sorted[end-1])
		c.Levels = append(c.Levels, fmt.Sprintf("bin %02d (%s to %s)", len(tops), cell.FormatNumber(sorted[start]), cell.FormatNumber(sorted[end-1])))
		start = end
	}
	for row, x := range c.Values {
		bin, _ := slices.BinarySearch(tops, x)
		c.Values[row] = float64(bin)
	}
	return c
}

// readSubjectsAsCategories gives each subject a category. Subjects are told apart
// by their exact text, so 007 and 7 are two categories here and one in readCategories.
func (p *plan) readSubjectsAsCategories(d designColumn, rows []int32) (ising.Covariate, error) {
	return p.sortIntoLevels(d, rows, func(row int) cell.Value {
		text := cell.Text(d.Text(row))
		return cell.Value{Kind: cell.Word, Text: text, Key: text}
	})
}

func (p *plan) readCategories(d designColumn, rows []int32) (ising.Covariate, error) {
	return p.sortIntoLevels(d, rows, func(row int) cell.Value { return p.designValue(d, row) })
}

// sortIntoLevels makes a category of each different value. It sorts the categories,
// so that they do not depend on the order of the rows.
func (p *plan) sortIntoLevels(d designColumn, rows []int32, valueIn func(row int) cell.Value) (ising.Covariate, error) {
	const levelSize = 256
	levels := map[string]cell.Value{}
	for _, row := range rows {
		if v := valueIn(int(row)); levels[v.Key].Key == "" {
			levels[v.Key] = v
			if err := p.table.Reserve(1, levelSize+2*len(v.Text)); err != nil {
				return ising.Covariate{}, err
			}
		}
	}
	c, index := ising.Covariate{Name: p.designName(d), Values: make([]float64, len(rows))}, map[string]float64{}
	for i, v := range slices.SortedFunc(maps.Values(levels), func(a, b cell.Value) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Number, b.Number), cmp.Compare(a.Key, b.Key))
	}) {
		c.Levels, index[v.Key] = append(c.Levels, v.Label()), float64(i)
	}
	for k, row := range rows {
		c.Values[k] = index[valueIn(int(row)).Key]
	}
	return c, nil
}
