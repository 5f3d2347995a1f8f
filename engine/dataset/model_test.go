package dataset

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"isinglass/engine/dataset/internal/modelfile"
	"isinglass/engine/ising"
)

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func drawNetwork(t *rapid.T) Network {
	n := Network{Names: drawNames(t), ZeroOne: rapid.Bool().Draw(t, "zeroOne")}
	n.Model = ising.NewModel(len(n.Names))
	for k := range n.Model.Theta {
		n.Model.Theta[k] = rapid.OneOf(rapid.Just(0.0), rapid.Just(1.0), rapid.Float64Range(-3, 3)).Draw(t, "parameter")
	}
	return n
}

func TestModelsReadBack(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		n := drawNetwork(r)
		asJSON := func(w io.Writer) error { return json.NewEncoder(w).Encode(n.File()) }
		for _, text := range []string{written(t, asJSON), written(t, n.WriteMatrix)} {
			got, err := modelfile.Read(strings.NewReader(text))
			if err != nil || got.ZeroOne || !slices.Equal(got.Names, n.Names) || !slices.EqualFunc(got.Model.Theta, n.Model.Theta, near) {
				r.Fatalf("%q gives %v, error %v", text, got, err)
			}
		}
	})
}

// Both codings describe one distribution if their exponents differ by a constant.
func TestZeroOneCodingKeepsTheDistribution(t *testing.T) {
	exponent := func(m ising.Model, state int, low float64) (sum float64) {
		value := func(i int) float64 { return []float64{low, 1}[state>>i&1] }
		for i, h := range m.Fields() {
			sum += h * value(i)
		}
		for _, e := range m.Edges() {
			sum += e.Weight * value(e.I) * value(e.J)
		}
		return sum
	}
	rapid.Check(t, func(t *rapid.T) {
		n := drawNetwork(t)
		n.ZeroOne = true
		for state := range 1 << n.Model.N {
			if want := exponent(n.Model, state, -1) - exponent(n.Model, 0, -1); !near(exponent(n.Parameters(), state, 0), want) {
				t.Fatalf("state %b has another weight", state)
			}
		}
	})
}

var modelForms = map[string]string{
	`{"J": [[0, 0.5], [0.5, 0]], "h": [1, -2], "kkt": {"a": null}}`:         "x1,x2",
	"\ufeff {\"names\":[\"a\",\"a\"],\"J\":[[0,0.5],[0.5,0]],\"h\":[1,-2]}": "a,a_2",
	"1.,0.5\r\n0.5,-2.\r\n":         "x1,x2",
	"1;0,5;\n0,5;-2;\n":             "x1,x2",
	"1,0.5\n0,-2\n":                 "x1,x2",
	"1,0\n0.5,-2\n":                 "x1,x2",
	",a,b\na,1,\nb,0.5,-2\n":        "a,b",
	"[a],[b]\n1,0.5\nNA,-2\n":       "[a],[b]",
	"a,b\n1,0.5\n0.5,-2\n":          "a,b",
	"a,1,0.5\nb,0.5,-2\n":           "a,b",
	"a b\na 1 0.5\nb 0.5 -2\n":      "a,b",
	",0,1\n0,1,0.5\n1,0.5,-2\n":     "0,1",
	",V1,V2\n1,1,0.5\n2,0.5,-2\n":   "V1,V2",
	"name,a,b\na,1,0.5\nb,0.5,-2\n": "a,b",
}

func TestModelForms(t *testing.T) {
	for input, names := range modelForms {
		n, err := modelfile.Read(strings.NewReader(input))
		if err != nil || strings.Join(n.Names, ",") != names || !slices.Equal(n.Model.Theta, []float64{0.5, 1, -2}) {
			t.Errorf("%q gives %v, error %v", input, n, err)
		}
	}
}

var badModels = map[string]string{
	``:                                        "no data",
	`[1, 2]`:                                  "JSON object",
	`{"J": [[0]], "h": [0]`:                   "not valid JSON",
	`{"version": 2, "J": "new"}`:              "version 2",
	`{"version": 0, "J": [[0]], "h": [0]}`:    "version 0",
	`{"J": [[0]]}`:                            `"h"`,
	`{"J": [[0]], "h": null}`:                 `"h" must be a list`,
	`{"J": [[0]], "h": [0, 1]}`:               `"h" has 2 values`,
	`{"J": [[0]], "h": [1e999]}`:              "1e999",
	`{"J": [[0]], "h": [1e300]}`:              "1e300",
	"{\"J\": [[0]],\n\"h\": [NaN]}":           "line 2 has a value that is not finite",
	`{"J": [[1]], "h": [0]}`:                  "diagonal",
	`{"J": [[0, 1], [2, 0]], "h": [0, 0]}`:    "row 1, column 2 is 1, but row 2, column 1 is 2",
	`{"J": [[0, 1], [1]], "h": [0, 0]}`:       `row 2 of "J" has 1 value`,
	`{"J": [[0, null], [0, 0]], "h": [0, 0]}`: `row 1 of "J", entry 2: "null"`,
	`{"J": [[0]], "h": [0], "names": []}`:     `"names" has 0`,
	`{"J": [[0]], "h": [0], "names": [1]}`:    "JSON number",
	`{"J": [[0]], "h": [0], "coding": "12"}`:  `"coding"`,
	"0,1\n1,0\n1,1\n":                         "square",
	"0,1\n2,0\n":                              "not symmetric",
	"0,1\n1,NA\n":                             "line 2, column 2",
	"source,target,weight\na,b,1\nb,c,2\n":    "line 1, column 1",

	`{"h": [], "J": [` + strings.Repeat("[],", 5000) + `[]]}`: "limit of 4096",
}

func TestBadModels(t *testing.T) {
	for input, want := range badModels {
		t.Run(want, func(t *testing.T) {
			_, err := modelfile.Read(strings.NewReader(input))
			wantError(t, err, want)
		})
	}
}

func TestModelsAreMendedWithAWarning(t *testing.T) {
	for input, want := range map[string]string{
		"m\xfcde,b\n1,0.5\n0.5,-2\n": `Windows-1252, as in "müde"`,
		"{\"names\": [\"m\xfcde\", \"b\"], \"J\": [[0, 0.5], [0.5, 0]], \"h\": [1, -2]}": `Windows-1252, as in "müde"`,
		"müde,b\n1,0.5001\n0.4999,-2\n":                                                  "averaged",
	} {
		n, err := modelfile.Read(strings.NewReader(input))
		check(t, err)
		wantText(t, strings.Join(n.Warnings, " "), want)
		if n.Names[0] != "müde" || !slices.EqualFunc(n.Model.Theta, []float64{0.5, 1, -2}, near) {
			t.Errorf("%q gives %v", input, n)
		}
	}
}

// cycle repeats a text for ever, and counts the bytes that it gave.
type cycle struct {
	text string
	n    int
}

func (c *cycle) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = c.text[(c.n+i)%len(c.text)]
	}
	c.n += len(p)
	return len(p), nil
}

func TestAModelIsRefusedAtTheFirstEntryPastTheLimit(t *testing.T) {
	for start, entry := range map[string]string{`{"J": [`: "[],", `{"names": [`: `"a",`, `{"other": `: `{"a":`} {
		rest := &cycle{text: entry}
		_, err := modelfile.Read(io.MultiReader(strings.NewReader(start), rest))
		wantError(t, err, "limit")
		if rest.n > 1<<17 {
			t.Errorf("%s: read %d bytes", start, rest.n)
		}
	}
}
