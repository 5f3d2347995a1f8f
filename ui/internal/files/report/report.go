// Package report turns a fit into a whole analysis: one page of HTML that needs
// nothing else, or the same figures as JSON.
package report

import (
	"context"

	"isinglass/engine"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/picture/charts"
)

// Report is a fit with all that is said about it.
type Report struct {
	Fit      export.Result
	Data     *engine.Data
	Settings engine.Settings
	// Ranking is nil if the data were not resampled.
	Ranking *Ranking
	// Warnings are those of reading and of fitting, safe to print.
	Warnings []string
	// CheckAdvice says what to do if the model check misses.
	CheckAdvice string
	// Command and Version reproduce the report.
	Command, Version string

	// Complete fills in the rest.
	Variables []Variable
	path      lambdaPath
}

// lambdaPath is the path of the penalised fit from which the network came.
type lambdaPath struct {
	points charts.Path
	// marked is the λ that was used, or zero if the path has no one such.
	marked float64
}

// Complete describes each variable, and traces the path of λ.
func (r *Report) Complete(ctx context.Context) (err error) {
	r.Variables, err = describeVariables(ctx, r.Fit.Names, r.Fit.Model, r.Fit.Network().Parameters(), r.Data.Table)
	if err != nil {
		return err
	}
	if r.Fit.Intervals != nil {
		for i, spin := range r.Fit.Intervals.Spins {
			r.Variables[i].Resampled = inCoding(spin, r.Fit.ZeroOne)
		}
	}
	return r.tracePath(ctx)
}

func missingCells(data *engine.Data) (cells int) {
	for _, column := range data.Table.Report.Columns {
		if column.LeftOut == "" {
			cells += column.Missing
		}
	}
	return cells
}
