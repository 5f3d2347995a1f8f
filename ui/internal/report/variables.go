package report

import (
	"context"
	"math"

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
	// Accuracy is the share of samples in which the model, given the other
	// variables, calls its value right. Baseline is that of always calling the
	// commoner value.
	Accuracy float64 `json:"accuracy"`
	Baseline float64 `json:"baseline"`
	// Predictability is the normalised accuracy, (Accuracy − Baseline)/(1 − Baseline):
	// the share of the baseline's mistakes that the network avoids.
	Predictability float64 `json:"predictability"`
}

// describeVariables takes the model in ±1 coding, and shown in the coding of the report.
func describeVariables(ctx context.Context, names []string, model, shown ising.Model, samples *ising.Samples) ([]Variable, error) {
	variables := make([]Variable, len(names))
	for _, e := range shown.Edges() {
		for _, v := range []*Variable{&variables[e.I], &variables[e.J]} {
			v.Edges++
			v.Strength += math.Abs(e.Weight)
			v.ExpectedInfluence += e.Weight
		}
	}
	plus, right, err := countCalls(ctx, model, samples)
	if err != nil {
		return nil, err
	}
	total := samples.Total()
	for i := range variables {
		v := &variables[i]
		commoner := max(plus[i], total-plus[i])
		v.Name = names[i]
		v.Plus = float64(plus[i]) / float64(total)
		v.Accuracy = float64(right[i]) / float64(total)
		v.Baseline = float64(commoner) / float64(total)
		if commoner < total && v.Edges > 0 {
			v.Predictability = float64(right[i]-commoner) / float64(total-commoner)
		}
	}
	return variables, nil
}

// countCalls counts, for each spin, the samples in which it is +1, and those in
// which it has the sign of its local field h_i + Σ_j J_ij·x_j.
func countCalls(ctx context.Context, m ising.Model, samples *ising.Samples) (plus, right []int, err error) {
	plus, right = make([]int, m.N), make([]int, m.N)
	edges := m.Edges()
	spins, fields := make([]float64, m.N), make([]float64, m.N)
	for d := range samples.Rows() {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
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
				plus[i] += samples.Count(d)
			}
			if (fields[i] > 0) == (spin > 0) {
				right[i] += samples.Count(d)
			}
		}
	}
	return plus, right, nil
}
