package modelfile

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/dataset/internal/source"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const (
	maxModelBytes = 1 << 30
	// maxParameter is far beyond any fit, and keeps sums of parameters finite.
	maxParameter = 1e6
	// symmetryTolerance forgives rounding in the program that wrote a matrix.
	symmetryTolerance = 1e-9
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
	data, err := io.ReadAll(io.LimitReader(text, maxModelBytes+1))
	if err != nil {
		return Network{}, err
	}
	if len(data) > maxModelBytes {
		return Network{}, fmt.Errorf("the model file is larger than the limit of %d GiB", maxModelBytes>>30)
	}
	return parseModelJSON(data)
}

func parseModelJSON(data []byte) (Network, error) {
	// Numbers stay raw, since encoding/json would read null as zero.
	var file struct {
		Version *float64
		Names   []string
		Coding  string
		J       []json.RawMessage
		H       json.RawMessage
	}
	err := json.Unmarshal(data, &file)
	switch {
	case file.Version != nil && *file.Version > modelVersion:
		return Network{}, fmt.Errorf("the model file has version %g, but this program reads version %d; update it", *file.Version, modelVersion)
	case err != nil:
		return Network{}, explainJSON(data, err)
	case file.Version != nil && *file.Version != modelVersion:
		return Network{}, fmt.Errorf("the model file has the unknown version %g", *file.Version)
	case file.Coding != "" && file.Coding != zeroOneName:
		return Network{}, fmt.Errorf(`"coding" must be "01" or left out, not %s`, message.Quote(file.Coding))
	case len(file.J) == 0 || file.H == nil:
		return Network{}, errors.New(`a model file needs "J", a square matrix, and "h", a list`)
	case len(file.J) > ising.MaxSpins:
		return Network{}, tooManySpins(len(file.J))
	case file.Names != nil && len(file.Names) != len(file.J):
		return Network{}, fmt.Errorf(`"names" has %s, but "J" has %s`, message.Plural(len(file.Names), "name"), message.Plural(len(file.J), "row"))
	}
	fields, err := parseNumbers(file.H, `"h"`, len(file.J))
	if err != nil {
		return Network{}, err
	}
	matrix := make([][]float64, len(file.J))
	for i, raw := range file.J {
		matrix[i], err = parseNumbers(raw, fmt.Sprintf(`row %d of "J"`, i+1), len(file.J))
		if err != nil {
			return Network{}, err
		}
		if matrix[i][i] != 0 {
			return Network{}, fmt.Errorf(`row %d of "J" has %g on the diagonal, which must be zero; fields go in "h"`, i+1, matrix[i][i])
		}
		matrix[i][i] = fields[i]
	}
	return newNetwork(file.Names, matrix, file.Coding == zeroOneName)
}

func explainJSON(data []byte, err error) error {
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
		if rest := data[max(syntax.Offset-1, 0):]; bytes.HasPrefix(rest, []byte("NaN")) || bytes.HasPrefix(rest, []byte("Inf")) {
			return fmt.Errorf("line %d has a value that is not finite", line)
		}
		return fmt.Errorf("line %d is not valid JSON: %w", line, err)
	case errors.As(err, &mismatch) && mismatch.Field != "":
		return fmt.Errorf("the model file has a JSON %s where it does not belong, in %s", message.Shorten(mismatch.Value), message.Quote(mismatch.Field))
	}
	return errors.New(`a model file is a JSON object with "J" and "h"`)
}

// parseNumbers reads a JSON list of n numbers.
func parseNumbers(raw json.RawMessage, what string, n int) ([]float64, error) {
	inside, ok := bytes.CutPrefix(raw, []byte("["))
	if !ok || bytes.ContainsAny(inside, "[{") {
		return nil, fmt.Errorf("%s must be a list of numbers", what)
	}
	inside = bytes.TrimSpace(inside[:len(inside)-1])
	if length := bytes.Count(inside, []byte(",")) + min(len(inside), 1); length != n {
		return nil, fmt.Errorf(`%s has %s, but "J" has %s`, what, message.Plural(length, "value"), message.Plural(n, "row"))
	}
	numbers := make([]float64, 0, n)
	for text := range bytes.SplitSeq(inside, []byte(",")) {
		text = bytes.TrimSpace(text)
		x, err := strconv.ParseFloat(string(text), 64)
		if err != nil || math.Abs(x) > maxParameter {
			return nil, fmt.Errorf("%s, entry %d: %w", what, len(numbers)+1, badParameter(string(text)))
		}
		numbers = append(numbers, x)
	}
	return numbers, nil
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
func newNetwork(names []string, matrix [][]float64, zeroOne bool) (Network, error) {
	mirrorTriangle(matrix)
	m := ising.NewModel(len(matrix))
	for i, row := range matrix {
		for j := i; j < m.N; j++ {
			if math.Abs(row[j]-matrix[j][i]) > symmetryTolerance*max(1, math.Abs(row[j])) {
				return Network{}, fmt.Errorf("the couplings are not symmetric: row %d, column %d is %g, but row %[2]d, column %[1]d is %[4]g",
					i+1, j+1, row[j], matrix[j][i])
			}
			m.Theta[m.Index(i, j)] = row[j]
		}
	}
	if zeroOne {
		m = fromZeroOne(m)
	}
	if names == nil {
		names = make([]string, m.N)
	}
	names, _ = naming.Unique(names)
	return Network{Names: names, Model: m}, nil
}
