// Package modelfile reads fitted networks from JSON and from matrices, and
// converts their parameters between ±1 and 0/1 coding.
package modelfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

// What the reader and the writers in package dataset agree on.
const (
	Version       = 1
	ZeroOneName   = "01"        // marks 0/1 coding in JSON
	ZeroOneCorner = "coding 01" // marks it in the first cell of a matrix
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

const (
	// maxParameter is far beyond any fit, and keeps sums of parameters finite.
	maxParameter = 1e6
	// A matrix is symmetric to within roundingError. One that differs by up to
	// mostAsymmetry of its largest coupling is an estimate made spin by spin, or
	// was rounded for print. Beyond that it is more likely a directed network.
	roundingError, mostAsymmetry = 1e-9, 0.05
)

// Read is dataset.ReadModel for a stream.
func Read(r io.Reader) (Network, error) {
	raw := bufio.NewReader(source.Watch(context.Background(), r, nil))
	if magic, _ := raw.Peek(2); string(magic) == "\x93N" {
		return readMatrix(raw) // its zero bytes could pass for UTF-16
	}
	text := cell.Decode(raw)
	head, _ := text.Peek(512) // the next read meets the same error
	head = bytes.TrimSpace(head)
	if !bytes.HasPrefix(head, []byte("{")) && !source.IsJSON(head) {
		return readMatrix(text)
	}
	return readJSON(text)
}

func badParameter(text string) error {
	return fmt.Errorf("%s is not a number between -%s and %[2]s", message.Quote(text), cell.FormatNumber(maxParameter))
}

func tooManySpins(n int) error {
	return fmt.Errorf("the model has %d spins, more than the limit of %d", n, ising.MaxSpins)
}

// blankSide reports which side of a matrix's diagonal is blank, if just one is.
func blankSide(n int, isBlank func(i, j int) bool) (upper, lower bool) {
	upper, lower = true, true
	for i := range n {
		for j := range i {
			upper, lower = upper && isBlank(j, i), lower && isBlank(i, j)
		}
	}
	return upper && !lower, lower && !upper
}

// newNetwork takes a square matrix with the fields on its diagonal. A side of the
// diagonal that has only zeros is completed from the other.
func newNetwork(names []string, matrix [][]float64, zeroOne bool, warnings []string) (Network, error) {
	lacksUpper, lacksLower := blankSide(len(matrix), func(i, j int) bool { return matrix[i][j] == 0 })
	m := ising.NewModel(len(matrix))
	var largest, worst float64
	var worstRow, worstColumn int
	for i, row := range matrix {
		m.Fields()[i] = row[i]
		for j := i + 1; j < m.N; j++ {
			if lacksUpper || lacksLower {
				row[j] += matrix[j][i]
				matrix[j][i] = row[j]
			}
			largest = max(largest, math.Abs(row[j]))
			m.Theta[m.Index(i, j)] = row[j]
			if gap := math.Abs(row[j] - matrix[j][i]); gap > roundingError*max(1, math.Abs(row[j])) {
				m.Theta[m.Index(i, j)] = (row[j] + matrix[j][i]) / 2
				if gap > worst {
					worst, worstRow, worstColumn = gap, i, j
				}
			}
		}
	}
	if worst > 0 {
		text := fmt.Sprintf("the couplings are not symmetric: row %d, column %d is %g, but row %[2]d, column %[1]d is %[4]g",
			worstRow+1, worstColumn+1, matrix[worstRow][worstColumn], matrix[worstColumn][worstRow])
		if worst > mostAsymmetry*largest {
			return Network{}, errors.New(text)
		}
		warnings = append(warnings, text+"; each pair was averaged")
	}
	if zeroOne {
		m = Recode(m, 0.25, 0.5, 0.25) // the inverse of dataset.Network.Parameters
	}
	if names == nil {
		names = make([]string, m.N)
	}
	names, _ = naming.Unique(names)
	return Network{Names: names, Model: m, Warnings: warnings}, nil
}
