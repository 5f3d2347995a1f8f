package dataset

import (
	"io"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine/dataset/internal/modelfile"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/ising"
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

// ModelFile is the JSON form of a network.
type ModelFile struct {
	Version int      `json:"version"`
	Names   []string `json:"names"`
	// Coding is "01" for 0/1 coding and empty for ±1.
	Coding string      `json:"coding,omitempty"`
	J      [][]float64 `json:"J"`
	H      []float64   `json:"h"`
	// Covariates move h, which holds at their means.
	Covariates []ising.Effect `json:"covariates,omitempty"`
}

// ReadModel reads a model file in JSON, or a square matrix of couplings with the
// fields on its diagonal. The result is in ±1 coding and always has names.
func ReadModel(path string) (Network, error) {
	n, err := modelfile.ReadFile(path)
	return Network(n), err
}

// File returns the JSON form of n, in the coding asked for.
func (n Network) File() ModelFile { return ModelFile(modelfile.Network(n).JSON()) }

// Parameters returns a copy of the model in the coding asked for. In 0/1 coding
// the weights are 4·J_ij and the thresholds are 2·h_i − 2·Σ_j J_ij.
func (n Network) Parameters() ising.Model { return modelfile.Network(n).Parameters() }

// CodedEffects returns the effects in the coding asked for. In 0/1 coding they are doubled.
func (n Network) CodedEffects() []ising.Effect { return modelfile.Network(n).CodedEffects() }

// WriteEdges writes CSV with one row for each non-zero coupling.
func (n Network) WriteEdges(w io.Writer) error { return modelfile.Network(n).WriteEdges(w) }

// EdgeFigure is a further number for every edge, such as its stability. Values
// holds them in place of J, and they are written as they are.
type EdgeFigure = modelfile.EdgeFigure

// WriteEdgesWith is WriteEdges with one more column for each figure.
func (n Network) WriteEdgesWith(w io.Writer, figures []EdgeFigure) error {
	return modelfile.Network(n).WriteEdges(w, figures...)
}

// WriteMatrix writes the couplings as CSV, with the fields on the diagonal and
// the names above and to the left.
func (n Network) WriteMatrix(w io.Writer) error { return modelfile.Network(n).WriteMatrix(w) }

// WriteGraphML writes an undirected graph whose nodes have a label and a field,
// and whose edges have a weight.
func (n Network) WriteGraphML(w io.Writer) error { return modelfile.Network(n).WriteGraphML(w, nil) }

// WriteGraphMLAt is WriteGraphML with a place for each node, as its x and y,
// and any further figures on the edges.
func (n Network) WriteGraphMLAt(w io.Writer, places []r2.Vec, figures ...EdgeFigure) error {
	return modelfile.Network(n).WriteGraphML(w, places, figures...)
}

// WriteDOT writes a graph for Graphviz. Stronger couplings are drawn thicker,
// and negative ones dashed and in another colour.
func (n Network) WriteDOT(w io.Writer) error { return modelfile.Network(n).WriteDOT(w) }

// NameCells returns names as the CSV writers spell them: quoted where need be,
// and guarded so that no spreadsheet takes one for a formula.
func NameCells(names []string) []string { return naming.Cells(names) }
