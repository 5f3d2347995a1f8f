package live

import (
	"context"
	"math"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// referee measures the lanes' KL divergence from the truth. One measurement can
// cost as much as a hundred steps, so it works beside the run and holds up nothing.
type referee struct {
	truths stage[*Instance, *fit.Divergence]
	scores stage[*measurement, float64]
	// current is wanted until it is finished, even if the lanes have moved on.
	current *measurement
	// unmeasurable is the last instance whose truth was too large for an exact KL.
	unmeasurable *Instance
	// turn is the lane to look at first.
	turn int
}

func (r *referee) working() bool { return r.truths.working() || r.scores.working() }

// note keeps a copy of a lane's estimate to be measured, if it ever can be.
func (r *referee) note(l *lane, step int) {
	if l.instance.hasTruth() && l.canRun() && l.instance != r.unmeasurable {
		l.divergences = l.divergences.with(step, l.estimate())
	}
}

// follow takes in a finished measurement, and starts the next one.
func (r *referee) follow(ctx context.Context, s *session) {
	defer r.truths.release()
	defer r.scores.release()
	instance := s.lanes[0].instance
	if instance != r.unmeasurable {
		r.unmeasurable = nil // so that its samples can be freed
	}
	if !instance.hasTruth() {
		return
	}
	divergence := r.truths.want(ctx, s.mail, instance, func(_ context.Context, to reporter[*fit.Divergence]) error {
		divergence, err := fit.NewDivergence(instance.Truth)
		to.value(divergence)
		return err
	})
	if divergence.err != nil {
		r.unmeasurable = instance
	}
	if !divergence.finished || divergence.err != nil {
		return
	}
	for {
		if r.current == nil {
			r.current = r.next(s)
		}
		if r.current == nil {
			return
		}
		score := r.scores.want(ctx, s.mail, r.current, scoring(divergence.value, r.current.estimate))
		if !score.finished {
			return
		}
		r.current.kl, r.current.estimate = score.value, ising.Model{}
		r.current = nil
	}
}

func scoring(divergence *fit.Divergence, estimate ising.Model) work[float64] {
	return func(_ context.Context, to reporter[float64]) error {
		kl, exact := divergence.Of(estimate)
		if !exact {
			kl = math.NaN()
		}
		to.value(kl)
		return nil
	}
}

// next picks the latest estimates first, and earlier ones only for the curves.
// Without those, a run gets a figure every few steps, or at its end if it does not wait.
func (r *referee) next(s *session) *measurement {
	const figureEvery = 8
	curves := s.command.Analysis == DivergenceAnalysis
	if !curves && s.running() && (s.command.Interval < publishEvery || s.steps%figureEvery != 0) {
		return nil
	}
	for age := 0; age == 0 || curves && age < maxDivergences; age++ {
		for range s.lanes {
			r.turn = (r.turn + 1) % len(s.lanes)
			if d := s.lanes[r.turn].divergences; age < len(d) && d[len(d)-1-age].pending() {
				return d[len(d)-1-age]
			}
		}
	}
	return nil
}
