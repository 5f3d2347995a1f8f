package presets

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// A file is written in the earliest version that can hold it.
const (
	firstVersion = 1
	// packedVersion added an estimate's packed couplings.
	packedVersion = 2
	// dealingVersion changed how blind rounds are dealt.
	dealingVersion = 3
)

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
	case f.data != nil && f.Preset != "":
		return Experiment{}, refuse("preset", "cannot go with [data]: one draws samples and the other reads them")
	case f.data != nil:
		return f.dataExperiment(filepath.Dir(name))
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
		e, err = f.edits.apply(e)
	}
	if err != nil {
		return Experiment{}, err
	}
	e.Name, e.About = name, dataset.Printable(f.About)
	e.Settings.FirstDealing = f.namesBlindRounds() && (f.Version == nil || *f.Version < dealingVersion)
	if f.State != nil {
		e.Resume, err = f.State.resume(e)
		if err != nil {
			return Experiment{}, err
		}
	}
	e.Steps, err = stepsOf(f.Steps, e)
	return e, err
}

func (f *file) namesBlindRounds() bool {
	turnsOn := func(e edits) bool { return e["blind"].IsValid() && e["blind"].Bool() }
	return turnsOn(f.edits) || slices.ContainsFunc(f.Steps, func(step stepTable) bool { return turnsOn(step.edits) })
}

// dataExperiment takes relative paths from the folder of the experiment file.
func (f *file) dataExperiment(folder string) (Experiment, error) {
	resolve := func(path string) string {
		path = filepath.FromSlash(path)
		if path == "" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(folder, path)
	}
	if path := f.data["data.file"]; !path.IsValid() || path.IsZero() {
		return Experiment{}, refuse("data", `needs a file, such as file = "votes.csv"`)
	}
	e, err := f.data.apply(ForData(engine.Source{}))
	e.Source.File, e.Source.Truth = resolve(e.Source.File), resolve(e.Source.Truth)
	return e, err
}
