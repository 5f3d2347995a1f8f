package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func chainSamples(t *testing.T) string {
	return run("", "sample --preset chain --spins 4 --samples 300").ok(t).stdout
}

func TestAnInputIsNotOverwrittenThroughStdin(t *testing.T) {
	samples := chainSamples(t)
	path := write(t, t.TempDir(), "mine.csv", samples)
	for _, out := range []string{path, filepath.Dir(path) + "/./mine.csv"} {
		stdin, err := os.Open(path)
		check(t, err)
		var stderr strings.Builder
		status := Main([]string{"fit", "-", "--out", out}, stdin, io.Discard, &stderr)
		check(t, stdin.Close())
		if status != 2 || !strings.Contains(stderr.String(), "overwrite the input") || read(t, path) != samples {
			t.Errorf("--out %s: exit %d, %s", out, status, stderr.String())
		}
	}
}

func TestOutToStdoutHoldsThatFormatAlone(t *testing.T) {
	samples, dir := chainSamples(t), t.TempDir()
	for out, name := range map[string]string{
		"/dev/stdout": "a.json", "-": "b.json", "dot:-": "c.dot", "csv:/dev/stdout": "d.csv", "matrix.csv:-": "e-matrix.csv",
	} {
		path := filepath.Join(dir, name)
		got := run(samples, "fit - --lambda 0.1 --out", out, "--out", path).ok(t)
		if want := read(t, path); got.stdout != want {
			t.Errorf("--out %s prints\n%s\nand not\n%s", out, got.stdout, want)
		}
	}
}

func TestOneFailedOutputCostsNoOther(t *testing.T) {
	dir := t.TempDir()
	failure := errors.New("planted")
	outputs := []output{
		{filepath.Join(dir, "bad"), func(io.Writer) error { return failure }},
		{filepath.Join(dir, "good"), func(w io.Writer) error { _, err := io.WriteString(w, "whole"); return err }},
	}
	reported := false
	a := &app{stderr: io.Discard, progress: &progress{}}
	err := a.deliver(context.Background(), outputs, true, func() error { reported = true; return nil })
	if !errors.Is(err, failure) || !reported || read(t, outputs[1].path) != "whole" {
		t.Errorf("%v, reported %v", err, reported)
	}
}

func TestTabCompletesTheExplorersFile(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, ".", "survey.csv", "")
	const filesToo = ":0\n"
	for typed, offers := range map[string][]string{"": {"fit", "survey.csv"}, "s": {"sample", "survey.csv"}, "sur": nil, "../d": nil} {
		got := run("", "__completeNoDesc", typed).ok(t).stdout
		for _, offer := range offers {
			if !strings.Contains(got, offer+"\n") {
				t.Errorf("%q: no %s in %q", typed, offer, got)
			}
		}
		if !strings.HasSuffix(got, filesToo) || offers == nil && got != filesToo {
			t.Errorf("%q: the shell would not complete files after %q", typed, got)
		}
	}
}

func TestOutputsDoNotCollideAndAPrefixWins(t *testing.T) {
	samples := chainSamples(t)
	t.Chdir(t.TempDir())
	if got := run(samples, "fit - --out csv:x --out json:./x"); got.status != 2 || !strings.Contains(got.stderr, "twice") {
		t.Errorf("exit %d: %s", got.status, got.stderr)
	}
	run(samples, "fit - --out dot:g.csv").ok(t)
	if files, _ := filepath.Glob("*"); len(files) != 1 || !strings.HasPrefix(read(t, "g.csv"), "graph ising") {
		t.Errorf("wrote %q", files)
	}
}
