package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"isinglass/engine/dataset"
	"isinglass/engine/dataset/reading"
	"isinglass/engine/fit"
	"isinglass/engine/internal/missingcells"
	"isinglass/engine/internal/timeline"
	"isinglass/engine/ising"
)

// Source says where a user's data is and how to read it.
type Source struct {
	// File is a path, or "-" for standard input.
	File string
	// With Options.KeepMissing, missing cells are imputed.
	Options dataset.Options
	// Truth, if set, is the path of the model that made the data.
	Truth string
}

// Data is a user's data, with no missing cells. It does not change.
type Data struct {
	Source Source
	// Table's warnings include those of dataset.Diagnose.
	Table *dataset.Table
	// Truth has no spins when there is none.
	Truth ising.Model
	// If cells were imputed, Observed holds the samples as read, and Missing marks
	// those cells. A bootstrap needs them to impute again.
	Observed, Missing *ising.Samples
	// observedDesign is that of Observed, whose rows imputing may have split. It is a
	// pointer to keep Data comparable.
	observedDesign *ising.Design
}

// AsRead returns what a bootstrap draws from: the samples before any imputing, their
// missing cells or nil, and their design.
func (d *Data) AsRead() (samples, missing *ising.Samples, design ising.Design) {
	if d.Missing == nil {
		return d.Table.Samples, nil, d.Table.Design
	}
	return d.Observed, d.Missing, *cmp.Or(d.observedDesign, &d.Table.Design)
}

// Read reads the table as it is, with any missing cells. Among Options.Adjust or
// Options.Categories, "@time" names no column: it is each row's place in its series.
func (s Source) Read(ctx context.Context, stdin io.Reader) (*dataset.Table, error) {
	asked := s.Options
	s.Options.Adjust, s.Options.Categories = withoutTime(asked.Adjust), withoutTime(asked.Categories)
	table, err := s.readColumns(ctx, stdin)
	if err != nil {
		return nil, err
	}
	design, rows := &table.Design, table.Samples.Rows()
	switch {
	case slices.Contains(asked.Categories, timeline.Name):
		design.Covariates = append(design.Covariates, timeline.Tenths(rows, design.Subjects))
	case slices.Contains(asked.Adjust, timeline.Name):
		design.Covariates = append(design.Covariates, timeline.Shares(rows, design.Subjects))
	}
	return table, nil
}

func withoutTime(entries []string) []string {
	return slices.DeleteFunc(slices.Clone(entries), func(entry string) bool { return entry == timeline.Name })
}

func (s Source) readColumns(ctx context.Context, stdin io.Reader) (*dataset.Table, error) {
	if s.File != "-" {
		return dataset.ReadFile(ctx, s.File, s.Options)
	}
	table, err := dataset.Read(ctx, stdin, s.Options)
	if err != nil {
		return nil, fmt.Errorf("standard input: %w", err)
	}
	return table, nil
}

// validate reports data, put together by hand, whose parts do not belong together.
func (d *Data) validate() error {
	if d.Table == nil || d.Table.Samples == nil {
		return errors.New("the data has no samples")
	}
	switch spins, names := d.Table.Samples.Spins(), len(d.Table.Names); {
	case names != 0 && names != spins:
		return fmt.Errorf("the data has %d names for %d spins", names, spins)
	case d.Truth.N != 0 && (d.Truth.N != spins || len(d.Truth.Theta) != d.Truth.Pairs()+spins):
		return fmt.Errorf("the truth is no model of the data's %d spins", spins)
	}
	return nil
}

// Load reads the source. The seed and the options are those of fit.Impute.
func (s Source) Load(ctx context.Context, stdin io.Reader, seed uint64, o fit.Options) (*Data, error) {
	table, err := s.Read(ctx, stdin)
	if err != nil {
		return nil, err
	}
	data := &Data{Source: s, Table: table}
	var warnings []string
	if s.Truth != "" {
		truth, err := readTruth(ctx, s.Truth)
		if err != nil {
			return nil, err
		}
		if truth.Model.N != len(table.Names) {
			return nil, fmt.Errorf("the truth in %s has %d spins, but the data has %d", s.Truth, truth.Model.N, len(table.Names))
		}
		data.Truth, warnings = alignByName(truth, table.Names), truth.Warnings
	}
	if table.Missing != nil {
		data.Observed, data.Missing, data.observedDesign = table.Samples, table.Missing, new(table.Design)
		table.Samples, table.Design, err = fit.ImputeWithDesign(ctx, table.Samples, table.Missing, table.Design, seed, o)
		if err != nil {
			return nil, err
		}
		table.Missing = nil
		warnings = append(warnings, imputingWarning(data.Observed, data.Missing)...)
	}
	notes := table.Diagnosis()
	for _, text := range warnings {
		notes = append(notes, reading.Note{Text: text})
	}
	for _, note := range slices.Concat(notes, orderWarning(table), designWarnings(ctx, table, s.Options)) {
		table.Report.Notes = append(table.Report.Notes, note)
		table.Warnings = append(table.Warnings, note.Error())
	}
	if err := ctx.Err(); err != nil {
		return nil, err // the check of the design may have been cut short
	}
	return data, nil
}

// imputingWarning says how much J shrinks, if many cells were filled. The cells are drawn
// from a penalised fit, whose couplings are too weak. BenchmarkImputedShrinkage measures it.
func imputingWarning(samples, missing *ising.Samples) []string {
	const many, shrinkagePerShare = 0.05, 0.9
	share := missingcells.Share(samples, missing)
	if share < many {
		return nil
	}
	return []string{fmt.Sprintf("%.0f%% of the cells were imputed, which shrinks the couplings J by about %.0f%% if they are missing at random; "+
		"intervals may then lie too near zero", 100*share, 100*shrinkagePerShare*share)}
}

// readTruth gives up when ctx ends, since the file may be large or a silent pipe.
func readTruth(ctx context.Context, path string) (dataset.Network, error) {
	var truth dataset.Network
	done := make(chan error, 1)
	go func() {
		var err error
		truth, err = dataset.ReadModel(path)
		done <- err
	}()
	select {
	case err := <-done:
		return truth, err
	case <-ctx.Done():
		return dataset.Network{}, ctx.Err()
	}
}

// alignByName reorders the truth's spins to match the data's, if both have the
// same names. Otherwise spins are matched by position.
func alignByName(truth dataset.Network, names []string) ising.Model {
	position := make(map[string]int, len(names))
	for i, name := range truth.Names {
		position[name] = i
	}
	order := make([]int, len(names))
	for i, name := range names {
		from, found := position[name]
		if !found {
			return truth.Model
		}
		order[i] = from
	}
	aligned := ising.NewModel(len(names))
	for i, a := range order {
		for j, b := range order[:i+1] {
			aligned.Theta[aligned.Index(i, j)] = truth.Model.Theta[truth.Model.Index(a, b)]
		}
	}
	return aligned
}
