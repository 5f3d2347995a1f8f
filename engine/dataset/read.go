package dataset

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// Read reads a table of binary data: delimited text, bit strings, an xlsx
// workbook or a NumPy array, any of them gzipped. It tells the format from the
// content. If ctx ends while r blocks, Read returns and abandons that read.
func Read(ctx context.Context, r io.Reader, o Options) (*Table, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	table, err := read(ctx, r, o)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, message.PrintableError(err)
	}
	return table, nil
}

// ReadFile is Read for the file at path, which its errors name.
func ReadFile(ctx context.Context, path string, o Options) (*Table, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, message.FileError(path, err)
	}
	defer func() { _ = file.Close() }()
	table, err := Read(ctx, file, o)
	if err != nil {
		return nil, message.FileError(path, err)
	}
	return table, nil
}

func read(ctx context.Context, r io.Reader, o Options) (*Table, error) {
	rows, err := source.Open(ctx, source.Watch(ctx, r, o.Progress))
	if err != nil {
		return nil, err
	}
	g, err := load(rows, o)
	if err != nil {
		return nil, err
	}
	if o.Transpose {
		g.nameRows()
	} else {
		g.nameColumns()
	}
	if len(g.series) == 0 || g.samples() == 0 {
		return nil, errors.New("the file has names but no data; if its first row is data, pass --header no")
	}
	for _, s := range g.series {
		s.profile = s.survey(0)
	}
	if err := g.takeCounts(); err != nil {
		return nil, err
	}
	chosen, err := g.selectSeries()
	if err != nil {
		return nil, err
	}
	variables, err := g.code(ctx, chosen)
	if err != nil {
		return nil, err
	}
	if err := g.checkShape(len(variables)); err != nil {
		return nil, err
	}
	return g.pack(ctx, variables)
}

// checkShape refuses too many variables, and a table that is surely on its side.
func (g *grid) checkShape(variables int) error {
	const wide, wideRatio = 256, 50
	switch {
	case variables > ising.MaxSpins:
		return fmt.Errorf("%d variables are more than the limit of %d; %s, or choose some with --columns",
			variables, ising.MaxSpins, g.turnAdvice())
	case variables >= wide && variables > wideRatio*g.samples() && !g.named && len(g.Columns) == 0 && !g.Counts:
		return fmt.Errorf("the table has %d variables but only %s; %s (--columns 1-%d reads it as it is)",
			variables, message.Plural(g.samples(), "sample"), g.turnAdvice(), len(g.series))
	}
	return nil
}
