package cli

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// cacheIn points the user's cache folder into dir, on any system.
func cacheIn(t *testing.T, dir string) {
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, dir)
	}
}

func TestSweepWritesItsTableAndFigures(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "study")
	got := run("", "sweep --preset lattice --side 3 --instances 3 --samples 100,2000 --lambdas 50,0.02 --json --out", dir).json(t)
	if c := got.Cells; len(c) != 8 || c[0].Infinite != 3 || c[0].ErrMean != nil || *c[3].ErrMean >= *c[1].ErrMean {
		t.Errorf("%+v", c)
	}
	if table := strings.Split(read(t, filepath.Join(dir, "sweep.csv")), "\n"); len(table) != 10 || !strings.HasPrefix(table[1], "pl,100,50,5,3,Inf,Inf,Inf,3,") {
		t.Error(table)
	}
	if figures, _ := filepath.Glob(filepath.Join(dir, "*.[ps][dnv][fg]")); len(figures) != 9 {
		t.Error(figures)
	}
	if other := run("", "sweep --preset chain --out", dir); other.status != 1 || !strings.Contains(other.stderr, "other settings") {
		t.Errorf("%+v", other)
	}
}

func TestProgressCountsOnlyStoredInstances(t *testing.T) {
	for _, storable := range []bool{true, false} {
		dir := t.TempDir()
		if !storable {
			check(t, os.MkdirAll(filepath.Join(dir, "instances", "instance-0001.json"), 0o777))
		}
		screen, err := os.Create(filepath.Join(dir, "screen"))
		check(t, err)
		a := &app{stdout: bufio.NewWriter(io.Discard), stderr: io.Discard, progress: &progress{terminal: screen}}
		cmd := a.sweepCommand()
		cmd.SetArgs([]string{"--side", "2", "--instances", "1", "--samples", "100", "--lambdas", "0.1", "--out", dir})
		cmd.SilenceErrors, cmd.SilenceUsage = true, true
		err = cmd.ExecuteContext(t.Context())
		check(t, screen.Close())
		if shown := read(t, screen.Name()); (err == nil) != storable || strings.Contains(shown, "1/1") != storable {
			t.Errorf("storable %v: %v, after showing %q", storable, err, shown)
		}
	}
}

func TestASweepIsKeptUntilItsResultsAreDelivered(t *testing.T) {
	cacheIn(t, t.TempDir())
	const line = "sweep --side 2 --instances 2 --samples 100 --lambdas 0.1"
	reader, brokenPipe := io.Pipe()
	check(t, reader.Close())
	if status := Main(strings.Fields(line), nil, brokenPipe, io.Discard); status != 1 {
		t.Fatalf("exit %d with nowhere to write", status)
	}
	resumed, afresh := run("", line).ok(t), run("", line).ok(t)
	if !strings.Contains(resumed.stderr, "resuming: 2 of 2") || strings.Contains(afresh.stderr, "resuming") || resumed.stdout != afresh.stdout {
		t.Errorf("after the failure: %+v\nafter that: %+v", resumed, afresh)
	}
}

func TestASweepWithoutACacheWarnsAndFinishes(t *testing.T) {
	cacheIn(t, write(t, t.TempDir(), "not a folder", ""))
	got := run("", "sweep --side 2 --instances 2 --samples 100 --lambdas 0.1 --json")
	if len(got.json(t).Cells) != 2 || strings.Count(got.stderr, "cannot be resumed") != 1 {
		t.Errorf("%+v", got)
	}
}
