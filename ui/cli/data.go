package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/charmbracelet/x/term"

	"isinglass/engine"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/fit"
	"isinglass/ui/internal/text/inspection"
)

// load reads a source, and passes on its warnings.
func (a *app) load(ctx context.Context, source engine.Source, seed uint64) (*engine.Data, error) {
	data, err := a.withProgress(source).Load(ctx, a.stdin, seed, fit.Options{Progress: a.progress.fitting("filling missing cells")})
	if err != nil {
		return nil, err
	}
	a.warnAll(data.Table.Report)
	a.progress.clear()
	return data, nil
}

// withProgress returns a source that shows how far it has been read.
func (a *app) withProgress(source engine.Source) engine.Source {
	if file, ok := a.stdin.(*os.File); ok && source.File == "-" && term.IsTerminal(file.Fd()) {
		fmt.Fprintln(a.stderr, "reading samples from the keyboard; ctrl+d ends them")
	} else {
		source.Options.Progress = func(bytes int64) { a.progress.show(fmt.Sprintf("reading: %d MB", bytes/1e6)) }
	}
	return source
}

// explain words an error, with the reader's advice as flags, or else where to look.
func explain(err error) string {
	text := inspection.Explain(err)
	_, refused := errors.AsType[*reading.Refusal](err)
	note, _ := errors.AsType[reading.Note](err)
	if refused && len(note.Remedies) == 0 {
		text += "; isinglass inspect shows how each column is read"
	}
	return text
}
