package infer

import (
	"fmt"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/internal/message"
)

const (
	// In a transposed file, a column describes the variables if most of its cells hold values that samples
	// do not have. A column of numbers, such as districts, often holds 0 or 1 by chance. So it is also
	// enough that fewestUnlike cells are unusual, if there is more than one of them for every
	// alikePerUnlike usual cells.
	fewestUnlike, alikePerUnlike = 3, 10
	// A column can give the names of the variables if at least the share leastDistinct of its cells are
	// different.
	leastDistinct = 2.0 / 3
)

// nameRows prepares a file whose variables are rows. It removes the first and last columns that describe
// the variables, and takes the names of the variables from one of those columns.
func (p *plan) nameRows() error {
	t := p.table
	if !t.Transposed || t.File.Array {
		return nil
	}
	heading := func(column int) string {
		if t.File.Names == nil {
			return ""
		}
		return naming.Read(t.File.Names.Cell(column))
	}
	marked, isUsual := make([]bool, t.Rows), p.usualValues()
	nameColumn, bestScore := -1, 0
	var described []int
	for i := range marked {
		// Under Blank "no" an empty column is a sample without ticks, unless a trailing separator made the
		// column.
		couldBeSample := p.blankIsNo() && (t.File.Names == nil || heading(i) != "")
		if !couldBeSample && heading(i) == "" && !slices.ContainsFunc(p.columns, func(c *column) bool { return !c.At(i).IsEmpty() }) {
			marked[i] = true
			continue
		}
		if i >= grid.StartCells && i < t.Rows-grid.EdgeRows {
			continue
		}
		score := p.nameScore(i)
		isCorner := i == 0 && (t.File.Names != nil && heading(0) == "" || score == 2*len(p.columns) && len(p.columns) > 2)
		if isCorner || p.describesVariables(i, isUsual) {
			described = append(described, i)
			if score > bestScore {
				nameColumn, bestScore = i, score
			}
		}
	}

	var names []string
	for _, i := range described {
		switch marked[i] = i == nameColumn || !p.KeepRows; {
		case i == nameColumn:
			p.header = fmt.Sprintf("column %d", i+1)
			for k, c := range p.columns {
				c.Name = naming.Read([]byte(t.Starts[k][i]))
				p.noteEncoding(t.Starts[k][i])
			}
		case p.KeepRows:
		case heading(i) != "":
			names = append(names, message.Quote(heading(i)))
		default:
			names = append(names, fmt.Sprintf("column %d", i+1))
		}
	}
	if len(names) > 0 {
		p.warn(fmt.Sprintf("left out %s with no binary samples: %s", message.Plural(len(names), "column"), message.List(names)), advice.KeepRows())
	}
	if !slices.Contains(marked, false) {
		return advice.Note("no column holds samples", advice.Turn(true), binarizeMedian)
	}
	return t.Remove(marked)
}

// usualValues returns a test for the values that samples hold: values that recur in some variable, the
// usual ways to write yes and no, and under Options.Binarize any number.
func (p *plan) usualValues() func(cell.Value) bool {
	repeats := map[string]int{}
	for _, c := range p.columns {
		for _, l := range c.Levels {
			repeats[l.Key] += l.Count - 1
		}
	}
	fewest := 1
	if p.table.Rows > grid.StartCells {
		fewest = 2 // a variable's name may occur twice, in two columns that describe it
	}
	return func(v cell.Value) bool {
		return repeats[v.Key] >= fewest || v.IsCode() || p.table.Lexicon.Names(v) || v.Kind == cell.Number && p.Binarize != ""
	}
}

func (p *plan) describesVariables(i int, isUsual func(cell.Value) bool) bool {
	alike, unlike := 0, 0
	for _, c := range p.columns {
		switch v := c.At(i); {
		case v.Kind == cell.Missing, c.KeepsText && i > 0: // weights or ids may hold anything
		case isUsual(v):
			alike++
		default:
			unlike++
		}
	}
	return unlike > alike || unlike >= fewestUnlike && unlike*alikePerUnlike > alike
}

// nameScore says how well a column of the file would serve as the names of the variables. Each different
// word scores 2 and each different number 1. The score is 0 if too many cells are equal.
func (p *plan) nameScore(i int) (score int) {
	seen := map[string]bool{"": true}
	for _, start := range p.table.Starts {
		if i >= len(start) {
			return 0
		}
		if v := cell.Parse([]byte(start[i])); !seen[v.Text] {
			seen[v.Text] = true
			score++
			if v.Kind == cell.Word {
				score++
			}
		}
	}
	if float64(len(seen)-1) < leastDistinct*float64(len(p.columns)) {
		return 0
	}
	return score
}
