package view

import (
	"fmt"
	"slices"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "race", Analysis: engine.RaceAnalysis, Panes: race, Caption: raceCaption,
		Guide: []string{
			"Every solver starts from zero on the same problem. Each curve is how far its objective still is above the optimum, on " +
				"log axes, so a straight line is a power law. The guides fall as 1/t, ISTA's guarantee, and 1/t², FISTA's.",
			"Ripples are momentum overshooting; restarts remove them. v counts time instead of steps.",
		},
		Terms: []string{"objective", "solver", "ISTA", "FISTA"},
	})
}

// raceGap is the gap to which steps are counted.
const raceGap = 1e-6

// race shows each solver's gap to the optimum on log axes.
func race(s *Scene, r textgrid.Rect) []Pane {
	if s.Runners == nil {
		return []Pane{{r, s.wait}}
	}
	return s.eachLane(r, s.raceTrack)
}

func (s *Scene) raceTrack(r textgrid.Rect, lane int) {
	unit, other, position := "step", "time", func(lap engine.Lap) float64 { return float64(lap.Step) }
	if s.ByTime {
		unit, other, position = "milliseconds", "step", func(lap engine.Lap) float64 { return 1000 * lap.Seconds }
	}
	s.heading(&r, textgrid.Line{s.laneName(lane), plain(" gap to the optimum")},
		textgrid.Line{s.muted("relative, by " + unit + " (v: by " + other + ")")}, textgrid.Line{s.muted("by " + unit)})
	if s.stepless(r, lane) {
		return
	}
	solver := s.Lanes[lane].Settings.Solver
	// The lanes share their axes, so that they can be compared. Fast joins
	// only as the chosen solver, since it is in another class.
	shown := func(runner engine.Runner) bool { return runner.Solver != fit.Fast || solver == fit.Fast }
	x, y := textgrid.Axis{Log: true}, textgrid.Between(engine.RaceFloor, 1, true)
	var runners []engine.Runner
	for of, all := range s.Runners {
		for _, runner := range all {
			if shown(runner) && len(runner.Laps) > 0 {
				x.Include(position(runner.Laps[0]), position(runner.Laps[len(runner.Laps)-1]))
				if of == lane {
					runners = append(runners, runner)
				}
			}
		}
	}
	table := r.CutBottom(len(runners))
	ch := s.Chart(r, x, y)
	if len(runners) == 0 {
		return
	}
	start := runners[0].Laps[0]
	guide := func(power int) (gap float64) {
		gap = start.Gap
		for range power {
			gap *= position(start) / ch.X.Max
		}
		return gap
	}
	for power := 1; power <= 2; power++ {
		ch.Line(position(start), start.Gap, ch.X.Max, guide(power), s.GuidePen())
	}
	for k, runner := range runners {
		curve := make([]textgrid.Point, len(runner.Laps))
		for n, lap := range runner.Laps {
			curve[n] = textgrid.Point{X: position(lap), Y: lap.Gap}
		}
		ch.Curve(curve, s.SeriesPen(k))
		s.Print(table.Row(k), s.raceResult(runner, s.SeriesPen(k), runner.Solver == solver)...)
	}
	for k, runner := range runners {
		last := runner.Laps[len(runner.Laps)-1]
		ch.Label(position(last), last.Gap, []string{"I", "F", "R", "fast"}[k], textgrid.Style{Fg: s.SeriesPen(k).Color, Bold: true})
	}
	for power, name := range []string{"1/t", "1/t²"} {
		ch.Label(ch.X.Max, guide(power+1), name, textgrid.Style{Fg: s.Muted})
	}
}

func (s *Scene) raceResult(runner engine.Runner, pen textgrid.Pen, chosen bool) []textgrid.Line {
	name := textgrid.Span{Text: fmt.Sprintf("%-14s", SolverName(runner.Solver)), Style: textgrid.Style{Fg: pen.Color}}
	lead := plain(" ")
	if chosen {
		lead, name.Style.Bold = plain("▶"), true
	}
	line := func(text string) textgrid.Line { return textgrid.Line{lead, s.Sample(pen), name, plain(text)} }
	gap := textgrid.Number(raceGap, 1)
	steps := runner.StepsTo(raceGap)
	if steps == 0 {
		return []textgrid.Line{line(fmt.Sprintf("over %d steps to %s", len(runner.Laps), gap)), line(fmt.Sprintf("over %d steps", len(runner.Laps)))}
	}
	took := textgrid.Number(1000*runner.Laps[steps-1].Seconds, 2) + " ms"
	return []textgrid.Line{line(fmt.Sprintf("%4d steps to %s, %s", steps, gap, took)), line(fmt.Sprintf("%4d steps to %s", steps, gap))}
}

func raceCaption(s *Scene) []string {
	lane, f := s.leading(hasOwnCost)
	if !hasOwnCost(f) {
		return nil
	}
	if f.Done && !f.Settings.Refine && !slices.ContainsFunc(f.Model.Theta, func(v float64) bool { return v != 0 }) {
		return sentences("At this λ, "+f.Name+"'s optimum is zero, where every solver starts.", "Press ← to lower λ.")
	}
	var results []string
	if s.Runners != nil {
		for _, runner := range s.Runners[lane] {
			if steps := runner.StepsTo(raceGap); steps > 0 && runner.Solver != fit.Fast {
				count := fmt.Sprint(steps)
				if results == nil {
					count = words.Count(steps, "step")
				}
				results = append(results, count+" with "+SolverName(runner.Solver))
			}
		}
	}
	if results == nil {
		return shortening("Every solver starts from zero, on the same objective")
	}
	needs := f.Name + " needs " + words.List(results) + "."
	if f.Settings.Refine {
		return []string{"Before refining, " + needs, "Before refining, " + f.Name + " needs " + results[0] + "."}
	}
	return []string{"To come within a millionth of its optimum, " + needs, needs, f.Name + " needs " + results[0] + "."}
}
