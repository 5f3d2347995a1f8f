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
	// A column of the file describes the variables if most of its cells are unlike
	// those of samples. Numbers such as a district often equal a code by chance,
	// so a tenth is enough where they are too many to be slips.
	fewestUnlike, alikePerUnlike = 3, 10
	// leastDistinct is the share of different cells that makes a column of names.
	leastDistinct = 2.0 / 3
)

// nameRows prepares a file whose variables are rows. It removes the columns at its
// edges that describe the variables, and takes the names from one of them.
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
		// Among ticks an empty column is a sample, unless a trailing separator made it.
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

// usualValues returns a test for the values that samples have: those that some
// variable repeats, the usual codes, and under Options.Binarize any number.
func (p *plan) usualValues() func(cell.Value) bool {
	repeats := map[string]int{}
	for _, c := range p.columns {
		for _, l := range c.Levels {
			repeats[l.Key] += l.Count - 1
		}
	}
	fewest := 1
	if p.table.Rows > grid.StartCells {
		fewest = 2 // a name may stand in two columns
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

// nameScore says how well a column of the file tells its rows apart. A different
// word counts 2 and a different number 1; it is 0 if too many are alike.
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
