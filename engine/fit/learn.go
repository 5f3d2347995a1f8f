package fit

import (
	"context"

	"isinglass/engine/ising"
)

// Learn returns the network that the samples support: it fits pseudo-likelihood,
// lets the data choose λ, and refines, as the command's refined fit does. For
// other choices, see Problem.Estimate.
func Learn(ctx context.Context, samples *ising.Samples) (Estimate, error) {
	problem, err := NewProblem(samples, PL)
	if err != nil {
		return Estimate{}, err
	}
	return problem.Estimate(ctx, Procedure{Auto: true, Selection: Selection{Refine: true}})
}
