//go:build unix

package cli

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// commandIn returns the real binary's command line, split at spaces, to run in dir.
func commandIn(t *testing.T, dir, line string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), binary(t), strings.Fields(line)...)
	cmd.Dir = dir
	return cmd
}

func TestAClosedPipeLosesNoFile(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "x.csv", chainSamples(t))
	for line, file := range map[string]string{
		"fit x.csv --json --out g.graphml":                                   "g.graphml",
		"fit x.csv --lambda 0.1 --select cv --out dot:- --out warned.csv":    "warned.csv",
		"sample --truth t.json":                                              "t.json",
		"sweep --side 2 --instances 1 --samples 50 --lambdas 0.1 --out done": "done/sweep.csv",
	} {
		reader, closed, err := os.Pipe()
		check(t, err)
		check(t, reader.Close())
		cmd := commandIn(t, dir, line)
		cmd.Stdout, cmd.Stderr = closed, closed
		_ = cmd.Run()
		check(t, closed.Close())
		if _, err := os.Stat(filepath.Join(dir, file)); err != nil || cmd.ProcessState.ExitCode() != statusClosedPipe {
			t.Errorf("%s: %v, %v", line, cmd.ProcessState, err)
		}
	}
}

// interruptAndWait sends signals to a command, which must then fail as interrupted.
func interruptAndWait(t *testing.T, cmd *exec.Cmd, ready func(), signals ...syscall.Signal) {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	check(t, cmd.Start())
	deadline := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
	defer deadline.Stop()
	ready()
	for _, signal := range signals {
		check(t, cmd.Process.Signal(signal))
	}
	_ = cmd.Wait()
	if cmd.ProcessState.ExitCode() != 1 || !strings.HasSuffix(stderr.String(), "isinglass: interrupted\n") {
		t.Errorf("%v: %v, %s", cmd.Args[1:], cmd.ProcessState, stderr.String())
	}
}

func TestOneInterruptEndsAWaitOnAnyPipe(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "x.csv", chainSamples(t))

	// Nobody reads past the first sample.
	cmd := commandIn(t, dir, "sample --samples 20000")
	stdout, err := cmd.StdoutPipe()
	check(t, err)
	interruptAndWait(t, cmd, func() { _, _ = io.CopyN(io.Discard, stdout, 200) }, syscall.SIGINT)

	// The other end of the pipe is opened, and then nothing is sent.
	fifo := filepath.Join(dir, "pipe.toml")
	check(t, syscall.Mkfifo(fifo, 0o600))
	for _, line := range []string{"fit pipe.toml", "fit x.csv --truth pipe.toml", "sample --preset pipe.toml"} {
		var silent *os.File
		interruptAndWait(t, commandIn(t, dir, line), func() { silent, _ = os.OpenFile(fifo, os.O_WRONLY, 0) }, syscall.SIGINT)
		check(t, silent.Close())
	}
}

func TestInterruptsLeaveNoTemporaryFile(t *testing.T) {
	t.Parallel()
	for _, signals := range [][]syscall.Signal{{syscall.SIGINT}, {syscall.SIGINT, syscall.SIGTERM}} {
		dir := t.TempDir()
		old := write(t, dir, "truth.json", "old")
		writing := func() {
			for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
				if entries, _ := os.ReadDir(dir); len(entries) > 1 {
					return
				}
			}
		}
		// The model has nine million numbers, so writing it takes a while.
		interruptAndWait(t, commandIn(t, dir, "sample --preset chain --spins 3000 --samples 1 --truth truth.json"), writing, signals...)
		if left, _ := os.ReadDir(dir); len(left) != 1 || read(t, old) != "old" {
			t.Errorf("%v leave %v", signals, left)
		}
	}
}

func TestASlowButCleanShutdownKeepsItsStatus(t *testing.T) {
	t.Parallel()
	ctx, interrupt := context.WithCancel(t.Context())
	var stderr strings.Builder
	a := &app{stderr: &stderr, progress: newProgress(&stderr)}
	status := a.supervise(ctx, func() int {
		done := a.delayExit()
		interrupt()
		time.Sleep(timeToStop + timeToStop/2)
		done()
		time.Sleep(10 * time.Millisecond) // as when the last line is printed
		return 0
	})
	if status != 0 || stderr.Len() > 0 {
		t.Errorf("status %d, %q", status, stderr.String())
	}
}
