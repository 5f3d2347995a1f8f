package engine

import (
	"context"
	"errors"
	"slices"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

const maxMarks = 256

// session is the engine goroutine's own state.
type session struct {
	engine *Engine
	// command is the last one obeyed in full, with the chosen λ filled in.
	command Command
	refusal error
	last    Snapshot

	// drawn and chosen hold finished stages, so that an interrupted command's
	// successor need not repeat them.
	drawn struct {
		part     Settings
		instance *Instance
		problems [2]problems
	}
	chosen struct {
		part   Settings
		lambda [2]float64
	}

	tracks [2]track
	// restarts counts every start from zero, asked for or not.
	restarts   int
	steps      int
	marks      []int
	background background
}

func newSession(e *Engine) *session {
	return &session{engine: e, background: background{results: make(chan func())}}
}

func (s *session) running() bool {
	return s.refusal == nil && s.restarts > 0 && !s.command.Paused && !s.done()
}

func (s *session) done() bool { return s.tracks[PL].done() && s.tracks[MPF].done() }

// obey brings the session in line with a command. It reports false if a newer
// one interrupted it.
func (s *session) obey(ctx context.Context, c Command) bool {
	err := s.configure(ctx, c)
	if errors.Is(err, context.Canceled) {
		return false
	}
	if s.refusal = err; err != nil {
		s.background.stop()
		s.command.Steps = c.Steps
		return true
	}
	// Steps asked for faster than they can be taken are dropped, not queued.
	const patience = 200 * time.Millisecond
	begun := time.Now()
	for ; s.command.Steps < c.Steps && !s.done() && time.Since(begun) < patience; s.command.Steps++ {
		s.step()
	}
	s.command.Steps = c.Steps
	s.background.follow(ctx, s.command, s.drawn.instance, s.drawn.problems)
	return true
}

func (s *session) configure(ctx context.Context, c Command) error {
	asked := c.Settings
	if err := asked.Validate(); err != nil {
		return err
	}
	if err := s.engine.whileUnchanged(ctx, asked, Settings.samplesPart, func(ctx context.Context) error { return s.draw(ctx, asked) }); err != nil {
		return err
	}
	if asked.Auto {
		if err := s.engine.whileUnchanged(ctx, asked, Settings.choicePart, func(ctx context.Context) error { return s.choose(ctx, asked) }); err != nil {
			return err
		}
		c.Lambda = s.chosen.lambda
	}

	// The tracks change only once nothing can fail or be interrupted.
	tracks := s.tracks
	restart := s.restarts == 0 || c.Restarts != s.command.Restarts || !c.SameTruth(s.command.Settings) || c.Solver != s.command.Solver
	changed := restart || s.command.resolvedPart() != c.resolvedPart()
	for side := 0; changed && side < len(tracks); side++ {
		if err := s.prepare(ctx, &tracks[side], side, c, restart); err != nil {
			return err
		}
	}
	for side := range tracks {
		if err := tracks[side].setPenalty(c.Penalty(c.Lambda[side])); err != nil {
			return err
		}
	}
	s.tracks = tracks
	switch {
	case restart:
		s.steps, s.marks = 0, nil
		if s.restarts++; c.Resume != nil {
			s.steps = c.Resume.Step
		}
	case changed && !slices.Contains(s.marks, s.steps):
		s.marks = append(s.marks[max(0, len(s.marks)-maxMarks+1):], s.steps)
	}
	if changed && !restart && (c.Refine || s.command.Refine) {
		s.steps++ // refining jumps, and the jump is drawn as one step
	}
	if c.Steps = s.command.Steps; c.Restarts != s.command.Restarts {
		c.Steps = 0
	}
	s.command = c
	if changed {
		s.record()
	}
	return nil
}

// prepare gives a track the command's problem and refinement.
func (s *session) prepare(ctx context.Context, t *track, side int, c Command, restart bool) error {
	penalty := c.Penalty(c.Lambda[side])
	if restart || t.instance != s.drawn.instance || t.problems != s.drawn.problems[side] {
		from := t.estimate()
		if restart {
			from, t.costs, t.losses = ising.Model{}, nil, nil
			if c.Resume != nil {
				from = c.Resume.Estimates[side]
			}
		}
		t.instance, t.problems = s.drawn.instance, s.drawn.problems[side]
		if err := t.begin(c.Solver, penalty, from); err != nil {
			return err
		}
	}
	if t.refined = nil; !c.Refine {
		return nil
	}
	report := s.reporter("refining")
	return s.engine.whileUnchanged(ctx, c.Settings, Settings.optimumPart, func(ctx context.Context) (err error) {
		o := fit.Options{Penalty: penalty, Progress: func(fit.Progress) { report(0) }}
		t.refined, err = t.refine(ctx, o, c.Threshold)
		return err
	})
}

// draw makes the instance and the problems that the settings ask for.
func (s *session) draw(ctx context.Context, asked Settings) error {
	d := &s.drawn
	if d.instance == nil || d.part != asked.samplesPart() {
		report := s.reporter("sampling")
		in, err := newInstance(ctx, asked, report)
		if err != nil {
			return err
		}
		report(1)
		d.problems = [2]problems{PL: newProblems(in, fit.PL, asked.Seed)}
		in.Correlations = d.problems[PL].all.Correlations()
		d.part, d.instance = asked.samplesPart(), in
	}
	if method := asked.Method(MPF); d.problems[MPF].method != method {
		d.problems[MPF] = newProblems(d.instance, method, asked.Seed)
	}
	return nil
}

func (s *session) choose(ctx context.Context, asked Settings) (err error) {
	if s.chosen.part == asked.choicePart() {
		return nil
	}
	report := s.reporter("choosing λ")
	selection := asked.Selection()
	selection.Progress = func(fit.Progress) { report(0) }
	lambda := asked.Lambda
	for side, p := range s.drawn.problems {
		if p.all != nil {
			if lambda[side], err = p.all.Select(ctx, selection); err != nil {
				return err
			}
		}
	}
	s.chosen.part, s.chosen.lambda = asked.choicePart(), lambda
	return nil
}

// reporter returns a function that says that the engine is busy, once the work
// has gone on long enough to notice.
func (s *session) reporter(work string) func(done float64) {
	const every = 100 * time.Millisecond
	next := time.Now().Add(every)
	return func(done float64) {
		if time.Now().After(next) {
			next = time.Now().Add(every)
			busy := s.last
			busy.Busy, busy.Progress, busy.Idle, busy.Refusal = work, done, false, nil
			s.engine.publish(&busy)
		}
	}
}

func (s *session) step() {
	s.steps++
	for side := range s.tracks {
		s.tracks[side].step()
	}
	s.record()
}

func (s *session) record() {
	for side := range s.tracks {
		s.tracks[side].record(s.steps)
	}
}

func (s *session) snapshot() *Snapshot {
	next := Snapshot{Command: s.command, Refusal: s.refusal, Idle: !s.running() && !s.background.working, Step: s.steps, Marks: slices.Clip(s.marks)}
	if s.restarts > 0 {
		next.Instance = s.tracks[PL].instance
		next.Fits = [2]Fit{s.tracks[PL].fit(), s.tracks[MPF].fit()}
		if s.command.Analysis == SliceAnalysis {
			next.Slice = &[2]Slice{s.tracks[PL].slice(s.command.Cursor), s.tracks[MPF].slice(s.command.Cursor)}
		}
		s.background.show(&next)
	}
	s.last = next
	return &next
}
