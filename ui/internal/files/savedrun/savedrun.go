// Package savedrun saves an experiment so that it opens again.
package savedrun

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/terminal/host"
	"isinglass/ui/internal/terminal/interrupt"
)

// Experiment writes a new file stem.toml, and opens it again to be sure. If the
// user's data file cannot be read again later, a copy of the data is saved too.
// It returns the files written; after an error there are none.
func Experiment(ctx context.Context, folder host.Folder, stem string, e presets.Experiment) ([]string, error) {
	data := e.Settings.Data
	if data == nil {
		return attempt(ctx, folder, stem, e, false)
	}
	e.Source = data.Source
	if lasts(e.Source.File) && (e.Source.Truth == "" || lasts(e.Source.Truth)) {
		// This fails if the file has changed, or if TOML cannot spell its name.
		paths, err := attempt(ctx, folder, stem, e, false)
		if err == nil {
			return paths, nil
		}
	}
	return attempt(ctx, folder, stem, e, true)
}

// lasts reports whether a path will mean the same file to a later command,
// unlike standard input, a pipe, or what a shell makes for one command.
func lasts(path string) bool {
	info, err := os.Stat(path)
	if path == "-" || err != nil || !info.Mode().IsRegular() {
		return false
	}
	isDescriptor := strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/proc/")
	fromFish := strings.HasPrefix(filepath.Base(path), ".psub.")
	fromZsh, _ := filepath.Match("/tmp/zsh??????", path)
	return !isDescriptor && !fromFish && !fromZsh
}

func attempt(ctx context.Context, folder host.Folder, stem string, e presets.Experiment, withCopy bool) ([]string, error) {
	files := &newFiles{ctx: ctx, folder: folder}
	if withCopy {
		e.Source = files.copyData(stem, e.Settings.Data)
	}
	path := files.add(stem+".toml", e.Write)
	err := files.err
	if _, onDisk := folder.(host.Disk); !onDisk {
		return files.paths, err // a download can be neither opened nor taken back
	}
	if err == nil {
		err = interrupt.Doing(ctx, func() error { return reopen(ctx, path, e.Settings.Data) })
	}
	if err != nil {
		for _, path := range files.paths {
			_ = os.Remove(path) // the first error is the one to report
		}
		return nil, err
	}
	return files.paths, nil
}

// newFiles writes files until one fails.
type newFiles struct {
	ctx    context.Context
	folder host.Folder
	paths  []string
	err    error
}

// add returns the name that the file got.
func (f *newFiles) add(name string, write func(io.Writer) error) (path string) {
	if f.err != nil {
		return ""
	}
	path, f.err = f.folder.NewFile(name, interrupt.Writing(f.ctx, write))
	if f.err == nil {
		f.paths = append(f.paths, path)
	}
	return path
}

// reopen reports why a saved experiment does not open, or not to this data.
func reopen(ctx context.Context, path string, want *engine.Data) error {
	e, err := presets.Load(path)
	if err != nil {
		return fmt.Errorf("it would not open again: %w", err)
	}
	if want == nil {
		return nil
	}
	got, err := e.Source.Load(ctx, strings.NewReader(""), e.Settings.Seed, fit.Options{})
	if err != nil {
		return fmt.Errorf("its data would not open again: %w", err)
	}
	if !slices.Equal(got.Table.Names, want.Table.Names) || !sameSamples(got.Table.Samples, want.Table.Samples) ||
		!sameDesign(got.Table.Design, want.Table.Design) || !slices.Equal(got.Truth.Theta, want.Truth.Theta) {
		return errors.New("its data would not read back the same; write the results instead")
	}
	return nil
}

func sameSamples(a, b *ising.Samples) bool {
	if a.Rows() != b.Rows() {
		return false
	}
	for d := range a.Rows() {
		if a.Count(d) != b.Count(d) || !slices.Equal(a.Row(d), b.Row(d)) {
			return false
		}
	}
	return true
}

// sameDesign goes by what a fit uses: which rows share a subject or a level, not what that is called.
func sameDesign(a, b ising.Design) bool {
	sameCovariate := func(c, d ising.Covariate) bool {
		if c.Levels == nil || d.Levels == nil {
			return len(c.Levels) == len(d.Levels) && slices.Equal(c.Values, d.Values)
		}
		return slices.Equal(firstEqual(c.Values), firstEqual(d.Values))
	}
	return a.Series == b.Series && slices.Equal(a.Weights, b.Weights) && slices.Equal(firstEqual(a.Subjects), firstEqual(b.Subjects)) &&
		slices.EqualFunc(a.Covariates, b.Covariates, sameCovariate)
}

// firstEqual returns, for each value, where it first occurs.
func firstEqual[T int | float64](values []T) []int {
	firsts, seen := make([]int, len(values)), map[T]int{}
	for k, value := range values {
		if _, known := seen[value]; !known {
			seen[value] = k
		}
		firsts[k] = seen[value]
	}
	return firsts
}
