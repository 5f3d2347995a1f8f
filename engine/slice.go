package engine

import (
	"math"

	"isinglass/engine/fit"
)

// Slice is the cost along one parameter, for the next step.
type Slice struct {
	fit.Majorizer
	// Cost holds values of the parameter and the cost there, less the cost at From.
	// It is empty if the method cannot run, or takes no steps.
	Cost []Point
}

func sliceLanes(c Command, lanes []*laneState, found *findings) {
	for _, l := range lanes {
		found.slices = append(found.slices, l.slice(c.Cursor))
	}
}

// slice samples the cost over a range that shows zero, the start and the landing.
func (l *laneState) slice(at Pair) Slice {
	const points = 41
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
	offsets := make([]float64, points)
	for k := range offsets {
		offsets[k] = low + (high-low)*float64(k)/(points-1) - m.From
	}
	s := Slice{Majorizer: m}
	for k, change := range l.all.Profile(y, i, j, offsets) {
		s.Cost = append(s.Cost, Point{m.From + offsets[k], change})
	}
	return s
}
