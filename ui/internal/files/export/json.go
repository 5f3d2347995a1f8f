package export

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"unicode"
	"unicode/utf16"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
)

// Number is a float that JSON shows as null when it is not finite.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(n), 0) || math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// Optimum is the fields that every reported fit has.
type Optimum struct {
	LambdaJ    float64 `json:"lambda_j"`
	LambdaH    float64 `json:"lambda_h"`
	Cost       Number  `json:"cost"`
	Objective  Number  `json:"objective"`
	KKT        Number  `json:"kkt"`
	Iterations int     `json:"iterations"`
	Converged  bool    `json:"converged"`
	Edges      int     `json:"edges"`
}

// OptimumOf returns a result's fields.
func OptimumOf(r fit.Result) Optimum {
	return Optimum{r.Penalty.J, r.Penalty.H, Number(r.Cost), Number(r.Objective), Number(r.KKT), r.Iterations, r.Converged, r.Model.EdgeCount()}
}

// Document is the JSON form of a result.
type Document struct {
	dataset.ModelFile
	// Plus is the value of each variable that became +1.
	Plus    []string   `json:"plus,omitempty"`
	Method  fit.Method `json:"method"`
	Penalty string     `json:"penalty"`
	Refined bool       `json:"refined"`
	// Standardized is left out when false, as it was before it existed.
	Standardized     bool    `json:"standardized,omitempty"`
	Samples          int     `json:"samples"`
	EffectiveSamples float64 `json:"effective_samples"`
	Optimum
	*Scores
	sureFields
}

// Document returns the model and its figures.
func (r Result) Document() Document {
	out := Document{ModelFile: r.Network().File(), Method: r.Method, Penalty: "l1", Refined: r.Refined, Samples: r.Samples, Optimum: OptimumOf(r.Result)}
	out.EffectiveSamples = r.Effective
	out.Standardized = r.Penalty.Standardize && !r.Refined
	if r.Penalty.Ridge {
		out.Penalty = "ridge"
	}
	for _, coding := range r.Codings {
		out.Plus = append(out.Plus, coding.Plus)
	}
	out.Scores, out.sureFields = Scorer(r.Truth)(r.Model), r.sureFields()
	return out
}

// WriteJSON writes the model and its figures as one line.
func (r Result) WriteJSON(w io.Writer) error {
	text, err := json.Marshal(r.Document())
	if err != nil {
		return err
	}
	return WriteJSONLine(w, text)
}

// WriteJSONLine writes marshalled JSON as a line that is safe on a terminal.
func WriteJSONLine(w io.Writer, text []byte) error {
	// encoding/json leaves C1 controls and direction marks raw, and a terminal would obey them.
	hidden := func(r rune) bool { return r > '~' && unicode.In(r, unicode.Cc, unicode.Cf) }
	var out bytes.Buffer
	for _, r := range string(text) {
		if !hidden(r) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	out.WriteByte('\n')
	_, err := out.WriteTo(w)
	return err
}
