package cli

import (
	"bufio"
	"context"
	"io"
	"strings"

	"isinglass/ui/internal/host"
)

// Explore exists only in the browser build. It runs the explorer's command line,
// or that of a lesson, on a host, and returns what the command prints. Its error
// has the text of the command's message.
func Explore(ctx context.Context, args []string, h host.Host) (printed string, err error) {
	var stdout strings.Builder
	a := &app{host: h, stdin: strings.NewReader(""), stdout: bufio.NewWriter(&stdout), stderr: io.Discard, terminal: true, progress: newProgress(io.Discard)}
	err = a.run(ctx, a.rootWith(a.lessonCommand()), args)
	return stdout.String(), err
}

// catchSignals has nothing to catch in a browser.
func catchSignals() (ctx context.Context, release func()) {
	return context.WithCancel(context.Background())
}
