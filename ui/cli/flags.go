package cli

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"isinglass/presets"
)

// optional is a flag that sets a pointer only if it is given.
type optional[T bool | int | int64 | float64 | string] struct {
	target **T
	parse  func(string) (T, error)
	// kind is the value's name in the help, and expected its description in an error.
	kind, expected string
}

func (o optional[T]) String() string { return "" }

func (o optional[T]) Type() string { return o.kind }

func (o optional[T]) Set(text string) error {
	v, err := o.parse(text)
	if err != nil {
		return errors.New("expected " + o.expected)
	}
	*o.target = &v
	return nil
}

func parseFloat(text string) (float64, error) { return strconv.ParseFloat(text, 64) }

// settingFlags are the flags that change an experiment.
type settingFlags struct {
	*pflag.FlagSet
	preset  string
	changes presets.Changes
	// lambda and lambdaH may also be "auto".
	lambda, lambdaH *string
}

func newSettingFlags(cmd *cobra.Command) *settingFlags { return &settingFlags{FlagSet: cmd.Flags()} }

func (f *settingFlags) whole(target **int, name, kind, help string) {
	f.Var(optional[int]{target, strconv.Atoi, kind, "a whole number"}, name, help)
}

func (f *settingFlags) number(target **float64, name, help string) {
	f.Var(optional[float64]{target, parseFloat, "X", "a number"}, name, help)
}

func (f *settingFlags) word(target **string, name, kind, help string) {
	f.Var(optional[string]{target, func(text string) (string, error) { return text, nil }, kind, ""}, name, help)
}

func (f *settingFlags) toggle(target **bool, name, help string) {
	flag := f.VarPF(optional[bool]{target, strconv.ParseBool, "bool", "true or false"}, name, "", help)
	flag.NoOptDefVal = "true"
}

func (f *settingFlags) addSeed(help string) {
	f.Var(optional[int64]{&f.changes.Seed, func(text string) (int64, error) { return strconv.ParseInt(text, 10, 64) }, "N", "a whole number"}, "seed", help)
}

// modelFlags are those that make sense only when samples are drawn from a preset.
var modelFlags = []string{"side", "spins", "edges", "open", "scale"}

func (f *settingFlags) addModel(preset string) {
	c := &f.changes
	f.StringVar(&f.preset, "preset", preset, "a preset's `NAME`, or an experiment's FILE.toml")
	f.addSeed("seed of the model and its samples (default 1)")
	f.whole(&c.Side, "side", "L", "side of the lattice")
	f.whole(&c.Spins, "spins", "N", "number of spins")
	f.whole(&c.Edges, "edges", "K", "number of edges of a random graph")
	f.toggle(&c.Open, "open", "open edges: no wrap-around bonds")
	f.number(&c.Scale, "scale", "multiply every coupling by this")
	f.word(&c.Sampler, "sampler", "S", "exact or mcmc (default: exact where the graph allows)")
}

func (f *settingFlags) addPenalty() {
	f.word(&f.lambdaH, "lambda-h", "X", "penalty on the fields (default: a tenth of lambda)")
	f.toggle(&f.changes.Ridge, "ridge", "penalise squares (L2) instead of absolute values (L1)")
}

func (f *settingFlags) addLambda(help string) {
	c := &f.changes
	f.word(&f.lambda, "lambda", "X|auto", help)
	f.addPenalty()
	f.word(&c.Select, "select", "ebic|cv", "how auto chooses: ebic for the graph (default), cv for predictions")
	f.toggle(&c.Refine, "refine", "drop weak edges and refit the rest without shrinkage")
	f.number(&c.Threshold, "threshold", "refine, and also drop couplings smaller than this")
}

// given returns the first of the flags that was set, or "".
func (f *settingFlags) given(names ...string) string {
	for _, name := range names {
		if f.Changed(name) {
			return name
		}
	}
	return ""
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

func (f *settingFlags) apply(e presets.Experiment) (presets.Experiment, error) {
	c := f.changes
	numberOrAuto := func(name string, text *string) (*float64, error) {
		if text == nil || *text == "auto" {
			return nil, nil
		}
		v, err := parseFloat(*text)
		if err != nil {
			return nil, usage(fmt.Sprintf("--%s must be a number or auto, not %q", name, *text))
		}
		return &v, nil
	}
	var err error
	if c.Lambda, err = numberOrAuto("lambda", f.lambda); err != nil {
		return e, err
	}
	if c.LambdaH, err = numberOrAuto("lambda-h", f.lambdaH); err != nil {
		return e, err
	}
	if f.lambda != nil && c.Lambda == nil {
		if c.Auto = new(true); c.LambdaMPF != nil {
			return e, usage("--lambda auto chooses MPF's lambda too; leave out --lambda-mpf")
		}
	}
	if f.lambdaH != nil && c.LambdaH == nil {
		e.Settings.FieldsApart, e.Settings.LambdaH = false, 0
	}
	e, err = c.Apply(e)
	return e, misused(err)
}
