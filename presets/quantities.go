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
	"lambda":        func(s *engine.Snapshot) float64 { return s.Command.Lambda[engine.PL] },
	"samples":       func(s *engine.Snapshot) float64 { return float64(s.Instance.Samples.Total()) },
	"step":          func(s *engine.Snapshot) float64 { return float64(s.Step) },
	"pairs":         func(s *engine.Snapshot) float64 { return float64(s.Instance.Correlations.Pairs()) },
	"edges":         func(s *engine.Snapshot) float64 { return float64(s.Instance.Truth.EdgeCount()) },
	"truth":         func(s *engine.Snapshot) float64 { return atCursor(s, s.Instance.Truth) },
	"correlation":   func(s *engine.Snapshot) float64 { return atCursor(s, s.Instance.Correlations) },
	"correlated":    correlatedPairs,
	"done":          func(s *engine.Snapshot) float64 { return number(s.Done()) },
	"auto":          func(s *engine.Snapshot) float64 { return number(s.Command.Auto) },
	"ridge":         func(s *engine.Snapshot) float64 { return number(s.Command.Ridge) },
	"refine":        func(s *engine.Snapshot) float64 { return number(s.Command.Refine) },
	"strict":        func(s *engine.Snapshot) float64 { return number(s.Command.Strict) },
	"ista":          solverIs(fit.ISTA),
	"fista":         solverIs(fit.FISTA),
	"fista_restart": solverIs(fit.RestartFISTA),
	"fast":          solverIs(fit.Fast),
}

type methodQuantity func(s *engine.Snapshot, side int) float64

// methodQuantities are the names that follow "pl." or "mpf.".
var methodQuantities = map[string]methodQuantity{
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
	"kept":          ofFit(func(f *engine.Fit) float64 { return f.Kept }),
	"value":         func(s *engine.Snapshot, side int) float64 { return atCursor(s, s.Fits[side].Model) },
	"pull":          func(s *engine.Snapshot, side int) float64 { return math.Abs(atCursor(s, s.Fits[side].Gradient)) },
	"l":             ofSlice(func(m fit.Majorizer) float64 { return m.LJ }),
	"backtracks":    ofSlice(func(m fit.Majorizer) float64 { return float64(m.BacktracksJ) }),
	"best_graph":    ofPath((*engine.Path).BestGraph),
	"least_error":   ofPath((*engine.Path).LeastLoss),
	"ista_steps":    stepsOfSolver(fit.ISTA),
	"fista_steps":   stepsOfSolver(fit.FISTA),
	"restart_steps": stepsOfSolver(fit.RestartFISTA),
}

func quantity(method, name string) (formula, error) {
	side, isMethod := map[string]int{"pl": engine.PL, "mpf": engine.MPF}[method]
	switch q := methodQuantities[name]; {
	case method == "" && runQuantities[name] != nil:
		return runQuantities[name], nil
	case isMethod && q != nil:
		return func(s *engine.Snapshot) float64 { return q(s, side) }, nil
	}
	return nil, fmt.Errorf("unknown quantity %q; use %s, or pl. or mpf. with %s", strings.TrimPrefix(method+"."+name, "."),
		strings.Join(slices.Sorted(maps.Keys(runQuantities)), " "), strings.Join(slices.Sorted(maps.Keys(methodQuantities)), " "))
}

func atCursor(s *engine.Snapshot, m ising.Model) float64 {
	if at := s.Command.Cursor; max(at.I, at.J) < m.N {
		return m.Theta[m.Index(at.I, at.J)]
	}
	return math.NaN()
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

func ofFit(read func(*engine.Fit) float64) methodQuantity {
	return func(s *engine.Snapshot, side int) float64 { return read(&s.Fits[side]) }
}

// ofScore is for what only a truth can tell.
func ofScore(read func(*engine.Fit) float64) methodQuantity {
	return func(s *engine.Snapshot, side int) float64 {
		if !s.Instance.HasTruth() {
			return math.NaN()
		}
		return read(&s.Fits[side])
	}
}

func ofSlice(read func(fit.Majorizer) float64) methodQuantity {
	return func(s *engine.Snapshot, side int) float64 {
		if s.Slice == nil {
			return math.NaN()
		}
		return read(s.Slice[side].Majorizer)
	}
}

func ofPath(read func(*engine.Path, int) float64) methodQuantity {
	return func(s *engine.Snapshot, side int) float64 {
		if s.Path == nil {
			return math.NaN()
		}
		return read(s.Path, side)
	}
}

// stepsOfSolver counts a solver's steps to a gap of 1e-6 in the race.
func stepsOfSolver(solver fit.Solver) methodQuantity {
	return func(s *engine.Snapshot, side int) float64 {
		if s.Race != nil {
			for _, runner := range s.Race.Runners[side] {
				if steps := runner.StepsTo(1e-6); runner.Solver == solver && steps > 0 {
					return float64(steps)
				}
			}
		}
		return math.NaN()
	}
}
