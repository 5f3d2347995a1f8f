package report

import (
	"math"

	"isinglass/engine"
	"isinglass/engine/fit"
)

// resampleSteps gives the most work at which each number of resamples is bearable.
var resampleSteps = []struct {
	mostWork  float64
	resamples int
}{{5e5, 1000}, {2e6, 500}, {5e6, 200}, {1e8, 100}, {1e10, 40}}

// Resamples returns how many resamples the data can bear: none if they are very
// large. It goes by their size and not by the clock, so that a report is the same
// on every machine.
func Resamples(data *engine.Data, method fit.Method, s engine.Settings) int {
	const forImputing, forAdjusting, forChoosingLambda = 3, 5, 10
	n := float64(data.Table.Samples.Spins())
	work := float64(data.Table.Samples.Distinct().Rows()) * n * n
	if len(data.Table.Design.Covariates) > 0 {
		work *= forAdjusting
	}
	if method == fit.Likelihood {
		if n > fit.MaxExactSpins {
			return 0 // each refit by sampling takes seconds
		}
		work += n * math.Exp2(n)
	}
	if data.Missing != nil {
		work *= forImputing
	}
	if s.Auto && (!s.Refine || s.Criterion == fit.CrossValidation || s.Selection().Gamma != nil) {
		work *= forChoosingLambda
	}
	for _, step := range resampleSteps {
		if work <= step.mostWork {
			return step.resamples
		}
	}
	return 0
}
