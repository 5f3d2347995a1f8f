package dataset

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"isinglass/engine/dataset/internal/modelfile"
	"isinglass/engine/internal/message"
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
	file, err := os.Open(path)
	if err != nil {
		return Network{}, message.FileError(path, err)
	}
	defer func() { _ = file.Close() }()
	network, err := modelfile.Read(file)
	if err != nil {
		return Network{}, message.FileError(path, err)
	}
	for i, warning := range network.Warnings {
		network.Warnings[i] = message.Printable(path) + ": " + warning
	}
	return Network(network), nil
}

// File returns the JSON form of n, in the coding asked for.
func (n Network) File() ModelFile {
	m := n.Parameters()
	file := ModelFile{Version: modelfile.Version, Names: namesOrDefaults(n.Names, m.N), J: make([][]float64, m.N), H: slices.Clone(m.Fields()), Covariates: n.CodedEffects()}
	if n.ZeroOne {
		file.Coding = modelfile.ZeroOneName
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
		return modelfile.Recode(n.Model, 4, 2, -2)
	}
	return n.Model.Clone()
}

// CodedEffects returns the effects in the coding asked for. In 0/1 coding they are doubled.
func (n Network) CodedEffects() []ising.Effect {
	if n.ZeroOne {
		return modelfile.Scaled(n.Effects, 2)
	}
	return n.Effects
}

// EdgeFigure is a further number for every edge, such as its stability. Values
// holds them in place of J, and they are written as they are.
type EdgeFigure = modelfile.EdgeFigure

// write checks what is to be written, so that it gives no file that programs cannot
// read. It then hands the parameters and a buffer to a format.
func (n Network) write(w io.Writer, figures []EdgeFigure, places []r2.Vec, format func(io.Writer, ising.Model)) error {
	for _, f := range figures {
		if f.Name == "" || strings.Trim(f.Name, "abcdefghijklmnopqrstuvwxyz_") != "" { // others would need escaping
			return fmt.Errorf("an edge figure's name must be of small letters and _, not %q", f.Name)
		}
		if f.Values.N != n.Model.N || len(f.Values.Theta) != len(n.Model.Theta) {
			return fmt.Errorf("the edge figure %s is for %d spins, but the network has %d", f.Name, f.Values.N, n.Model.N)
		}
	}
	err := cmp.Or(checkLength("the network has", len(places), "place", n.Model.N), checkLength("the network has", len(n.Names), "name", n.Model.N), n.Model.Validate())
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, writeBuffer)
	format(out, n.Parameters())
	return out.Flush()
}
