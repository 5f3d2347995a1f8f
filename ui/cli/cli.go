// Package cli is the command line. Results go to stdout; warnings, progress and
// errors go to stderr.
package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"syscall"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/cobra"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/terminal/host"
)

// Without this, cobra answers a double click on Windows with a note that this is a command-line tool.
func init() { cobra.MousetrapHelpText = "" }

// app is one invocation.
type app struct {
	// host is where the explorer runs.
	host     host.Host
	stdin    io.Reader
	stdout   *bufio.Writer
	stderr   io.Writer
	terminal bool // stdout is one
	width    int  // of that terminal, or 0
	progress *progress
	// warnings holds every one that was given, for the report.
	warnings []string
	// running is set once the arguments have been accepted.
	running bool
	// cleanup is read-locked while an exit would leave behind a temporary file,
	// or a terminal in raw mode. See delayExit.
	cleanup sync.RWMutex
}

// usageError is a mistake on the command line.
type usageError struct{ error }

func usage(text string) error { return usageError{errors.New(text)} }

// settingError is a usage error from a library, which knows nothing of flags.
type settingError struct{ error }

// misused marks an error, if there is one, as a settingError.
func misused(err error) error {
	if err == nil {
		return nil
	}
	return settingError{err}
}

// asUsage names the flag with its dashes, if the error starts with the name of one of the command's.
func (e settingError) asUsage(cmd *cobra.Command) error {
	name, problem, _ := strings.Cut(e.Error(), " ")
	if flag := cmd.Flags().Lookup(strings.ReplaceAll(name, "_", "-")); flag != nil {
		return usage("--" + flag.Name + " " + problem)
	}
	return usage(e.Error())
}

// Main runs the command line and returns the exit status: 0, 1 for bad data or
// a failed run, 2 for bad usage, or 141 if stdout is a pipe that its reader closed.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	ctx, stop := catchSignals()
	defer stop()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))

	a := &app{host: host.Process(), stdin: stdin, stdout: bufio.NewWriter(stdout), stderr: stderr, terminal: isTerminal(stdout), progress: newProgress(stderr)}
	a.width = terminalWidth(stdout)
	return a.supervise(ctx, func() int { return a.execute(ctx, args) })
}

// execute runs the command, reports its error, and returns the exit status.
func (a *app) execute(ctx context.Context, args []string) int {
	err := a.run(ctx, a.commands(), args)
	if errors.Is(err, syscall.EPIPE) {
		return statusClosedPipe // as after `| head`, which is no failure to report
	}
	if failed, ok := errors.AsType[failure](err); ok {
		fmt.Fprintln(a.stderr, "isinglass:", failed.message)
		return failed.status
	}
	return 0
}

// failure is an error as the user is told it.
type failure struct {
	cause   error
	message string
	status  int
}

func (f failure) Error() string { return f.message }

func (f failure) Unwrap() error { return f.cause }

// run runs a command line. Its error is a failure.
func (a *app) run(ctx context.Context, root *cobra.Command, args []string) error {
	root.SetArgs(append([]string{}, args...))
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	cmd, err := root.ExecuteContextC(ctx)
	a.progress.clear()
	err = cmp.Or(err, a.stdout.Flush())
	if err == nil {
		return nil
	}
	if bad, ok := errors.AsType[settingError](err); ok {
		err = bad.asUsage(cmd)
	}
	text, status := explain(err), 1
	if _, bad := errors.AsType[usageError](err); bad {
		status = 2
	} else if !a.running {
		text, status = fmt.Sprintf("%s; see %s --help", text, cmd.CommandPath()), 2
	} else if errors.Is(err, context.Canceled) {
		text = "interrupted"
	}
	return failure{err, dataset.Printable(text), status}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(file.Fd())
}

func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok {
		return 0
	}
	width, _, _ := term.GetSize(file.Fd()) // 0 if it is no terminal
	return width
}

func (a *app) commands() *cobra.Command {
	root := a.rootWith(a.sampleCommand(), a.inspectCommand(), a.reportCommand(), a.contrastCommand(), a.fitCommand(), a.pathCommand(), a.sweepCommand(), a.lessonCommand())
	// The browser build does without these templates, which would make it a megabyte larger.
	root.SetVersionTemplate("isinglass {{.Version}}\n")
	groupFlagsInHelp(root)
	return root
}

// rootWith returns the explorer's command, with others beneath it.
func (a *app) rootWith(commands ...*cobra.Command) *cobra.Command {
	const maxThreads = 1024
	root := a.explorerCommand()
	root.Version, root.SilenceErrors, root.SilenceUsage = buildVersion(), true, true
	root.AddCommand(commands...)
	threads := root.PersistentFlags().Int("threads", 0, "most threads to use, 0 for one a core; results do not depend on it")
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		if *threads < 0 || *threads > maxThreads {
			return usage(fmt.Sprintf("--threads must be from 0 to %d, not %d", maxThreads, *threads))
		}
		runtime.GOMAXPROCS(*threads)
		a.running = true
		return nil
	}
	for _, cmd := range append(root.Commands(), root) {
		cmd.Flags().SortFlags = false
		addCompletions(cmd)
	}
	return root
}

func (a *app) warn(text string) {
	a.progress.clear()
	a.warnings = append(a.warnings, dataset.Printable(text))
	fmt.Fprintln(a.stderr, "warning:", dataset.Printable(text))
}

// oneFile accepts exactly one FILE.
func oneFile(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("give one FILE of samples, or - for standard input; there are %d", len(args))
	}
	return nil
}
