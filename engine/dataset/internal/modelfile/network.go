// Package modelfile reads and writes fitted networks: JSON, matrices, edge
// lists, GraphML and DOT.
package modelfile

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const (
	modelVersion = 1
	zeroOneName  = "01"
)

// Network is a model with names for its spins, ready to be written.
type Network struct {
	// Names has one entry a spin. If it is empty, the names are x1..xN.
	Names []string
	// Model is always in ±1 coding.
	Model ising.Model
	// ZeroOne asks for the parameters in 0/1 coding, as IsingFit reports them.
	ZeroOne bool
	// Warnings say what was guessed or mended when the network was read.
	Warnings []string
	// Effects are those of the covariates that the model was adjusted for, in ±1 coding.
	Effects []ising.Effect
}

// File is the JSON form of a network.
type File struct {
	Version int      `json:"version"`
	Names   []string `json:"names"`
	// Coding is "01" for 0/1 coding and empty for ±1.
	Coding string      `json:"coding,omitempty"`
	J      [][]float64 `json:"J"`
	H      []float64   `json:"h"`
	// Covariates move h, which holds at their means.
	Covariates []ising.Effect `json:"covariates,omitempty"`
}

// JSON returns the JSON form of n, in the coding asked for.
func (n Network) JSON() File {
	m := n.Parameters()
	file := File{Version: modelVersion, Names: n.names(), J: make([][]float64, m.N), H: slices.Clone(m.Fields()), Covariates: n.CodedEffects()}
	if n.ZeroOne {
		file.Coding = zeroOneName
	}
	for i := range m.N {
		file.J[i] = make([]float64, m.N)
		for j := range m.N {
			file.J[i][j] = m.J(i, j)
		}
	}
	return file
}

// Parameters returns a copy of the model in the coding asked for. In 0/1 coding
// the weights are 4·J_ij and the thresholds are 2·h_i − 2·Σ_j J_ij.
func (n Network) Parameters() ising.Model {
	if n.ZeroOne {
		return recode(n.Model, 4, 2, -2)
	}
	return n.Model.Clone()
}

// CodedEffects returns the effects in the coding asked for.
func (n Network) CodedEffects() []ising.Effect {
	if n.ZeroOne {
		return scaled(n.Effects, 2)
	}
	return n.Effects
}

func scaled(effects []ising.Effect, factor float64) (out []ising.Effect) {
	for _, e := range effects {
		e.Fields = floats.ScaleTo(make([]float64, len(e.Fields)), factor, e.Fields)
		out = append(out, e)
	}
	return out
}

// fromZeroOne is the inverse of Parameters in 0/1 coding.
func fromZeroOne(m ising.Model) ising.Model { return recode(m, 0.25, 0.5, 0.25) }

// recode returns the model with couplings a·J_ij and fields b·h_i + c·Σ_j J_ij.
func recode(m ising.Model, a, b, c float64) ising.Model {
	out := ising.NewModel(m.N)
	fields := out.Fields()
	for i, h := range m.Fields() {
		fields[i] = b * h
	}
	for _, e := range m.Edges() {
		out.Theta[m.Index(e.I, e.J)] = a * e.Weight
		fields[e.I] += c * e.Weight
		fields[e.J] += c * e.Weight
	}
	return out
}

func (n Network) names() []string {
	if len(n.Names) == 0 {
		return naming.Defaults(n.Model.N)
	}
	return n.Names
}

// check reports a network that would give a file no program can read.
func (n Network) check() error {
	if len(n.Names) != 0 && len(n.Names) != n.Model.N {
		return fmt.Errorf("the network has %s for %s", message.Plural(len(n.Names), "name"), message.Plural(n.Model.N, "spin"))
	}
	return n.Model.Validate()
}
