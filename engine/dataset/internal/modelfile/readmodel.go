package modelfile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const (
	// maxParameter is far beyond any fit, and keeps sums of parameters finite.
	maxParameter = 1e6
	// A matrix is symmetric to within roundingError. One that differs by up to
	// mostAsymmetry of its largest coupling is an estimate made spin by spin, or
	// was rounded for print. Beyond that it is more likely a directed network.
	roundingError, mostAsymmetry = 1e-9, 0.05
)

// ReadFile reads a model file in JSON, or a square matrix of couplings with the
// fields on its diagonal. The result is in ±1 coding and always has names.
func ReadFile(path string) (Network, error) {
	file, err := os.Open(path)
	if err != nil {
		return Network{}, message.FileError(path, err)
	}
	defer func() { _ = file.Close() }()
	network, err := Read(file)
	if err != nil {
		return Network{}, message.FileError(path, err)
	}
	for i, warning := range network.Warnings {
		network.Warnings[i] = message.Printable(path) + ": " + warning
	}
	return network, nil
}

// Read is ReadFile for a stream.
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

// mirrorTriangle completes a matrix that has only zeros on one side of its diagonal.
func mirrorTriangle(matrix [][]float64) {
	hasUpper, hasLower := false, false
	for i, row := range matrix {
		for j := range i {
			hasLower = hasLower || row[j] != 0
			hasUpper = hasUpper || matrix[j][i] != 0
		}
	}
	if hasUpper == hasLower {
		return
	}
	for i, row := range matrix {
		for j := range i {
			row[j] += matrix[j][i]
			matrix[j][i] = row[j]
		}
	}
}

// newNetwork takes a square matrix with the fields on its diagonal.
func newNetwork(names []string, matrix [][]float64, zeroOne bool, warnings []string) (Network, error) {
	mirrorTriangle(matrix)
	m := ising.NewModel(len(matrix))
	var largest, worst float64
	var worstRow, worstColumn int
	for i, row := range matrix {
		m.Fields()[i] = row[i]
		for j := i + 1; j < m.N; j++ {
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
		m = fromZeroOne(m)
	}
	if names == nil {
		names = make([]string, m.N)
	}
	names, _ = naming.Unique(names)
	return Network{Names: names, Model: m, Warnings: warnings}, nil
}
