package report

import (
	"encoding/json"
	"io"

	"isinglass/engine/fit"
	"isinglass/ui/internal/files/export"
)

// document is the fit's JSON, with the report's own fields after it.
type document struct {
	export.Document
	Variables  []Variable    `json:"variables"`
	CS         *coefficients `json:"cs,omitempty"`
	Path       []pathPoint   `json:"path"`
	Warnings   []string      `json:"warnings"`
	Methods    string        `json:"methods"`
	References []string      `json:"references"`
	Command    string        `json:"command"`
	Program    string        `json:"program"`
}

// coefficients are the CS coefficients, with the curves from which they were read.
type coefficients struct {
	Strength       float64     `json:"strength"`
	Influence      float64     `json:"expected_influence"`
	StrengthCurve  []dropLevel `json:"strength_curve"`
	InfluenceCurve []dropLevel `json:"expected_influence_curve"`
}

type dropLevel struct {
	Dropped      float64   `json:"dropped"`
	Correlations []float64 `json:"correlations"`
}

func curveOf(dropping fit.CaseDropping) []dropLevel {
	curve := []dropLevel{}
	for _, level := range dropping.Curve {
		curve = append(curve, dropLevel(level))
	}
	return curve
}

type pathPoint struct {
	Lambda float64 `json:"lambda_j"`
	Edges  int     `json:"edges"`
}

// WriteJSON writes the report as one line, which can also be read as a model.
func (r *Report) WriteJSON(w io.Writer) error {
	out := document{
		Document: r.Fit.Document(), Variables: r.Variables, Path: []pathPoint{}, Warnings: append([]string{}, r.Warnings...),
		Methods: r.methods(), References: referencesOf(r.methods()), Command: r.Command, Program: "isinglass " + r.Version,
	}
	if k := r.Ranking; k != nil {
		out.CS = &coefficients{k.Strength.CS, k.Influence.CS, curveOf(k.Strength), curveOf(k.Influence)}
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
