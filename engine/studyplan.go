package engine

import (
	"isinglass/engine/fit"
	"isinglass/engine/study"
)

// StudyPlan returns the paper's protocol on the settings' recipe, sampler, lanes and kind of penalty. Every fit
// converges, unless PaperBudget is set. With PaperBudget, a fit stops after the paper's number of steps, taken
// with Solver, or with the paper's FISTA in place of fit.Fast. A lane that names a solver other than fit.Fast
// always stops there, since ISTA can need millions of steps.
func (s Settings) StudyPlan() study.Plan {
	plan := study.Paper(s.Recipe, s.Seed)
	plan.Sampler, plan.Methods[MPF] = s.Sampler, s.Method(MPF)
	switch {
	case !s.PaperBudget:
		s.Solver = fit.Fast
	case s.Solver == fit.Fast:
		s.Solver, plan.Budget = fit.FISTA, fit.FISTA
	default:
		plan.Budget = s.Solver
	}
	if s.Compare != (Comparison{}) {
		plan.Methods = nil
		names := s.LaneNames()
		for k, lane := range s.Lanes() {
			own := study.Lane{Name: names[k], Method: lane.Method, Ridge: lane.Ridge}
			if lane.Solver != fit.Fast {
				own.Budget = lane.Solver
			}
			plan.Methods, plan.Lanes = append(plan.Methods, lane.Method), append(plan.Lanes, own)
		}
		s.Ridge = false // each lane of the plan has its own Ridge
	}
	for k, penalty := range plan.Penalties {
		plan.Penalties[k] = s.Penalty(penalty.J)
	}
	return plan
}
