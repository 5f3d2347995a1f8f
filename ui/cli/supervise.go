package cli

import (
	"context"
	"fmt"
	"time"
)

const (
	// statusClosedPipe is what a shell reports for a program that SIGPIPE ended.
	statusClosedPipe = 128 + 13
	// timeToStop is how long an interrupted command has to end by itself.
	timeToStop = 500 * time.Millisecond
)

// supervise runs a command and returns its status. If the command does not
// follow an interruption, as when it waits on a pipe, it is left behind.
func (a *app) supervise(ctx context.Context, command func() int) int {
	ended := make(chan int, 1)
	go func() { ended <- command() }()
	select {
	case status := <-ended:
		return status
	case <-ctx.Done():
	}
	select {
	case status := <-ended:
		return status
	case <-time.After(timeToStop):
	}

	// The lock is never released, so that the command can start no further file.
	if wasFree := a.cleanup.TryLock(); !wasFree {
		a.cleanup.Lock()
		// The command was still cleaning up, so it may now end with a status of its own.
		select {
		case status := <-ended:
			return status
		case <-time.After(timeToStop):
		}
	}
	reported := make(chan struct{})
	go func() {
		a.progress.clear()
		fmt.Fprintln(a.stderr, "isinglass: interrupted")
		close(reported)
	}()
	select {
	case <-reported:
	case <-time.After(100 * time.Millisecond): // stderr may be a full pipe too
	}
	return 1
}

// delayExit keeps supervise from exiting until the returned function is called.
// The work in between must itself stop promptly when it is interrupted.
func (a *app) delayExit() (done func()) {
	a.cleanup.RLock()
	return a.cleanup.RUnlock
}
