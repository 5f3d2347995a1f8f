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
	_    cachePad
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
func (b *Batch) Len() int { return len(b.rows) }

// Row returns row i, which shares the batch's memory.
func (b *Batch) Row(i int) Record {
	var before batchRow
	if i > 0 {
		before = b.rows[i-1]
	}
	row := b.rows[i]
	return Record{
		Line: row.line, Gap: row.gap, plain: row.plain,
		text: b.text[before.textEnd:row.textEnd], ends: b.ends[before.endsEnd:row.endsEnd],
	}
}

// copyRow fills r with row i.
func (b *Batch) copyRow(i int, r *Record) {
	textStart, endsStart := 0, 0
	if i > 0 {
		textStart, endsStart = b.rows[i-1].textEnd, b.rows[i-1].endsEnd
	}
	row := &b.rows[i]
	r.Gap, r.plain, r.bare, r.hashed = row.gap, row.plain, row.bare, row.hashed
	r.text = append(r.text[:0], b.text[textStart:row.textEnd]...)
	r.ends = append(r.ends[:0], b.ends[endsStart:row.endsEnd]...)
}

func (b *Batch) clear() { b.text, b.ends, b.rows = b.text[:0], b.ends[:0], b.rows[:0] }

// endRow notes that the cells of r have been appended.
func (b *Batch) endRow(r *Record) {
	b.rows = append(b.rows, batchRow{r.Line, r.Gap, len(b.text), len(b.ends), r.plain, r.bare, r.hashed})
}

// Codes returns the codes of all rows, one row after the other, if they are plain,
// of the given width and on consecutive lines. Otherwise it returns nil.
func (b *Batch) Codes(width int) []byte {
	for i, row := range b.rows {
		if !row.plain || row.textEnd != (i+1)*width || row.line != b.rows[0].line+i || row.gap > 0 {
			return nil
		}
	}
	return b.text
}

// Clone returns a copy that stays valid when b is filled again.
func (b *Batch) Clone() *Batch {
	return &Batch{text: slices.Clone(b.text), ends: slices.Clone(b.ends), rows: slices.Clone(b.rows)}
}

// fill reads rows into b. Those before an error are kept.
func (t *Table) fill(b *Batch, r *Record) error {
	memory := t.room.memory
	b.clear()
	for len(b.rows) < batchRows && len(b.text)+4*len(b.ends) < batchBytes {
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
