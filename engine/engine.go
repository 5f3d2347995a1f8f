// Package engine runs up to four fits side by side on the same samples, PL and
// MPF unless told otherwise. Commands go in, and immutable snapshots come out;
// neither side ever waits for the other. Each fit carries out the fit.Procedure
// that Settings.Procedure describes, one step at a time. To fit without watching,
// use package fit.
package engine

import (
	"context"
	"sync"
)

// Engine is the handle of a running engine. It is safe for concurrent use.
type Engine struct {
	sending   sync.Mutex
	commands  chan Command
	snapshots chan *Snapshot
}

// Start starts an engine, which runs until ctx is cancelled.
func Start(ctx context.Context, first Command) *Engine {
	e := &Engine{commands: make(chan Command, 1), snapshots: make(chan *Snapshot, 1)}
	e.Send(first)
	go func() {
		defer close(e.snapshots)
		run(ctx, e.commands, func(s *Snapshot) { replace(e.snapshots, s) })
	}()
	return e
}

// Send replaces the current command. It never blocks.
func (e *Engine) Send(c Command) {
	e.sending.Lock()
	defer e.sending.Unlock()
	replace(e.commands, c)
}

// Snapshots returns a channel that holds the latest snapshot not yet received.
// It is closed when the engine stops.
func (e *Engine) Snapshots() <-chan *Snapshot { return e.snapshots }

// replace sends on a channel of capacity one, and first drops any value still unread.
func replace[T Command | *Snapshot](place chan T, value T) {
	select {
	case <-place:
	default:
	}
	place <- value
}
