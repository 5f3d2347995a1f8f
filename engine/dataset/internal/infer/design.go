package infer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/sliceops"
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

// designEntries lists the entries of the options that name design columns. The columns themselves are not
// looked up yet.
func (o Options) designEntries() []designColumn {
	all := []designColumn{{nil, "Subject", o.Subject}, {nil, "Weights", o.Weights}, {nil, "By", o.By}}
	for _, entry := range o.Adjust {
		all = append(all, designColumn{nil, "Adjust", entry})
	}
	for _, entry := range o.Categories {
		all = append(all, designColumn{nil, "Categories", entry})
	}
	return sliceops.Filter(all, func(d designColumn) bool { return d.entry != "" })
}

// findDesign returns the columns that an entry names. Only an entry for covariates may name several
// columns.
func (p *plan) findDesign(d designColumn) ([]*column, error) {
	found, err := p.lookUp(d.option, d.entry)
	if err == nil && (len(found) > 1 && !d.isCovariate() || slices.ContainsFunc(found, func(c *column) bool { return !c.KeepsText })) {
		_, err = p.lookUpKey(d.option, d.entry)
	}
	return found, err
}

// carryDesign turns each design column of a long file into a column with one cell for each sample. It
// skips an entry that names none of the file's columns, since the entry may name a variable of the widened
// table.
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
			continue // carryDesign has already taken this entry's column from a long file
		}
		found, err := p.findDesign(d)
		if err != nil {
			return err
		}
		for _, d.column = range found {
			p.addDesign(d)
		}
	}
	for _, d := range sliceops.Filter(p.design, designColumn.isCovariate) {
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

// DesignCells keeps the cells of a design column, so that they can be written again.
type DesignCells struct {
	Name string

	column    *grid.Column
	rows      []int32 // the row of the column for each sample
	isSubject bool
}

// Rows returns the number of cells.
func (d DesignCells) Rows() int { return len(d.rows) }

// CSV returns the cell of a sample in a form that reads back as the same value. A
// subject keeps its exact text, since 007 and 7 may be two people.
func (d DesignCells) CSV(sample int) string {
	v := cell.Parse(d.column.Text(int(d.rows[sample])))
	if v.Kind == cell.Number && (!d.isSubject || v.Text == v.Key) {
		return v.Key
	}
	return naming.Cells([]string{v.Text})[0]
}

// readDesign fills in the design and the groups for the given rows.
func (p *plan) readDesign(result *Result, rows []int32) error {
	result.Design.Series = p.Series
	for _, same := range sliceops.Group(p.design, func(d designColumn) *column { return d.column }) {
		d := same[0]
		result.DesignCells = append(result.DesignCells, DesignCells{p.designName(d), d.Column, rows, d.leftOut == holdsSubjects})
	}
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
	p.warnOfLookAlikes(d.column, inFile.Names, false)
	// The subjects are numbered again, since some subjects may have lost all their rows.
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
		if v.Kind != cell.Number || !isValid(v.Number) || math.Abs(v.Number) > largest {
			text := message.Quote(v.Text) + ", in " + p.table.Place(d.Column, int(row))
			switch {
			case v.Kind == cell.Number && isValid(v.Number):
				return nil, advice.About(d.option, fmt.Sprintf("takes numbers up to %g in size, not %s; divide the whole column by one large number", largest, text))
			case v.Kind == cell.Word && withThousands.MatchString(v.Text):
				text += "; if it has thousands marks, " + removeThousands
			}
			return nil, advice.About(d.option, "needs "+wanted+", not "+text, p.meansMissingIn(d.column, sliceops.Filter([]cell.Value{v}, cell.Value.LooksMissing)))
		}
		numbers[k] = v.Number
	}
	p.warnOfCommas(d.column)
	p.warnOfPoints(d.column)
	return numbers, nil
}

func (p *plan) designName(d designColumn) string { return cmp.Or(d.Name, p.describe(d.column)) }
