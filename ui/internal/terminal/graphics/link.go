package graphics

import (
	"context"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"
)

const (
	// longestQueue is how long a key's answer should wait behind pixels.
	longestQueue = 25 * time.Millisecond
	// A terminal that reports its cursor is waited for up to longestWait, and any other for blindWait.
	longestWait, blindWait = 5 * time.Second, 100 * time.Millisecond

	firstAllowance, largestAllowance = 8 << 10, 1 << 20
)

// link paces pixels to what the terminal, and the way to it, can take. After each
// batch it asks where the cursor is: the answer shows that the batch has been drawn.
// Bubble Tea does the asking, since it also collects late answers before it exits.
type link struct {
	answers  chan struct{}
	answered *atomic.Bool
	// allowance is the bytes of a batch, though one tile is always allowed.
	allowance int
	// roundTrip is the quickest answer so far.
	roundTrip time.Duration
}

func newLink() link {
	return link{answers: make(chan struct{}, 1), answered: &atomic.Bool{}, allowance: firstAllowance}
}

func (l *link) measured() bool { return l.roundTrip > 0 }

// timeFor estimates how long so many bytes take to be drawn.
func (l *link) timeFor(bytes int) time.Duration {
	took := longestQueue * time.Duration(bytes) / time.Duration(l.allowance)
	if bytes >= l.allowance { // then what follows them is in a later batch
		took += l.roundTrip
	}
	return took
}

func (l *link) answer() {
	l.answered.Store(true)
	signal(l.answers)
}

// await waits for the end of a batch, and sets the allowance by how long it took.
func (l *link) await(ctx context.Context, sent int, began time.Time, send func(tea.Msg)) {
	select {
	case <-l.answers: // a late one, to an earlier question
	default:
	}
	wait := blindWait
	if l.answered.Load() {
		wait = longestWait
	}
	send(tea.RequestCursorPosition())
	select {
	case <-ctx.Done():
	case <-l.answers:
	case <-time.After(wait):
	}
	l.learn(sent, time.Since(began))
}

func (l *link) learn(sent int, took time.Duration) {
	if !l.measured() || took < l.roundTrip {
		l.roundTrip = max(took, 1)
	}
	switch queue := took - l.roundTrip; {
	case queue > longestQueue && sent > 0:
		l.allowance = max(1, int(float64(sent)*float64(longestQueue)/float64(queue)))
	case sent >= l.allowance:
		l.allowance = min(2*sent, largestAllowance)
	}
}
