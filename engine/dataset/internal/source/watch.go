package source

import (
	"cmp"
	"context"
	"io"
	"os"
)

// Watch returns a reader that tells progress, if set, how many bytes were read,
// and that gives up when ctx ends, even while r blocks.
func Watch(ctx context.Context, r io.Reader, progress func(int64)) io.Reader {
	return &watchedReader{ctx: ctx, r: r, progress: progress, buffer: make([]byte, bufferSize)}
}

type watchedReader struct {
	ctx      context.Context
	r        io.Reader
	progress func(int64)
	total    int64
	buffer   []byte // its own, which an abandoned read may keep
	err      error  // kept, since a terminal would wait for more after the end of input
}

func (w *watchedReader) Read(p []byte) (int, error) {
	if w.err = cmp.Or(w.err, w.ctx.Err()); w.err != nil {
		return 0, w.err
	}
	var n int
	done := make(chan error, 1)
	go func(buffer []byte) {
		var err error
		n, err = w.r.Read(buffer)
		done <- err
	}(w.buffer[:min(len(p), len(w.buffer))])
	select {
	case w.err = <-done:
	case <-w.ctx.Done():
		return 0, w.ctx.Err()
	}
	w.total += int64(n)
	if w.progress != nil && n > 0 {
		w.progress(w.total)
	}
	return copy(p, w.buffer[:n]), w.err
}

// OpenFile is os.Open, but gives up when ctx ends. Opening a named pipe blocks
// until something writes to it.
func OpenFile(ctx context.Context, path string) (*os.File, error) {
	var file *os.File
	done := make(chan error)
	go func() {
		var err error
		file, err = os.Open(path)
		select {
		case done <- err:
		case <-ctx.Done():
			_ = file.Close()
		}
	}()
	select {
	case err := <-done:
		return file, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
