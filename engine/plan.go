package engine

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// plan is one lane's settings, with everything that they need before its first step.
type plan struct {
	// settings are those of the lane alone. They hold the chosen λ once it is known.
	settings Settings
	method   fit.Method
	// matched says that the first lane's edges decide λ, and hidden that a blind round hides the truth.
	matched, hidden bool
	*problems
	outcome
}

// outcome is the result of the work that a lane does before its first step, such as choosing λ.
type outcome struct {
	// options are those of the L1 or ridge fit that the lane steps through.
	options fit.Options
	// answer, if set, is a finished estimate that the lane shows in place of stepping. A lane has one if it is
	// refined, or if its method takes no steps.
	answer *Fit
}

// plansOf returns a plan for each lane, with only what the settings say filled in.
func plansOf(s Settings) (plans []plan) {
	for k, lane := range s.Lanes() {
		p := plan{settings: s.Alone(lane), method: lane.Method, matched: s.Matched(k)}
		p.settings.Auto = p.settings.Auto && !p.matched
		plans = append(plans, p)
	}
	return plans
}

func (p plan) lambda() float64 { return p.settings.Lambda[PL] }

func (p *plan) setLambda(lambda float64) { p.settings.Lambda = [2]float64{lambda, lambda} }

func (p plan) penalty() fit.Penalty { return p.options.Penalty }

// stepped reports that the lane is shown step by step, and needs no answer.
func (p plan) stepped() bool { return p.method.Traits().Steps && !p.settings.Refine }

// hasOwnCost reports that a solver can be watched on the method's own cost. A likelihood
// that is refitted by sampling has only PL's cost, like the methods that take no steps.
func (p plan) hasOwnCost() bool { return p.canRun() && p.method.Traits().Steps && !p.all.Sampled() }

// sameOptimum reports whether both plans' steps lead to the same model. An automatic
// λ is not the same as a given one of that value: see fit.Problem.Choose.
func (p plan) sameOptimum(other plan) bool {
	return p.problems == other.problems && p.penalty() == other.penalty() &&
		p.settings.Auto == other.settings.Auto && p.settings.Refine == other.settings.Refine
}

// fastProcedure is the lane's procedure with the Fast solver. It is for background work, whose steps are not
// shown, so that the solver affects only the time taken.
func (p plan) fastProcedure() fit.Procedure {
	how := p.settings.Procedure()
	how.Options.Solver = fit.Fast
	return how
}

// fastOptions are the options of the lane's fastProcedure.
func (p plan) fastOptions() fit.Options {
	o := p.options
	o.Solver = fit.Fast
	return o
}

// carryOut runs the lane's procedure: up to its first step if the lane is stepped,
// and otherwise to its end.
func (p plan) carryOut(ctx context.Context) (o outcome, err error) {
	how := p.fastProcedure()
	if p.stepped() {
		o.options, err = p.all.Choose(ctx, how)
		o.options.Start = ising.Model{} // a lane is watched from zero, or from where it stands
		return o, err
	}
	var estimate, trained fit.Estimate
	took := timeOf(func() { estimate, err = p.all.Estimate(ctx, how) })
	if err == nil && p.train != nil {
		trained, err = p.train.Estimate(ctx, how)
	}
	if err != nil {
		return o, err
	}
	o.options = how.Options
	if how.Auto {
		o.options.Penalty = p.settings.Penalty(estimate.Penalty.J)
	}
	o.answer = &Fit{Result: estimate.Result, Probability: estimate.Probability, StepTime: took}
	_, o.answer.Gradient = p.all.Gradient(estimate.Model)
	o.answer.Quality = p.judge(estimate.Model, trained.Model)
	return o, nil
}

// asSaved returns the outcome with a saved estimate and its λ in place of the answer, if
// they differ. An experiment then reopens to its own numbers even if the estimator has changed since.
func (p plan) asSaved(saved ising.Model) outcome {
	const rounding = 1e-9
	answer := p.answer
	if saved.N != answer.Model.N || floats.Distance(saved.Theta, answer.Model.Theta, math.Inf(1)) < rounding {
		return p.outcome
	}
	options := p.fastProcedure().Options
	kept := &Fit{Result: answer.Result, Quality: answer.Quality, StepTime: answer.StepTime}
	kept.Model, kept.Penalty = saved, options.Penalty
	kept.Cost, kept.Gradient = p.all.Gradient(saved)
	kept.Objective = kept.Cost + (answer.Objective - answer.Cost)
	if p.instance.HasTruth() {
		kept.Quality = p.judge(saved, ising.Model{})
	}
	return outcome{options, kept}
}
