package export

import (
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Bounds returns the ends of the intervals, in the coding asked for.
func (r Result) Bounds() (lower, upper ising.Model) {
	coded := func(m ising.Model) ising.Model { return dataset.Network{Model: m, ZeroOne: r.ZeroOne}.Parameters() }
	return coded(r.Intervals.Lower), coded(r.Intervals.Upper)
}

// edgeFigures lists what the edge list and GraphML add to each edge's weight.
func (r Result) edgeFigures() (figures []dataset.EdgeFigure) {
	if r.Probability.N > 0 {
		figures = append(figures, dataset.EdgeFigure{Name: "probability", Values: r.Probability})
	}
	if r.Intervals != nil {
		lower, upper := r.Bounds()
		figures = append(figures,
			dataset.EdgeFigure{Name: "lower", Values: lower},
			dataset.EdgeFigure{Name: "upper", Values: upper},
			dataset.EdgeFigure{Name: "stability", Values: r.Intervals.Stability})
	}
	return figures
}

// sureFields are the JSON fields that say how sure a fit is. Matrices are like J.
type sureFields struct {
	Probability [][]float64  `json:"probability,omitempty"`
	Resamples   int          `json:"resamples,omitempty"`
	Widened     bool         `json:"widened,omitempty"`
	Lower       [][]float64  `json:"lower,omitempty"`
	Upper       [][]float64  `json:"upper,omitempty"`
	Stability   [][]float64  `json:"stability,omitempty"`
	Check       *checkFields `json:"check,omitempty"`
}

type checkFields struct {
	Misses       bool            `json:"misses"`
	Exact        bool            `json:"exact"`
	Draws        int             `json:"draws,omitempty"`
	Unmixed      bool            `json:"unmixed,omitempty"`
	Findings     []string        `json:"findings,omitempty"`
	Means        agreementFields `json:"means"`
	Correlations agreementFields `json:"correlations"`
	Counts       agreementFields `json:"counts"`
}

type agreementFields struct {
	Missed int    `json:"missed"`
	Tested int    `json:"tested"`
	Z      Number `json:"z"`
	Limit  Number `json:"limit"`
	// Data and Model list every value; pairs go through J's upper triangle by rows.
	Data  []float64 `json:"data"`
	Model []float64 `json:"model"`
}

func (r Result) sureFields() (out sureFields) {
	matrix := func(m ising.Model) [][]float64 { return dataset.Network{Model: m}.File().J }
	if r.Probability.N > 0 {
		out.Probability = matrix(r.Probability)
	}
	if r.Intervals != nil {
		lower, upper := r.Bounds()
		out.Resamples, out.Widened = r.Intervals.Resamples, r.Intervals.Widened
		out.Lower, out.Upper, out.Stability = matrix(lower), matrix(upper), matrix(r.Intervals.Stability)
	}
	if c := r.Check; c != nil {
		fields := func(a fit.Agreement, data, model []float64) agreementFields {
			return agreementFields{a.Missed, a.Tested, Number(a.Z), Number(a.Limit), data, model}
		}
		out.Check = &checkFields{
			Misses: c.Misses(), Exact: c.Draws == 0, Draws: c.Draws, Unmixed: c.Unmixed, Findings: c.Findings(r.Names),
			Means:        fields(c.Means, c.Data.Fields(), c.Model.Fields()),
			Correlations: fields(c.Correlations, c.Data.Couplings(), c.Model.Couplings()),
			Counts:       fields(c.Counts, c.DataCounts, c.ModelCounts),
		}
	}
	return out
}
