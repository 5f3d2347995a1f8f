package presets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Changes are settings to change; nil leaves one as it is. Files, lesson steps
// and command-line flags all go through them, under the same names.
type Changes struct {
	Graph     *string       `toml:"graph"`
	Side      *int          `toml:"side"`
	Spins     *int          `toml:"spins"`
	Edges     *int          `toml:"edges"`
	Open      *bool         `toml:"open"`
	Scale     *float64      `toml:"scale"`
	Couplings *Distribution `toml:"couplings,inline"`
	Fields    *Distribution `toml:"fields,inline"`

	Seed    *int64  `toml:"seed"`
	Samples *int    `toml:"samples"`
	Sampler *string `toml:"sampler"`

	// Lambda sets both methods' λ_J and turns Auto off; LambdaMPF then sets MPF's alone.
	Lambda    *float64 `toml:"lambda"`
	LambdaMPF *float64 `toml:"lambda_mpf"`
	LambdaH   *float64 `toml:"lambda_h"`
	Auto      *bool    `toml:"auto"`
	Select    *string  `toml:"select"`
	Ridge     *bool    `toml:"ridge"`
	Refine    *bool    `toml:"refine"`
	// Threshold also turns Refine on, unless that is given.
	Threshold *float64 `toml:"threshold"`
	Strict    *bool    `toml:"strict"`
	Solver    *string  `toml:"solver"`

	View *string `toml:"view"`
	Map  *string `toml:"map"`
	// Cursor is two spins, counted from 1.
	Cursor *[]int `toml:"cursor"`
	Paused *bool  `toml:"paused"`
	Pace   *int   `toml:"pace"`
}

// Distribution is ising.Distribution as a file spells it.
type Distribution struct {
	Min        float64 `toml:"min,omitempty"`
	Max        float64 `toml:"max,omitempty"`
	Sigma      float64 `toml:"sigma,omitempty"`
	RandomSign bool    `toml:"random_sign,omitempty"`
}

// SettingError says which setting is wrong.
type SettingError struct {
	// Key is the setting's name in a file.
	Key     string
	Problem string
}

func (e *SettingError) Error() string { return e.Key + " " + e.Problem }

func refuse(key, problem string) error { return &SettingError{key, problem} }

func set[T bool | int | float64 | string](target, value *T) {
	if value != nil {
		*target = *value
	}
}

func setName[T ~string](target *T, value *string) {
	if value != nil {
		*target = T(*value)
	}
}

// Apply returns the experiment with the changes made, or a *SettingError.
func (c Changes) Apply(e Experiment) (Experiment, error) {
	before := e.Settings
	if err := cmp.Or(c.check(), c.applyToRecipe(&e.Settings.Recipe)); err != nil {
		return Experiment{}, err
	}
	c.applyToFit(&e.Settings)
	set(&e.Screen.View, c.View)
	set(&e.Screen.Map, c.Map)
	set(&e.Screen.Paused, c.Paused)
	set(&e.Screen.Pace, c.Pace)
	if c.Cursor != nil {
		e.Screen.Cursor = engine.Pair{I: (*c.Cursor)[0] - 1, J: (*c.Cursor)[1] - 1}
	}
	s := e.Settings
	if s.Ridge && s.Refine {
		return Experiment{}, refuse("ridge", "keeps every edge, so it cannot go with refine or threshold")
	}
	if s != before {
		e.Resume = nil // it belongs to the old settings
	}
	if e.Source.File == "" {
		if err := (ising.SampleOptions{Count: s.Samples}).Validate(s.Recipe.N()); err != nil {
			return Experiment{}, refuse("samples", strings.TrimPrefix(err.Error(), "samples "))
		}
		if c.Cursor != nil && slices.Max(*c.Cursor) > s.Recipe.N() {
			return Experiment{}, refuse("cursor", fmt.Sprintf("must name spins from 1 to %d", s.Recipe.N()))
		}
	}
	return e, nil
}

// check looks at each value by itself.
func (c Changes) check() error {
	size := func(key string, v *float64) error {
		if v != nil && (!(*v >= 0) || math.IsInf(*v, 1)) {
			return refuse(key, fmt.Sprintf("must be a finite number, 0 or more, not %v", *v))
		}
		return nil
	}
	oneOf := func(key string, v *string, allowed ...string) error {
		if v != nil && !slices.Contains(allowed, *v) {
			return refuse(key, fmt.Sprintf("must be one of %s, not %q", strings.Join(allowed, ", "), *v))
		}
		return nil
	}
	var solvers []string
	for _, solver := range fit.Solvers() {
		solvers = append(solvers, string(solver))
	}
	switch {
	case c.Seed != nil && *c.Seed < 0:
		return refuse("seed", fmt.Sprintf("must be 0 or more, not %d", *c.Seed))
	case c.Samples != nil && *c.Samples < 1:
		return refuse("samples", fmt.Sprintf("must be 1 or more, not %d", *c.Samples))
	case c.Pace != nil && *c.Pace < 0:
		return refuse("pace", fmt.Sprintf("must be steps a second, or 0 for no waiting, not %d", *c.Pace))
	case c.Cursor != nil && (len(*c.Cursor) != 2 || slices.Min(*c.Cursor) < 1):
		return refuse("cursor", "must be two spins counted from 1, such as [1, 2]")
	}
	return cmp.Or(
		size("lambda", c.Lambda), size("lambda_mpf", c.LambdaMPF), size("lambda_h", c.LambdaH), size("threshold", c.Threshold),
		oneOf("sampler", c.Sampler, string(ising.Exact), string(ising.MCMC)),
		oneOf("select", c.Select, string(fit.EBIC), string(fit.CrossValidation)),
		oneOf("solver", c.Solver, solvers...), oneOf("view", c.View, Views()...), oneOf("map", c.Map, Maps()...))
}

func (c Changes) applyToRecipe(r *ising.Recipe) error {
	before := *r
	setName(&r.Graph, c.Graph)
	set(&r.Side, c.Side)
	set(&r.Spins, c.Spins)
	set(&r.Edges, c.Edges)
	set(&r.Open, c.Open)
	set(&r.Scale, c.Scale)
	if c.Couplings != nil {
		r.Couplings = ising.Distribution(*c.Couplings)
	}
	if c.Fields != nil {
		r.Fields = ising.Distribution(*c.Fields)
	}
	switch {
	case r.Graph == ising.Lattice && c.Spins != nil:
		set(&r.Side, cmp.Or(c.Side, new(int(math.Sqrt(float64(max(r.Spins, 0)))))))
		if r.Side*r.Side != r.Spins {
			return refuse("spins", fmt.Sprintf("of a lattice must be its side squared, not %d; set side, or use another graph", r.Spins))
		}
		r.Spins = before.Spins
	case r.Graph != ising.Lattice && c.Side != nil:
		return refuse("side", fmt.Sprintf("is for lattices, and this graph is %s; set spins", r.Graph))
	case r.Graph == ising.Random && c.Spins != nil && c.Edges == nil:
		// Keep the mean number of edges a spin.
		r.Edges = min(int(math.Round(float64(before.Edges)*float64(r.Spins)/float64(before.Spins))), r.Spins*(r.Spins-1)/2)
	}
	if (r.Graph == ising.Random || r.Graph == ising.Dense) && c.Open != nil && *c.Open {
		return refuse("open", fmt.Sprintf("is for lattices and chains, and this graph is %s", r.Graph))
	}
	if r.Graph != ising.Random && c.Edges != nil {
		return refuse("edges", fmt.Sprintf("is for random graphs, and this graph is %s", r.Graph))
	}
	if bad, ok := errors.AsType[*ising.RecipeError](r.Validate()); ok {
		return refuse(bad.Setting, bad.Problem)
	}
	return nil
}

func (c Changes) applyToFit(s *engine.Settings) {
	if c.Seed != nil {
		s.Seed = uint64(*c.Seed)
	}
	set(&s.Samples, c.Samples)
	setName(&s.Sampler, c.Sampler)
	if c.Lambda != nil || c.LambdaMPF != nil {
		s.Auto = false
	}
	set(&s.Lambda[engine.PL], c.Lambda)
	set(&s.Lambda[engine.MPF], cmp.Or(c.LambdaMPF, c.Lambda))
	if c.LambdaH != nil {
		s.LambdaH, s.FieldsApart = *c.LambdaH, true
	}
	set(&s.Auto, c.Auto)
	setName(&s.Criterion, c.Select)
	set(&s.Ridge, c.Ridge)
	if c.Threshold != nil {
		s.Threshold, s.Refine = *c.Threshold, true
	}
	set(&s.Refine, c.Refine)
	set(&s.Strict, c.Strict)
	setName(&s.Solver, c.Solver)
}
