package live

import (
	"context"
	"slices"
	"time"

	"isinglass/engine/ising"
)

// session is the state of the run's goroutine.
type session struct {
	// asked is the latest command. It is waiting for a stage, or has a refusal, or
	// else has been obeyed.
	asked   Command
	waiting *wait
	refusal error
	// command is the last one obeyed, with the chosen values of λ filled in.
	command Command
	// savedWith is what was asked when the latest saved estimates first came.
	savedWith key
	last      Snapshot

	mail        mailbox
	preparation preparation
	analyst     analyst
	referee     referee

	lanes    []*lane
	steps    int
	marks    []int
	nextStep time.Time
}

func newSession() *session {
	s := &session{mail: make(mailbox)}
	s.preparation.choices.spare = 4 * MaxLanes // they are small, and slow to redo
	return s
}

func (s *session) running() bool {
	return s.refusal == nil && s.lanes != nil && !s.command.Paused && !s.done()
}

func (s *session) done() bool {
	return !slices.ContainsFunc(s.lanes, func(l *lane) bool { return !l.done() })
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
	s.referee.follow(ctx, s)
}

// prepared returns the latest command, whose saved estimates stand for whole fits
// only while the lanes are those that they came with.
func (s *session) prepared() Command {
	c := s.asked
	now := keyOf(c.Source, procedureOf, c.Lanes...)
	now.saved = c.Saved
	if c.Saved != s.savedWith.saved {
		s.savedWith = now
	}
	if now != s.savedWith {
		c.Saved = nil
	}
	return c
}

// adopt makes the lanes follow the plans, and takes any single steps asked for.
func (s *session) adopt(plans []plan) error {
	next, before := s.asked, s.command
	next.Lanes = nil
	for _, p := range plans {
		next.Lanes = append(next.Lanes, p.Lane)
	}
	solvesAlike := func(l *lane, p plan) bool { return l.Solver == p.Solver }
	var err error
	if next.Restarts == before.Restarts && slices.EqualFunc(s.lanes, plans, solvesAlike) && next.Source.SameTruth(before.Source) {
		err = s.carryOn(plans)
	} else {
		err = s.restart(plans, next.Saved, next.SavedStep)
		s.nextStep = time.Now().Add(next.Interval) // the start is shown for a step's time too
	}
	if err != nil {
		return err
	}
	s.command = next
	if soonest := time.Now().Add(next.Interval); s.nextStep.After(soonest) {
		s.nextStep = soonest
	}
	if next.Restarts != before.Restarts {
		before.Steps = 0
	}
	s.takeSteps(next.Steps - before.Steps)
	return nil
}

func (s *session) restart(plans []plan, saved Saved, step int) error {
	lanes := make([]*lane, len(plans))
	for k, p := range plans {
		var from ising.Model
		if saved != nil {
			from = saved.Estimate(k)
		}
		var err error
		lanes[k], err = newLane(p, from)
		if err != nil {
			return err
		}
	}
	s.lanes, s.steps, s.marks = lanes, step, nil
	s.record()
	return nil
}

// carryOn continues from the current estimates, and marks the step if anything changed.
func (s *session) carryOn(plans []plan) error {
	const maxMarks = 256
	var changed, jumped bool
	for k, l := range s.lanes {
		next := plans[k]
		changed = changed || next.problems != l.problems || next.penalty() != l.penalty()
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
		s.steps++ // a whole new answer is drawn as one step
	}
	s.record()
	return nil
}

// takeSteps drops, and does not queue, steps asked for faster than they can be taken.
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
		s.referee.note(l, s.steps)
	}
}

func (s *session) snapshot() *Snapshot {
	next := Snapshot{
		Request: s.command.Request, Refusal: s.refusal, Step: s.steps, Marks: slices.Clip(s.marks),
		Idle: !s.running() && !s.analyst.working() && !s.referee.working(),
	}
	if s.lanes != nil {
		next.Instance = s.lanes[0].instance
		for _, l := range s.lanes {
			next.Lanes = append(next.Lanes, l.fit())
		}
		next.Findings = s.analyst.findings(s)
	}
	s.last = next
	return &next
}

// busySnapshot is the last snapshot again, with word of what is being waited for.
func (s *session) busySnapshot() *Snapshot {
	busy := s.last
	busy.Busy, busy.Progress, busy.Idle, busy.Refusal = s.waiting.doing, s.waiting.fractionDone(), false, nil
	return &busy
}
