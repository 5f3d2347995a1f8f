package engine

import (
	"context"
	"slices"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/study"
)

// findings holds the results of the analyses. Snapshot has a field of the same name for each.
type findings struct {
	slices    []Slice
	paths     []LanePath
	runners   [][]Runner
	planes    []Plane
	margins   []fit.Margins
	certainty *Certainty
	study     *Study
	// instances holds the study's finished instances, so that an interrupted study can resume.
	instances []study.Instance
}

// analysis is a row of the table of analyses.
type analysis struct {
	// work runs in the background, and key returns everything that its result depends on.
	work func(Command, []plan) work[*findings]
	key  func(Command, []plan) key
	// refresh runs for every snapshot, so it must be quick. It adds the results that depend on the lanes' current
	// step.
	refresh func(Command, []*laneState, *findings)
}

// analyses has no row for DivergenceAnalysis, which only makes the klMeter measure more steps.
var analyses = map[Analysis]analysis{
	SliceAnalysis:     {refresh: sliceLanes},
	PathAnalysis:      {key: pathKey, work: tracePaths},
	RaceAnalysis:      {key: raceKey, work: race},
	StudyAnalysis:     {key: studyKey, work: runStudy},
	PlaneAnalysis:     {key: planeKey, work: cutPlanes, refresh: trackPlanes},
	CertaintyAnalysis: {key: certaintyKey, work: assess},
	MarginAnalysis:    {refresh: measureMargins},
	QuickPathAnalysis: {key: pathKey, work: traceQuickPaths},
}

func measureMargins(_ Command, lanes []*laneState, found *findings) {
	found.margins = make([]fit.Margins, len(lanes))
	for k, l := range lanes {
		if l.canRun() {
			found.margins[k] = l.all.Margins(l.estimate())
		}
	}
}

// analyst runs the background work of the one analysis that the command asks for.
type analyst struct {
	// stages keep each analysis's last result, so that returning to a view costs nothing.
	stages  map[Analysis]*stage[key, *findings]
	current *task[key, *findings]
}

// follow starts the work that the session's command asks for, and cancels any other.
func (a *analyst) follow(ctx context.Context, s *session) {
	a.current = nil
	name := s.command.Analysis
	if row := analyses[name]; row.work != nil {
		var plans []plan
		for _, l := range s.lanes {
			plans = append(plans, l.plan)
		}
		a.current = a.stageOf(name).want(ctx, s.mail, row.key(s.command, plans), row.work(s.command, plans))
		if a.current.err != nil {
			panic(a.current.err) // the settings were valid, so the work has met a bug
		}
	}
	a.release()
}

func (a *analyst) stageOf(name Analysis) *stage[key, *findings] {
	if a.stages == nil {
		a.stages = map[Analysis]*stage[key, *findings]{}
	}
	if a.stages[name] == nil {
		a.stages[name] = &stage[key, *findings]{spare: 1}
	}
	return a.stages[name]
}

func (a *analyst) stop() {
	a.current = nil
	a.release()
}

func (a *analyst) release() {
	for _, s := range a.stages {
		s.release()
	}
}

func (a *analyst) working() bool { return a.current != nil && !a.current.finished }

func (a *analyst) findings(s *session) (found findings) {
	if a.current != nil && a.current.value != nil {
		found = *a.current.value
	}
	if refresh := analyses[s.command.Analysis].refresh; refresh != nil {
		refresh(s.command, s.lanes, &found)
	}
	return found
}

// A turn does a little of a lane's work, and reports whether more is left.
type turn func() (more bool, err error)

// takeTurns always lets the lane that has had the least time go next, so that a
// slow method does not hold up quick ones. It calls report now and then, and at the end.
func takeTurns(ctx context.Context, turns []turn, report func()) error {
	turns = slices.Clone(turns)
	spent := make([]time.Duration, len(turns))
	var reported time.Time
	start := time.Now()
	for len(turns) > 0 {
		next := slices.Index(spent, slices.Min(spent))
		began := time.Now()
		more, err := turns[next]()
		if err != nil {
			return err
		}
		spent[next] += time.Since(began)
		if !more {
			turns, spent = slices.Delete(turns, next, next+1), slices.Delete(spent, next, next+1)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		// The UI draws every report, which on one core takes time from this work. So reports come less often as
		// time passes.
		const longestWait = time.Second / 2
		if time.Since(reported) >= min(max(publishEvery, time.Since(start)/3), longestWait) {
			report()
			reported = time.Now()
		}
	}
	report()
	return nil
}
