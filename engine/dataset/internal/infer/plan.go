package infer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/grid"
	"isinglass/engine/dataset/internal/slice"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// plan says how the cells of a file become samples.
type plan struct {
	Options
	// table holds the rows that are samples.
	table *grid.Table
	// header says where the names are, and is empty if there are none.
	header string
	// columns are in the order of the file. Chosen are those that Options.Columns
	// selects, in its order, and variables are those of them that have a coding.
	columns, chosen, variables []*column
	// design has the columns that describe the rows.
	design []designColumn
	counts []int // of each row, or nil
	book   codebook

	notes      []reading.Note
	refusal    error // the first
	legacyText bool  // a note says that some text is not UTF-8
}

// column is a column of the table with its part in the plan.
type column struct {
	*grid.Column
	named   bool    // the user asked for it on its own, so it may not be left out
	leftOut reason  // why it is no variable
	coding  *coding // set if it is one

	covariate covariateKind // empty unless a fit adjusts for the column
	bins      int           // into how many bins the covariate's numbers were cut, if any
}

func newColumn(cells *grid.Column) *column { return &column{Column: cells} }

// reason says why a column is no variable.
type reason string

const (
	notChosen     reason = "not chosen"
	notReached    reason = "not read"
	holdsCounts   reason = "holds the counts"
	selectsRows   reason = "selects the rows"
	holdsSubjects reason = "names the subjects"
	holdsWeights  reason = "holds the weights"
	isCovariate   reason = "a covariate"
	holdsGroups   reason = "names the groups"
	noValues      reason = "no values"
	notCalculated reason = "formulas not calculated"
	rowNames      reason = "row names"
	allDiffer     reason = "every value differs"
	manyValues    reason = "more than two values"
	oneValue      reason = "one value only"
	fewRemarks    reason = "occasional remarks"
	strayValues   reason = "stray values"
	wordsInScale  reason = "words among the numbers"
	bookkeeping   reason = "a record, not an answer"
	tooRare       reason = "too rare"
)

// notBinary are the reasons that share one warning.
var notBinary = []reason{rowNames, allDiffer, manyValues, oneValue, fewRemarks}

// roles gives reading.Column.Role for the columns that are in use.
var roles = map[reason]string{
	"": "variable", holdsCounts: "counts", selectsRows: "filter",
	holdsSubjects: "subject", holdsWeights: "weights", isCovariate: "covariate", holdsGroups: "groups",
}

func (p *plan) warn(text string, remedies ...reading.Remedy) {
	p.notes = append(p.notes, advice.Note(text, remedies...))
}

// count returns how many samples a row stands for.
func (p *plan) count(row int) int {
	if p.counts == nil {
		return 1
	}
	return p.counts[row]
}

// leftOutFor returns the chosen columns that were left out for one of the reasons.
func (p *plan) leftOutFor(reasons ...reason) []*column {
	return slice.Filter(p.chosen, func(c *column) bool { return slices.Contains(reasons, c.leftOut) })
}

// describe names columns in a message.
func (p *plan) describe(columns ...*column) string {
	return message.List(slice.Map(columns, func(c *column) string {
		switch {
		case c.Name != "":
			return message.Quote(c.Name)
		case p.isRowNames(c):
			return "column 1 (row names)"
		}
		return fmt.Sprintf("%s %d", p.table.Noun(), c.Position+1)
	}))
}

// lookUp returns the columns that an entry of an option names.
func (p *plan) lookUp(option, entry string) ([]*column, error) {
	trimmed := strings.TrimSpace(entry)
	isNamed := func(c *column) bool { return c.Name == entry || c.Name == trimmed || c.Parent == trimmed }
	if found := slice.Filter(p.columns, isNamed); len(found) > 0 && trimmed != "" {
		return found, nil
	}
	last := p.columns[len(p.columns)-1].Position + 1
	if from, to, ok := parseRange(trimmed); ok {
		if from < 1 || to < from || to > last {
			return nil, advice.About(option, fmt.Sprintf("%s is not within the file's %ss, 1-%d", message.Shorten(trimmed), p.table.Noun(), last))
		}
		return slice.Filter(p.columns, func(c *column) bool { return from <= c.Position+1 && c.Position+1 <= to }), nil
	}
	if found := slice.Filter(p.columns, func(c *column) bool { return isAlike(c.Name, entry) }); len(found) == 1 {
		return found, nil
	}
	if p.header == "" {
		return nil, advice.About(option, fmt.Sprintf("names %s, but the file has no names; give positions, from 1 to %d", message.Quote(entry), last))
	}
	return nil, advice.About(option, fmt.Sprintf("names %s, but the file has %s", message.Quote(entry), p.describe(p.columns...)))
}

// lookUpKey returns the one column that an entry of Options.keys names.
func (p *plan) lookUpKey(option, entry string) (*column, error) {
	found, err := p.lookUp(option, entry)
	if err != nil {
		return nil, err
	}
	if len(found) != 1 || !found[0].KeepsText {
		return nil, advice.About(option, fmt.Sprintf("needs one %s, but %s stands for %d; give its position", p.table.Noun(), message.Quote(entry), len(found)))
	}
	return found[0], nil
}

func isAlike(name, entry string) bool {
	return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(entry))
}

// parseRange reads 3-7, or 3 as 3-3.
func parseRange(text string) (from, to int, ok bool) {
	start, end, isRange := strings.Cut(strings.TrimSpace(text), "-")
	if !isRange {
		end = start
	}
	from, startErr := strconv.Atoi(start)
	to, endErr := strconv.Atoi(end)
	return from, to, startErr == nil && endErr == nil
}

// references returns how an option can name some columns: a few by their names,
// where those are plain words of their own, and otherwise by positions and ranges.
func (p *plan) references(some ...*column) (entries []string) {
	const few, longestName = 3, 30
	for _, c := range some {
		isPlain := len(c.Name) <= longestName && !strings.ContainsAny(c.Name, " ,=\"'?*") && message.Printable(c.Name) == c.Name
		switch {
		case len(some) > few:
			return p.positions(some)
		case c.Name != "" && (isPlain || c.IsItem) && len(slice.Filter(p.columns, func(other *column) bool { return other.Name == c.Name })) == 1:
			entries = append(entries, c.Name)
		default:
			entries = append(entries, p.positions([]*column{c})...)
		}
	}
	return entries
}

// positions returns the entries of Options.Columns that select some columns.
func (p *plan) positions(some []*column) []string {
	isAmong := setOf(some)
	all := slice.Map(p.columns, func(c *column) reading.Column { return reading.Column{Position: c.Position + 1, Name: c.Name} })
	return advice.Choose(all, func(i int) bool { return isAmong[p.columns[i]] })
}

func setOf(columns []*column) map[*column]bool {
	set := map[*column]bool{}
	for _, c := range columns {
		set[c] = true
	}
	return set
}
