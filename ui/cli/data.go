package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/charmbracelet/x/term"
	"github.com/spf13/pflag"

	"isinglass/engine"
	"isinglass/engine/fit"
)

// dataFlags say how to read a file of samples.
type dataFlags struct {
	source  engine.Source
	missing string
}

var dataFlagNames = []string{"columns", "transpose", "counts", "binarize", "header", "missing", "truth"}

func newDataFlags(flags *pflag.FlagSet) *dataFlags {
	d := &dataFlags{}
	o := &d.source.Options
	flags.StringSliceVar(&o.Columns, "columns", nil, "use only these variables: a `LIST` of names, positions or ranges such as 3-7")
	flags.BoolVar(&o.Transpose, "transpose", false, "the file has variables in rows and samples in columns")
	flags.BoolVar(&o.Counts, "counts", false, "the file is a histogram: each row starts with its count")
	flags.StringVar(&o.Binarize, "binarize", "", "for rating scales: values above `X`, a number or median, become +1")
	flags.StringVar(&o.Header, "header", "", "`yes|no`: the first row holds names (default: detect)")
	flags.StringVar(&d.missing, "missing", "drop", "`HOW` to treat rows with missing cells: drop or impute")
	flags.StringVar(&d.source.Truth, "truth", "", "score the fit against the model in this `FILE`")
	return d
}

func (d *dataFlags) sourceOf(file string) (engine.Source, error) {
	if d.missing != "drop" && d.missing != "impute" {
		return engine.Source{}, usage(fmt.Sprintf("--missing must be drop or impute, not %q", d.missing))
	}
	if file == "" {
		return engine.Source{}, usage("the name of the FILE is empty")
	}
	source := d.source
	source.File, source.Options.KeepMissing = file, d.missing == "impute"
	if err := source.Options.Validate(); err != nil {
		return engine.Source{}, usageError{err}
	}
	return source, nil
}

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
