package yield

import (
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
	// onTimer is the callback of a JavaScript timer. Go's own timers would not do: Go returns to the
	// event loop only when no goroutine can run, and it wakes sleeping goroutines without returning there.
	onTimer    js.Func
	timerIsSet bool
)

func init() { onTimer = js.FuncOf(resumeOne) }

func resumeOne(js.Value, []js.Value) any {
	timerIsSet = false
	if len(waiting) == 0 {
		return nil
	}
	resumed = time.Now()
	close(waiting[0])
	waiting = waiting[1:]
	// Browsers delay a timer by up to 4 ms. Set now, it is due by the end of the slice.
	// A MessageChannel has no such delay, but in WebKit each message takes up to 30 ms.
	setTimer()
	return nil
}

func setTimer() {
	if !timerIsSet {
		timerIsSet = true
		js.Global().Call("setTimeout", onTimer)
	}
}

// IfDue blocks until the event loop has had a turn, once the time slice is used up.
func IfDue() {
	if time.Since(resumed) < slice {
		return
	}
	turn := make(chan struct{})
	waiting = append(waiting, turn)
	setTimer()
	<-turn
}
