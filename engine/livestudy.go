package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/engine/study"
)

// Study is the paper's study of the current recipe, as far as it has come.
type Study struct {
	Plan  study.Plan
	Cells []study.Cell
	// Cells holds the results of the first Done instances. Total is how many there will be.
	Done, Total int
	// Refusal says why the study stopped short.
	Refusal error
}

// studyKey keeps only the settings that a study uses, since it sets λ and D itself.
func studyKey(c Command, _ []plan) key {
	s := pathOf(c.Settings)
	s.Samples, s.Refine, s.Match = 0, false, false
	if s.PaperBudget {
		s.Solver = c.Solver
	}
	return key{settings: [MaxLanes]Settings{s}}
}

// runStudy carries on from an earlier partial result, if there is one.
func runStudy(c Command, _ []plan) work[*findings] {
	return func(ctx context.Context, to reporter[*findings]) error {
		if c.Data != nil || c.Blind {
			return nil
		}
		var instances []study.Instance
		report := func(result Study) { to.value(&findings{study: &result, instances: instances}) }
		const maxSpins, maxLikelihoodSpins = 100, 16 // beyond them one instance takes too long
		result := Study{Plan: c.StudyPlan(), Total: 100}
		spins := result.Plan.Recipe.N()
		if spins > maxSpins {
			result.Refusal = fmt.Errorf("it is too slow to watch above %d spins; use isinglass sweep with a few values of λ", maxSpins)
			report(result)
			return nil
		}
		if c.Flaws != (ising.Flaws{}) {
			result.Refusal = errors.New("it draws independent samples of the whole model, so it cannot follow sweeps or hidden_cause")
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
			result, instances = *to.earlier.study, slices.Clip(to.earlier.instances)
		}
		var left []int
		for index := range result.Total {
			if !slices.ContainsFunc(instances, func(i study.Instance) bool { return i.Index == index }) {
				left = append(left, index)
			}
		}
		report(result)
		result.Refusal = plan.Run(ctx, left, 0, func(instance study.Instance) error {
			instances = append(instances, instance)
			result.Cells, result.Done = plan.Summarise(instances), len(instances)
			report(result)
			return nil
		})
		report(result)
		return nil
	}
}
