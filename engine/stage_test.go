package engine

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"isinglass/engine/internal/panics"
)

// bench runs a stage whose work reports one more than it last did, and then
// finishes only for keys below 10.
type bench struct {
	stage[int, int]
	t                 *testing.T
	mail              mailbox
	starts, cancelled int
}

// round wants the keys, and then takes all the mail that there is.
func (b *bench) round(keys ...int) (tasks []*task[int, int]) {
	for _, key := range keys {
		tasks = append(tasks, b.want(b.t.Context(), b.mail, key, func(ctx context.Context, to reporter[int]) error {
			b.starts++
			to.value(to.earlier + 1)
			if key >= 10 {
				<-ctx.Done()
				b.cancelled++
			}
			return nil
		}))
	}
	b.release()
	for {
		synctest.Wait()
		select {
		case change := <-b.mail:
			change()
		default:
			return tasks
		}
	}
}

func TestAStageDoesWorkOnceAndKeepsOnlyItsSpares(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := &bench{t: t, mail: make(mailbox)}
		b.spare = 1
		for _, c := range []struct{ key, starts int }{{1, 1}, {1, 1}, {2, 2}, {1, 2}, {3, 3}, {2, 4}} {
			if got := b.round(c.key)[0]; !got.finished || got.value != 1 || b.starts != c.starts {
				t.Fatalf("key %d: finished %v with %d, after %d starts; want %d starts", c.key, got.finished, got.value, b.starts, c.starts)
			}
		}
	})
}

func TestUnwantedWorkIsCancelledAndCarriesOnLater(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := &bench{t: t, mail: make(mailbox)}
		b.spare = 1
		b.round(10)
		b.round(10)
		if b.cancelled != 0 || !b.working() {
			t.Fatal("wanted work was stopped")
		}
		b.round()
		if b.cancelled != 1 || b.working() {
			t.Fatal("unwanted work goes on")
		}
		if got := b.round(10)[0]; got.finished || got.value != 2 {
			t.Errorf("on coming back: finished %v, value %d", got.finished, got.value)
		}
	})
}

func TestAPanicInAStageReachesTheRun(t *testing.T) {
	var s stage[int, int]
	mail := make(mailbox)
	s.want(t.Context(), mail, 1, func(context.Context, reporter[int]) error { panic("planted") })
	if err := panics.Catch(<-mail); err == nil || !strings.Contains(err.Error(), "planted") {
		t.Errorf("got %v", err)
	}
}

func TestWorkThatCannotBeCancelledDoesNotPileUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s stage[int, int]
		var last *task[int, int]
		var starts atomic.Int32
		mail, gate := make(mailbox), make(chan struct{})
		for key := range 30 {
			last = s.want(t.Context(), mail, key, func(context.Context, reporter[int]) error {
				starts.Add(1)
				<-gate
				return nil
			})
			s.release()
			synctest.Wait()
		}
		close(gate)
		for !last.finished {
			(<-mail)()
		}
		if got := starts.Load(); got != MaxLanes+1 {
			t.Errorf("%d pieces of work were started, want the first %d and the last", got, MaxLanes)
		}
	})
}
