package source

import (
	"errors"
	"io"
	"slices"

	"isinglass/engine/dataset/internal/budget"
)

const (
	// A batch of this size stays in the cache, and makes handing it over cheap.
	batchBytes = 256 << 10
	batchRows  = 4096
	// batchesInFlight lets one be filled while one is used and one waits.
	batchesInFlight = 3
)

// Batch is a run of rows in one piece of memory.
type Batch struct {
	text []byte
	ends []int32
	rows []batchRow
	// plainWidth is the width of every row while there is no list of them.
	plainWidth, firstLine int
	_                     cachePad
}

// cachePad keeps what one thread writes off the cache lines that another uses.
type cachePad [128]byte

// paddedRecord returns a record whose buffers are too large to share a cache line.
func paddedRecord() Record { return Record{text: make([]byte, 0, 1024), ends: make([]int32, 0, 256)} }

// batchRow says where a row ends in its batch.
type batchRow struct {
	line, gap           int
	textEnd, endsEnd    int
	plain, bare, hashed bool
}

// Len returns the number of rows.
func (b *Batch) Len() int {
	if b.plainWidth > 0 {
		return len(b.text) / b.plainWidth
	}
	return len(b.rows)
}

// row describes row i. Row -1 ends where the first one starts.
func (b *Batch) row(i int) batchRow {
	switch {
	case i < 0:
		return batchRow{}
	case b.plainWidth > 0:
		return batchRow{line: b.firstLine + i, textEnd: (i + 1) * b.plainWidth, plain: true, bare: true}
	}
	return b.rows[i]
}

// Row returns row i, which shares the batch's memory.
func (b *Batch) Row(i int) Record {
	before, row := b.row(i-1), b.row(i)
	return Record{
		Line: row.line, Gap: row.gap, plain: row.plain, bare: row.bare, hashed: row.hashed,
		text: b.text[before.textEnd:row.textEnd], ends: b.ends[before.endsEnd:row.endsEnd],
	}
}

func (b *Batch) clear() { b.text, b.ends, b.rows, b.plainWidth = b.text[:0], b.ends[:0], b.rows[:0], 0 }

// endRow notes that the cells of r have been appended. A batch does without a list
// of its rows for as long as they are plain, of one width and on consecutive lines.
func (b *Batch) endRow(r *Record) {
	if r.plain && r.Gap == 0 && len(b.rows) == 0 {
		if b.plainWidth == 0 {
			b.plainWidth, b.firstLine = len(r.text), r.Line
		}
		if len(r.text) == b.plainWidth && len(b.text) == (r.Line-b.firstLine+1)*b.plainWidth {
			return
		}
	}
	if b.plainWidth > 0 {
		for i := range (len(b.text) - len(r.text)) / b.plainWidth {
			b.rows = append(b.rows, b.row(i))
		}
		b.plainWidth = 0
	}
	b.rows = append(b.rows, batchRow{r.Line, r.Gap, len(b.text), len(b.ends), r.plain, r.bare, r.hashed})
}

// Codes returns the codes of all rows, one row after the other, if they are plain,
// of the given width and on consecutive lines. Otherwise it returns nil.
func (b *Batch) Codes(width int) []byte {
	if b.plainWidth != width {
		return nil
	}
	return b.text
}

// Clone returns a copy that stays valid when b is filled again.
func (b *Batch) Clone() *Batch {
	clone := *b
	clone.text, clone.ends, clone.rows = slices.Clone(b.text), slices.Clone(b.ends), slices.Clone(b.rows)
	return &clone
}

// fill reads rows into b. Those before an error are kept.
func (t *Table) fill(b *Batch, r *Record) error {
	memory := t.room.memory
	b.clear()
	for rows := 0; rows < batchRows && len(b.text)+4*len(b.ends) < batchBytes; rows++ {
		if t.hasPlainPiece() {
			if rows == 0 {
				return t.text.takePiece(b)
			}
			return nil
		}
		if err := t.Next(r); err != nil {
			return err
		}
		textEnd, endsEnd := len(b.text)+len(r.text), len(b.ends)+len(r.ends)
		b.text = budget.Append(memory, b.text, r.text...)
		b.ends = budget.Append(memory, b.ends, r.ends...)
		if len(b.text) < textEnd || len(b.ends) < endsEnd {
			return budget.ErrSpent
		}
		b.endRow(r)
	}
	return nil
}

// hasPlainPiece reports whether the next rows are a piece of text that can be
// passed on whole, since Next would have nothing to say about any of them.
func (t *Table) hasPlainPiece() bool {
	if t.text == nil || len(t.ahead) > 0 || t.lists || t.bits.length > 0 || t.footer != nil {
		return false
	}
	t.text.fillBlock()
	next := t.text.block.current()
	return next != nil && next.plainWidth == t.Width && t.text.block.row == 0
}

// Each hands use all the rows, a batch at a time. Meanwhile another goroutine
// unpacks and splits the next batches. They come in the order of the file, and
// their sizes depend on the file alone, so the number of threads changes nothing.
func (t *Table) Each(use func(*Batch) error) error {
	empty, full := make(chan *Batch, batchesInFlight), make(chan *Batch, batchesInFlight)
	for range batchesInFlight {
		empty <- new(Batch)
	}
	var readErr, useErr error
	go func() {
		defer close(full)
		r := paddedRecord()
		for b := range empty {
			readErr = t.fill(b, &r)
			full <- b
			if readErr != nil {
				return
			}
		}
	}()
	for b := range full {
		if useErr != nil || b.Len() == 0 {
			continue
		}
		useErr = use(b)
		if useErr != nil {
			t.stop()
			close(empty)
			continue
		}
		empty <- b
	}
	if useErr != nil || errors.Is(readErr, io.EOF) {
		return useErr
	}
	return readErr
}
