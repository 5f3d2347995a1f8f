package live

import (
	"cmp"
	"context"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/internal/experiment"
)

// preparation is the stages that come before the first step: draw the samples,
// make each method's cost, choose λ, and fit the lanes that are not stepped.
type preparation struct {
	draws   stage[experiment.Sampling, *problems]
	costs   stage[costKey, *problems]
	choices stage[experiment.Settings, float64]
	fits    stage[experiment.Settings, *Fit]
}

type costKey struct {
	sampling experiment.Sampling
	method   fit.Method
}

// plan is a lane with all that it needs.
type plan struct {
	// settings are the lane's alone, with the chosen λ.
	settings experiment.Settings
	*problems
	// answer, if set, is shown in place of a run: the lane is refined, or has no steps.
	answer *Fit
}

func (p plan) penalty() fit.Penalty { return p.settings.Penalty(p.lambda()) }

func (p plan) lambda() float64 { return p.settings.Lambda[0] }

// stepped reports that the lane is shown step by step, and needs no answer.
func (p plan) stepped() bool { return p.method.Traits().Steps && !p.settings.Refine }

// wait is unfinished work that the lanes need.
type wait struct {
	doing        string
	fractionDone func() float64
}

// advance takes every lane as far through the stages as finished work allows.
// It returns the lanes' plans, or else what they are waiting for.
func (p *preparation) advance(ctx context.Context, mail mailbox, s experiment.Settings) (plans []plan, waiting *wait, err error) {
	defer p.draws.release()
	defer p.costs.release()
	defer p.choices.release()
	defer p.fits.release()
	if err := s.Validate(); err != nil {
		return nil, nil, err
	}
	drawn := p.draws.want(ctx, mail, experiment.SamplingOf(s), drawing(s))
	if !drawn.finished {
		return nil, &wait{"sampling", drawn.fractionDone}, nil
	}
	if drawn.err != nil {
		return nil, nil, drawn.err
	}
	for _, lane := range s.Lanes() {
		lanePlan, laneWait, laneErr := p.advanceLane(ctx, mail, s.Alone(lane), drawn.value)
		plans, waiting, err = append(plans, lanePlan), cmp.Or(waiting, laneWait), cmp.Or(err, laneErr)
	}
	if err != nil {
		return nil, nil, err
	}
	return plans, waiting, nil
}

func (p *preparation) advanceLane(ctx context.Context, mail mailbox, s experiment.Settings, pl *problems) (plan, *wait, error) {
	method := s.Lanes()[0].Method
	cost := p.costs.want(ctx, mail, costKey{experiment.SamplingOf(s), method}, costing(pl, method, s.Seed))
	if !cost.finished {
		return plan{}, &wait{"preparing", cost.fractionDone}, nil
	}
	lane := plan{settings: s, problems: cost.value}
	if lane.refusal != nil {
		return lane, nil, nil
	}
	if s.Auto {
		choice := p.choices.want(ctx, mail, forAnyLambda(s), choosing(lane))
		if !choice.finished {
			return plan{}, &wait{"choosing λ", choice.fractionDone}, nil
		}
		if choice.err != nil {
			return plan{}, nil, choice.err
		}
		lane.settings.Lambda = [2]float64{choice.value, choice.value}
	}
	if lane.stepped() {
		return lane, nil, nil
	}
	fitted := p.fits.want(ctx, mail, forAnySolver(lane.settings), fitting(lane))
	if !fitted.finished && s.Refine {
		return plan{}, &wait{"refining", fitted.fractionDone}, nil
	}
	if !fitted.finished {
		return plan{}, &wait{"fitting", fitted.fractionDone}, nil
	}
	lane.answer = fitted.value
	return lane, nil, fitted.err
}

// forAnySolver makes a key for work on the optimum, which every solver shares.
func forAnySolver(s experiment.Settings) experiment.Settings {
	s.Solver = ""
	return s
}

// forAnyLambda makes a key for work that ranges over λ.
func forAnyLambda(s experiment.Settings) experiment.Settings {
	s.Lambda, s.Auto, s.Compare = [2]float64{}, false, s.Compare.SharingLambda()
	return forAnySolver(s)
}

// drawing draws the instance, with PL's cost, which gives its correlations.
func drawing(s experiment.Settings) work[*problems] {
	return func(ctx context.Context, to reporter[*problems]) error {
		instance, err := experiment.SamplingOf(s).Draw(ctx, to.progress)
		if err != nil {
			return err
		}
		pl := newProblems(instance, fit.PL, s.Seed)
		if pl.refusal != nil {
			return pl.refusal
		}
		instance.Correlations = pl.all.Correlations()
		to.value(pl)
		return nil
	}
}

func costing(pl *problems, method fit.Method, seed uint64) work[*problems] {
	return func(_ context.Context, to reporter[*problems]) error {
		if method == pl.method {
			to.value(pl)
		} else {
			to.value(newProblems(pl.instance, method, seed))
		}
		return nil
	}
}

func choosing(lane plan) work[float64] {
	return func(ctx context.Context, to reporter[float64]) error {
		lambda, err := lane.all.Select(ctx, lane.settings.Selection())
		to.value(lambda)
		return err
	}
}

func fitting(lane plan) work[*Fit] {
	return func(ctx context.Context, to reporter[*Fit]) error {
		answer, err := lane.solve(ctx)
		to.value(answer)
		return err
	}
}

// solve fits the lane all at once, refined if it asks for that.
func (p plan) solve(ctx context.Context) (*Fit, error) {
	solve := func(problem *fit.Problem) (fit.Result, error) {
		o := fit.Options{Penalty: p.penalty()}
		if p.settings.Refine {
			return problem.Refine(ctx, o, p.settings.Threshold)
		}
		return problem.Solve(ctx, o)
	}
	began := time.Now()
	result, err := solve(p.all)
	took := time.Since(began)
	var trained fit.Result
	if err == nil && p.train != nil {
		trained, err = solve(p.train)
	}
	if err != nil {
		return nil, err
	}
	_, gradient := p.all.Gradient(result.Model)
	return &Fit{Result: result, Gradient: gradient, Quality: p.judge(result.Model, trained.Model), StepTime: took}, nil
}
