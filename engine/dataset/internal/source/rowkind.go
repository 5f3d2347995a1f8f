package source

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/dataset/internal/cell"
)

// This file decides which lines of a file are rows of its table, and not titles,
// headers, comments or footers. It must do so as they stream past: at the top,
// kindOf compares a line's cells with those below, and further down admit goes by
// its shape. Whether a row of the table is also a sample takes whole columns to
// tell, so that is decided once they are stored, in infer/nonsamples.go.

type rowKind int

const (
	dataRow     rowKind = iota
	headerRow           // names, questions, units or a title
	doubtfulRow         // a header that could also be data
	undecided           // data, unless a header follows
)

const (
	// maxPreamble is how many rows of titles and headers may lie above the data.
	maxPreamble = 30
	// A column is closed to new words once its labels have come this often on
	// average. Two labels suggest a binary variable, so they need fewer repeats.
	closingRepeats, closingRepeatsOfPair = 8, 3
	// A further header has this many times more foreign words than cells of data.
	// The bar is higher than for the first, since a mistake costs a sample.
	furtherHeaderOdds = 3
	// A name may come again in a row of questions. What comes more often is data,
	// even if a sorted file has it only at the top.
	mostNameRepeats = 2
	// Names are different from each other, apart from a few slips.
	distinctShare = 0.9
)

// admit reports whether r is a row of the table once the data have started, and
// notes what it is otherwise.
func (t *Table) admit(r *Record) bool {
	if t.lists || r.plain && len(r.text) == t.Width && t.footer == nil && t.bits.length == 0 {
		return true
	}
	width := t.Width - t.bits.extra()
	if r.Len() > width && !r.hashed {
		t.cutRemark(r, width)
	}
	used := r.Used()
	fits := r.Len() >= t.minWidth && used <= width
	otherThanBits := width == 1 && t.bits.length > 0 && len(r.Cell(0)) != t.bits.length
	switch {
	case used == 0:
		return false
	case r.hashed && (!fits || width == 1):
		t.sawComment(r, true)
		return false
	case used == 1 && (!fits || otherThanBits) && isProse(r.Value(0)): // a footer, unless more rows follow
		if t.footer == nil && t.fault == nil {
			t.footer = r.Clone()
		}
		return false
	case t.footer != nil:
		t.fail(fmt.Errorf("%s %d is not a row of the table: it holds only %s; remove it, or start it with # and a space",
			t.Unit, t.footer.Line, excerpt(t.footer)))
		t.footer = nil
	}
	if !fits {
		t.failRagged(r, width)
		return false
	}
	err := t.bits.expand(r, width)
	if err != nil {
		t.fail(err)
	}
	return err == nil
}

// findData returns how many rows of the sample are titles or headers, and whether
// the last of them could also be data.
func (t *Table) findData(sample []*Record, o Options) (start int, doubtful bool) {
	// From the bottom up, so that each row is compared with data only.
	below := newBody(sample, min(t.Width, sampleColumns))
	votes := make([]vote, len(sample))
	for i, r := range slices.Backward(sample) {
		votes[i] = below.vote(r)
		if t.hasFullWidth(r) && !votes[i].isFurtherHeader() {
			below.add(r)
		}
	}

	var above []*Record
	for i, r := range sample[:min(len(sample), maxPreamble)] {
		kind := t.kindOf(r, votes[i], above, sample[i+1:], o)
		if kind == dataRow {
			break
		}
		if kind != undecided {
			above, doubtful = sample[:i+1], kind == doubtfulRow
		}
	}
	return len(above), doubtful
}

// kindOf says what a row at the top of a file is, from the user's word, then from
// marks that only headers have, and last from the votes of its cells.
func (t *Table) kindOf(r *Record, v vote, above, below []*Record, o Options) rowKind {
	first := !slices.ContainsFunc(above, t.couldName)
	words := v.foreign + v.open
	switch {
	case !first && o.KeepRows, o.Transposed && o.isKey(r.Value(0).Text):
		return dataRow
	case first && !o.Transposed && t.couldName(r) && holdsKey(r, o), isImportRow(r), first && t.isMarkedHeader(r, below):
		return headerRow
	case !t.hasFullWidth(r):
		// A title is mostly words. Anything else is a ragged row, and an error.
		if words*2 >= v.filled && (words > 1 || isProse(r.Value(0))) {
			return headerRow
		}
		return dataRow
	case o.Transposed && v.filled > 2 && !looksLikeNames(r) && !r.CountsUp():
		if words*2 > v.filled {
			return undecided // a variable with labels, or groups above the names
		}
		return dataRow
	case v.foreign > v.open && v.dataCells()+v.ticks == 0, !first && v.isFurtherHeader(), v.completes(r, above):
		return headerRow
	case first:
		if kind := t.kindOfFirst(r, v, o); kind != dataRow {
			return kind
		}
	}
	if v.dataCells()+v.ticks == 0 || v.filled*2 <= t.Width && isProse(r.Value(0)) {
		return undecided // such as an id without ticks, or "Wave,1,,,"
	}
	return dataRow
}

// kindOfFirst weighs the votes of a row that has no names above it.
func (t *Table) kindOfFirst(r *Record, v vote, o Options) rowKind {
	forNames := v.foreign + v.unusual
	distinct := t.couldName(r) && looksLikeNames(r)
	if distinct && v.filled > 1 && !o.NumbersAreData {
		forNames += v.oddNumbers
	}
	switch {
	case v.foreign+v.unusual > 0 && v.native == 0, r.CountsUp() && r.Value(0).Text == "" && v.cornerIsOpen:
		return headerRow
	case forNames > v.native, r.CountsUp() && (o.Transposed || v.foreign+v.oddNumbers > 0 || v.native == 0):
		return doubtfulRow
	case distinct && v.dataCells() == 0 && (v.ticks == 0 || v.filled == min(t.Width, sampleColumns)):
		// Different words are more likely names than a sample that ticks every box.
		return doubtfulRow
	case distinct && v.filled > 2 && o.Transposed && !o.NumbersAreData:
		return doubtfulRow
	}
	return dataRow
}

// isMarkedHeader reports whether a row alone is quoted above numbers, or numbers
// the columns beside row names.
func (t *Table) isMarkedHeader(r *Record, below []*Record) bool {
	if len(below) == 0 || t.sheet != nil {
		return false
	}
	for i := 0; !r.bare && below[0].bare && i < min(t.Width, sampleColumns); i++ {
		if below[0].Value(i).Kind == cell.Number {
			return true
		}
	}
	return r.Len() == t.Width-1 && r.CountsUp() && hasRowNames(below)
}

// isImportRow reports whether a row holds the tags that Qualtrics puts below its names.
func isImportRow(r *Record) bool { return bytes.HasPrefix(r.Cell(0), []byte(`{"ImportId":`)) }

func holdsKey(r *Record, o Options) bool {
	for i := 0; len(o.Keys) > 0 && i < r.Len(); i++ {
		if v := r.Value(i); v.Kind == cell.Word && o.isKey(v.Text) {
			return true
		}
	}
	return false
}

// looksLikeNames reports whether a row holds different values, few of them spins.
func looksLikeNames(r *Record) bool {
	seen := map[string]bool{}
	filled, codes := 0, 0
	for i := range min(r.Len(), sampleColumns) {
		if v := r.Value(i); v.Kind != cell.Missing {
			seen[v.Key] = true
			filled++
			if v.IsCode() {
				codes++
			}
		}
	}
	return float64(len(seen)) >= distinctShare*float64(filled) && codes*2 < filled
}

// vote counts the filled cells of a row by how they compare with the cells below.
type vote struct {
	filled     int
	native     int // values that the column holds, or usual codes
	plausible  int // new numbers among many, or NA
	oddNumbers int // new numbers in a column that is closed
	ticks      int // the one word that the column holds
	unusual    int // words that could be names or rare answers, such as "Refused"
	foreign    int // words among numbers, or new words in a closed column
	open       int // new words among ids or free text

	cornerIsOpen bool   // the first column has no value twice
	nameable     []bool // marks the cells that could be the name of a choice
	inUse        []bool // marks the columns that have cells below
}

func (v vote) dataCells() int { return v.native + v.plausible + v.oddNumbers + v.unusual }

func (v vote) isFurtherHeader() bool {
	return v.foreign >= 2 && v.foreign > furtherHeaderOdds*v.dataCells()
}

// completes reports whether a row names just the choices that the rows above
// leave unnamed, as under a question that spans several columns.
func (v vote) completes(r *Record, above []*Record) bool {
	named := 0
	for i, inUse := range v.inUse {
		switch {
		case !inUse || slices.ContainsFunc(above, func(header *Record) bool { return header.isFilled(i) }):
		case v.nameable[i]:
			named++
		case i > 0: // row names need no name
			return false
		}
	}
	return named > 0 && v.dataCells() == 0 && distinctCells(r) > 1 && len(above) > 0 && distinctCells(above[len(above)-1]) > 1
}

// body sums up the rows that are data.
type body struct {
	columns []bodyColumn
	holders map[string]int // how many columns hold each value
	parsed  map[string]cell.Value
	rows    int
}

type bodyColumn struct {
	counts                 map[string]int // of each value
	inSample               map[string]int // likewise, in all rows of the sample
	filled, prose, numbers int
}

func newBody(sample []*Record, width int) *body {
	b := &body{columns: make([]bodyColumn, width), holders: map[string]int{}, parsed: map[string]cell.Value{}}
	for i := range b.columns {
		b.columns[i] = bodyColumn{counts: map[string]int{}, inSample: map[string]int{}}
		for _, r := range sample {
			b.columns[i].inSample[b.value(r, i).Key]++
		}
	}
	return b
}

func (b *body) value(r *Record, i int) cell.Value {
	const longest = 200 // enough to tell texts apart, and it bounds the memory
	text := r.Cell(i)
	text = text[:min(len(text), longest)]
	v, known := b.parsed[string(text)]
	if !known {
		v = cell.Parse(text)
		b.parsed[string(text)] = v
	}
	return v
}

func (b *body) add(r *Record) {
	b.rows++
	for i := range b.columns {
		c, v := &b.columns[i], b.value(r, i)
		if v.Kind == cell.Missing {
			continue
		}
		c.counts[v.Key]++
		c.filled++
		if c.counts[v.Key] == 1 {
			b.holders[v.Key]++
		}
		if isProse(v) {
			c.prose++
		}
		if v.Kind == cell.Number {
			c.numbers++
		}
	}
}

func (c bodyColumn) isClosed() bool {
	if len(c.counts) <= 2 {
		return c.filled >= closingRepeatsOfPair*len(c.counts) && c.filled > 0
	}
	return c.filled >= closingRepeats*len(c.counts)
}

// isBinary reports whether the column holds usual codes, or two values again and again.
func (c bodyColumn) isBinary() bool {
	for key := range c.counts {
		if !(cell.Value{Key: key}).IsCode() {
			return len(c.counts) == 2 && c.isClosed()
		}
	}
	return c.filled > 0
}

func (b *body) vote(r *Record) vote {
	v := vote{nameable: make([]bool, len(b.columns)), inUse: make([]bool, len(b.columns))}
	for i, c := range b.columns {
		v.inUse[i] = c.filled > 0
		if value := b.value(r, i); value.Text != "" {
			v.filled++
			tally := b.tallyFor(&v, c, value, r.Len())
			*tally++
			v.nameable[i] = tally == &v.ticks || tally == &v.foreign
		}
	}
	v.cornerIsOpen = b.columns[0].filled > 1 && len(b.columns[0].counts) == b.columns[0].filled
	return v
}

// tallyFor returns the count of a vote to which a cell belongs.
func (b *body) tallyFor(v *vote, c bodyColumn, value cell.Value, width int) *int {
	seen, amongNumbers := c.counts[value.Key], c.numbers*2 > c.filled
	isRule := value.Kind == cell.Word && strings.Trim(value.Key, "-:") == "" && (amongNumbers || len(value.Key) > 2 && width > 2)
	switch {
	case value.Kind == cell.Missing:
		return &v.plausible
	case seen > 0 && len(c.counts) == 1 && isProse(value):
		return &v.ticks
	case seen > 1, c.inSample[value.Key] > mostNameRepeats && (amongNumbers || c.isClosed()), seen > 0 && (!amongNumbers || value.Kind != cell.Word):
		return &v.native
	case isRule: // dashes rule off a header, or stand for "no unit"
		return &v.foreign
	case value.Kind == cell.Word && value.LooksMissing():
		return &v.unusual
	case value.Kind == cell.Word && amongNumbers && !isBits([]byte(value.Text)):
		return &v.foreign
	case value.IsCode() && c.prose*2 <= c.filled, value.Kind == cell.Word && b.holders[value.Key] > 1:
		return &v.native
	case value.Kind == cell.Number && c.isBinary() && (value.Key != "2" || c.counts["1"] < c.filled):
		return &v.oddNumbers
	case !isProse(value) && !value.IsCode() || value.Kind == cell.Number:
		return &v.plausible
	case value.IsCode(), c.prose == b.rows && len(c.counts) == 1: // it could be the rare partner of a constant label
		return &v.open
	case c.prose*2 < c.filled || c.isClosed():
		return &v.foreign
	case len(c.counts) == 2 && c.filled > 2:
		return &v.unusual
	}
	return &v.open
}
