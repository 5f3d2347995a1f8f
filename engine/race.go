package engine

import (
	"context"
	"slices"

	"isinglass/engine/fit"
)

// Runner is one solver's way from zero to the optimum.
type Runner struct {
	Solver fit.Solver
	Laps   []Lap
}

// Lap is the state after a step.
type Lap struct {
	Step    int
	Seconds float64
	// Gap is (objective − optimum) / optimum, and at least RaceFloor.
	Gap float64
}

// A runner stops at a gap of RaceFloor, or after RaceSteps steps.
const (
	RaceFloor = 1e-10
	RaceSteps = 2000
)

// StepsTo returns the first step whose gap is at most the given one, or zero.
func (r Runner) StepsTo(gap float64) int {
	for _, lap := range r.Laps {
		if lap.Gap <= gap {
			return lap.Step
		}
	}
	return 0
}

func raceKey(_ Command, plans []plan) key { return keyOf(procedureOf, plans...) }

// race runs every solver, in the order of fit.Solvers, on each lane that takes steps.
func race(_ Command, plans []plan) work[*findings] {
	return func(ctx context.Context, to reporter[*findings]) error {
		races := make([]laneRace, len(plans))
		var turns []turn
		for k, p := range plans {
			if p.hasOwnCost() {
				races[k].plan = p
				turns = append(turns, func() (bool, error) { return races[k].advance(ctx) })
			}
		}
		return takeTurns(ctx, turns, func() {
			runners := make([][]Runner, len(races))
			for k := range races {
				runners[k] = slices.Clone(races[k].runners)
			}
			to.value(&findings{runners: runners})
		})
	}
}

// laneRace is the race of every solver on one lane.
type laneRace struct {
	plan    plan
	optimum float64
	runs    []*fit.Run
	runners []Runner
}

// advance finds the optimum first, and after that lets each solver take a step.
func (r *laneRace) advance(ctx context.Context) (more bool, err error) {
	if r.runs == nil {
		return true, r.start(ctx)
	}
	for k, run := range r.runs {
		runner := &r.runners[k]
		var lap Lap
		if len(runner.Laps) > 0 {
			lap = runner.Laps[len(runner.Laps)-1]
		}
		if lap.Step > 0 && (lap.Gap <= RaceFloor || run.Done()) {
			continue
		}
		lap.Seconds += timeOf(run.Step).Seconds()
		lap.Step++
		lap.Gap = max(RaceFloor, (run.Objective()-r.optimum)/max(r.optimum, RaceFloor))
		runner.Laps, more = append(runner.Laps, lap), true
	}
	return more, nil
}

func (r *laneRace) start(ctx context.Context) error {
	// The gap is about the square of the KKT residual, so this tolerance puts the optimum's own gap far below
	// RaceFloor.
	const tolerance = 1e-10
	o := r.plan.fastOptions()
	o.Tolerance, o.Iterations = tolerance, RaceSteps
	best, err := r.plan.all.Solve(ctx, o)
	if err != nil {
		return err
	}
	r.optimum = best.Objective
	for _, solver := range fit.Solvers() {
		o.Solver = solver
		run, err := r.plan.all.Start(o)
		if err != nil {
			return err
		}
		r.runs, r.runners = append(r.runs, run), append(r.runners, Runner{Solver: solver})
	}
	return nil
}
