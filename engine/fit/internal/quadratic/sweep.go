package quadratic

import (
	"math"

	"isinglass/engine/fit/internal/kernel"
)

// flattest keeps a step finite along a direction with no curvature.
const flattest = 1e-14

// centred is the direction that raises a coupling by one and lets its two
// fields follow, each to where it would settle. That centres the spins: without
// it, a coupling to a nearly frozen spin and a field trade places very slowly.
type centred struct {
	followI, followJ float64
	bend             float64 // the second derivative along the direction
}

func (m *Model) centre(at *Coordinate) centred {
	a, b := &m.Spins[at.I], &m.Spins[at.J]
	own := a.row(at.SlotI)[at.SlotI] + b.row(at.SlotJ)[at.SlotJ] + 2*at.L2
	c := centred{followI: -a.Hessian[at.SlotI] * a.give, followJ: -b.Hessian[at.SlotJ] * b.give}
	// The last terms cover the cancellation when a spin is constant.
	c.bend = math.Abs(own+c.followI*a.Hessian[at.SlotI]+c.followJ*b.Hessian[at.SlotJ]) + 1e-12*own + flattest
	return c
}

// setField moves field i and notes whether it may follow the couplings.
func (m *Model) setField(i int32, value float64) {
	at, s := &m.Coordinates[i], &m.Spins[i]
	s.move[0] += value - at.Value
	at.Value, s.give = value, 0
	if at.free() {
		s.give = 1 / (s.Hessian[0] + 2*at.L2 + flattest)
	}
}

// sweep minimises along every field, and every coupling whose residual is above
// the floor: checking one is far cheaper than moving it. It returns the largest
// residual that it met and the number of couplings that it moved.
func (m *Model) sweep(floor float64) (worst float64, moved int) {
	for i := range m.Spins {
		at, s := &m.Coordinates[i], &m.Spins[i]
		bend := s.Hessian[0] + 2*at.L2 + flattest
		value := soft(at.Value*bend-s.slope[0]-2*at.L2*at.Value, at.L1) / bend
		worst = max(worst, math.Abs(value-at.Value)*bend)
		kernel.AddTwo(s.slope, s.Hessian, s.Hessian, value-at.Value, 0)
		m.setField(int32(i), value)
	}
	for _, tasks := range m.rounds {
		m.Crew.Each(len(tasks), func(_, k int) { tasks[k].worst, tasks[k].moved = m.relaxAll(tasks[k].couplings, floor) })
		for _, t := range tasks {
			worst, moved = max(worst, t.worst), moved+t.moved
		}
	}
	return worst, moved
}

func (m *Model) relaxAll(couplings []int32, floor float64) (worst float64, moved int) {
	for _, c := range couplings {
		at := &m.Coordinates[c]
		slope := m.Spins[at.I].slope[at.SlotI] + m.Spins[at.J].slope[at.SlotJ]
		residual := math.Abs(slope) - at.L1
		if at.Value != 0 {
			residual = math.Abs(slope + at.penaltySlope())
		}
		if residual > worst {
			worst = residual
		}
		if residual > floor {
			m.relax(at, slope)
			moved++
		}
	}
	return worst, moved
}

// relax minimises along a coupling's centred direction, stopping early where a
// field reaches its kink at zero.
func (m *Model) relax(at *Coordinate, slope float64) {
	a, b := &m.Spins[at.I], &m.Spins[at.J]
	fieldI, fieldJ := &m.Coordinates[at.I], &m.Coordinates[at.J]
	c := m.centre(at)
	slope += 2*at.L2*at.Value + c.followI*(a.slope[0]+fieldI.penaltySlope()) + c.followJ*(b.slope[0]+fieldJ.penaltySlope())
	value := soft(at.Value*c.bend-slope, at.L1) / c.bend
	d := value - at.Value

	hi, hj := fieldI.Value+c.followI*d, fieldJ.Value+c.followJ*d
	if fieldI.L1 > 0 && hi*fieldI.Value < 0 {
		d = -fieldI.Value / c.followI
		value, hi, hj = at.Value+d, 0, fieldJ.Value+c.followJ*d
	}
	if fieldJ.L1 > 0 && hj*fieldJ.Value < 0 {
		d = -fieldJ.Value / c.followJ
		value, hi, hj = at.Value+d, fieldI.Value+c.followI*d, 0
	}
	at.Value = value
	a.move[at.SlotI] += d
	b.move[at.SlotJ] += d
	kernel.AddTwo(a.slope, a.row(at.SlotI), a.Hessian, d, c.followI*d)
	kernel.AddTwo(b.slope, b.row(at.SlotJ), b.Hessian, d, c.followJ*d)
	m.setField(at.I, hi)
	m.setField(at.J, hj)
}

func soft(v, threshold float64) float64 {
	if excess := math.Abs(v) - threshold; excess > 0 {
		return math.Copysign(excess, v)
	}
	return 0
}
