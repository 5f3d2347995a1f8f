package engine

import (
	"context"
	"slices"
	"time"
)

// session is the state of the run's goroutine.
type session struct {
	// asked is the latest command. If it has not been obeyed, then either waiting
	// names the work that it needs first, or refusal says why it cannot be run.
	asked   Command
	waiting *wait
	refusal error
	// command is the last one obeyed, and published the one behind the last snapshot.
	command, published Command
	last               Snapshot
	// resumedWith holds the latest Resume, and the settings that the lanes had when that Resume first arrived.
	resumedWith key

	mail        mailbox
	preparation preparation
	analyst     analyst
	klMeter     klMeter

	lanes    []*laneState
	steps    int
	marks    []int
	nextStep time.Time
	verdict  *Verdict
}

func newSession() *session {
	s := &session{mail: make(mailbox)}
	s.preparation.choices.spare = 4 * MaxLanes // a chosen λ is small to keep, and slow to find again
	s.preparation.matches.spare = 16 * MaxLanes
	return s
}

func (s *session) running() bool {
	return s.refusal == nil && s.lanes != nil && !s.command.Paused && !s.done()
}

func (s *session) done() bool {
	return !slices.ContainsFunc(s.lanes, func(l *laneState) bool { return !l.done() })
}

// obey brings the session as near to the latest command as finished work allows.
// The lanes change only once nothing is left to wait for.
func (s *session) obey(ctx context.Context) {
	var plans []plan
	plans, s.waiting, s.refusal = s.preparation.advance(ctx, s.mail, s.prepared())
	if s.waiting == nil && s.refusal == nil {
		s.refusal = s.adopt(plans)
	}
	if s.waiting != nil || s.refusal != nil {
		s.analyst.stop()
		return
	}
	s.analyst.follow(ctx, s)
	s.klMeter.follow(ctx, s)
}

// prepared returns the latest command. It drops the command's Resume if a setting has changed since that Resume
// arrived, because its estimates were made under the old settings.
func (s *session) prepared() Command {
	c := s.asked
	now := keyOf(procedureOf, plansOf(c.Settings)...)
	now.resume = c.Resume
	if c.Resume != s.resumedWith.resume {
		s.resumedWith = now
	}
	if now != s.resumedWith {
		c.Resume = nil
	}
	return c
}

// adopt makes the lanes follow the plans, and takes any single steps asked for.
func (s *session) adopt(plans []plan) error {
	next, before := s.asked, s.command
	solvesAlike := func(l *laneState, p plan) bool { return l.settings.Solver == p.settings.Solver }
	var err error
	sameRun := next.Restarts == before.Restarts && slices.EqualFunc(s.lanes, plans, solvesAlike) && next.SameTruth(before.Settings)
	switch {
	case sameRun && next.hidesTruth() == before.hidesTruth():
		err = s.carryOn(plans)
	case sameRun:
		err = s.restart(plans, s.asLeft()) // the curves change from held-out PL to the error
	default:
		err = s.restart(plans, next.Resume)
		s.nextStep = time.Now().Add(next.Interval) // so that the starting estimate is shown for as long as any step
	}
	if err != nil {
		return err
	}
	s.command, s.verdict = next, s.preparation.verdict
	if soonest := time.Now().Add(next.Interval); s.nextStep.After(soonest) {
		s.nextStep = soonest
	}
	if next.Restarts != before.Restarts {
		before.Steps = 0
	}
	s.takeSteps(next.Steps - before.Steps)
	return nil
}

// asLeft returns the current step and estimates, from which the run could resume.
func (s *session) asLeft() *Resume {
	resume := &Resume{Step: s.steps}
	for k, l := range s.lanes {
		resume.Keep(k, l.estimate().Clone())
	}
	return resume
}

// restart begins every lane again, from zero unless there is a run to resume.
func (s *session) restart(plans []plan, resume *Resume) error {
	if resume == nil {
		resume = &Resume{}
	}
	lanes := make([]*laneState, len(plans))
	for k, p := range plans {
		var err error
		lanes[k], err = startLane(p, resume.Estimate(k))
		if err != nil {
			return err
		}
	}
	s.lanes, s.steps, s.marks = lanes, resume.Step, nil
	s.record()
	return nil
}

// carryOn continues from the current estimates, and marks the step if anything changed.
func (s *session) carryOn(plans []plan) error {
	const maxMarks = 256
	var changed, jumped bool
	for k, l := range s.lanes {
		next := plans[k]
		changed = changed || !next.sameOptimum(l.plan)
		jumped = jumped || next.answer != l.answer
		if err := l.follow(next); err != nil {
			return err
		}
	}
	if !changed && !jumped {
		return nil
	}
	if !slices.Contains(s.marks, s.steps) {
		s.marks = append(s.marks[max(0, len(s.marks)-maxMarks+1):], s.steps)
	}
	if jumped {
		s.steps++ // a lane that is not stepped has a new estimate, which the curves show as one step
	}
	s.record()
	return nil
}

// takeSteps takes the single steps that were asked for. If they are asked for faster than they can be taken, it
// drops the extra ones.
func (s *session) takeSteps(count int) {
	const patience = 200 * time.Millisecond
	began := time.Now()
	for ; count > 0 && !s.done() && time.Since(began) < patience; count-- {
		s.step()
	}
}

func (s *session) step() {
	s.nextStep = time.Now().Add(s.command.Interval)
	s.steps++
	for _, l := range s.lanes {
		l.step()
	}
	s.record()
}

func (s *session) record() {
	for _, l := range s.lanes {
		l.record(s.steps)
		s.klMeter.note(l, s.steps)
	}
}

func (s *session) snapshot() *Snapshot {
	next := Snapshot{
		Command: s.command, Refusal: s.refusal, Step: s.steps, Marks: slices.Clip(s.marks), Verdict: s.verdict,
		Idle: !s.running() && !s.analyst.working() && !s.klMeter.working(),
	}
	if s.lanes != nil {
		next.Instance = s.lanes[0].instance
		lanes, names := s.command.Lanes(), s.command.LaneNames()
		for k, l := range s.lanes {
			f := l.fit()
			f.Name, lanes[k].Lambda = names[k], l.lambda()
			if l.matched {
				lanes[k].Lambda = lanes[0].Lambda // matching finds this lane's λ each time, so it is not saved as a setting
			}
			next.Lanes = append(next.Lanes, f)
		}
		if s.command.Auto {
			next.Command.Settings = s.command.WithLanes(lanes)
		}
		found := s.analyst.findings(s)
		next.Slices, next.Paths, next.Runners, next.Margins = found.slices, found.paths, found.runners, found.margins
		next.Planes, next.Certainty, next.Study = found.planes, found.certainty, found.study
	}
	next.repeatFirstTwoLanes()
	s.last, s.published = next, s.command
	return &next
}

// busySnapshot is the last snapshot again, with the work that is being waited for.
func (s *session) busySnapshot() *Snapshot {
	busy := s.last
	busy.Busy, busy.Progress, busy.Idle, busy.Refusal = s.waiting.doing, s.waiting.fractionDone(), false, nil
	return &busy
}
