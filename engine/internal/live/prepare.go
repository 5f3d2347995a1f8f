package live

import (
	"cmp"
	"context"

	"isinglass/engine/fit"
	"isinglass/engine/internal/experiment"
)

// preparation is the stages that come before the first step: draw the samples,
// make each method's cost, choose λ, and fit the lanes that are not stepped.
type preparation struct {
	draws   stage[experiment.Sampling, *problems]
	costs   stage[costKey, *problems]
	choices stage[experiment.Settings, float64]
	fits    stage[fitKey, *Fit]
}

type costKey struct {
	sampling experiment.Sampling
	method   fit.Method
}

type fitKey struct {
	settings experiment.Settings
	// resume and lane say what estimate was saved for the fit, if any was.
	resume *Resume
	lane   int
}

// wait is unfinished work that the lanes need.
type wait struct {
	doing        string
	fractionDone func() float64
}

// advance takes every lane as far through the stages as finished work allows.
// It returns the lanes' plans, or else what they are waiting for.
func (p *preparation) advance(ctx context.Context, mail mailbox, s experiment.Settings, saved *Resume) (plans []plan, waiting *wait, err error) {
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
	for k, lane := range s.Lanes() {
		key := fitKey{settings: s.Alone(lane)}
		if saved != nil {
			key.resume, key.lane = saved, k
		}
		lanePlan, laneWait, laneErr := p.advanceLane(ctx, mail, key, drawn.value)
		plans, waiting, err = append(plans, lanePlan), cmp.Or(waiting, laneWait), cmp.Or(err, laneErr)
	}
	if err != nil {
		return nil, nil, err
	}
	return plans, waiting, nil
}

func (p *preparation) advanceLane(ctx context.Context, mail mailbox, key fitKey, pl *problems) (plan, *wait, error) {
	s := key.settings
	method := s.Lanes()[0].Method
	cost := p.costs.want(ctx, mail, costKey{experiment.SamplingOf(s), method}, costing(pl, method, s.Seed))
	if !cost.finished {
		return plan{}, &wait{"preparing", cost.fractionDone}, nil
	}
	lane := plan{settings: s, problems: cost.value}
	if lane.refusal != nil {
		return lane, nil, nil
	}
	if s.Auto && lane.stepped() {
		choice := p.choices.want(ctx, mail, forAnyLambda(s), choosing(lane))
		if !choice.finished {
			return plan{}, &wait{"choosing λ", choice.fractionDone}, nil
		}
		if choice.err != nil {
			return plan{}, nil, choice.err
		}
		lane = lane.at(choice.value)
	}
	if lane.stepped() {
		return lane, nil, nil
	}
	key.settings = forAnySolver(s)
	if s.Auto {
		key.settings.Lambda = [2]float64{} // the fit chooses it
	}
	fitted := p.fits.want(ctx, mail, key, fitting(lane, key))
	if !fitted.finished && s.Refine {
		return plan{}, &wait{"refining", fitted.fractionDone}, nil
	}
	if !fitted.finished {
		return plan{}, &wait{"fitting", fitted.fractionDone}, nil
	}
	if fitted.err != nil {
		return plan{}, nil, fitted.err
	}
	lane.answer = fitted.value
	if s.Auto {
		lane = lane.at(lane.answer.Penalty.J)
	}
	return lane, nil, nil
}

// forAnySolver makes a key for work on the optimum, which every solver shares.
func forAnySolver(s experiment.Settings) experiment.Settings {
	s.Solver, s.PaperBudget = "", false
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

func fitting(lane plan, key fitKey) work[*Fit] {
	return func(ctx context.Context, to reporter[*Fit]) error {
		answer, err := lane.solve(ctx)
		if err == nil && key.resume != nil {
			answer = lane.asSaved(answer, key.resume.Estimate(key.lane))
		}
		to.value(answer)
		return err
	}
}
