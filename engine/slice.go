package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit"
)

// Slice is the cost along one parameter, for the next step.
type Slice struct {
	fit.Majorizer
	// Cost has a point for each of several values of the parameter: the cost there, minus the cost at From. It is
	// empty if the method cannot run, or takes no steps.
	Cost []Point
	// NearZero is Cost again, over so small a range around zero that the penalty's kink
	// outweighs the cost's bend. It is empty without a penalty.
	NearZero []Point
}

func sliceLanes(c Command, lanes []*laneState, found *findings) {
	for _, l := range lanes {
		found.slices = append(found.slices, l.slice(c.Cursor))
	}
}

// slice evaluates the cost over a range that includes zero, and the parameter's values before and after the step.
func (l *laneState) slice(at Pair) Slice {
	if l.run == nil {
		return Slice{}
	}
	last := len(l.instance.Names) - 1
	i, j := max(0, min(at.I, last)), max(0, min(at.J, last))
	m, y := l.run.Majorizer(i, j)
	// The range moves in jumps, so that the picture holds still between steps.
	// Near zero it is a few times the soft threshold λ/L, so that the kink of |θ| shows.
	snap := func(v float64) float64 { return math.Exp2(math.Ceil(2*math.Log2(max(1e-5, min(v, 50)))) / 2) }
	margin := max(2.5*max(m.Lambda, math.Abs(m.Gradient))/m.L, 0.3*max(math.Abs(m.From), math.Abs(m.To)))
	low, high := -snap(margin-min(0, m.From, m.To)), snap(margin+max(0, m.From, m.To))
	costOver := func(low, high float64, points int) (curve []Point) {
		offsets := floats.Span(make([]float64, points), low-m.From, high-m.From)
		for k, change := range l.all.Profile(y, i, j, offsets) {
			curve = append(curve, Point{m.From + offsets[k], change})
		}
		return curve
	}
	s := Slice{Majorizer: m, Cost: costOver(low, high, 41)}
	if reach := min(m.Lambda/2, 0.25); reach > 0 {
		s.NearZero = costOver(-reach, reach, 9)
	}
	return s
}
