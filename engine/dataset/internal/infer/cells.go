package infer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"isinglass/engine/dataset/internal/advice"
	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
)

const (
	// labelColumns is how far into a row its name may lie.
	labelColumns = 16
	// narrow is the widest table that may turn out to hold one cell a row.
	narrow = 32
)

// readCells is the first stage. It returns an error if there is nothing to report
// on. A fault further down refuses the file, and keeps the rows above it.
func (g *grid) readCells(r io.Reader, path string) (err error) {
	options := source.Options{Path: path, Sheet: g.Sheet, Lists: g.Sets, NoHeader: g.Header == "no", Progress: g.Progress}
	if g.Transpose {
		options.KeyRows = g.keyColumns()
	}
	g.file, err = source.Open(g.ctx, r, g.memory, options)
	if err != nil {
		return err
	}
	defer g.file.Close()

	switch {
	case g.Sets:
		err = g.readLists()
	case g.Transpose != g.file.ByColumn:
		err = g.file.Each(g.addSeriesBatch)
	default:
		err = g.readRows()
	}
	if len(g.series) == 0 || g.rows == 0 || errors.Is(err, budget.ErrSpent) {
		return cmp.Or(err, source.ErrEmpty)
	}
	if err != nil {
		g.refuse(err)
	}
	g.notes = append(g.file.Notes(), g.notes...)
	return nil
}

// readRows reads a file whose records are samples.
func (g *grid) readRows() error {
	if g.file.Width > source.MaxColumns {
		return g.tooManySeries()
	}
	g.totals = map[int]string{}
	if err := g.file.Each(g.addRowBatch); err != nil {
		return err
	}
	if g.rows > 0 && g.blankIsNo() {
		return g.addEmptyRows(g.file.EmptyRowsBelow())
	}
	return nil
}

// start makes the series once the first record is known.
func (g *grid) start(batch *source.Batch) {
	first := batch.Row(0)
	g.first = first.Clone()
	if g.file.Width <= narrow {
		g.head = batch.Clone()
	}
	for i := range g.file.Width {
		s := g.addSeries()
		names := []string{naming.Read(first.Cell(i))}
		if g.file.Comment != nil {
			names = append(names, naming.Read(g.file.Comment.Cell(i)))
		}
		g.keepTextIfKey(s, names)
	}
}

func (g *grid) addSeries() *series {
	s := newSeries(g.lexicon, len(g.series))
	g.series = append(g.series, s)
	return s
}

func (g *grid) addRowBatch(batch *source.Batch) error {
	if g.first == nil {
		g.start(batch)
	}
	codes := batch.Codes(len(g.series))
	if codes != nil && len(g.keyColumns()) == 0 {
		g.noteLine(g.rows, batch.Row(0).Line)
		return g.addPlainRows(codes)
	}
	for i := range batch.Len() {
		r := batch.Row(i)
		if err := g.addRow(&r); err != nil {
			return err
		}
		// Any batch may be the last.
		if g.rows <= 2 || i >= batch.Len()-footerRows {
			g.noteTotal(&r)
		}
	}
	return g.memory.Err()
}

// addPlainRows is the fast path for rows that hold only 0, 1 and -1.
func (g *grid) addPlainRows(codes []byte) error {
	width := len(g.series)
	rows := len(codes) / width
	if err := g.reserve(rows); err != nil {
		return err
	}
	for i, s := range g.series {
		s.codes = s.codes[:g.rows+rows]
		column := s.codes[g.rows:]
		for row := range column {
			column[row] = codes[row*width+i]
		}
	}
	g.rows += rows
	return nil
}

func (g *grid) addRow(r *source.Record) error {
	if r.Gap > 0 && g.blankIsNo() && g.rows > 0 {
		if err := g.addEmptyRows(r.Gap); err != nil {
			return err
		}
	} else {
		g.skipped += r.Gap
	}
	if err := g.reserve(1); err != nil {
		return err
	}
	g.noteLine(g.rows, r.Line)
	for i, s := range g.series {
		s.add(r.Cell(i))
	}
	g.rows++
	return nil
}

func (g *grid) addEmptyRows(n int) error {
	if n == 0 {
		return nil
	}
	if err := g.reserve(n); err != nil {
		return err
	}
	for len(g.emptyRows) < g.rows+n && g.memory.Err() == nil {
		g.emptyRows = budget.Append(g.memory, g.emptyRows, len(g.emptyRows) >= g.rows)
	}
	for _, s := range g.series {
		if g.stopped() {
			return cmp.Or(g.ctx.Err(), g.memory.Err())
		}
		for range n {
			s.add(nil)
		}
	}
	g.rows += n
	return nil
}

// reserve makes room for more rows in every series. Doubling copies least, but
// a large table would waste too much of the budget that way.
func (g *grid) reserve(more int) (err error) {
	const largeTable = 128 << 20
	if g.rows+more <= cap(g.series[0].codes) {
		return nil
	}
	spare := g.rows
	if g.rows > largeTable/len(g.series) {
		spare = g.rows / 4
	}
	for _, s := range g.series {
		s.codes, err = budget.Resize(g.memory, s.codes, g.rows+more+spare)
		if err != nil || g.ctx.Err() != nil {
			return cmp.Or(err, g.ctx.Err())
		}
	}
	return nil
}

func (g *grid) noteLine(record, line int) {
	if n := len(g.lines); n == 0 || line-g.lines[n-1].line != record-g.lines[n-1].record {
		g.lines = budget.Append(g.memory, g.lines, lineJump{record, line})
	}
}

// addSeriesBatch reads a file whose records are variables.
func (g *grid) addSeriesBatch(batch *source.Batch) error {
	for i := range batch.Len() {
		r := batch.Row(i)
		if len(g.series) == source.MaxColumns {
			return g.tooManySeries()
		}
		if err := g.memory.Take(g.file.Width, 1); err != nil {
			return err
		}
		if g.first == nil {
			_ = g.memory.Take(r.Size(), 1) // checked below
			g.first, g.rows = r.Clone(), g.file.Width
		}
		g.noteLine(len(g.series), r.Line)
		g.fillSeries(g.addSeries(), &r)
		if g.stopped() {
			return cmp.Or(g.ctx.Err(), g.memory.Err())
		}
	}
	return nil
}

func (g *grid) fillSeries(s *series, r *source.Record) {
	var labels []string
	if !g.file.Array {
		labels = make([]string, min(g.rows, labelColumns))
		for i := range labels {
			labels[i] = naming.Read(r.Cell(i))
			g.noteEncoding(r.Cell(i))
			_ = g.memory.Take(1, len(labels[i])+stringSize)
		}
		g.labels = append(g.labels, labels)
	}
	g.keepTextIfKey(s, labels)
	s.codes = make([]byte, 0, g.rows)
	if s.texts == nil {
		s.codes = append(s.codes, r.Codes()...)
	}
	for i := len(s.codes); i < g.rows; i++ {
		if i%checkEvery == 0 && g.stopped() {
			return
		}
		s.add(r.Cell(i))
	}
}

// keepTextIfKey has a series keep the text of every cell if an option may turn
// out to name it. Which of the names is its own is not known until the header
// stage, and when transposed its position may yet drop by one.
func (g *grid) keepTextIfKey(s *series, names []string) {
	for _, entry := range g.keyColumns() {
		from, to, isRange := parseRange(entry)
		if g.Transpose {
			to++
		}
		hasName := slices.ContainsFunc(names, func(name string) bool { return isAlike(name, entry) })
		if hasName || isRange && from <= s.position+1 && s.position+1 <= to {
			s.texts = newTexts(g.memory)
			return
		}
	}
}

func (g *grid) tooManySeries() error {
	return advice.Note(fmt.Sprintf("the table has more than the limit of %d %ss", source.MaxColumns, g.noun()), advice.Turn(g.Transpose))
}
