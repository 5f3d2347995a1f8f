package inspection

import (
	"encoding/json"
	"errors"
	"io"
	"slices"

	"isinglass/engine/dataset/reading"
	"isinglass/ui/internal/files/export"
)

type reportJSON struct {
	Version    int          `json:"version"`
	Format     string       `json:"format"`
	Header     string       `json:"header"`
	Transposed bool         `json:"transposed"`
	Rows       int          `json:"rows"`
	Samples    int          `json:"samples"`
	Columns    []columnJSON `json:"columns"`
	Warnings   []string     `json:"warnings"`
	Error      string       `json:"error,omitempty"`
	// Advice has the remedies of the error and then of the warnings, each once.
	Advice []remedyJSON `json:"advice"`
}

type columnJSON struct {
	Position  int         `json:"position"`
	Name      string      `json:"name"`
	Values    []valueJSON `json:"values"`
	Others    int         `json:"others"`
	Missing   int         `json:"missing"`
	Plus      string      `json:"plus,omitempty"`
	Minus     string      `json:"minus,omitempty"`
	Guessed   bool        `json:"guessed,omitempty"`
	LeftOut   string      `json:"left_out,omitempty"`
	Role      string      `json:"role,omitempty"`
	Covariate string      `json:"covariate,omitempty"`
	Bins      int         `json:"bins,omitempty"`
}

type valueJSON struct {
	Text  string `json:"value"`
	Count int    `json:"count"`
}

type remedyJSON struct {
	When      string   `json:"when"`
	Arguments []string `json:"arguments"`
}

// WriteJSON writes a report, and the error for which the file was refused, if it was.
func WriteJSON(w io.Writer, r *reading.Report, refusal error) error {
	out := reportJSON{
		Version: 1, Format: r.Format, Header: r.Header, Transposed: r.Transposed, Rows: r.Rows, Samples: r.Samples,
		Columns: []columnJSON{}, Warnings: Sentences(r.Notes), Advice: []remedyJSON{},
	}
	for _, c := range r.Columns {
		values := make([]valueJSON, len(c.Values))
		for i, v := range c.Values {
			values[i] = valueJSON(v)
		}
		out.Columns = append(out.Columns, columnJSON{
			Position: c.Position, Name: c.Name, Values: values, Others: c.Others, Missing: c.Missing,
			Plus: c.Plus, Minus: c.Minus, Guessed: c.Guessed, LeftOut: c.LeftOut, Role: c.Role, Covariate: c.Covariate, Bins: c.Bins,
		})
	}
	if refusal != nil {
		out.Error = Explain(refusal)
	}
	cause, _ := errors.AsType[reading.Note](refusal)
	for _, note := range append([]reading.Note{cause}, r.Notes...) {
		for _, remedy := range note.Remedies {
			arguments := Arguments(remedy)
			if !slices.ContainsFunc(out.Advice, func(earlier remedyJSON) bool { return slices.Equal(earlier.Arguments, arguments) }) {
				out.Advice = append(out.Advice, remedyJSON{remedy.When, arguments})
			}
		}
	}
	text, err := json.Marshal(out)
	if err != nil {
		return err
	}
	return export.WriteJSONLine(w, text)
}
