package engine

import (
	"math"

	"isinglass/engine/fit"
	"isinglass/engine/internal/live"
	"isinglass/engine/ising"
	"isinglass/engine/study"
)

// Slice is the cost along one parameter, for the next step.
type Slice struct {
	fit.Majorizer
	// Cost holds values of the parameter and the cost there, less the cost at From.
	// It is empty if the method cannot run, or takes no steps.
	Cost []Point
}

// LanePath is a lane's optimum over a range of λ, filled in from the top. It has
// no points if the method cannot run, or chooses its own λ.
type LanePath struct {
	// From and To are the largest and the smallest λ planned.
	From, To float64
	Points   []PathPoint
	// Auto is the λ that Settings.Auto would choose, or zero until it is known.
	Auto float64
}

// PathPoint is the optimum at one λ.
type PathPoint struct {
	Lambda float64
	Edges  []ising.Edge
	Fields []float64
	Quality
	EBIC float64
}

// LeastLoss returns the λ of the least Loss, or zero if there is none.
func (p LanePath) LeastLoss() float64 {
	return p.best(func(at PathPoint) float64 { return at.Loss })
}

// BestGraph returns the smallest λ with the highest F1.
func (p LanePath) BestGraph() float64 {
	return p.best(func(at PathPoint) float64 { return -at.Score.F1() })
}

func (p LanePath) best(loss func(PathPoint) float64) (lambda float64) {
	least := math.MaxFloat64
	for _, at := range p.Points {
		if loss(at) <= least {
			least, lambda = loss(at), at.Lambda
		}
	}
	return lambda
}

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
	RaceFloor = live.RaceFloor
	RaceSteps = live.RaceSteps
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

// Study is the paper's study of the current recipe, as far as it has come.
type Study struct {
	Plan  study.Plan
	Cells []study.Cell
	// Done of Total instances are in Cells.
	Done, Total int
	// Refusal says why the study stopped short.
	Refusal error
}

// Plane is a lane's cost and penalty over two couplings, with the rest held at its optimum.
type Plane = live.Plane

// Certainty says how far one lane's optimum can be trusted: its intervals, and the model check.
type Certainty = live.Certainty
