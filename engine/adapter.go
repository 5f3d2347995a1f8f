package engine

import (
	"isinglass/engine/internal/live"
)

// This file turns the exported types into those of the live run, and back.

// forRun spells out the lanes. What each passes on as its rules holds nothing of
// its λ, its solver or the other lanes, so that work is kept when only those change.
func (c Command) forRun() live.Command {
	run := live.Command{
		Request: c, Source: c.sampling(), Paused: c.Paused, Interval: c.Interval, Steps: c.Steps, Restarts: c.Restarts,
		Analysis: live.Analysis(c.Analysis), Cursor: live.Pair(c.Cursor), Focus: c.Lane,
		Plane: [2]live.Pair{live.Pair(c.Plane[0]), live.Pair(c.Plane[1])},
	}
	for _, lane := range c.Lanes() {
		own := c.Alone(lane)
		run.Lanes = append(run.Lanes, live.Lane{
			Method: lane.Method, Solver: own.Solver, Lambda: own.Lambda[PL], Auto: own.Auto, Rules: own.withoutLambdaAndSolver(),
		})
	}
	if c.Resume != nil {
		run.Saved, run.SavedStep = c.Resume, c.Resume.Step
	}
	if c.Data == nil {
		study := c.withoutLambdaAndSolver()
		study.Samples, study.Refine = 0, false
		if c.PaperBudget {
			study.Solver = c.Solver
		}
		run.Study = study
	}
	return run
}

func (s Settings) withoutLambdaAndSolver() Settings {
	s.Lambda, s.Auto, s.Compare, s.Solver = [2]float64{}, false, s.Compare.SharingLambda(), ""
	return s
}

func snapshotOf(run *live.Snapshot) *Snapshot {
	s := &Snapshot{
		Busy: run.Busy, Progress: run.Progress, Idle: run.Idle, Refusal: run.Refusal, Failure: run.Failure,
		Instance: (*Instance)(run.Instance), Step: run.Step, Marks: run.Marks,
		Slices: each(run.Slices, sliceOf), Paths: each(run.Paths, pathOf), Planes: run.Planes, Certainty: run.Certainty,
	}
	for _, runners := range run.Runners {
		s.Runners = append(s.Runners, each(runners, runnerOf))
	}
	if study := run.Study; study != nil {
		s.Study = &Study{study.Plan, study.Cells, study.Done, study.Total, study.Refusal}
	}
	if c, obeyed := run.Request.(Command); obeyed {
		s.Command = c.withLambdasOf(run.Lanes)
		lanes, names := s.Command.Lanes(), s.Command.LaneNames()
		for k, f := range run.Lanes {
			s.Lanes = append(s.Lanes, fitOf(f, lanes[k], names[k], s.Command.Alone(lanes[k])))
		}
	}
	s.repeatFirstTwoLanes()
	return s
}

// withLambdasOf fills in the values of λ that were left to be chosen.
func (c Command) withLambdasOf(fits []live.Fit) Command {
	if c.Auto {
		lanes := c.Lanes()
		for k, f := range fits {
			lanes[k].Lambda = f.Lambda
		}
		c.Settings = c.WithLanes(lanes)
	}
	return c
}

func fitOf(f live.Fit, lane Lane, name string, own Settings) Fit {
	return Fit{
		Result: f.Result, Method: lane.Method, Name: name, Settings: own, Refusal: f.Refusal, Kept: f.Kept, Done: f.Done,
		Gradient: f.Gradient, Probability: f.Probability, Edges: f.Model.EdgeCount(), Quality: Quality(f.Quality), KL: f.KL, StepTime: f.StepTime,
		CostCurve: each(f.CostCurve, pointOf), LossCurve: each(f.LossCurve, pointOf), KLCurve: each(f.KLCurve, pointOf),
	}
}

func pointOf(p live.Point) Point { return Point(p) }

func sliceOf(s live.Slice) Slice { return Slice{s.Majorizer, each(s.Cost, pointOf)} }

func pathOf(p live.LanePath) LanePath {
	return LanePath{From: p.From, To: p.To, Auto: p.Auto, Points: each(p.Points, func(at live.PathPoint) PathPoint {
		return PathPoint{at.Lambda, at.Edges, at.Fields, Quality(at.Quality), at.EBIC}
	})}
}

func runnerOf(r live.Runner) Runner {
	return Runner{r.Solver, each(r.Laps, func(lap live.Lap) Lap { return Lap(lap) })}
}

// each converts a list, and leaves nil as it is.
func each[
	From live.Point | live.Slice | live.LanePath | live.PathPoint | live.Runner | live.Lap,
	To Point | Slice | LanePath | PathPoint | Runner | Lap,
](list []From, convert func(From) To) []To {
	if list == nil {
		return nil
	}
	converted := make([]To, len(list))
	for k, v := range list {
		converted[k] = convert(v)
	}
	return converted
}
