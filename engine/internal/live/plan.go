package live

import (
	"context"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// plan is a lane with all that it needs.
type plan struct {
	// Lane has the chosen λ, if that is automatic.
	Lane
	*problems
	// answer, if set, is shown in place of a run: the lane is refined, or has no steps.
	answer *Fit
}

func (l Lane) penalty() fit.Penalty { return l.Rules.Penalty(l.Lambda) }

func (l Lane) refined() bool { return l.Rules.Selection().Refine }

func (l Lane) seed() uint64 { return l.Rules.Selection().Seed }

// stepped reports that the lane is shown step by step, and needs no answer.
func (l Lane) stepped() bool { return l.Method.Traits().Steps && !l.refined() }

// procedure is the whole way from the samples to the lane's optimum, as the fit command takes it.
func (l Lane) procedure() fit.Procedure {
	return fit.Procedure{Auto: l.Auto, Selection: l.Rules.Selection(), Options: fit.Options{Penalty: l.penalty()}}
}

// solve fits the lane all at once.
func (p plan) solve(ctx context.Context) (*Fit, error) {
	began := time.Now()
	estimate, err := p.all.Estimate(ctx, p.procedure())
	took := time.Since(began)
	var trained fit.Estimate
	if err == nil && p.train != nil {
		trained, err = p.train.Estimate(ctx, p.procedure())
	}
	if err != nil {
		return nil, err
	}
	answer := &Fit{Result: estimate.Result, Probability: estimate.Probability, StepTime: took}
	_, answer.Gradient = p.all.Gradient(answer.Model)
	answer.Quality = p.judge(answer.Model, trained.Model)
	return answer, nil
}

// asSaved puts a saved estimate in the answer's place where they differ, so that
// an experiment reopens to its own numbers even if the estimator has improved since.
func (p plan) asSaved(answer *Fit, saved ising.Model) *Fit {
	const rounding = 1e-9
	if saved.N != answer.Model.N || floats.Distance(saved.Theta, answer.Model.Theta, math.Inf(1)) < rounding {
		return answer
	}
	kept := &Fit{Result: answer.Result, Quality: answer.Quality, StepTime: answer.StepTime}
	kept.Model, kept.Penalty = saved, p.penalty()
	kept.Cost, kept.Gradient = p.all.Gradient(saved)
	kept.Objective = kept.Cost + (answer.Objective - answer.Cost)
	if p.instance.hasTruth() {
		kept.Quality = p.judge(saved, ising.Model{})
	}
	return kept
}
