package engine

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"isinglass/engine/internal/panics"
)

// A stage does one kind of slow work in the background. Drawing,
// choosing λ, fitting and analysing are all stages, so they cache and cancel alike.
//
// A key holds all that a piece of work depends on. In each round the run says
// which keys it wants, and then calls release: work starts when its key is first
// wanted, and is cancelled when it no longer is.
type stage[Key, Value comparable] struct {
	// spare is how many unwanted results are kept, in case they are wanted again.
	spare int
	tasks []*task[Key, Value] // the most recently wanted last
	// slots is a semaphore, with a value for each running task. Some work cannot stop
	// halfway, and without a limit it would pile up under a held key.
	slots chan struct{}
}

// task is the work for one key. Only the run's goroutine reads or writes its
// fields, except progress.
type task[Key, Value comparable] struct {
	key Key
	// value is the latest that the work reported, which is its result once finished.
	value    Value
	err      error
	finished bool
	wanted   bool
	// cancel is set while the work runs.
	cancel   context.CancelFunc
	progress atomic.Uint64
}

// work computes a value.
type work[Value comparable] func(ctx context.Context, to reporter[Value]) error

// reporter lets work hand partial results and its progress to the run.
type reporter[Value comparable] struct {
	// earlier is the last partial result that the same work reported before it was cancelled.
	earlier  Value
	value    func(Value)
	progress func(done float64)
}

// mailbox carries functions from the stages' goroutines to the run's goroutine, which calls them. Only that
// goroutine changes a task.
type mailbox chan func()

// want returns the task for a key, and starts its work unless that is running or finished.
func (s *stage[Key, Value]) want(ctx context.Context, mail mailbox, key Key, do work[Value]) *task[Key, Value] {
	t := &task[Key, Value]{key: key}
	if at := slices.IndexFunc(s.tasks, func(t *task[Key, Value]) bool { return t.key == key }); at >= 0 {
		t = s.tasks[at]
		s.tasks = slices.Delete(s.tasks, at, at+1)
	}
	s.tasks = append(s.tasks, t)
	t.wanted = true
	if !t.finished && t.cancel == nil {
		t.start(ctx, mail, s.limited(do))
	}
	return t
}

// limited makes work wait until fewer than MaxLanes tasks of the stage are running.
func (s *stage[Key, Value]) limited(do work[Value]) work[Value] {
	if s.slots == nil {
		s.slots = make(chan struct{}, MaxLanes)
	}
	slots := s.slots
	return func(ctx context.Context, to reporter[Value]) error {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case slots <- struct{}{}:
		}
		defer func() { <-slots }()
		return do(ctx, to)
	}
}

// release ends a round: it cancels the work that was not wanted in it.
func (s *stage[Key, Value]) release() {
	spare := s.spare
	for at := len(s.tasks) - 1; at >= 0; at-- {
		t := s.tasks[at]
		if t.wanted {
			t.wanted = false
			continue
		}
		t.stop()
		spare--
		if spare < 0 {
			s.tasks = slices.Delete(s.tasks, at, at+1)
		}
	}
}

// working reports whether any of the stage's work is running.
func (s *stage[Key, Value]) working() bool {
	return slices.ContainsFunc(s.tasks, func(t *task[Key, Value]) bool { return t.cancel != nil })
}

func (t *task[Key, Value]) start(ctx context.Context, mail mailbox, do work[Value]) {
	ctx, t.cancel = context.WithCancel(ctx)
	// A result that arrives after its work was cancelled is dropped.
	send := func(change func()) {
		select {
		case <-ctx.Done():
		case mail <- func() {
			if ctx.Err() == nil {
				change()
			}
		}:
		}
	}
	to := reporter[Value]{
		earlier:  t.value,
		value:    func(v Value) { send(func() { t.value = v }) },
		progress: func(done float64) { t.progress.Store(math.Float64bits(done)) },
	}
	go func() {
		var err error
		if failure := panics.Catch(func() { err = do(ctx, to) }); failure != nil {
			send(func() { panic(failure) })
			return
		}
		send(func() {
			t.err, t.finished = err, true
			t.stop()
		})
	}()
}

func (t *task[Key, Value]) stop() {
	if t.cancel != nil {
		t.cancel()
		t.cancel = nil
	}
}

func (t *task[Key, Value]) fractionDone() float64 { return math.Float64frombits(t.progress.Load()) }
