package source

import (
	"errors"
	"io"

	"isinglass/engine/internal/panics"
)

const (
	// A batch of this size stays in the cache, and makes handing it over cheap.
	batchBytes = 64 << 10
	batchRows  = 1024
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
		for batch := range empty {
			readErr = panics.Guard("reading", func() (err error) { batch, err = t.fill(batch); return err })()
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
func (t *Table) fill(batch []Record) ([]Record, error) {
	for i := range batch {
		if batch[i].Size() > batchBytes/2 {
			batch[i] = Record{} // or every place in the batch could come to hold a huge buffer
		}
	}
	batch = batch[:0]
	for size := 0; len(batch) < batchRows && size < batchBytes; {
		n := len(batch)
		if n == cap(batch) {
			batch = append(batch, Record{})
		}
		batch = batch[:n+1]
		if err := t.Next(&batch[n]); err != nil {
			return batch[:n], err
		}
		size += len(batch[n].text) + 4*len(batch[n].ends)
	}
	return batch, nil
}
