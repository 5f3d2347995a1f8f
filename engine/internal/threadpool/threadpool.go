// Package threadpool shares loops among threads. A fit runs thousands of short loops
// back to back, and waking a thread takes longer than many of them, so helpers
// stay awake for a moment after each.
package threadpool

import (
	"runtime"
	"sync/atomic"
	"time"

	"isinglass/engine/internal/panics"
	"isinglass/engine/yield"
)

// linger is how long a helper waits for the next loop before it ends.
const linger = 2 * time.Millisecond

// Pool is a set of threads. One goroutine uses it at a time.
type Pool struct {
	awake   []atomic.Bool // one for each helper
	current atomic.Pointer[loop]
}

type loop struct {
	count          int64
	do             func(thread, k int)
	next, finished atomic.Int64
	// front and back count the calls taken from each end.
	front, back atomic.Int64
	// failure is set if a call has panicked.
	failure atomic.Pointer[error]
}

// New returns a pool of the given size, the caller's own thread included.
func New(threads int) *Pool { return &Pool{awake: make([]atomic.Bool, max(0, threads-1))} }

// Size returns the number of threads.
func (p *Pool) Size() int { return len(p.awake) + 1 }

// Each calls do for every k below count, with the number of the thread that
// runs it. A panic comes back on the caller's goroutine, where the terminal can
// still be restored.
func (p *Pool) Each(count int, do func(thread, k int)) {
	if len(p.awake) == 0 {
		for k := range count {
			yield.IfDue()
			do(0, k)
		}
		return
	}
	l := &loop{count: int64(count), do: do}
	p.current.Store(l)
	for k := range p.awake {
		if p.awake[k].CompareAndSwap(false, true) {
			go p.help(k)
		}
	}
	// The caller waits only for calls that have begun, never for a helper to wake.
	for l.work(0); l.finished.Load() < l.count; {
		runtime.Gosched()
	}
	p.current.Store(nil)
	if failure := l.failure.Load(); failure != nil {
		panic(*failure)
	}
}

func (p *Pool) help(k int) {
	// Turns are counted as well as timed, because a clock can stand still.
	const maxTurns = 50_000
	defer p.awake[k].Store(false)
	for idleSince, turns := time.Now(), 0; turns < maxTurns && time.Since(idleSince) < linger; turns++ {
		if l := p.current.Load(); l != nil && l.next.Load() < l.count {
			l.work(k + 1)
			idleSince, turns = time.Now(), 0
		}
		runtime.Gosched()
	}
}

// work takes calls from one end, so that from loop to loop a thread tends to
// meet the same data, still in its cache.
func (l *loop) work(thread int) {
	for l.next.Add(1) <= l.count {
		if thread%2 == 0 {
			l.call(thread, int(l.front.Add(1)-1))
		} else {
			l.call(thread, int(l.count-l.back.Add(1)))
		}
	}
}

func (l *loop) call(thread, k int) {
	if err := panics.Catch(func() { l.do(thread, k) }); err != nil {
		l.failure.Store(new(err))
	}
	l.finished.Add(1)
}
