package engine

import (
	"context"
	"math"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// klMeter measures the lanes' KL divergence from the truth. One measurement can
// cost as much as a hundred steps, so it runs in the background and no step waits for it.
type klMeter struct {
	truths stage[*Instance, *fit.Divergence]
	scores stage[*measurement, float64]
	// current is the estimate that is being measured. Its measurement is finished even if the lanes have taken
	// more steps.
	current *measurement
	// unmeasurable is the last instance whose truth was too large for an exact KL.
	unmeasurable *Instance
	// turn is the lane to look at first.
	turn int
}

func (m *klMeter) working() bool { return m.truths.working() || m.scores.working() }

// note keeps a copy of a lane's estimate to be measured, unless its KL cannot be computed.
func (m *klMeter) note(l *laneState, step int) {
	if l.instance.HasTruth() && l.canRun() && l.instance != m.unmeasurable {
		l.divergences = l.divergences.with(step, l.estimate())
	}
}

// follow takes in a finished measurement, and starts the next one.
func (m *klMeter) follow(ctx context.Context, s *session) {
	defer m.truths.release()
	defer m.scores.release()
	instance := s.lanes[0].instance
	if instance != m.unmeasurable {
		m.unmeasurable = nil // so that its samples can be freed
	}
	if !instance.HasTruth() {
		return
	}
	divergence := m.truths.want(ctx, s.mail, instance, func(_ context.Context, to reporter[*fit.Divergence]) error {
		divergence, err := fit.NewDivergence(instance.Truth)
		to.value(divergence)
		return err
	})
	if divergence.err != nil {
		m.unmeasurable = instance
	}
	if !divergence.finished || divergence.err != nil {
		return
	}
	for {
		if m.current == nil {
			m.current = m.next(s)
		}
		if m.current == nil {
			return
		}
		score := m.scores.want(ctx, s.mail, m.current, scoring(divergence.value, m.current.estimate))
		if !score.finished {
			return
		}
		m.current.kl, m.current.estimate = score.value, ising.Model{}
		m.current = nil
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

// next picks the estimate to measure. A lane's latest estimate comes first, and earlier ones are measured only
// under DivergenceAnalysis. Without that analysis, a run that waits between steps is measured every few steps, and
// a run at full speed only when it stops.
func (m *klMeter) next(s *session) *measurement {
	const figureEvery = 8
	curves := s.command.Analysis == DivergenceAnalysis
	if !curves && s.running() && (s.command.Interval < publishEvery || s.steps%figureEvery != 0) {
		return nil
	}
	for age := 0; age == 0 || curves && age < maxDivergences; age++ {
		for range s.lanes {
			m.turn = (m.turn + 1) % len(s.lanes)
			if d := s.lanes[m.turn].divergences; age < len(d) && d[len(d)-1-age].pending() {
				return d[len(d)-1-age]
			}
		}
	}
	return nil
}
