package live

import (
	"cmp"
	"context"

	"isinglass/engine/fit"
)

// preparation is the stages that come before the first step: draw the samples,
// make each method's cost, choose λ, and fit the lanes that are not stepped.
type preparation struct {
	draws   stage[key, *problems]
	costs   stage[key, *problems]
	choices stage[key, float64]
	fits    stage[key, *Fit]
}

// wait is unfinished work that the lanes need.
type wait struct {
	doing        string
	fractionDone func() float64
}

// advance takes every lane as far through the stages as finished work allows.
// It returns the lanes' plans, or else what they are waiting for.
func (p *preparation) advance(ctx context.Context, mail mailbox, c Command) (plans []plan, waiting *wait, err error) {
	defer p.draws.release()
	defer p.costs.release()
	defer p.choices.release()
	defer p.fits.release()
	if err := c.Request.Validate(); err != nil {
		return nil, nil, err
	}
	drawn := p.draws.want(ctx, mail, key{source: c.Source}, drawing(c))
	if !drawn.finished {
		return nil, &wait{"sampling", drawn.fractionDone}, nil
	}
	if drawn.err != nil {
		return nil, nil, drawn.err
	}
	for k := range c.Lanes {
		lanePlan, laneWait, laneErr := p.advanceLane(ctx, mail, c, k, drawn.value)
		plans, waiting, err = append(plans, lanePlan), cmp.Or(waiting, laneWait), cmp.Or(err, laneErr)
	}
	if err != nil {
		return nil, nil, err
	}
	return plans, waiting, nil
}

func (p *preparation) advanceLane(ctx context.Context, mail mailbox, c Command, k int, pl *problems) (plan, *wait, error) {
	lane := plan{Lane: c.Lanes[k]}
	cost := p.costs.want(ctx, mail, keyOf(c.Source, costOf, lane.Lane), costing(pl, lane))
	if !cost.finished {
		return plan{}, &wait{"preparing", cost.fractionDone}, nil
	}
	lane.problems = cost.value
	if !lane.canRun() || lane.stepped() && !lane.Auto {
		return lane, nil, nil
	}
	if lane.stepped() {
		choice := p.choices.want(ctx, mail, keyOf(c.Source, pathOf, lane.Lane), choosing(lane))
		if !choice.finished {
			return plan{}, &wait{"choosing λ", choice.fractionDone}, nil
		}
		lane.Lambda = choice.value
		return lane, nil, choice.err
	}

	whole := keyOf(c.Source, procedureOf, lane.Lane)
	if c.Saved != nil {
		whole.saved, whole.lane = c.Saved, k
	}
	fitted := p.fits.want(ctx, mail, whole, fitting(lane, whole))
	switch {
	case !fitted.finished && lane.refined():
		return plan{}, &wait{"refining", fitted.fractionDone}, nil
	case !fitted.finished:
		return plan{}, &wait{"fitting", fitted.fractionDone}, nil
	case fitted.err != nil:
		return plan{}, nil, fitted.err
	}
	lane.answer = fitted.value
	if lane.Auto {
		lane.Lambda = lane.answer.Penalty.J
	}
	return lane, nil, nil
}

// drawing draws the instance, with PL's cost, which gives its correlations.
func drawing(c Command) work[*problems] {
	return func(ctx context.Context, to reporter[*problems]) error {
		instance, err := c.Source.Draw(ctx, to.progress)
		if err != nil {
			return err
		}
		pl := newProblems(instance, fit.PL, c.Lanes[0].seed())
		if pl.refusal != nil {
			return pl.refusal
		}
		instance.Correlations = pl.all.Correlations()
		to.value(pl)
		return nil
	}
}

func costing(pl *problems, lane plan) work[*problems] {
	return func(_ context.Context, to reporter[*problems]) error {
		if lane.Method == fit.PL {
			to.value(pl)
		} else {
			to.value(newProblems(pl.instance, lane.Method, lane.seed()))
		}
		return nil
	}
}

func choosing(lane plan) work[float64] {
	return func(ctx context.Context, to reporter[float64]) error {
		lambda, err := lane.all.Select(ctx, lane.Rules.Selection())
		to.value(lambda)
		return err
	}
}

func fitting(lane plan, k key) work[*Fit] {
	return func(ctx context.Context, to reporter[*Fit]) error {
		answer, err := lane.solve(ctx)
		if err == nil && k.saved != nil {
			answer = lane.asSaved(answer, k.saved.Estimate(k.lane))
		}
		to.value(answer)
		return err
	}
}
