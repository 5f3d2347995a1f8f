package engine

import (
	"context"
	"errors"
	"fmt"
	"io"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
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
}

// Read reads the table as it is, with any missing cells.
func (s Source) Read(ctx context.Context, stdin io.Reader) (*dataset.Table, error) {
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
	if s.Truth != "" {
		truth, err := readTruth(ctx, s.Truth)
		if err != nil {
			return nil, err
		}
		if truth.Model.N != len(table.Names) {
			return nil, fmt.Errorf("the truth in %s has %d spins, but the data has %d", s.Truth, truth.Model.N, len(table.Names))
		}
		data.Truth = alignByName(truth, table.Names)
	}
	if table.Missing != nil {
		data.Observed, data.Missing = table.Samples, table.Missing
		table.Samples, err = fit.Impute(ctx, table.Samples, table.Missing, seed, o)
		if err != nil {
			return nil, err
		}
		table.Missing = nil
	}
	for _, note := range table.Diagnosis() {
		table.Report.Notes = append(table.Report.Notes, note)
		table.Warnings = append(table.Warnings, note.Error())
	}
	return data, nil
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
