package cli

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"isinglass/engine"
	"isinglass/presets"
)

// settingFlags are a command's flags for the settings that package presets declares.
type settingFlags struct {
	*pflag.FlagSet
	declared  []presets.Flag
	arguments presets.Arguments
	preset    string
}

// newSettingFlags adds the flags that are declared for the command.
func newSettingFlags(cmd *cobra.Command) *settingFlags { return new(settingFlags).addTo(cmd) }

// newPresetFlags puts --preset, with its default, before them.
func newPresetFlags(cmd *cobra.Command, preset string) *settingFlags {
	f := &settingFlags{}
	cmd.Flags().StringVar(&f.preset, "preset", preset, "a preset's `NAME`, or an experiment's FILE.toml")
	return f.addTo(cmd)
}

func (f *settingFlags) addTo(cmd *cobra.Command) *settingFlags {
	name := cmd.Name()
	if name == "isinglass" {
		name = "explorer"
	}
	f.FlagSet, f.declared = cmd.Flags(), presets.Flags(name)
	for _, declared := range f.declared {
		flag := f.VarPF(settingFlag{declared, &f.arguments}, declared.Name, "", declared.Help)
		flag.Annotations = map[string][]string{purposeKey: {declared.Purpose}}
		if declared.Placeholder == "" {
			flag.NoOptDefVal = "true"
		}
		if declared.Offers != nil {
			offer(cmd, declared.Name, declared.Offers...)
		}
	}
	return f
}

// settingFlag is a pflag.Value.
type settingFlag struct {
	presets.Flag
	arguments *presets.Arguments
}

func (f settingFlag) String() string { return "" }

func (f settingFlag) Type() string { return cmp.Or(f.Placeholder, "bool") }

func (f settingFlag) Set(text string) error { return f.arguments.Set(f.Name, text) }

// modelFlags are those that make sense only when samples are drawn from a preset.
var modelFlags = []string{"side", "spins", "edges", "open", "scale"}

// given returns the first of the flags that was set, or "".
func (f *settingFlags) given(names ...string) string {
	if at := slices.IndexFunc(names, f.Changed); at >= 0 {
		return names[at]
	}
	return ""
}

// dataFlags names the flags that say how to read a file.
func (f *settingFlags) dataFlags() (names []string) {
	for _, flag := range f.declared {
		if strings.HasPrefix(flag.Key, "data.") {
			names = append(names, flag.Name)
		}
	}
	return names
}

// asUsage marks an unknown preset or lesson as a mistake on the command line.
func asUsage(e presets.Experiment, err error) (presets.Experiment, error) {
	if _, unknown := errors.AsType[*presets.UnknownError](err); unknown {
		return e, usageError{err}
	}
	return e, err
}

// drawnExperiment returns the preset with the flags applied, for commands that draw samples.
func (f *settingFlags) drawnExperiment() (presets.Experiment, error) {
	e, err := asUsage(presets.Load(f.preset))
	if err != nil {
		return e, err
	}
	if e.Source.File != "" {
		return e, usage(f.preset + " reads its samples from a file, so it has no model to draw from")
	}
	return f.apply(e)
}

// dataExperiment returns the experiment on a file, with the flags applied.
func (f *settingFlags) dataExperiment(file string) (presets.Experiment, error) {
	return f.applyToFile(presets.ForData(engine.Source{File: file}))
}

// applyToFile is apply for an experiment on the FILE that the command line names.
func (f *settingFlags) applyToFile(e presets.Experiment) (presets.Experiment, error) {
	if e.Source.File == "" {
		return e, errEmptyName
	}
	return f.apply(e)
}

var errEmptyName = usage("the name of the FILE is empty")

func (f *settingFlags) apply(e presets.Experiment) (presets.Experiment, error) {
	e, err := f.arguments.Apply(e)
	if bad, ok := errors.AsType[*presets.SettingError](err); ok {
		err = &presets.SettingError{Key: strings.TrimPrefix(bad.Key, "data."), Problem: bad.Problem}
	}
	return e, misused(err)
}
