package report

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Variable is one variable's part in the network.
type Variable struct {
	Name string `json:"name"`
	// Plus is the share of samples in which it is +1.
	Plus  float64 `json:"plus_share"`
	Edges int     `json:"edges"`
	// Strength is Σ_j |J_ij|, and ExpectedInfluence is Σ_j J_ij.
	Strength          float64 `json:"strength"`
	ExpectedInfluence float64 `json:"expected_influence"`
	// Field is h_i, or the threshold in 0/1 coding.
	Field float64 `json:"field"`
	// Resampled is nil if the data were not resampled.
	*Resampled
	// Accuracy is the share of samples in which the model, given the other
	// variables, calls its value right. Baseline is that of always calling the
	// commoner value.
	Accuracy float64 `json:"accuracy"`
	Baseline float64 `json:"baseline"`
	// Predictability is the normalised accuracy, (Accuracy − Baseline)/(1 − Baseline):
	// the share of the baseline's mistakes that the network avoids.
	Predictability float64 `json:"predictability"`
}

// Resampled holds a variable's 95% intervals.
type Resampled struct {
	StrengthLower float64 `json:"strength_lower"`
	StrengthUpper float64 `json:"strength_upper"`
	// Strongest is the share of the resamples in which it has the greatest strength.
	Strongest  float64 `json:"strongest"`
	FieldLower float64 `json:"field_lower"`
	FieldUpper float64 `json:"field_upper"`
}

// inCoding converts a spin's intervals. In 0/1 coding every weight is four times as large.
func inCoding(spin fit.SpinIntervals, zeroOne bool) *Resampled {
	scale, field := 1.0, spin.Field
	if zeroOne {
		scale, field = 4, spin.Threshold
	}
	return &Resampled{
		StrengthLower: scale * spin.Strength.Lower, StrengthUpper: scale * spin.Strength.Upper, Strongest: spin.Strongest,
		FieldLower: field.Lower, FieldUpper: field.Upper,
	}
}

// PredictabilityTells reports that predictability says something about the variable. A rare
// value is hardly ever the likelier one, so its predictability is near zero whatever its edges.
func (v Variable) PredictabilityTells() bool {
	const rare, noticeable = 0.1, 0.1
	return v.Edges > 0 && (v.Baseline <= 1-rare || v.Predictability >= noticeable)
}

// ShowsPredictability reports that it says something about some variable.
func (r *Report) ShowsPredictability() bool {
	return slices.ContainsFunc(r.Variables, Variable.PredictabilityTells)
}

// describeVariables takes the model in ±1 coding, and shown in the coding of the report.
func describeVariables(ctx context.Context, names []string, model, shown ising.Model, table *dataset.Table) ([]Variable, error) {
	variables := make([]Variable, len(names))
	for _, e := range shown.Edges() {
		for _, v := range []*Variable{&variables[e.I], &variables[e.J]} {
			v.Edges++
			v.Strength += math.Abs(e.Weight)
			v.ExpectedInfluence += e.Weight
		}
	}
	plus, right, total, err := countCalls(ctx, model, table.Samples, table.Design.Weights)
	if err != nil {
		return nil, err
	}
	for i := range variables {
		v := &variables[i]
		commoner := max(plus[i], total-plus[i])
		v.Name, v.Field = names[i], shown.Fields()[i]
		v.Plus = plus[i] / total
		v.Accuracy = right[i] / total
		v.Baseline = commoner / total
		if commoner < total && v.Edges > 0 {
			v.Predictability = (right[i] - commoner) / (total - commoner)
		}
	}
	return variables, nil
}

// countCalls counts, for each spin, the samples in which it is +1, and those in
// which it has the sign of its local field h_i + Σ_j J_ij·x_j. The weights may be nil.
func countCalls(ctx context.Context, m ising.Model, samples *ising.Samples, weights []float64) (plus, right []float64, total float64, err error) {
	plus, right = make([]float64, m.N), make([]float64, m.N)
	largest := slices.Max(append([]float64{0}, weights...))
	edges := m.Edges()
	spins, fields := make([]float64, m.N), make([]float64, m.N)
	for d := range samples.Rows() {
		if err := ctx.Err(); err != nil {
			return nil, nil, 0, err
		}
		count := float64(samples.Count(d))
		if weights != nil {
			count *= weights[d] / largest
		}
		total += count
		for i := range spins {
			spins[i] = float64(samples.Spin(d, i))
		}
		copy(fields, m.Fields())
		for _, e := range edges {
			fields[e.I] += e.Weight * spins[e.J]
			fields[e.J] += e.Weight * spins[e.I]
		}
		for i, spin := range spins {
			if spin > 0 {
				plus[i] += count
			}
			if (fields[i] > 0) == (spin > 0) {
				right[i] += count
			}
		}
	}
	return plus, right, total, nil
}
