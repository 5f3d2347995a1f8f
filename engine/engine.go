// Package engine runs up to four fits side by side on the same samples, PL and
// MPF unless told otherwise. Commands go in, and immutable snapshots come out;
// neither side ever waits for the other.
package engine

import (
	"context"
	"sync"

	"isinglass/engine/internal/live"
)

// Engine is the handle of a running engine. It is safe for concurrent use.
type Engine struct {
	sending   sync.Mutex
	commands  chan live.Command
	snapshots chan *Snapshot
}

// Start starts an engine, which runs until ctx is cancelled.
func Start(ctx context.Context, first Command) *Engine {
	e := &Engine{commands: make(chan live.Command, 1), snapshots: make(chan *Snapshot, 1)}
	e.Send(first)
	go func() {
		defer close(e.snapshots)
		live.Run(ctx, e.commands, func(s *live.Snapshot) { replace(e.snapshots, snapshotOf(s)) })
	}()
	return e
}

// Send replaces the current command. It never blocks.
func (e *Engine) Send(c Command) {
	e.sending.Lock()
	defer e.sending.Unlock()
	replace(e.commands, c.forRun())
}

// Snapshots returns a channel that holds the latest snapshot not yet received.
// It is closed when the engine stops.
func (e *Engine) Snapshots() <-chan *Snapshot { return e.snapshots }

// replace puts a value in a channel of one place, instead of any that is there.
func replace[T live.Command | *Snapshot](place chan T, value T) {
	select {
	case <-place:
	default:
	}
	place <- value
}
