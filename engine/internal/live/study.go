package live

import (
	"context"
	"fmt"
	"slices"

	"isinglass/engine/fit"
	"isinglass/engine/study"
)

// Study is the paper's study of the current recipe, as far as it has come.
type Study struct {
	Plan  study.Plan
	Cells []study.Cell
	// Done of Total instances are in Cells.
	Done, Total int
	// Refusal says why the study stopped short.
	Refusal error

	instances []study.Instance
}

func studyKey(c Command) key { return key{study: c.Study} }

// runStudy carries on from an earlier partial result, if there is one.
func runStudy(c Command, _ []plan) work[*Findings] {
	return func(ctx context.Context, to reporter[*Findings]) error {
		if c.Study == nil {
			return nil
		}
		report := func(result Study) { to.value(&Findings{Study: &result}) }
		const maxSpins, maxLikelihoodSpins = 100, 16 // beyond them one instance takes too long
		result := Study{Plan: c.Study.StudyPlan(), Total: 100}
		spins := result.Plan.Recipe.N()
		if spins > maxSpins {
			result.Refusal = fmt.Errorf("it is too slow to watch above %d spins; use isinglass sweep with a few values of λ", maxSpins)
			report(result)
			return nil
		}
		plan := &result.Plan
		if len(plan.Lanes) > 0 && spins > maxLikelihoodSpins {
			plan.Methods = nil
			plan.Lanes = slices.DeleteFunc(plan.Lanes, func(l study.Lane) bool { return l.Method == fit.Likelihood })
		}
		if len(plan.AllLanes()) == 0 {
			result.Refusal = fmt.Errorf("the likelihood is too slow to watch above %d spins; use isinglass sweep", maxLikelihoodSpins)
			report(result)
			return nil
		}
		if to.earlier != nil {
			result = *to.earlier.Study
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
