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
}

// batchRow says where a row ends in its batch.
type batchRow struct {
	line, gap        int
	textEnd, endsEnd int
	plain            bool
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
	return &Batch{slices.Clone(b.text), slices.Clone(b.ends), slices.Clone(b.rows)}
}

// fill reads rows into b. Those before an error are kept.
func (t *Table) fill(b *Batch, r *Record) error {
	memory := t.room.memory
	b.text, b.ends, b.rows = b.text[:0], b.ends[:0], b.rows[:0]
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
		b.rows = append(b.rows, batchRow{r.Line, r.Gap, textEnd, endsEnd, r.plain})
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
		var r Record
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
