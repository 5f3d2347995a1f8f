package presets

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset/reading"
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
		about: ofReading("columns", "LIST", "use only these variables: names, positions or ranges such as 3-7"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.Columns },
	},
	declare[bool]{
		about: ofReading("transpose", "", "the file has variables in rows and samples in columns"),
		at:    func(e *Experiment) *bool { return &e.Source.Options.Transpose },
	},
	declare[bool]{
		about: ofReading("counts", "", "the file is a histogram: each row starts with its count"),
		at:    func(e *Experiment) *bool { return &e.Source.Options.Counts },
	},
	declare[string]{
		about: ofReading("binarize", "X", "for rating scales: values above X, a number or median, become +1", "median"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Binarize },
	},
	declare[string]{
		about: ofReading("header", "yes|no", "the first row holds names (default: detect)", "yes", "no"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Header },
	},
	declare[string]{
		about: ofReading("missing", "HOW", "rows with missing cells: drop (default) or impute", "drop", "impute"),
		get:   getMissing,
		set:   setMissing,
	},
	declare[[]string]{
		about: ofReading("na", "LIST", "further values, or COLUMN=VALUE, that mean missing, such as 99"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.NA },
	},
	declare[[]string]{
		about: ofReading("plus", "LIST", "values, or COLUMN=VALUE, that mean +1; a column's others are -1"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.Plus },
	},
	declare[string]{
		about: ofReading("blank", "no", "an empty cell means no, as in tick boxes (default: missing)", "no", "missing"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Blank },
	},
	declare[string]{
		about: ofReading("sheet", "NAME", "read this sheet of a workbook, or array or file of an archive"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Sheet },
	},
	declare[[]string]{
		about: unsplit(ofReading("where", "COLUMN=VALUE", "use only the rows that have this value; repeatable")),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.Where },
	},
	declare[int]{
		about: ofReading("min_count", "K", "use only the variables whose rarer value occurs K times or more"),
		at:    func(e *Experiment) *int { return &e.Source.Options.MinCount },
	},
	declare[[]string]{
		about: ofReading("long", "COLUMNS", "the file has one cell a row, in the columns SAMPLE,VARIABLE[,VALUE]"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.Long },
	},
	declare[bool]{
		about: ofReading("sets", "", "each row is a list of items, and each item a variable"),
		at:    func(e *Experiment) *bool { return &e.Source.Options.Sets },
	},
	declare[[]string]{
		about: ofReading("sets_in", "COLUMNS", "these columns hold lists of items, and each item is a variable"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.SetsIn },
	},
	declare[bool]{
		about: ofReading("keep_rows", "", "read totals and further headers as samples too"),
		at:    func(e *Experiment) *bool { return &e.Source.Options.KeepRows },
	},
	declare[bool]{
		about: ofReading("series", "", "the rows are consecutive in time"),
		at:    func(e *Experiment) *bool { return &e.Source.Options.Series },
	},
	declare[string]{
		about: ofReading("subject", "COLUMN", "rows with one value in this column belong together"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Subject },
	},
	declare[string]{
		about: ofReading("weights", "COLUMN", "this column holds sampling weights, on any scale"),
		at:    func(e *Experiment) *string { return &e.Source.Options.Weights },
	},
	declare[[]string]{
		about: ofReading("adjust", "COLUMNS", "covariates, numbers or categories, that shift the fields"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.Adjust },
	},
	declare[[]string]{
		about: ofReading("categories", "COLUMNS", "covariates to read as categories; many numbers are cut into bins, and @time is the order of the rows"),
		at:    func(e *Experiment) *[]string { return &e.Source.Options.Categories },
	},
	declare[string]{
		about: ofReading("truth", "FILE", "score the fit against the model in this file"),
		get:   func(e Experiment) string { return filepath.ToSlash(e.Source.Truth) },
		set:   func(d *draft, path string) error { d.Source.Truth = path; return nil },
	},
}

// ofReading describes a setting of every command that reads data.
func ofReading(name, placeholder, help string, hints ...string) about {
	return about{key: dataPrefix + name, on: onReading, placeholder: placeholder, help: help, hints: hints, optional: true}
}

func unsplit(a about) about {
	a.unsplit = true
	return a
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
	err := source.Options.Validate()
	note, ok := errors.AsType[reading.Note](err)
	if !ok {
		return err
	}
	// A key is the name of its field, but for case and underscores.
	for _, s := range dataSettings {
		key := s.describe().key
		if strings.EqualFold(strings.ReplaceAll(key, "_", ""), dataPrefix+note.Option) {
			return refuse(key, note.Text)
		}
	}
	return refuse("data", "is wrong: "+note.Error())
}
