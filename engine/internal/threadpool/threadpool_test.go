package threadpool

import (
	"testing"

	"isinglass/engine/internal/panics"
)

func TestEveryCallIsMadeOnceAndThreadsAreNotShared(t *testing.T) {
	c := New(3)
	for count := range 200 {
		calls, byThread := make([]int, count), make([]int, c.Size())
		c.Each(count, func(thread, k int) { calls[k]++; byThread[thread]++ })
		for k, n := range calls {
			if n != 1 {
				t.Fatalf("call %d of %d was made %d times", k, count, n)
			}
		}
		if total := byThread[0] + byThread[1] + byThread[2]; total != count {
			t.Fatalf("threads counted %d of %d calls", total, count)
		}
	}
}

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	err := panics.Catch(func() { New(3).Each(100, func(_, _ int) { panic("boom") }) })
	if err == nil || err.Error() != "boom" {
		t.Errorf("recovered %v", err)
	}
}
