package engine

import (
	"context"
	"errors"
)

// background runs the one slow analysis that the command asks for on a
// goroutine of its own. Its results are applied on the engine's goroutine.
type background struct {
	results chan func()
	working bool
	cancel  context.CancelFunc
	current task

	// Results outlive their job, so that coming back to a view is free.
	path  outcome[Path]
	race  outcome[Race]
	study outcome[Study]
}

// task is an analysis with the part of the settings that it depends on.
type task struct {
	analysis Analysis
	part     Settings
}

// outcome is the latest, perhaps partial, result of a task.
type outcome[T Path | Race | Study] struct {
	task     task
	result   *T
	finished bool
}

// job computes an analysis, reporting a fresh result whenever there is more to see.
type job[T Path | Race | Study] func(ctx context.Context, report func(T)) error

func taskOf(c Command) task {
	switch part := c.pathPart(); c.Analysis {
	case PathAnalysis:
		return task{c.Analysis, part}
	case RaceAnalysis:
		part.Lambda, part.Refine = c.Lambda, false
		return task{c.Analysis, part}
	case StudyAnalysis:
		part.Solver, part.Samples, part.Refine = c.Solver, 0, false
		return task{c.Analysis, part}
	}
	return task{}
}

func (b *background) stop() {
	if b.cancel != nil {
		b.cancel()
	}
	b.working, b.current = false, task{}
}

// follow starts or stops work to match the command.
func (b *background) follow(ctx context.Context, c Command, in *Instance, p [2]problems) {
	next := taskOf(c)
	if next == b.current {
		return
	}
	b.stop()
	b.current = next
	switch next.analysis {
	case PathAnalysis:
		launch(ctx, b, &b.path, pathJob(c.Settings, in, p))
	case RaceAnalysis:
		launch(ctx, b, &b.race, raceJob(c.Settings, p))
	case StudyAnalysis:
		if c.Data == nil {
			launch(ctx, b, &b.study, studyJob(c.Settings, b.study.of(next)))
		}
	}
}

func launch[T Path | Race | Study](ctx context.Context, b *background, o *outcome[T], work job[T]) {
	if o.task != b.current {
		*o = outcome[T]{task: b.current}
	}
	if o.finished {
		return
	}
	ctx, b.cancel = context.WithCancel(ctx)
	b.working = true
	deliver := func(apply func()) {
		select {
		case <-ctx.Done():
		case b.results <- func() {
			if ctx.Err() == nil {
				apply()
			}
		}:
		}
	}
	go func() {
		var err error
		failure := contain(func() { err = work(ctx, func(result T) { deliver(func() { o.result = &result }) }) })
		deliver(func() {
			// The settings were valid, so a job that fails has met a bug.
			if err = errors.Join(err, failure); err != nil {
				panic(err)
			}
			b.working, o.finished = false, true
		})
	}()
}

func (o *outcome[T]) of(t task) *T {
	if o.task != t {
		return nil
	}
	return o.result
}

func (b *background) show(s *Snapshot) {
	s.Path, s.Race, s.Study = b.path.of(b.current), b.race.of(b.current), b.study.of(b.current)
}
