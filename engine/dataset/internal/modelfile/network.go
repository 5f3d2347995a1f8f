// Package modelfile reads fitted networks from JSON and from matrices, and
// converts their parameters between ±1 and 0/1 coding.
package modelfile

import (
	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// What the reader and the writers in package dataset agree on.
const (
	Version = 1
	// ZeroOneName marks 0/1 coding in JSON, and ZeroOneCorner in the first cell of a matrix.
	ZeroOneName, ZeroOneCorner = "01", "coding 01"
)

// Network is dataset.Network, where it is described.
type Network struct {
	Names    []string
	Model    ising.Model
	ZeroOne  bool
	Warnings []string
	Effects  []ising.Effect
}

// EdgeFigure is a further number for every edge, in place of J.
type EdgeFigure struct {
	Name   string
	Values ising.Model
}

// Scaled returns the effects multiplied by a factor.
func Scaled(effects []ising.Effect, factor float64) (out []ising.Effect) {
	for _, e := range effects {
		e.Fields = floats.ScaleTo(make([]float64, len(e.Fields)), factor, e.Fields)
		out = append(out, e)
	}
	return out
}

// Recode returns the model with couplings a·J_ij and fields b·h_i + c·Σ_j J_ij.
func Recode(m ising.Model, a, b, c float64) ising.Model {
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
