package presets

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// runQuantities are the names that a formula may use by themselves.
var runQuantities = map[string]formula{
	"lambda":        func(s *engine.Snapshot) float64 { return s.Command.Lanes()[0].Lambda },
	"samples":       func(s *engine.Snapshot) float64 { return float64(s.Instance.Samples.Total()) },
	"step":          func(s *engine.Snapshot) float64 { return float64(s.Step) },
	"pairs":         func(s *engine.Snapshot) float64 { return float64(s.Instance.Correlations.Pairs()) },
	"edges":         trueEdges,
	"truth":         func(s *engine.Snapshot) float64 { return atCursor(s, s.Instance.Truth) },
	"correlation":   func(s *engine.Snapshot) float64 { return atCursor(s, s.Instance.Correlations) },
	"correlated":    correlatedPairs,
	"resamples":     ofCertainty(func(c *engine.Certainty) float64 { return float64(c.Intervals.Resamples) }),
	"firm":          ofCertainty(func(c *engine.Certainty) float64 { return float64(c.Firm) }),
	"firmly_false":  ofCertainty(func(c *engine.Certainty) float64 { return float64(c.FirmlyFalse) }),
	"misses":        ofCertainty(func(c *engine.Certainty) float64 { return float64(c.Misses) }),
	"width":         ofCertainty(func(c *engine.Certainty) float64 { return c.Width }),
	"done":          func(s *engine.Snapshot) float64 { return number(s.Done()) },
	"auto":          func(s *engine.Snapshot) float64 { return number(s.Command.Auto) },
	"ridge":         func(s *engine.Snapshot) float64 { return number(s.Command.Ridge) },
	"refine":        func(s *engine.Snapshot) float64 { return number(s.Command.Refine) },
	"strict":        func(s *engine.Snapshot) float64 { return number(s.Command.Strict) },
	"match":         func(s *engine.Snapshot) float64 { return number(s.Command.Match) },
	"revealed":      func(s *engine.Snapshot) float64 { return number(s.Verdict != nil) },
	"kl_shown":      func(s *engine.Snapshot) float64 { return number(s.Command.Analysis == engine.DivergenceAnalysis) },
	"ista":          solverIs(fit.ISTA),
	"fista":         solverIs(fit.FISTA),
	"fista_restart": solverIs(fit.RestartFISTA),
	"fast":          solverIs(fit.Fast),
}

type laneQuantity func(s *engine.Snapshot, lane int) float64

// laneQuantities are the names that follow a lane, such as "pl.".
var laneQuantities = map[string]laneQuantity{
	"lambda":        ofFit(func(f *engine.Fit) float64 { return f.Penalty.J }),
	"edges":         ofFit(func(f *engine.Fit) float64 { return float64(f.Edges) }),
	"found":         ofScore(func(f *engine.Fit) float64 { return float64(f.Score.Found) }),
	"false":         ofScore(func(f *engine.Fit) float64 { return float64(f.Score.False) }),
	"missed":        ofScore(func(f *engine.Fit) float64 { return float64(f.Score.Missed) }),
	"f1":            ofScore(func(f *engine.Fit) float64 { return f.Score.F1() }),
	"err":           ofFit(func(f *engine.Fit) float64 { return f.Loss }),
	"rel_j":         ofScore(func(f *engine.Fit) float64 { return f.Score.RelJ }),
	"size":          ofScore(func(f *engine.Fit) float64 { return f.SizeJ }),
	"cost":          ofFit(func(f *engine.Fit) float64 { return f.Cost }),
	"kl":            ofFit(func(f *engine.Fit) float64 { return f.KL }),
	"ms":            ofFit(func(f *engine.Fit) float64 { return 1000 * f.StepTime.Seconds() }),
	"kept":          ofFit(func(f *engine.Fit) float64 { return f.Kept }),
	"value":         func(s *engine.Snapshot, lane int) float64 { return atCursor(s, laneOf(s, lane).Model) },
	"pull":          func(s *engine.Snapshot, lane int) float64 { return math.Abs(atCursor(s, laneOf(s, lane).Gradient)) },
	"l":             ofSlice(func(m fit.Majorizer) float64 { return m.LJ }),
	"backtracks":    ofSlice(func(m fit.Majorizer) float64 { return float64(m.BacktracksJ) }),
	"greatest_pull": ofMargins(func(m *fit.Margins) float64 { return m.GreatestPull }),
	"tail_pull":     ofMargins(func(m *fit.Margins) float64 { return m.TailPull }),
	"across":        ofPlane(func(p *engine.Plane) float64 { return p.Optimum.X }),
	"up":            ofPlane(func(p *engine.Plane) float64 { return p.Optimum.Y }),
	"overshoot":     ofPlane((*engine.Plane).Overshoot),
	"best_graph":    needingTruth(ofPath(engine.LanePath.BestGraph)),
	"least_error":   ofPath(engine.LanePath.LeastLoss),
	"ista_steps":    stepsOfSolver(fit.ISTA),
	"fista_steps":   stepsOfSolver(fit.FISTA),
	"restart_steps": stepsOfSolver(fit.RestartFISTA),
}

// laneFinders are the names that go before a dot: a method, for its first lane, or
// lane1 to lane4. Each returns its lane among the methods of a run, or −1.
var laneFinders = func() map[string]func([]engine.Lane) int {
	finders := map[string]func([]engine.Lane) int{}
	for _, method := range fit.AllMethods() {
		finders[strings.ReplaceAll(string(method), "-", "_")] = func(lanes []engine.Lane) int {
			return slices.IndexFunc(lanes, func(l engine.Lane) bool {
				return l.Method == method || method == fit.MPF && l.Method == fit.StrictMPF
			})
		}
	}
	for lane := range engine.MaxLanes {
		finders[fmt.Sprint("lane", lane+1)] = func(lanes []engine.Lane) int {
			if lane >= len(lanes) {
				return -1
			}
			return lane
		}
	}
	return finders
}()

// choices are the names that go before a dot once a blind round is judged.
var choices = map[string]func(*engine.Verdict) *engine.PathPoint{
	"yours": func(v *engine.Verdict) *engine.PathPoint { return &v.Yours },
	"best":  func(v *engine.Verdict) *engine.PathPoint { return &v.BestGraph },
	"ebic":  func(v *engine.Verdict) *engine.PathPoint { return v.EBIC },
	"cv":    func(v *engine.Verdict) *engine.PathPoint { return v.CrossValidation },
}

// choiceQuantities are the names that follow one of the choices.
var choiceQuantities = map[string]func(*engine.PathPoint) float64{
	"lambda": func(p *engine.PathPoint) float64 { return p.Lambda },
	"false":  func(p *engine.PathPoint) float64 { return float64(p.Score.False) },
	"missed": func(p *engine.PathPoint) float64 { return float64(p.Score.Missed) },
	"f1":     func(p *engine.PathPoint) float64 { return p.Score.F1() },
	"err":    func(p *engine.PathPoint) float64 { return p.Loss },
}

func ofChoice(choice func(*engine.Verdict) *engine.PathPoint, read func(*engine.PathPoint) float64) formula {
	return func(s *engine.Snapshot) float64 {
		if s.Verdict == nil || choice(s.Verdict) == nil {
			return math.NaN()
		}
		return read(choice(s.Verdict))
	}
}

func quantity(prefix, name string) (formula, error) {
	find, read := laneFinders[prefix], laneQuantities[name]
	switch {
	case prefix == "" && runQuantities[name] != nil:
		return runQuantities[name], nil
	case choices[prefix] != nil && choiceQuantities[name] != nil:
		return ofChoice(choices[prefix], choiceQuantities[name]), nil
	case find != nil && read != nil:
		return func(s *engine.Snapshot) float64 {
			if lane := find(s.Command.Lanes()); lane >= 0 {
				return read(s, lane)
			}
			return math.NaN()
		}, nil
	}
	return nil, fmt.Errorf("unknown quantity %q; use %s, or a lane such as pl. or lane2. with %s", strings.TrimPrefix(prefix+"."+name, "."),
		strings.Join(slices.Sorted(maps.Keys(runQuantities)), " "), strings.Join(slices.Sorted(maps.Keys(laneQuantities)), " "))
}

// laneOf also reads a snapshot that a program has filled in for PL and MPF alone.
func laneOf(s *engine.Snapshot, lane int) *engine.Fit {
	if s.Lanes == nil {
		return &s.Fits[lane] //nolint:staticcheck // such a program was written before Lanes existed
	}
	return &s.Lanes[lane]
}

func atCursor(s *engine.Snapshot, m ising.Model) float64 {
	if at := s.Command.Cursor; max(at.I, at.J) < m.N {
		return m.Theta[m.Index(at.I, at.J)]
	}
	return math.NaN()
}

func trueEdges(s *engine.Snapshot) float64 {
	if !s.Instance.HasTruth() {
		return math.NaN()
	}
	return float64(s.Instance.Truth.EdgeCount())
}

// correlatedPairs counts the pairs whose correlation is at least 0.1 in size.
func correlatedPairs(s *engine.Snapshot) (count float64) {
	for _, c := range s.Instance.Correlations.Couplings() {
		count += number(math.Abs(c) >= 0.1)
	}
	return count
}

func solverIs(solver fit.Solver) formula {
	return func(s *engine.Snapshot) float64 { return number(s.Command.Solver == solver) }
}

func ofCertainty(read func(*engine.Certainty) float64) formula {
	return func(s *engine.Snapshot) float64 {
		if s.Certainty == nil || s.Certainty.Intervals.Resamples == 0 {
			return math.NaN()
		}
		return read(s.Certainty)
	}
}

func ofFit(read func(*engine.Fit) float64) laneQuantity {
	return func(s *engine.Snapshot, lane int) float64 { return read(laneOf(s, lane)) }
}

// ofScore is for what only a truth can tell.
func ofScore(read func(*engine.Fit) float64) laneQuantity { return needingTruth(ofFit(read)) }

func needingTruth(read laneQuantity) laneQuantity {
	return func(s *engine.Snapshot, lane int) float64 {
		if !s.Instance.HasTruth() {
			return math.NaN()
		}
		return read(s, lane)
	}
}

func ofSlice(read func(fit.Majorizer) float64) laneQuantity {
	return func(s *engine.Snapshot, lane int) float64 {
		if s.Slices == nil {
			return math.NaN()
		}
		return read(s.Slices[lane].Majorizer)
	}
}

func ofMargins(read func(*fit.Margins) float64) laneQuantity {
	return func(s *engine.Snapshot, lane int) float64 {
		if s.Margins == nil || s.Margins[lane].Term == nil {
			return math.NaN()
		}
		return read(&s.Margins[lane])
	}
}

func ofPlane(read func(*engine.Plane) float64) laneQuantity {
	return func(s *engine.Snapshot, lane int) float64 {
		if s.Planes == nil || s.Planes[lane].Ball == nil {
			return math.NaN()
		}
		return read(&s.Planes[lane])
	}
}

func ofPath(read func(engine.LanePath) float64) laneQuantity {
	return func(s *engine.Snapshot, lane int) float64 {
		if s.Paths == nil {
			return math.NaN()
		}
		return read(s.Paths[lane])
	}
}

// stepsOfSolver counts a solver's steps to a gap of 1e-6 in the race.
func stepsOfSolver(solver fit.Solver) laneQuantity {
	return func(s *engine.Snapshot, lane int) float64 {
		if s.Runners != nil {
			for _, runner := range s.Runners[lane] {
				if steps := runner.StepsTo(1e-6); runner.Solver == solver && steps > 0 {
					return float64(steps)
				}
			}
		}
		return math.NaN()
	}
}
