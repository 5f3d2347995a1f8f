package engine

import (
	"cmp"
	"context"

	"isinglass/engine/fit"
)

// preparation holds the stages that come before the first step: drawing the samples,
// making each method's cost, and the slow part of each lane's procedure.
type preparation struct {
	draws stage[sampling, *problems]
	costs stage[costKey, *problems]
	// choices are for stepped lanes with an automatic λ, and fits for lanes that are not stepped.
	choices, fits stage[key, *outcome]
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
	if err := c.Validate(); err != nil {
		return nil, nil, err
	}
	drawn := p.draws.want(ctx, mail, c.sampling(), drawing(c.sampling()))
	if !drawn.finished {
		return nil, &wait{"sampling", drawn.fractionDone}, nil
	}
	if drawn.err != nil {
		return nil, nil, drawn.err
	}
	plans = plansOf(c.Settings)
	for k := range plans {
		lane := &plans[k]
		cost := p.costs.want(ctx, mail, costKey{c.sampling(), lane.method}, costing(drawn.value, lane.method, c.Seed))
		if !cost.finished {
			waiting = cmp.Or(waiting, &wait{"preparing", cost.fractionDone})
			continue
		}
		lane.problems = cost.value
		laneWait, laneErr := p.complete(ctx, mail, lane, c.Resume, k)
		waiting, err = cmp.Or(waiting, laneWait), cmp.Or(err, laneErr)
	}
	if err != nil {
		return nil, nil, err
	}
	return plans, waiting, nil
}

// complete gives the plan of lane k its outcome, or returns what that is waiting for.
func (p *preparation) complete(ctx context.Context, mail mailbox, lane *plan, resume *Resume, k int) (_ *wait, err error) {
	switch {
	case !lane.canRun():
		lane.options = lane.settings.Procedure().Options
		return nil, nil
	case lane.stepped() && !lane.settings.Auto:
		lane.outcome, err = lane.carryOut(ctx) // with nothing to choose, this takes no time
		return nil, err
	}
	key, stage, doing := keyOf(procedureOf, *lane), &p.choices, "choosing λ"
	if !lane.stepped() {
		stage, doing = &p.fits, "fitting"
		if resume != nil {
			key.resume, key.lane = resume, k
		}
	}
	if lane.settings.Refine {
		doing = "refining"
	}
	t := stage.want(ctx, mail, key, carryingOut(*lane, key))
	switch {
	case !t.finished:
		return &wait{doing, t.fractionDone}, nil
	case t.err != nil:
		return nil, t.err
	}
	lane.outcome = *t.value
	if lane.settings.Auto {
		lane.setLambda(lane.penalty().J)
	}
	return nil, nil
}

// drawing draws the instance, and makes PL's cost, which gives its correlations.
func drawing(s sampling) work[*problems] {
	return func(ctx context.Context, to reporter[*problems]) error {
		instance, err := s.draw(ctx, to.progress)
		if err != nil {
			return err
		}
		pl := newProblems(instance, fit.PL, s.seed)
		if pl.refusal != nil {
			return pl.refusal
		}
		instance.Correlations = pl.all.Correlations()
		to.value(pl)
		return nil
	}
}

// costing makes a method's cost on the instance that pl was made for.
func costing(pl *problems, method fit.Method, seed uint64) work[*problems] {
	return func(_ context.Context, to reporter[*problems]) error {
		if method == fit.PL {
			to.value(pl)
		} else {
			to.value(newProblems(pl.instance, method, seed))
		}
		return nil
	}
}

func carryingOut(lane plan, k key) work[*outcome] {
	return func(ctx context.Context, to reporter[*outcome]) (err error) {
		lane.outcome, err = lane.carryOut(ctx)
		if err == nil && k.resume != nil {
			lane.outcome = lane.asSaved(k.resume.Estimate(k.lane))
		}
		to.value(&lane.outcome)
		return err
	}
}
