package cli

import (
	"bufio"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"isinglass/ui/internal/terminal/host"
)

// Explore exists only in the browser build. It runs the explorer's command line,
// or that of a lesson, on a host, and returns what the command prints. Its error
// has the text of the command's message.
func Explore(ctx context.Context, args []string, h host.Host) (printed string, err error) {
	var stdout strings.Builder
	a := &app{host: h, stdin: strings.NewReader(""), stdout: bufio.NewWriter(&stdout), stderr: io.Discard, terminal: true, progress: newProgress(io.Discard)}
	root := a.rootWith(a.lessonCommand())
	err = a.run(ctx, root, args)
	if names := unknownFlags(root, args); err != nil && names != nil {
		err = host.UnknownFlagsError{Cause: err, Names: names}
	}
	return stdout.String(), err
}

// unknownFlags names every flag among the arguments that their command lacks. The command's own error names only the first.
func unknownFlags(root *cobra.Command, args []string) (names []string) {
	cmd, _, _ := root.Find(args) // even with an error there is a command
	for _, word := range args {
		if word == "--" {
			break
		}
		flag, isFlag := strings.CutPrefix(word, "--")
		if name, _, _ := strings.Cut(flag, "="); isFlag && cmd.Flag(name) == nil {
			names = append(names, name)
		}
	}
	return names
}

// catchSignals has nothing to catch in a browser.
func catchSignals() (ctx context.Context, release func()) {
	return context.WithCancel(context.Background())
}
