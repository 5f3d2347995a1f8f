// Package engine runs PL and MPF side by side on one goroutine: commands go in,
// and immutable snapshots come out. Neither side ever waits for the other.
package engine

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// publishEvery is the least time between snapshots while steps keep coming.
const publishEvery = 25 * time.Millisecond

// Engine is the handle of a running engine. It is safe for concurrent use.
type Engine struct {
	wake      chan struct{}
	snapshots chan *Snapshot

	mu     sync.Mutex
	latest Command
	// interrupt cancels the long work in progress, if a command has made it useless.
	interrupt func(Command)
}

// Start starts an engine, which runs until ctx is cancelled.
func Start(ctx context.Context, first Command) *Engine {
	e := &Engine{wake: make(chan struct{}, 1), snapshots: make(chan *Snapshot, 1)}
	e.Send(first)
	go e.run(ctx)
	return e
}

// Send replaces the current command. It never blocks.
func (e *Engine) Send(c Command) {
	e.mu.Lock()
	e.latest = c
	if e.interrupt != nil {
		e.interrupt(c)
	}
	e.mu.Unlock()
	select {
	case e.wake <- struct{}{}:
	default:
	}
}

// Snapshots returns a channel that holds the latest snapshot not yet received.
// It is closed when the engine stops.
func (e *Engine) Snapshots() <-chan *Snapshot { return e.snapshots }

func (e *Engine) publish(s *Snapshot) {
	select {
	case <-e.snapshots:
	default:
	}
	e.snapshots <- s
}

func (e *Engine) command() Command {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.latest
}

// whileUnchanged runs work with a context that is cancelled as soon as the
// latest command differs from s in the part that the work depends on.
func (e *Engine) whileUnchanged(ctx context.Context, s Settings, part func(Settings) Settings, work func(context.Context) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	e.mu.Lock()
	e.interrupt = func(c Command) {
		if part(c.Settings) != part(s) {
			cancel()
		}
	}
	e.interrupt(e.latest)
	e.mu.Unlock()
	return work(ctx)
}

// contain turns a panic into an error. A panic that escaped a goroutine would
// end the program with the terminal still raw.
func contain(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error in the engine: %v", cause)
		}
	}()
	work()
	return nil
}

func (e *Engine) run(ctx context.Context) {
	defer close(e.snapshots)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if err := contain(func() { e.loop(ctx) }); err != nil {
		e.publish(&Snapshot{Failure: err})
	}
}

func (e *Engine) loop(ctx context.Context) {
	s := newSession(e)
	var nextStep, published time.Time
	for {
		// With a nil channel the engine sleeps until a command or a result arrives.
		var due <-chan time.Time
		if s.running() {
			due = time.After(time.Until(nextStep))
		}
		select {
		case <-ctx.Done():
			return
		case <-e.wake:
			before := s.restarts
			if !s.obey(ctx, e.command()) {
				continue // a newer command has woken the engine already
			}
			if soonest := time.Now().Add(s.command.Interval); s.restarts != before || nextStep.After(soonest) {
				nextStep = soonest // the start from zero is shown for a step's time too
			}
		case apply := <-s.background.results:
			apply()
		case <-due:
			nextStep = time.Now().Add(s.command.Interval)
			s.step()
			if s.running() && nextStep.Sub(published) < publishEvery {
				continue
			}
		}
		e.publish(s.snapshot())
		published = time.Now()
	}
}
