package live

import (
	"context"
	"slices"
	"time"
)

// Analysis names what is computed beside the fits.
type Analysis int

// The analyses.
const (
	NoAnalysis Analysis = iota
	SliceAnalysis
	PathAnalysis
	RaceAnalysis
	StudyAnalysis
	DivergenceAnalysis
	CertaintyAnalysis
	PlaneAnalysis
)

// Findings are the results of analyses, with an entry for each lane in every list.
// Each is nil unless the command asks for it and it has begun.
type Findings struct {
	Slices    []Slice
	Paths     []LanePath
	Runners   [][]Runner
	Study     *Study
	Planes    []Plane
	Certainty *Certainty
}

// analysis is a row of the table of analyses.
type analysis struct {
	// key keeps what of a command the work depends on. Work is slow, and is a stage.
	key  func(Command) key
	work func(Command, []plan) work[*Findings]
	// glance is quick, and adds to every snapshot from the lanes as they are.
	glance func(Command, []*lane, *Findings)
}

// analyses is that table. The referee attends to DivergenceAnalysis.
var analyses = map[Analysis]analysis{
	SliceAnalysis:     {glance: sliceLanes},
	PathAnalysis:      {key: pathKey, work: tracePaths},
	RaceAnalysis:      {key: raceKey, work: race},
	StudyAnalysis:     {key: studyKey, work: runStudy},
	PlaneAnalysis:     {key: planeKey, work: cutPlanes, glance: trackPlanes},
	CertaintyAnalysis: {key: certaintyKey, work: assess},
}

// analyst does the slow work of the one analysis that the command asks for.
type analyst struct {
	// stages keep each analysis's last result, so that coming back to a view is free.
	stages  map[Analysis]*stage[key, *Findings]
	current *task[key, *Findings]
}

func (a *analyst) follow(ctx context.Context, s *session) {
	a.current = nil
	name := s.command.Analysis
	if row := analyses[name]; row.work != nil {
		var plans []plan
		for _, l := range s.lanes {
			plans = append(plans, l.plan)
		}
		a.current = a.stageOf(name).want(ctx, s.mail, row.key(s.command), row.work(s.command, plans))
		if a.current.err != nil {
			panic(a.current.err) // the settings were valid, so the work has met a bug
		}
	}
	a.release()
}

func (a *analyst) stageOf(name Analysis) *stage[key, *Findings] {
	if a.stages == nil {
		a.stages = map[Analysis]*stage[key, *Findings]{}
	}
	if a.stages[name] == nil {
		a.stages[name] = &stage[key, *Findings]{spare: 1}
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

func (a *analyst) findings(s *session) (found Findings) {
	if a.current != nil && a.current.value != nil {
		found = *a.current.value
	}
	if glance := analyses[s.command.Analysis].glance; glance != nil {
		glance(s.command, s.lanes, &found)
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
		if time.Since(reported) >= publishEvery {
			report()
			reported = time.Now()
		}
	}
	report()
	return nil
}
