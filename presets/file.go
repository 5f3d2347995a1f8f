package presets

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

const formatVersion = 1

// file is an experiment as TOML spells it.
type file struct {
	Version *int   `toml:"version"`
	About   string `toml:"about,omitempty"`
	// Preset names the built-in preset whose settings the file changes.
	Preset string `toml:"preset,omitempty"`
	Changes
	Data  *dataTable  `toml:"data"`
	State *stateTable `toml:"state"`
	Steps []stepTable `toml:"step,omitempty"`
}

type dataTable struct {
	File      string   `toml:"file"`
	Truth     string   `toml:"truth,omitempty"`
	Columns   []string `toml:"columns,omitempty"`
	Transpose bool     `toml:"transpose,omitempty"`
	Counts    bool     `toml:"counts,omitempty"`
	Binarize  string   `toml:"binarize,omitempty"`
	Header    string   `toml:"header,omitempty"`
	Missing   string   `toml:"missing,omitempty"`
}

type stateTable struct {
	Step int           `toml:"step"`
	PL   estimateTable `toml:"pl"`
	MPF  estimateTable `toml:"mpf"`
}

type estimateTable struct {
	H []float64 `toml:"h"`
	// Pairs count spins from 1, and J has one value for each.
	Pairs [][2]int  `toml:"pairs"`
	J     []float64 `toml:"J"`
}

// blank holds the settings that no file gives: independent spins.
var blank = Experiment{
	Settings: engine.Settings{
		Recipe: ising.Recipe{Graph: ising.Lattice, Side: 5, Spins: 25, Edges: 31, Scale: 1},
		Seed:   1, Samples: 1, Solver: fit.FISTA,
	},
	Screen: Screen{View: "compare", Map: "size", Cursor: engine.Pair{J: 1}, Pace: 8},
}

// ForData returns the experiment that opens a user's data: all its samples, at
// the automatic λ.
func ForData(source engine.Source) Experiment {
	e := blank
	e.Source, e.Settings.Samples, e.Settings.Auto, e.Settings.Solver = source, 0, true, fit.RestartFISTA
	e.Settings.Lambda = [2]float64{0.1, 0.1} // for a method whose λ is neither chosen nor given
	return e
}

// base returns the experiment that the file's settings change.
func (f *file) base(name string) (Experiment, error) {
	switch {
	case f.Data != nil && f.Preset != "":
		return Experiment{}, refuse("preset", "cannot go with [data]: one draws samples and the other reads them")
	case f.Data != nil:
		source, err := f.Data.source(filepath.Dir(name))
		return ForData(source), err
	case name == Default:
		return blank, nil
	case f.Preset != "" && !slices.Contains(Names(), f.Preset):
		return Experiment{}, refuse("preset", fmt.Sprintf("must be one of %s, not %q", strings.Join(Names(), ", "), f.Preset))
	}
	return Load(cmp.Or(f.Preset, Default))
}

func (f *file) experiment(name string) (Experiment, error) {
	e, err := f.base(name)
	if err == nil {
		e, err = f.Apply(e)
	}
	if err != nil {
		return Experiment{}, err
	}
	e.Name, e.About = name, dataset.Printable(f.About)
	if f.State != nil {
		if e.Resume, err = f.State.resume(e); err != nil {
			return Experiment{}, err
		}
	}
	e.Steps, err = stepsOf(f.Steps, e)
	return e, err
}

// source takes relative paths from the folder of the experiment file.
func (d *dataTable) source(folder string) (engine.Source, error) {
	resolve := func(path string) string {
		if path = filepath.FromSlash(path); path == "" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(folder, path)
	}
	o := dataset.Options{
		Columns: d.Columns, Transpose: d.Transpose, Counts: d.Counts,
		Binarize: d.Binarize, Header: d.Header, KeepMissing: d.Missing == "impute",
	}
	switch err := o.Validate(); {
	case d.File == "":
		return engine.Source{}, refuse("data", `needs a file, such as file = "votes.csv"`)
	case !slices.Contains([]string{"", "drop", "impute"}, d.Missing):
		return engine.Source{}, refuse("data.missing", fmt.Sprintf("must be drop or impute, not %q", d.Missing))
	case err != nil:
		return engine.Source{}, refuse("data", "is wrong: "+err.Error())
	}
	return engine.Source{File: resolve(d.File), Truth: resolve(d.Truth), Options: o}, nil
}

func (s *stateTable) resume(e Experiment) (*engine.Resume, error) {
	if s.Step < 0 {
		return nil, refuse("state.step", "must be 0 or more")
	}
	r := &engine.Resume{Step: s.Step}
	tooLarge := func(v float64) bool { return !(math.Abs(v) < 1e6) }
	for side, table := range []estimateTable{s.PL, s.MPF} {
		key, n := []string{"state.pl", "state.mpf"}[side], len(table.H)
		switch {
		case n == 0 || n > ising.MaxSpins || e.Source.File == "" && n != e.Settings.Recipe.N():
			return nil, refuse(key+".h", "must have one value a spin; remove [state] to start from zero")
		case len(table.J) != len(table.Pairs):
			return nil, refuse(key+".J", "must have one value for each of the pairs")
		case slices.ContainsFunc(table.J, tooLarge) || slices.ContainsFunc(table.H, tooLarge):
			return nil, refuse(key, "must hold finite numbers below a million")
		}
		m := ising.NewModel(n)
		copy(m.Fields(), table.H)
		for k, pair := range table.Pairs {
			if pair[0] == pair[1] || min(pair[0], pair[1]) < 1 || max(pair[0], pair[1]) > n {
				return nil, refuse(key+".pairs", fmt.Sprintf("has %v, which is not two spins from 1 to %d", pair, n))
			}
			m.Theta[m.Index(pair[0]-1, pair[1]-1)] = table.J[k]
		}
		r.Estimates[side] = m
	}
	return r, nil
}
