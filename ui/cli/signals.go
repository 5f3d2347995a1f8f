//go:build !js

package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// catchSignals returns a context that the first request to stop cancels. Later
// ones are caught too, so that they cannot cut the cleaning up short.
func catchSignals() (ctx context.Context, release func()) {
	stops := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		stops = append(stops, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), stops...)

	// Writing to a closed stdout or stderr then fails, where it would end the
	// program before its files were written.
	closedPipes := make(chan os.Signal, 1)
	signal.Notify(closedPipes, syscall.SIGPIPE)
	return ctx, func() {
		signal.Stop(closedPipes)
		stop()
	}
}
