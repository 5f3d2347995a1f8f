package report

import (
	"encoding/json"
	"io"

	"isinglass/ui/internal/export"
)

// document is the fit's JSON, with the report's own fields after it.
type document struct {
	export.Document
	Variables []Variable  `json:"variables"`
	Path      []pathPoint `json:"path"`
	Warnings  []string    `json:"warnings"`
	Methods   string      `json:"methods"`
	Command   string      `json:"command"`
	Program   string      `json:"program"`
}

type pathPoint struct {
	Lambda float64 `json:"lambda_j"`
	Edges  int     `json:"edges"`
}

// WriteJSON writes the report as one line, which can also be read as a model.
func (r *Report) WriteJSON(w io.Writer) error {
	out := document{
		Document: r.Fit.Document(), Variables: r.Variables, Path: []pathPoint{}, Warnings: append([]string{}, r.Warnings...),
		Methods: r.methods(), Command: r.Command, Program: "isinglass " + r.Version,
	}
	for _, point := range r.path.points {
		out.Path = append(out.Path, pathPoint{point.Lambda, len(point.Edges)})
	}
	text, err := json.Marshal(out)
	if err != nil {
		return err
	}
	return export.WriteJSONLine(w, text)
}
