// Package infer works out what the cells of a file mean. It is a chain of stages:
//
//	cells    cells.go    every cell, stored by column at a byte each
//	header   header.go   the names, and the rows that are not samples
//	columns  columns.go  the table in its final shape, and the columns chosen from it
//	coding   coding.go   which columns are variables, and which value is +1
//	samples  samples.go  rows of spins, without the incomplete ones
//
// A stage that finds a fault refuses the file, but the chain goes on as far as
// it can, so that the report shows every column.
package infer

import (
	"cmp"
	"context"
	"io"

	"isinglass/engine/dataset/internal/budget"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/ising"
)

// Result is a file read as spins. Its fields are those of dataset.Table.
type Result struct {
	Variables        []reading.Column
	Samples, Missing *ising.Samples
	Report           *reading.Report
}

// Read runs the chain on r, which is the file at path if that is not empty.
func Read(ctx context.Context, r io.Reader, path string, o Options, memory *budget.Budget) (*Result, error) {
	g := &grid{Options: o, ctx: ctx, memory: memory, lexicon: newLexicon(o, memory)}
	if err := g.readCells(r, path); err != nil {
		return nil, err
	}
	for _, stage := range []func(){g.takeHeader, g.chooseColumns, g.code, g.takeSamples} {
		if g.stopped() || g.rows == 0 || len(g.series) == 0 {
			break
		}
		stage()
	}
	if err := cmp.Or(ctx.Err(), memory.Err()); err != nil {
		return nil, err
	}

	report := g.report()
	if g.refusal != nil {
		return nil, &reading.Refusal{Cause: g.refusal, Report: report}
	}
	result := &Result{Samples: g.samples, Missing: g.missingCells, Report: report}
	for _, v := range g.variables {
		result.Variables = append(result.Variables, v.column())
	}
	return result, nil
}
