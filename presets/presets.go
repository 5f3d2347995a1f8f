// Package presets reads and writes experiments and lessons as TOML. The
// built-in ones are embedded, and take the same form as users' own.
package presets

import (
	"embed"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
)

//go:embed experiments lessons
var builtIn embed.FS

// Default is the preset that the explorer starts with.
const Default = "lattice"

// Experiment is a preset, a saved state or a lesson.
type Experiment struct {
	// Name is what Load was given.
	Name  string
	About string
	// Settings has no Data; if Source has a File, the caller loads it.
	Settings engine.Settings
	Source   engine.Source
	Screen   Screen
	// Resume, if set, is where the run was when it was saved.
	Resume *engine.Resume
	// Steps make it a lesson.
	Steps       []Step
	Arrangement Arrangement
	Solving     Solving
}

// Solving is how the commands that make one fit solve it. A zero field leaves
// the default: PL, and the iterations and tolerance of fit.Options.
type Solving struct {
	Method     fit.Method
	Iterations int
	Tolerance  float64
}

// Screen is how the explorer shows an experiment.
type Screen struct {
	View, Map string
	Cursor    engine.Pair
	Paused    bool
	// Pace is in steps a second. Zero does not wait.
	Pace int
}

// Arrangement is where pictures put the spins. The zero value is the force
// layout, with matrices ordered by cluster only for a user's own data.
type Arrangement struct {
	// Layout is "force" or "ring", and Order is "cluster" or "file".
	Layout, Order string
	// Partner is the coupling that the Plane view sets against the cursor's. Zero leaves the choice to it.
	Partner engine.Pair
}

// Views lists the values of Screen.View.
func Views() []string {
	return []string{"compare", "path", "graph", "scatter", "step", "race", "samples", "study", "edges", "plane", "costs"}
}

// Maps lists the values of Screen.Map. A difference is from the truth, or from the lane of that number.
func Maps() []string {
	return []string{"size", "sign", "outcome", "difference", "difference-1", "difference-2", "difference-3", "difference-4"}
}

// Names lists the built-in presets.
func Names() []string { return list("experiments") }

// Lessons lists the built-in lessons in teaching order.
func Lessons() []string { return list("lessons") }

// files returns a folder's files, each called NUMBER-NAME.toml, in the order of their numbers.
func files(folder string) []fs.DirEntry {
	entries, _ := builtIn.ReadDir(folder) // the folder is embedded
	// A shorter number is a smaller one: 9 comes before 10.
	slices.SortStableFunc(entries, func(a, b fs.DirEntry) int { return strings.Index(a.Name(), "-") - strings.Index(b.Name(), "-") })
	return entries
}

// list returns the NAME of each of those files.
func list(folder string) (names []string) {
	for _, entry := range files(folder) {
		_, name, _ := strings.Cut(strings.TrimSuffix(entry.Name(), ".toml"), "-")
		names = append(names, name)
	}
	return names
}

// Load returns a built-in preset, or else the experiment in a file.
func Load(name string) (Experiment, error) { return load("experiments", "preset", name) }

// LoadLesson returns a built-in lesson, by name or by its number from 0, or else the lesson in a file.
func LoadLesson(name string) (Experiment, error) {
	for k, lesson := range Lessons() {
		if name == fmt.Sprint(k) {
			name = lesson
		}
	}
	e, err := load("lessons", "lesson", name)
	if err == nil && len(e.Steps) == 0 {
		return Experiment{}, fmt.Errorf("%s has no [[step]], so it is not a lesson; open it with --preset", name)
	}
	return e, err
}

// UnknownError is returned for a name that is neither built in nor a file.
type UnknownError struct {
	kind, name string
	known      []string
}

func (e *UnknownError) Error() string {
	return fmt.Sprintf("unknown %s %q; choose from %s, or give a .toml file", e.kind, e.name, strings.Join(e.known, ", "))
}

func load(folder, kind, name string) (Experiment, error) {
	// The first release listed every edge, in up to 700 MB.
	const maxSize = 1 << 30
	if k := slices.Index(list(folder), name); k >= 0 {
		text, err := builtIn.ReadFile(path.Join(folder, files(folder)[k].Name()))
		if err != nil {
			return Experiment{}, err
		}
		return parse(name, text)
	}
	file, err := os.Open(name)
	if err != nil {
		if !strings.EqualFold(filepath.Ext(name), ".toml") {
			err = &UnknownError{kind, name, list(folder)}
		}
		return Experiment{}, err
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err != nil {
		return Experiment{}, err
	}
	if len(text) > maxSize {
		return Experiment{}, fmt.Errorf("%s is over %d GB, too large for an experiment file", name, maxSize>>30)
	}
	return parse(name, text)
}
