// Package export writes a fit in the format that a file's name asks for. The
// fit command and the explorer both save through it.
package export

import (
	"io"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
)

// Result is a fit and what is known about it.
type Result struct {
	fit.Result
	Method  fit.Method
	Names   []string
	Codings []dataset.Coding
	Samples int
	// Design says how the samples were collected, and Effective how many independent ones they are worth.
	Design    ising.Design
	Effective float64
	// Effects are those of the design's covariates.
	Effects []ising.Effect
	// Truth has no spins when there is none.
	Truth            ising.Model
	Refined, ZeroOne bool
	// Probability has no spins, and Intervals and Check are nil, unless they were found.
	Probability ising.Model
	Intervals   *fit.Intervals
	Check       *fit.Check
	// Layout and Style arrange the spins. Only figures and GraphML call Layout.
	Layout func() (*netlayout.Layout, error)
	Style  netlayout.Style
}

// Network returns the named model, in the coding asked for.
func (r Result) Network() dataset.Network {
	return dataset.Network{Names: r.Names, Model: r.Model, ZeroOne: r.ZeroOne, Effects: r.Effects}
}

// Sampled reports that the values come from Boltzmann learning: see fit.Problem.Sampled.
func (r Result) Sampled() bool {
	return r.Method == fit.Likelihood && r.Refined && r.Model.N > fit.MaxExactSpins
}

// Format is a way to write a result.
type Format struct {
	Suffix, About string
	Write         func(io.Writer, Result) error
}

// Formats lists every format.
func Formats() []Format {
	of := func(write func(dataset.Network, io.Writer) error) func(io.Writer, Result) error {
		return func(w io.Writer, r Result) error { return write(r.Network(), w) }
	}
	drawn := func(kind string) func(io.Writer, Result) error {
		return func(w io.Writer, r Result) error { return r.writeFigure(w, kind) }
	}
	return []Format{
		{".json", "the model, with its figures", func(w io.Writer, r Result) error { return r.WriteJSON(w) }},
		{".csv", "an edge list", func(w io.Writer, r Result) error { return r.Network().WriteEdgesWith(w, r.edgeFigures()) }},
		{".matrix.csv", "the matrix J, with h on the diagonal", of(dataset.Network.WriteMatrix)},
		{".graphml", "a graph for Gephi, igraph or NetworkX", func(w io.Writer, r Result) error { return r.writeGraphML(w) }},
		{".dot", "a graph for Graphviz", of(dataset.Network.WriteDOT)},
		{".png", "a figure, in pixels", drawn("png")},
		{".svg", "a figure, for the web", drawn("svg")},
		{".pdf", "a figure, for print", drawn("pdf")},
	}
}
