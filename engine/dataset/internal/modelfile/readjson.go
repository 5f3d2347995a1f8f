package modelfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"isinglass/engine/dataset/internal/cell"
	"isinglass/engine/dataset/internal/naming"
	"isinglass/engine/internal/message"
	"isinglass/engine/ising"
)

const (
	// maxModelBytes bounds the time that a model file takes.
	maxModelBytes = 1 << 30
	// maxPieceBytes bounds what is held at once: a row, a name or an entry of another field.
	maxPieceBytes = 16 << 20
	maxNamesBytes = 64 << 20
	maxDepth      = 64
)

// modelStream reads a model file a piece at a time.
type modelStream struct {
	input        io.Reader
	decoder      *json.Decoder
	total, lines int64 // of what the decoder was given

	version  *float64
	coding   string
	names    []string
	rows     [][]float64
	fields   []float64
	effects  []ising.Effect
	warnings []string
	// fault is the first value of a wrong kind. Reading goes on, since a newer
	// version further down would explain it.
	fault error
}

// Read feeds the decoder, and stops it from gathering one endless piece.
func (s *modelStream) Read(buffer []byte) (int, error) {
	switch {
	case s.total-s.decoder.InputOffset() > maxPieceBytes:
		return 0, fmt.Errorf("the model file has a row, a name or a value longer than the limit of %d MiB", maxPieceBytes>>20)
	case s.total > maxModelBytes:
		return 0, fmt.Errorf("the model file is larger than the limit of %d GiB", maxModelBytes>>30)
	}
	n, err := s.input.Read(buffer)
	s.total, s.lines = s.total+int64(n), s.lines+int64(bytes.Count(buffer[:n], []byte("\n")))
	return n, err
}

func readJSON(r io.Reader) (Network, error) {
	s := &modelStream{input: r}
	s.decoder = json.NewDecoder(s)
	err := s.readObject()
	n := len(s.rows)
	switch {
	case s.version != nil && *s.version > Version:
		return Network{}, fmt.Errorf("the model file has version %g, but this program reads version %d; update it", *s.version, Version)
	case err != nil || s.fault != nil:
		return Network{}, cmp.Or(s.explain(err), s.fault)
	case s.version != nil && *s.version != Version:
		return Network{}, fmt.Errorf("the model file has the unknown version %g", *s.version)
	case s.coding != "" && s.coding != ZeroOneName:
		return Network{}, fmt.Errorf(`"coding" must be "01" or left out, not %s`, message.Quote(s.coding))
	case n == 0 || s.fields == nil:
		return Network{}, errors.New(`a model file needs "J", a square matrix, and "h", a list`)
	case s.names != nil && len(s.names) != n:
		return Network{}, wrongLength(`"names"`, len(s.names), "name", n)
	case len(s.fields) != n:
		return Network{}, wrongLength(`"h"`, len(s.fields), "value", n)
	}
	for i, row := range s.rows {
		if len(row) != n {
			return Network{}, wrongLength(fmt.Sprintf(`row %d of "J"`, i+1), len(row), "value", n)
		}
		if row[i] != 0 {
			return Network{}, fmt.Errorf(`row %d of "J" has %g on the diagonal, which must be zero; fields go in "h"`, i+1, row[i])
		}
		row[i] = s.fields[i]
	}
	network, err := newNetwork(s.names, s.rows, s.coding == ZeroOneName, s.warnings)
	network.Effects = s.effects
	if s.coding == ZeroOneName {
		network.Effects = Scaled(s.effects, 0.5)
	}
	// Files of other programs may have a field of this name, and have always been read.
	if slices.ContainsFunc(s.effects, func(e ising.Effect) bool { return len(e.Fields) != n }) {
		network.Effects = nil
		network.Warnings = append(network.Warnings, `the model's "covariates" are ignored, since they do not have one effect for each variable`)
	}
	return network, err
}

func wrongLength(what string, length int, noun string, rows int) error {
	return fmt.Errorf(`%s has %s, but "J" has %s`, what, message.Plural(length, noun), message.Plural(rows, "row"))
}

func (s *modelStream) readObject() error {
	if start, err := s.decoder.Token(); err != nil || start != json.Delim('{') {
		return cmp.Or(err, errors.New(`a model file is a JSON object with "J" and "h"`))
	}
	if err := s.untilClosed(s.readField); err != nil {
		return err
	}
	if _, err := s.decoder.Token(); !errors.Is(err, io.EOF) {
		return cmp.Or(err, errors.New("the model file goes on after its JSON object"))
	}
	return nil
}

// untilClosed calls read for each entry of the open list or object, and passes its end.
func (s *modelStream) untilClosed(read func() error) error {
	for s.decoder.More() {
		if err := read(); err != nil {
			return err
		}
	}
	_, err := s.decoder.Token()
	return err
}

func (s *modelStream) readField() error {
	token, err := s.decoder.Token()
	if err != nil {
		return err
	}
	key, _ := token.(string)
	var raw json.RawMessage
	switch key = strings.ToLower(key); key {
	case "j":
		s.rows = nil
		return s.readList(`"J"`, "rows", func(row []byte) error {
			s.rows = append(s.rows, s.numbers(row, fmt.Sprintf(`row %d of "J"`, len(s.rows)+1)))
			return nil
		})
	case "names":
		return s.readNames()
	case "h":
		err = s.decoder.Decode(&raw)
		s.fields = s.numbers(raw, `"h"`)
	case "covariates":
		err = s.decoder.Decode(&raw)
		if s.effects = nil; json.Unmarshal(raw, &s.effects) != nil {
			s.effects = []ising.Effect{{}} // it has no fields, so it is ignored with a warning
		}
	case "version":
		err = s.decoder.Decode(&raw)
		s.noteMismatch(json.Unmarshal(raw, &s.version), key)
	case "coding":
		err = s.decoder.Decode(&raw)
		s.noteMismatch(json.Unmarshal(raw, &s.coding), key)
	default:
		token, err = s.decoder.Token()
		err = cmp.Or(err, s.skipRest(token, 0))
	}
	return err
}

func (s *modelStream) readNames() error {
	size := 0
	s.names = []string{}
	return s.readList(`"names"`, "names", func(raw []byte) error {
		if size += len(raw); size > maxNamesBytes {
			return fmt.Errorf("the model's names are longer than the limit of %d MiB", maxNamesBytes>>20)
		}
		var name string
		s.noteMismatch(json.Unmarshal([]byte(cell.Text(raw)), &name), "names")
		if !utf8.Valid(raw) && s.warnings == nil {
			s.warnings = []string{naming.LegacyWarning(name)}
		}
		s.names = append(s.names, name)
		return nil
	})
}

// readList hands use each entry of a list, and refuses the first beyond the limit on spins.
func (s *modelStream) readList(what, entries string, use func(raw []byte) error) error {
	start, err := s.decoder.Token()
	switch {
	case err != nil:
		return err
	case start == nil && entries == "names":
		s.names = nil
		return nil
	case start != json.Delim('['):
		s.fault = cmp.Or(s.fault, fmt.Errorf("%s must be a list of %s", what, entries))
		return s.skipRest(start, 0)
	}
	var raw json.RawMessage
	count := 0
	return s.untilClosed(func() error {
		if count++; count > ising.MaxSpins {
			return fmt.Errorf("%s has more %s than the limit of %d spins", what, entries, ising.MaxSpins)
		}
		if err := s.decoder.Decode(&raw); err != nil {
			return err
		}
		return use(raw)
	})
}

// skipRest passes over the rest of a value whose first token has been read.
func (s *modelStream) skipRest(start json.Token, depth int) error {
	if _, isNested := start.(json.Delim); !isNested {
		return nil
	}
	if depth > maxDepth {
		return fmt.Errorf("the model file nests deeper than the limit of %d", maxDepth)
	}
	var raw json.RawMessage
	return s.untilClosed(func() error {
		if start == json.Delim('[') {
			return s.decoder.Decode(&raw)
		}
		next, err := s.decoder.Token() // a key, or the start of its value
		return cmp.Or(err, s.skipRest(next, depth+1))
	})
}

func (s *modelStream) noteMismatch(err error, key string) {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		s.fault = cmp.Or(s.fault, fmt.Errorf("the model file has a JSON %s where it does not belong, in %q", message.Shorten(mismatch.Value), key))
	}
}

// numbers reads a JSON list of numbers itself, since encoding/json would read null as zero.
func (s *modelStream) numbers(raw []byte, what string) []float64 {
	inside, isList := bytes.CutPrefix(raw, []byte("["))
	length := bytes.Count(inside, []byte(",")) + 1
	switch {
	case s.fault != nil:
		return nil
	case !isList || bytes.ContainsAny(inside, "[{"):
		s.fault = fmt.Errorf("%s must be a list of numbers", what)
		return nil
	case length > ising.MaxSpins:
		s.fault = tooManySpins(length)
		return nil
	}
	numbers := make([]float64, 0, length)
	for text := range bytes.FieldsFuncSeq(inside, func(r rune) bool { return r == ',' || r == ']' || r <= ' ' }) {
		x, err := strconv.ParseFloat(string(text), 64)
		if err != nil || math.Abs(x) > maxParameter {
			s.fault = fmt.Errorf("%s, entry %d: %w", what, len(numbers)+1, badParameter(string(text)))
			return nil
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// explain gives the line of an error of syntax.
func (s *modelStream) explain(err error) error {
	if _, isSyntax := errors.AsType[*json.SyntaxError](err); !isSyntax && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	// The decoder still holds the piece at fault, and all that it read beyond it.
	rest, _ := io.ReadAll(s.decoder.Buffered())
	var piece json.RawMessage
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(rest, &piece)); ok {
		rest = rest[max(syntax.Offset-1, 0):]
	}
	line := 1 + s.lines - int64(bytes.Count(rest, []byte("\n")))
	switch {
	case bytes.HasPrefix(rest, []byte("NaN")) || bytes.HasPrefix(rest, []byte("Inf")):
		return fmt.Errorf("line %d has a value that is not finite", line)
	case errors.Is(err, io.EOF):
		err = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("line %d is not valid JSON: %w", line, err)
}
