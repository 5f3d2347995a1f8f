// Package interrupt lets ctrl+c end work that does not watch a context itself,
// such as drawing a figure.
package interrupt

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"runtime/debug"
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
			outcome <- Contain(func() error { return writeBuffered(sink, write) })
			_ = sink.Close()
		}()
		if _, err := io.Copy(w, source); err != nil {
			return err
		}
		return <-outcome
	}
}

// Doing returns the outcome of work, or leaves it behind as soon as ctx is done.
func Doing(ctx context.Context, work func() error) error {
	outcome := make(chan error, 1)
	go func() { outcome <- Contain(work) }()
	select {
	case err := <-outcome:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// PanicError is a panic's text, and the stack on which it happened.
type PanicError struct{ Cause, Stack string }

func (e PanicError) Error() string { return "internal error: " + e.Cause }

// Contain turns a panic into a PanicError: on a goroutine of its own nothing else
// would catch it, to remove an unfinished file and restore the terminal.
func Contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = PanicError{fmt.Sprint(cause), string(debug.Stack())}
		}
	}()
	return work()
}

func writeBuffered(sink io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(sink, 32<<10)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}
