// Package interrupt lets ctrl+c end work that does not watch a context itself,
// such as drawing a figure.
package interrupt

import (
	"bufio"
	"context"
	"fmt"
	"io"
)

// Writing returns a function that writes what write does, but gives up as soon
// as ctx is done. Then write is left behind, and fails when it next writes.
func Writing(ctx context.Context, write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		source, sink := io.Pipe()
		defer func() { _ = source.Close() }()
		stop := context.AfterFunc(ctx, func() { sink.CloseWithError(ctx.Err()) })
		defer stop()
		outcome := make(chan error, 1)
		go func() {
			outcome <- produce(sink, write)
			_ = sink.Close()
		}()
		if _, err := io.Copy(w, source); err != nil {
			return err
		}
		return <-outcome
	}
}

// produce turns a panic into an error: on this goroutine nothing else would
// catch it, to remove the unfinished file and restore the terminal.
func produce(sink io.Writer, write func(io.Writer) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	buffered := bufio.NewWriterSize(sink, 32<<10)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
