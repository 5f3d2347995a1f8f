package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/charmbracelet/x/term"

	"isinglass/engine"
	"isinglass/engine/fit"
)

// load reads a source, and passes on its warnings.
func (a *app) load(ctx context.Context, source engine.Source, seed uint64) (*engine.Data, error) {
	if file, ok := a.stdin.(*os.File); ok && source.File == "-" && term.IsTerminal(file.Fd()) {
		fmt.Fprintln(a.stderr, "reading samples from the keyboard; ctrl+d ends them")
	} else {
		source.Options.Progress = func(bytes int64) { a.progress.show(fmt.Sprintf("reading: %d MB", bytes/1e6)) }
	}
	data, err := source.Load(ctx, a.stdin, seed, fit.Options{Progress: a.progress.fitting("filling missing cells")})
	if err != nil {
		return nil, err
	}
	for _, warning := range data.Table.Warnings {
		a.warn(warning)
	}
	a.progress.clear()
	return data, nil
}
