package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/fit"
)

// Lane is one of the fits that run side by side on the same samples.
type Lane struct {
	Method fit.Method
	// Ridge is false, and Solver is fit.Fast, for a method that has no such choice.
	Ridge  bool
	Solver fit.Solver
	Lambda float64
}

// lambdaPlace returns the index in Settings.Lambda of the λ that a method uses.
func lambdaPlace(method fit.Method) int {
	if method == fit.MPF || method == fit.StrictMPF {
		return MPF
	}
	return PL
}

// Lanes returns every lane, with the shared penalty, solver and λ filled in where it has none of its own.
func (s Settings) Lanes() (lanes []Lane) {
	for _, e := range s.Compare.list() {
		lanes = append(lanes, s.laneOf(e))
	}
	return lanes
}

// laneOf fills in what an entry shares with the other lanes.
func (s Settings) laneOf(e entry) Lane {
	traits := e.method.Traits()
	lane := Lane{Method: e.method, Solver: fit.Fast, Lambda: s.Lambda[lambdaPlace(e.method)]}
	if e.method == fit.MPF {
		lane.Method = s.Method(MPF)
	}
	if traits.Ridge {
		lane.Ridge = e.penalty == ridge || e.penalty == "" && s.Ridge
	}
	if traits.Steps {
		lane.Solver = cmp.Or(e.solver, s.Solver)
	}
	if e.ownLambda {
		lane.Lambda = e.lambda
	}
	return lane
}

// WithLanes returns the settings whose Lanes are the first four of these. A lane
// goes on following the shared penalty and solver wherever it can.
func (s Settings) WithLanes(lanes []Lane) Settings {
	lanes = lanes[:min(len(lanes), MaxLanes)]
	if slices.ContainsFunc(lanes, func(l Lane) bool { return l.Method == fit.MPF }) {
		s.Strict = false
	}
	// Each entry of Settings.Lambda takes the λ of the first lane that uses that entry. If no lane does, it takes
	// the λ of the first lane that has one.
	tuned := slices.DeleteFunc(slices.Clone(lanes), func(l Lane) bool { return l.Method.Traits().OwnLambda })
	for place := 0; place < len(s.Lambda) && len(tuned) > 0; place++ {
		first := slices.IndexFunc(tuned, func(l Lane) bool { return lambdaPlace(l.Method) == place })
		s.Lambda[place] = tuned[max(first, 0)].Lambda
	}
	before := s.Compare.list()
	entries := make([]entry, len(lanes))
	for k, lane := range lanes {
		entries[k].method = lane.Method
		sameCount := len(before) == len(lanes)
		strictByName := sameCount && before[k].method == fit.StrictMPF
		if lane.Method == s.Method(MPF) && !strictByName {
			entries[k].method = fit.MPF
		}
		if sameCount && before[k].method == entries[k].method {
			entries[k].penalty, entries[k].solver = before[k].penalty, before[k].solver
		}
		s.spellOut(&entries[k], lane)
	}
	s.Compare = comparisonOf(entries)
	return s
}

// WithChosen copies into s the values of λ that the engine has chosen, which a snapshot's settings hold. It
// changes nothing unless s leaves λ to be chosen, and both settings have the same lanes.
func (s Settings) WithChosen(chosen Settings) Settings {
	if s.Auto && s.Compare.SharingLambda() == chosen.Compare.SharingLambda() {
		s.Lambda, s.Compare = chosen.Lambda, chosen.Compare
	}
	return s
}

// spellOut writes into the entry whatever the lane would not get from the shared settings.
func (s Settings) spellOut(e *entry, lane Lane) {
	traits, unspelled := lane.Method.Traits(), s.laneOf(*e)
	if traits.Ridge && lane.Ridge != unspelled.Ridge {
		e.penalty = ""
		if lane.Ridge != s.Ridge {
			e.penalty = penaltyName(lane.Ridge)
		}
	}
	if traits.Steps && lane.Solver != unspelled.Solver {
		e.solver = ""
		if lane.Solver != s.Solver {
			e.solver = lane.Solver
		}
	}
	if !traits.OwnLambda && lane.Lambda != unspelled.Lambda {
		e.lambda, e.ownLambda = lane.Lambda, true
	}
}

func penaltyName(isRidge bool) string {
	if isRidge {
		return ridge
	}
	return l1
}

// Alone returns the settings of one lane by itself, whose Penalty, Selection,
// Solver and Refine are then the lane's. They do not depend on the other lanes.
func (s Settings) Alone(lane Lane) Settings {
	traits := lane.Method.Traits()
	s.Compare = comparisonOf([]entry{{method: lane.Method}})
	s.Strict, s.Ridge, s.Solver = false, lane.Ridge, lane.Solver
	s.PaperBudget, s.Match = false, false
	s.Refine = s.Refine && traits.Refines && !lane.Ridge
	if traits.OwnLambda {
		s.Auto, lane.Lambda = false, 0
	}
	s.Lambda = [2]float64{lane.Lambda, lane.Lambda}
	return s
}

// LaneNames names each lane by its method, and by what sets it apart from the others.
func (s Settings) LaneNames() []string {
	lanes := s.Lanes()
	names := make([]string, len(lanes))
	for k, lane := range lanes {
		var otherPenalty, otherSolver bool
		for _, other := range lanes {
			otherPenalty = otherPenalty || other.Ridge != lane.Ridge && (lane.Ridge || other.Method == lane.Method)
			otherSolver = otherSolver || other.Solver != lane.Solver && other.Method.Traits().Steps
		}
		names[k] = lane.Method.Traits().Title
		if otherPenalty {
			names[k] += " " + strings.Replace(penaltyName(lane.Ridge), l1, "L1", 1)
		}
		if otherSolver && lane.Method.Traits().Steps {
			names[k] += " " + strings.Replace(strings.Replace(string(lane.Solver), "fista", "FISTA", 1), "ista", "ISTA", 1)
		}
	}
	numbered := slices.Clone(names)
	for k, name := range names {
		if slices.Contains(names[:k], name) || slices.Contains(names[k+1:], name) {
			numbered[k] = fmt.Sprint(name, " ", k+1)
		}
	}
	return numbered
}
