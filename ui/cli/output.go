package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/terminal/interrupt"
)

// A command with --out calls planOutputs before its work, and deliver after it.

// format is one way in which a command can write its result.
type format struct {
	// suffix, such as ".csv", ends the names of files in this format.
	suffix string
	write  func(io.Writer) error
}

// output is a place to write to, and what goes there.
type output struct {
	path  string
	write func(io.Writer) error
}

func (o output) isStdout() bool { return o.path == "-" || o.path == "/dev/stdout" }

// planOutputs gives each value of --out its format, and refuses one that cannot
// be written or that is one of the inputs, among which "-" is standard input.
func (a *app) planOutputs(values []string, formats []format, inputs ...string) ([]output, error) {
	var outputs []output
	for _, value := range values {
		out, err := outputOf(value, formats)
		if err != nil {
			return nil, err
		}
		if !out.isStdout() {
			if err := a.checkTarget("--out", out.path, inputs...); err != nil {
				return nil, err
			}
			if slices.ContainsFunc(outputs, func(earlier output) bool { return isSameFile(earlier.path, out.path) }) {
				return nil, usage(fmt.Sprintf("--out names %s twice, so one result would replace the other; choose two names", out.path))
			}
		}
		outputs = append(outputs, out)
	}
	return outputs, nil
}

// isSameFile reports whether two paths lead to one regular file, which need not exist yet.
func isSameFile(a, b string) bool {
	stat := func(path string) fs.FileInfo {
		info, _ := os.Stat(path)
		return info
	}
	sameName := filepath.Base(a) == filepath.Base(b) && os.SameFile(stat(filepath.Dir(a)), stat(filepath.Dir(b)))
	return !isStream(a) && (sameName || os.SameFile(stat(a), stat(b)))
}

// outputOf takes the format from a prefix, as in dot:/dev/stdout, or else from
// the name's ending. A device or a pipe with neither gets the first format.
func outputOf(value string, formats []format) (output, error) {
	name := strings.ToLower(value)
	var best format
	var suffixes []string
	for _, f := range formats {
		suffixes = append(suffixes, f.suffix)
		ending := f.suffix
		if strings.Count(ending, ".") > 1 {
			ending = ending[1:] // my-matrix.csv counts as .matrix.csv
		}
		if strings.HasSuffix(name, ending) && len(f.suffix) > len(best.suffix) {
			best = f
		}
	}
	prefix, path, _ := strings.Cut(value, ":")
	if k := slices.Index(suffixes, "."+strings.ToLower(prefix)); k >= 0 && path != "" {
		return output{path, formats[k].write}, nil
	}
	if best.write != nil {
		return output{value, best.write}, nil
	}
	if out := (output{value, formats[0].write}); out.isStdout() || isStream(value) {
		return out, nil
	}
	return output{}, usage(fmt.Sprintf("cannot tell the format of %q; end its name in one of %s", value, strings.Join(suffixes, " ")))
}

// isStream reports whether path is a device or a pipe.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// checkTarget refuses, before any work is done, an output path that cannot be
// written or that would replace one of the inputs.
func (a *app) checkTarget(flag, path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s; create it first", path, filepath.Dir(path))
	}
	target, _ := os.Stat(path)
	if target == nil || isStream(path) {
		return nil
	}
	if target.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder; give the name of a file", path)
	}
	for _, input := range inputs {
		if os.SameFile(target, a.statInput(input)) {
			return usage(fmt.Sprintf("%s %s would overwrite the input; choose another name", flag, path))
		}
	}
	return nil
}

// statInput describes an input, or returns nil if it is no file.
func (a *app) statInput(name string) fs.FileInfo {
	if file, ok := a.stdin.(*os.File); ok && name == "-" {
		info, _ := file.Stat()
		return info
	}
	info, _ := os.Stat(name)
	return info
}

// deliver writes the outputs and then calls report, which prints the result.
// A failure of one does not stop the others, and files come first, so that they
// do not depend on anyone reading stdout. An output to stdout replaces the report.
func (a *app) deliver(ctx context.Context, outputs []output, asJSON bool, report func() error) error {
	var failure error
	var written []string
	for _, out := range slices.DeleteFunc(slices.Clone(outputs), output.isStdout) {
		a.progress.show("writing the results")
		err := a.writeFile(ctx, out.path, out.write)
		switch {
		case err == nil:
			written = append(written, out.path)
		case ctx.Err() != nil:
			return ctx.Err()
		case failure == nil:
			failure = err
		default:
			a.warn(err.Error())
		}
	}
	a.progress.clear()

	if slices.ContainsFunc(outputs, output.isStdout) {
		for _, out := range outputs {
			if out.isStdout() {
				failure = cmp.Or(failure, interrupt.Writing(ctx, out.write)(a.stdout))
			}
		}
		return failure
	}
	failure = cmp.Or(failure, report())
	if !asJSON {
		for _, path := range written {
			fmt.Fprintln(a.stdout, "wrote", dataset.Printable(path))
		}
	}
	return failure
}

// writeFile writes a file whole or not at all, and stops when ctx is done.
func (a *app) writeFile(ctx context.Context, path string, write func(io.Writer) error) error {
	if !isStream(path) { // which may block for ever, and needs no temporary file
		defer a.delayExit()()
	}
	return dataset.WriteFile(path, interrupt.Writing(ctx, write))
}
