package infer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/slice"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// designColumn is a column that describes the rows, and the entry of an option that names it.
type designColumn struct {
	*column
	option, entry string
}

var designRoles = map[string]reason{"Subject": holdsSubjects, "Weights": holdsWeights, "By": holdsGroups, "Adjust": isCovariate, "Categories": isCovariate}

func (d designColumn) isCovariate() bool { return designRoles[d.option] == isCovariate }

// designEntries lists what the options ask for, without the columns.
func (o Options) designEntries() []designColumn {
	all := []designColumn{{nil, "Subject", o.Subject}, {nil, "Weights", o.Weights}, {nil, "By", o.By}}
	for _, entry := range o.Adjust {
		all = append(all, designColumn{nil, "Adjust", entry})
	}
	for _, entry := range o.Categories {
		all = append(all, designColumn{nil, "Categories", entry})
	}
	return slice.Filter(all, func(d designColumn) bool { return d.entry != "" })
}

// findDesign returns the columns of an entry. Only an entry for covariates may name several.
func (p *plan) findDesign(d designColumn) ([]*column, error) {
	found, err := p.lookUp(d.option, d.entry)
	if err == nil && (len(found) > 1 && !d.isCovariate() || slices.ContainsFunc(found, func(c *column) bool { return !c.KeepsText })) {
		_, err = p.lookUpKey(d.option, d.entry)
	}
	return found, err
}

// carryDesign gathers the design columns of a long file by sample. An entry that
// names none of the file's columns may yet name a variable.
func (p *plan) carryDesign(samples grid.Numbering, position int) (carried []*column, err error) {
	bySample := map[*column]*column{}
	for _, d := range p.designEntries() {
		found, err := p.findDesign(d)
		if err != nil {
			continue
		}
		for _, c := range found {
			if d.column = bySample[c]; d.column != nil {
				p.addDesign(d)
				continue
			}
			gathered, err := p.table.Gather(c.Name, position+len(carried), c.Column, nil, samples, true)
			if rows, isConflict := errors.AsType[grid.Conflict](err); isConflict {
				return nil, advice.About(d.option, fmt.Sprintf("needs one value for each sample, but %s has two for %s, in %s and %s", p.describe(c),
					message.Quote(samples.Names[samples.OfRow[rows.First]]), p.table.RowPlace(rows.First), p.table.RowPlace(rows.Second)))
			}
			if err != nil {
				return nil, err
			}
			d.column = newColumn(gathered)
			bySample[c], carried = d.column, append(carried, d.column)
			p.addDesign(d)
		}
	}
	return carried, nil
}

// takeDesign sets the design columns apart from the variables.
func (p *plan) takeDesign() error {
	for _, d := range p.designEntries() {
		if slices.ContainsFunc(p.design, func(taken designColumn) bool { return taken.option == d.option && taken.entry == d.entry }) {
			continue // carryDesign has taken it from a long file
		}
		found, err := p.findDesign(d)
		if err != nil {
			return err
		}
		for _, d.column = range found {
			p.addDesign(d)
		}
	}
	for _, d := range slice.Filter(p.design, designColumn.isCovariate) {
		d.covariate = cmp.Or(d.covariate, kindByCells(d.column))
	}
	return nil
}

// addDesign gives a column the role that an option asks for. A column may have
// several roles, and the report shows the last, unless the column names the subjects.
func (p *plan) addDesign(d designColumn) {
	p.design = append(p.design, d)
	if d.leftOut != holdsSubjects {
		d.leftOut = designRoles[d.option]
	}
	if d.option == "Categories" {
		d.covariate = category
	}
}

// designValue returns a cell of a design column. Options.NA is meant for answers,
// so it does not hide a subject called 9 or a weight of 9.
func (p *plan) designValue(d designColumn, row int) cell.Value {
	v := p.exactValue(d.column, row)
	if v.Kind == cell.Missing && v.Key != "" && (d.leftOut == holdsSubjects || d.option == "Weights" && v.Number > 0) {
		return cell.Parse(d.Text(row))
	}
	return v
}

// dropUndescribed marks the rows that lack a design cell.
func (p *plan) dropUndescribed(dropped []bool) error {
	for _, d := range p.design {
		lacking, first := 0, 0
		for row := len(dropped) - 1; row >= 0 && d.Missing > 0; row-- {
			if !dropped[row] && d.At(row).Kind == cell.Missing && p.designValue(d, row).Kind == cell.Missing {
				dropped[row], lacking, first = true, lacking+1, row
			}
		}
		if lacking == 0 {
			continue
		}
		if !slices.Contains(dropped, false) {
			return advice.About(d.option, "names "+p.describe(d.column)+", which has no value in any complete "+p.table.RowNoun())
		}
		p.notes = append(p.notes, advice.About(d.option, fmt.Sprintf("finds no value in %s, the first in %s; they are dropped",
			message.Plural(lacking, p.table.RowNoun()), p.table.Place(d.Column, first))+p.table.File.MergedCells()))
	}
	return nil
}

// readDesign fills in the design and the groups for the given rows.
func (p *plan) readDesign(result *Result, rows []int32) error {
	result.Design.Series = p.Series
	isRead := map[*column]bool{} // several entries may name one covariate
	for _, d := range p.design {
		err := p.table.Reserve(len(rows), 8)
		switch {
		case err != nil:
		case d.option == "Subject":
			result.Design.Subjects, err = p.readSubjects(d, rows)
		case d.option == "Weights":
			result.Design.Weights, err = p.readNumbers(d, rows, "a number from 0 up", func(x float64) bool { return x >= 0 })
			if err == nil && slices.Max(result.Design.Weights) == 0 {
				err = advice.About("Weights", "finds only zeros in "+p.describe(d.column))
			}
		case d.option == "By":
			result.Groups, err = p.readCategories(d, rows)
		case !isRead[d.column]:
			isRead[d.column] = true
			var covariate ising.Covariate
			covariate, err = p.readCovariate(d, rows)
			result.Design.Covariates = append(result.Design.Covariates, covariate)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *plan) readSubjects(d designColumn, rows []int32) ([]int, error) {
	inFile, err := p.table.Number(d.Column)
	if err != nil {
		return nil, err
	}
	// Numbered again, since some may have lost all their rows.
	subjects, numbers, count := make([]int, len(rows)), make([]int, len(inFile.Names)), 0
	for k, row := range rows {
		number := &numbers[inFile.OfRow[row]]
		if *number == 0 {
			count++
			*number = count
		}
		subjects[k] = *number - 1
	}
	if count == 1 {
		return nil, advice.About("Subject", "needs several subjects, but "+p.describe(d.column)+" names only one; the rows of one subject are a series")
	}
	return subjects, nil
}

// readNumbers refuses a word, and a number for which isValid is false.
func (p *plan) readNumbers(d designColumn, rows []int32, wanted string, isValid func(float64) bool) ([]float64, error) {
	const largest = 1e100 // keeps sums of squares finite
	numbers := make([]float64, len(rows))
	for k, row := range rows {
		v := p.designValue(d, int(row))
		if v.Kind != cell.Number || !isValid(v.Number) || max(v.Number, -v.Number) > largest {
			text := fmt.Sprintf("needs %s, not %s, in %s", wanted, message.Quote(v.Text), p.table.Place(d.Column, int(row)))
			return nil, advice.About(d.option, text, p.meansMissing(slice.Filter([]cell.Value{v}, cell.Value.LooksMissing)))
		}
		numbers[k] = v.Number
	}
	p.warnOfCommas(d.column)
	return numbers, nil
}

func (p *plan) designName(d designColumn) string { return cmp.Or(d.Name, p.describe(d.column)) }
