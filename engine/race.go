package engine

import (
	"context"
	"slices"
	"time"

	"isinglass/engine/fit"
)

// Race is every solver's way from zero to the optimum, for both methods.
type Race struct {
	// Runners follow the order of fit.Solvers.
	Runners [2][]Runner
}

// Runner is one solver's record.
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

// racer is a runner that is still running.
type racer struct {
	side, lane int
	run        *fit.Run
	optimum    float64
	last       Lap
}

func raceJob(s Settings, both [2]problems) job[Race] {
	return func(ctx context.Context, report func(Race)) error {
		// The gap goes as the square of the residual, so this is far below its floor.
		const tolerance = 1e-10
		var race Race
		var racers []*racer
		for side, p := range both {
			if p.all == nil {
				continue
			}
			o := fit.Options{Penalty: s.Penalty(s.Lambda[side]), Tolerance: tolerance, Iterations: RaceSteps}
			best, err := p.all.Solve(ctx, o)
			if err != nil {
				return err
			}
			for lane, solver := range fit.Solvers() {
				o.Solver = solver
				run, err := p.all.Start(o)
				if err != nil {
					return err
				}
				racers = append(racers, &racer{side: side, lane: lane, run: run, optimum: best.Objective})
				race.Runners[side] = append(race.Runners[side], Runner{Solver: solver})
			}
		}
		due := throttle()
		for running := true; running; {
			running = false
			for _, r := range racers {
				if err := ctx.Err(); err != nil {
					return err
				}
				if r.last.Step == 0 || r.last.Gap > RaceFloor && !r.run.Done() {
					runner := &race.Runners[r.side][r.lane]
					runner.Laps, running = append(runner.Laps, r.step()), true
				}
			}
			if due() || !running {
				report(Race{[2][]Runner{slices.Clone(race.Runners[PL]), slices.Clone(race.Runners[MPF])}})
			}
		}
		return nil
	}
}

func (r *racer) step() Lap {
	start := time.Now()
	r.run.Step()
	r.last.Seconds += max(time.Since(start), time.Nanosecond).Seconds()
	r.last.Step++
	r.last.Gap = max(RaceFloor, (r.run.Objective()-r.optimum)/max(r.optimum, RaceFloor))
	return r.last
}
