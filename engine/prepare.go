package engine

import (
	"cmp"
	"context"
	"errors"

	"isinglass/engine/fit"
)

// preparation holds the stages that come before the first step: drawing the samples,
// making each method's cost, and the slow part of each lane's procedure.
type preparation struct {
	draws stage[drawKey, *problems]
	costs stage[costKey, *problems]
	// choices chooses λ for the lanes that are stepped and have an automatic λ. fits makes the whole fit of each
	// lane that is not stepped.
	choices, fits stage[key, *outcome]
	// matches are the matched lanes' values of λ.
	matches  stage[key, float64]
	verdicts stage[Settings, *Verdict]
	// verdict answers the latest command's Commit, once that is judged.
	verdict *Verdict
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
	defer p.matches.release()
	defer p.verdicts.release()
	if err := c.Validate(); err != nil {
		return nil, nil, err
	}
	drawn := p.draws.want(ctx, mail, c.drawKey(), drawing(c.drawKey()))
	if !drawn.finished {
		return nil, &wait{"sampling", drawn.fractionDone}, nil
	}
	if drawn.err != nil {
		return nil, nil, drawn.err
	}
	plans = plansOf(c.Settings)
	leaderReady := false
	for k := range plans {
		lane := &plans[k]
		lane.hidden = c.hidesTruth()
		cost := p.costs.want(ctx, mail, costKey{c.drawKey(), lane.method}, costing(drawn.value, lane.method, c.Seed))
		if !cost.finished {
			waiting = cmp.Or(waiting, &wait{"preparing", cost.fractionDone})
			continue
		}
		lane.problems = cost.value.under(lane.settings)
		var laneWait *wait
		var laneErr error
		if lane.matched {
			if !leaderReady {
				continue // a matched lane needs the first lane's result, which is already being waited for
			}
			laneWait, laneErr = p.match(ctx, mail, plans[0], lane)
		}
		if laneWait == nil && laneErr == nil {
			laneWait, laneErr = p.complete(ctx, mail, lane, c.Resume, k)
		}
		waiting, err = cmp.Or(waiting, laneWait), cmp.Or(err, laneErr)
		leaderReady = leaderReady || k == 0 && waiting == nil && err == nil
	}
	verdictWait, verdictErr := p.judge(ctx, mail, c, drawn.value.instance)
	if err := cmp.Or(err, verdictErr); err != nil {
		return nil, nil, err
	}
	return plans, cmp.Or(waiting, verdictWait), nil
}

// match gives a matched lane its λ, or returns the unfinished work that this needs.
func (p *preparation) match(ctx context.Context, mail mailbox, leader plan, lane *plan) (*wait, error) {
	if !leader.canRun() || !lane.canRun() {
		return nil, nil
	}
	t := p.matches.want(ctx, mail, matchKey(leader, *lane), matching(leader, *lane))
	if !t.finished {
		return &wait{"matching λ", t.fractionDone}, nil
	}
	lane.setLambda(t.value)
	return nil, t.err
}

// judge sets the verdict on a blind round that is committed to, or returns the unfinished work that this needs.
func (p *preparation) judge(ctx context.Context, mail mailbox, c Command, instance *Instance) (*wait, error) {
	p.verdict = nil
	if !c.Blind || c.Commit == nil {
		return nil, nil
	}
	if !c.Commit.SameTruth(c.Settings) || c.Commit.sampling() != c.sampling() {
		return nil, errors.New("the λ that was committed to is for other samples")
	}
	t := p.verdicts.want(ctx, mail, *c.Commit, judging(instance, *c.Commit))
	if !t.finished {
		return &wait{"judging", t.fractionDone}, nil
	}
	p.verdict = t.value
	return nil, t.err
}

// complete gives the plan of lane k its outcome, or returns the unfinished work that this needs.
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
func drawing(k drawKey) work[*problems] {
	return func(ctx context.Context, to reporter[*problems]) error {
		instance, err := k.sampling.draw(ctx, to.progress)
		if err != nil {
			return err
		}
		if k.hidden {
			instance.hideTruth()
		}
		pl := newProblems(instance, fit.PL, k.foldSeed)
		if pl.refusal != nil {
			return pl.refusal
		}
		instance.Correlations, instance.Effective = pl.all.Correlations(), pl.all.EffectiveSamples()
		to.value(pl)
		return nil
	}
}

// costing returns the work of making a method's problems, on the same instance as PL's problems, pl.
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
