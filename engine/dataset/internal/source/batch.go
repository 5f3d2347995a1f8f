package source

import (
	"errors"
	"io"
	"slices"

	"isinglass/engine/internal/panics"
)

const (
	// A batch of this size stays in the cache, and makes handing it over cheap.
	batchBytes = 64 << 10
	batchRows  = 1024
	// A largeRow is charged for, and its memory is not used again. Otherwise every
	// place in a batch could come to hold one.
	largeRow = 8 << 10
	// batchesInFlight lets one be filled while one is used and one waits.
	batchesInFlight = 3
)

// Each hands use all the rows, a batch at a time and in the order of the file.
// Meanwhile another goroutine unpacks and splits the next batches.
func (t *Table) Each(use func([]Record) error) error {
	empty, full := make(chan []Record, batchesInFlight), make(chan []Record, batchesInFlight)
	for range batchesInFlight {
		empty <- nil
	}
	var readErr, useErr error
	go func() {
		defer close(full)
		var r Record
		for batch := range empty {
			readErr = panics.Guard("reading", func() (err error) { batch, err = t.fill(batch, &r); return err })()
			full <- batch
			if readErr != nil {
				return
			}
		}
	}()
	for batch := range full {
		if useErr != nil || len(batch) == 0 {
			continue
		}
		if useErr = use(batch); useErr != nil {
			t.stop()
			close(empty)
			continue
		}
		empty <- batch
	}
	if useErr != nil || errors.Is(readErr, io.EOF) {
		return useErr
	}
	return readErr
}

// fill reads rows into the memory of a used batch. Those before an error are kept.
// Each is split in r first, whose buffers need to grow only once.
func (t *Table) fill(batch []Record, r *Record) ([]Record, error) {
	for i := range batch {
		if size := batch[i].length(); size > largeRow {
			batch[i] = Record{}
			t.room.memory.Release(size, 1)
		}
	}
	batch = batch[:0]
	for size := 0; len(batch) < batchRows && size < batchBytes; size += r.length() {
		err := t.Next(r)
		if err == nil && r.length() > largeRow {
			err = t.room.memory.Take(r.length(), 1)
		}
		if err != nil {
			return batch, err
		}
		batch = slices.Grow(batch, 1)[:len(batch)+1]
		batch[len(batch)-1].set(r)
	}
	return batch, nil
}
