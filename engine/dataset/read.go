package dataset

import (
	"context"
	"errors"
	"io"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/infer"
	"isinglass/engine/dataset/internal/sliceops"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/internal/message"
)

// Read reads a table of binary data: delimited text, bit strings, an xlsx
// workbook or a NumPy array, any of them packed. It tells the format from the
// content, and takes at most 1 GiB of memory. If ctx ends while r blocks, Read
// returns and abandons that read.
//
// An error that an option would mend wraps a reading.Note. One for a file whose
// cells were read wraps a *reading.Refusal.
func Read(ctx context.Context, r io.Reader, o Options) (*Table, error) {
	if r == nil {
		return nil, errors.New("there is nothing to read from")
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return read(ctx, r, "", o)
}

// ReadFile is Read for the file at path, which its errors name.
func ReadFile(ctx context.Context, path string, o Options) (*Table, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	file, err := source.OpenFile(ctx, path)
	if err != nil {
		return nil, message.FileError(path, err)
	}
	defer func() { _ = file.Close() }()
	table, err := read(ctx, file, path, o)
	if err != nil {
		return nil, message.FileError(path, err)
	}
	return table, nil
}

func read(ctx context.Context, r io.Reader, path string, o Options) (*Table, error) {
	result, err := infer.Read(ctx, r, path, infer.Options(o), budget.New(budget.Usable))
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, message.PrintableError(err)
	}
	t := &Table{Samples: result.Samples, Missing: result.Missing, Design: result.Design, Groups: result.Groups, Report: result.Report, designCells: result.DesignCells}
	for _, variable := range result.Variables {
		t.Names = append(t.Names, variable.Name)
		t.Codings = append(t.Codings, Coding{Minus: variable.Minus, Plus: variable.Plus})
	}
	t.Warnings = sliceops.Map(t.Report.Notes, reading.Note.Error)
	return t, nil
}
