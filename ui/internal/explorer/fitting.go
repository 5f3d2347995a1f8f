package explorer

import (
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/explorer/view"
)

func (m *model) toggleAuto() {
	if !m.settings.Auto && m.wouldGiveAway() {
		return
	}
	m.settings.Auto = !m.settings.Auto
	switch criteria := m.criteria(); {
	case m.tunedLanes() == nil:
		m.say("these lanes choose their own λ; C adds one that does not")
	case !m.settings.Auto:
		m.say("λ stays where it is")
	case m.searches():
		m.say("a refined fit now searches for its edges, and uses no λ until you move it")
	default:
		m.say("λ is chosen by " + strings.Join(criteria, " and by ") + ", until you move it")
	}
}

// searches reports that every lane which has a λ is refined with the automatic one, and so uses none.
func (m *model) searches() bool {
	lanes, tuned := m.settings.Lanes(), m.tunedLanes()
	return m.settings.Auto && tuned != nil && !slices.ContainsFunc(tuned, func(k int) bool { return !m.settings.Alone(lanes[k]).Refine })
}

// criteria names the ways in which the lanes' automatic λ is chosen.
func (m *model) criteria() (names []string) {
	lanes := m.settings.Lanes()
	for _, k := range m.tunedLanes() {
		name := "EBIC"
		if own := m.settings.Alone(lanes[k]); own.Refine {
			continue
		} else if own.Selection().Criterion == fit.CrossValidation {
			name = "cross-validation"
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (m *model) toggleRefine() {
	s := &m.settings
	if !s.Refine && m.wouldGiveAway() {
		return
	}
	s.Refine = !s.Refine
	if !s.Refine {
		return
	}
	s.Ridge = false
	m.say("refined: weak edges are dropped, and the rest refitted without shrinkage")
	for k, lane := range s.Lanes() {
		if !s.Alone(lane).Refine {
			m.say("refined, except " + s.LaneNames()[k] + ": it has no sparse L1 fit to refine")
		}
	}
}

func (m *model) toggleRidge() {
	m.changeShared(func(s *engine.Settings) { s.Ridge, s.Refine = !s.Ridge, s.Refine && s.Ridge }, func() string {
		if m.settings.Ridge {
			return "penalty: ridge, λ·J²"
		}
		return "penalty: L1, λ·|J|"
	})
}

func (m *model) cycleSolver() {
	m.changeShared(func(s *engine.Settings) { s.Solver = cycle(fit.Solvers(), s.Solver, +1) }, func() string {
		return "solver: " + view.SolverName(m.settings.Solver) + ", from zero"
	})
}

// solverName names the solver of the lanes that take steps, if they have but one.
func (m *model) solverName() string {
	var solvers []fit.Solver
	for _, lane := range m.settings.Lanes() {
		if lane.Method.Traits().Steps {
			solvers = append(solvers, lane.Solver)
		}
	}
	if len(slices.Compact(solvers)) != 1 {
		return "step"
	}
	return view.SolverName(solvers[0])
}

func (m *model) toggleStrict() {
	m.changeShared(func(s *engine.Settings) { s.Strict = !s.Strict }, func() string {
		if m.settings.Strict {
			return "strict MPF leaves out flips that lead to another sample, as in the paper"
		}
		return "MPF counts every one-spin flip"
	})
}

func (m *model) togglePaperBudget() {
	m.settings.PaperBudget = !m.settings.PaperBudget
	if m.settings.PaperBudget {
		m.say("the Study view stops each fit after the paper's 200 or 50 steps, which is slower")
	} else {
		m.say("the Study view runs each fit to its optimum")
	}
}
