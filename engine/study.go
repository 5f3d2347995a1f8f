package engine

import (
	"context"
	"fmt"
	"slices"

	"isinglass/engine/fit"
	"isinglass/engine/study"
)

// Study is the paper's study of the current recipe, as far as it has come. With
// a teaching solver it takes the paper's budget of steps; with fit.Fast it converges.
type Study struct {
	Plan  study.Plan
	Cells []study.Cell
	// Done of Total instances are in Cells.
	Done, Total int
	// Refusal says why the study stopped short.
	Refusal error

	instances []study.Instance
}

// StudyPlan returns the paper's protocol on the settings' recipe, sampler, form
// of MPF and kind of penalty.
func (s Settings) StudyPlan() study.Plan {
	plan := study.Paper(s.Recipe, s.Seed)
	plan.Sampler, plan.Methods[MPF] = s.Sampler, s.Method(MPF)
	for k, penalty := range plan.Penalties {
		plan.Penalties[k] = s.Penalty(penalty.J)
	}
	return plan
}

// studyJob carries on from an earlier partial result, if there is one.
func studyJob(s Settings, earlier *Study) job[Study] {
	return func(ctx context.Context, report func(Study)) error {
		const maxSpins = 100 // beyond it one instance takes minutes
		result := Study{Plan: s.StudyPlan(), Total: 100}
		if s.Recipe.N() > maxSpins {
			result.Refusal = fmt.Errorf("it is too slow to watch above %d spins; use isinglass sweep with --lambdas", maxSpins)
			report(result)
			return nil
		}
		plan := &result.Plan
		if s.Solver != fit.Fast {
			plan.Budget = s.Solver
		}
		if earlier != nil {
			result = *earlier
			result.instances = slices.Clip(result.instances)
		}
		var left []int
		for index := range result.Total {
			if !slices.ContainsFunc(result.instances, func(i study.Instance) bool { return i.Index == index }) {
				left = append(left, index)
			}
		}
		report(result)
		result.Refusal = plan.Run(ctx, left, 0, func(instance study.Instance) error {
			result.instances = append(result.instances, instance)
			result.Cells, result.Done = plan.Summarise(result.instances), len(result.instances)
			report(result)
			return nil
		})
		report(result)
		return nil
	}
}
