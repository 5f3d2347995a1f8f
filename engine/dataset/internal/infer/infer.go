// Package infer turns the cells of a file into samples, in three parts.
//
// Detection (detect.go) looks at the cells and makes a plan: which rows are
// samples, what each column is for, and which of its values are +1. Only the
// user's options and evidence that was checked go into the plan. A guess becomes
// a note, with the options that would act on it.
//
// The strict reader (strict.go) carries the plan out and guesses nothing.
//
// The adviser (trial.go) tries the options of every note on the head of the file,
// and keeps those that read it without spoiling it.
package infer

import (
	"context"
	"io"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/internal/slice"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/ising"
)

// Result is a file read as spins. Its fields are those of dataset.Table.
type Result struct {
	Variables        []reading.Column
	Samples, Missing *ising.Samples
	Design           ising.Design
	Groups           ising.Covariate
	Report           *reading.Report
}

// Read reads r, which is the file at path if that is not empty.
func Read(ctx context.Context, r io.Reader, path string, o Options, memory *budget.Budget) (*Result, error) {
	file, err := source.Open(ctx, r, memory, o.forSource(path))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	p, result, err := readTable(ctx, file, o, memory)
	if err != nil {
		return nil, err
	}
	advise(ctx, p)
	if len(p.columns) == 0 {
		return nil, p.refusal
	}
	report := p.report()
	if p.refusal != nil {
		return nil, &reading.Refusal{Cause: p.refusal, Report: report}
	}
	result.Report, report.Samples = report, result.Samples.Total()
	result.Variables = slice.Map(p.variables, (*column).report)
	return result, nil
}

// readTable makes a plan and carries it out, unless it has a refusal. An error
// means that reading was cancelled or ran out of memory.
func readTable(ctx context.Context, file *source.Table, o Options, memory *budget.Budget) (*plan, *Result, error) {
	p := detect(ctx, file, o, memory)
	var result *Result
	if p.refusal == nil && p.table.Err() == nil {
		result, p.refusal = p.carryOut()
	}
	return p, result, p.table.Err()
}

// report describes the plan, as far as detection came.
func (p *plan) report() *reading.Report {
	t := p.table
	columns := slice.Map(p.columns, (*column).report)
	return &reading.Report{Format: t.File.Format, Header: p.header, Transposed: t.Transposed, Reshaped: t.Reshaped, Columns: columns, Rows: t.Rows, Notes: p.notes}
}

func (c *column) report() reading.Column {
	const reportedValues = 12
	out := reading.Column{Position: c.Position + 1, Name: c.Name, Others: c.Present, Missing: c.gaps(), LeftOut: string(c.leftOut), Role: roles[c.leftOut]}
	out.Covariate, out.Bins = string(c.covariate), c.bins
	for _, l := range c.Levels[:min(len(c.Levels), reportedValues)] {
		out.Values = append(out.Values, reading.Value{Text: l.Label(), Count: l.Count})
		out.Others -= l.Count
	}
	switch {
	case c.coding != nil:
		out.Minus, out.Plus, out.Guessed = c.coding.minusLabel, c.coding.plusLabel, c.coding.guessed
	case c.leftOut == "":
		out.LeftOut, out.Role = string(notReached), ""
	}
	if c.gaps() < c.Missing {
		out.Values = append(out.Values, reading.Value{Count: c.Empty})
	}
	return out
}
