package engine

import (
	"context"
	"fmt"
	"time"

	"isinglass/engine/internal/panics"
)

const (
	// publishEvery is the least time between snapshots while steps keep coming.
	publishEvery = 25 * time.Millisecond
	// busyEvery is the time between snapshots that report on work being waited for.
	busyEvery = 100 * time.Millisecond
)

// run obeys commands until ctx is cancelled. If its own goroutine or any background work panics, it publishes a
// last snapshot with a Failure.
func run(ctx context.Context, commands <-chan Command, publish func(*Snapshot)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if err := panics.Catch(func() { newSession().loop(ctx, commands, publish) }); err != nil {
		publish(&Snapshot{Failure: fmt.Errorf("internal error in the engine: %w", err)})
	}
}

func (s *session) loop(ctx context.Context, commands <-chan Command, publish func(*Snapshot)) {
	var published time.Time
	// With a nil channel the loop sleeps until a command or a result arrives.
	var busy, step <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case c := <-commands:
			s.asked = c
			s.obey(ctx)
		case change := <-s.mail:
			change()
			s.obey(ctx)
		case <-step:
			s.step()
			s.klMeter.follow(ctx, s)
		case <-busy:
			busy = nil
			publish(s.busySnapshot())
		}

		step = nil
		if s.waiting != nil {
			if busy == nil {
				busy = time.After(busyEvery)
			}
			continue
		}
		busy = nil
		if s.running() {
			step = time.After(time.Until(s.nextStep))
		}
		// Skip this snapshot if the command is the same and the next step comes soon.
		if s.running() && s.command == s.published && s.nextStep.Sub(published) < publishEvery {
			continue
		}
		publish(s.snapshot())
		published = time.Now()
	}
}
