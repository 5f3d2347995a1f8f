package presets

import "reflect"

// Changes are settings to change; nil leaves one as it is. They have the names
// that files do. Arguments can change every setting that has a flag, these and others.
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

// Apply returns the experiment with the changes made, or a *SettingError.
func (c Changes) Apply(e Experiment) (Experiment, error) {
	return editsIn(reflect.ValueOf(c), "").apply(e)
}
