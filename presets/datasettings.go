package presets

import (
	"fmt"
	"path/filepath"

	"isinglass/engine"
)

// dataPrefix starts the key of a setting that is in a file's [data] table.
const dataPrefix = "data."

// dataSettings say how a user's file is read.
var dataSettings = []setting{
	declare[string]{
		about: about{key: "data.file"},
		get:   func(e Experiment) string { return filepath.ToSlash(e.Source.File) },
		set:   func(d *draft, path string) error { d.Source.File = path; return nil },
	},
	declare[[]string]{
		about: reading("columns", "LIST", "use only these variables: names, positions or ranges such as 3-7"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.Columns },
	},
	declare[bool]{
		about: reading("transpose", "", "the file has variables in rows and samples in columns"),
		at:    func(e *Experiment) *bool { return &e.Source.Options.Transpose },
	},
	declare[bool]{
		about: reading("counts", "", "the file is a histogram: each row starts with its count"),
		at:    func(e *Experiment) *bool { return &e.Source.Options.Counts },
	},
	declare[string]{
		about: reading("binarize", "X", "for rating scales: values above X, a number or median, become +1", "median"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Binarize },
	},
	declare[string]{
		about: reading("header", "yes|no", "the first row holds names (default: detect)", "yes", "no"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Header },
	},
	declare[string]{
		about: reading("missing", "HOW", "rows with missing cells: drop (default) or impute", "drop", "impute"),
		get:   getMissing,
		set:   setMissing,
	},
	declare[string]{
		about: reading("truth", "FILE", "score the fit against the model in this file"),
		get:   func(e Experiment) string { return filepath.ToSlash(e.Source.Truth) },
		set:   func(d *draft, path string) error { d.Source.Truth = path; return nil },
	},
}

// reading describes a setting of every command that reads data.
func reading(name, placeholder, help string, hints ...string) about {
	return about{key: dataPrefix + name, on: onReading, placeholder: placeholder, help: help, hints: hints, optional: true}
}

func getMissing(e Experiment) string {
	if e.Source.Options.KeepMissing {
		return "impute"
	}
	return ""
}

func setMissing(d *draft, how string) error {
	if how != "" && how != "drop" && how != "impute" {
		return refuse("data.missing", fmt.Sprintf("must be drop or impute, not %q", how))
	}
	d.Source.Options.KeepMissing = how == "impute"
	return nil
}

// checkSource refuses options that no file could satisfy.
func checkSource(source engine.Source) error {
	if err := source.Options.Validate(); err != nil {
		return refuse("data", "is wrong: "+err.Error())
	}
	return nil
}
