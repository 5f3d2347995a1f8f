package live

import (
	"context"
	"slices"
	"time"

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
	Gap     float64
}

// A runner stops at a gap of RaceFloor, or after RaceSteps steps.
const (
	RaceFloor = 1e-10
	RaceSteps = 2000
)

func raceKey(c Command) key { return keyOf(c.Source, optimumOf, c.Lanes...) }

// race runs every solver, in the order of fit.Solvers, on each lane that takes steps.
func race(_ Command, plans []plan) work[*Findings] {
	return func(ctx context.Context, to reporter[*Findings]) error {
		heats := make([]heat, len(plans))
		var turns []turn
		for k, p := range plans {
			if p.canRun() && p.Method.Traits().Steps {
				heats[k].plan = p
				turns = append(turns, func() (bool, error) { return heats[k].advance(ctx) })
			}
		}
		return takeTurns(ctx, turns, func() {
			runners := make([][]Runner, len(heats))
			for k := range heats {
				runners[k] = slices.Clone(heats[k].runners)
			}
			to.value(&Findings{Runners: runners})
		})
	}
}

// heat is the race on one lane.
type heat struct {
	plan    plan
	optimum float64
	runs    []*fit.Run
	runners []Runner
}

// advance finds the optimum first, and after that lets each solver take a step.
func (h *heat) advance(ctx context.Context) (more bool, err error) {
	if h.runs == nil {
		return true, h.start(ctx)
	}
	for k, run := range h.runs {
		runner := &h.runners[k]
		var lap Lap
		if len(runner.Laps) > 0 {
			lap = runner.Laps[len(runner.Laps)-1]
		}
		if lap.Step > 0 && (lap.Gap <= RaceFloor || run.Done()) {
			continue
		}
		began := time.Now()
		run.Step()
		lap.Seconds += max(time.Since(began), time.Nanosecond).Seconds()
		lap.Step++
		lap.Gap = max(RaceFloor, (run.Objective()-h.optimum)/max(h.optimum, RaceFloor))
		runner.Laps, more = append(runner.Laps, lap), true
	}
	return more, nil
}

func (h *heat) start(ctx context.Context) error {
	// The gap goes as the square of the residual, so this is far below its floor.
	const tolerance = 1e-10
	o := fit.Options{Penalty: h.plan.penalty(), Tolerance: tolerance, Iterations: RaceSteps}
	best, err := h.plan.all.Solve(ctx, o)
	if err != nil {
		return err
	}
	h.optimum = best.Objective
	for _, solver := range fit.Solvers() {
		o.Solver = solver
		run, err := h.plan.all.Start(o)
		if err != nil {
			return err
		}
		h.runs, h.runners = append(h.runs, run), append(h.runners, Runner{Solver: solver})
	}
	return nil
}
