package yield

import (
	"sync"
	"syscall/js"
	"time"
)

// slice is how long goroutines may compute between two turns of the event loop.
const slice = 6 * time.Millisecond

// There is one thread, and goroutines switch only where they block, so these need no lock.
var (
	resumed time.Time
	// waiting has a channel for each goroutine that has given way, the earliest first.
	waiting []chan struct{}
)

// port resumes one waiting goroutine for each message that it is sent. A timer
// would not do: Go returns to the event loop only when no goroutine can run, and
// it wakes sleeping goroutines without returning there.
var port = sync.OnceValue(func() js.Value {
	channel := js.Global().Get("MessageChannel").New()
	channel.Get("port1").Set("onmessage", js.FuncOf(func(js.Value, []js.Value) any {
		resumed = time.Now()
		close(waiting[0])
		waiting = waiting[1:]
		return nil
	}))
	return channel.Get("port2")
})

// IfDue blocks until the event loop has had a turn, once the time slice is used up.
func IfDue() {
	if time.Since(resumed) < slice {
		return
	}
	turn := make(chan struct{})
	waiting = append(waiting, turn)
	port().Call("postMessage", nil)
	<-turn
}
