package quadratic

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit/internal/kernel"
)

// freeCoordinate is a coordinate of the face: the set of values with the
// current zeros and signs, on which the objective is a plain quadratic.
type freeCoordinate struct {
	*Coordinate
	centred
	slope, scaled, direction float64
}

// descendFace runs conjugate gradients on the face, preconditioned by the
// centred directions. A value that reaches zero leaves the face.
func (m *Model) descendFace(tolerance float64) {
	const maxSteps = 200
	// farthest stops a run along a flat direction; the model means nothing there.
	const farthest = 4
	m.collectFace()
	previous := math.Inf(1)
	for range maxSteps {
		size, worst := m.precondition()
		if worst <= tolerance/2 || !(size > 0) {
			return
		}
		bend := m.aim(size / previous)
		previous = size

		length, longest := size/(bend+1e-300), 0.0
		var blocker *Coordinate
		for k := range m.face {
			at := &m.face[k]
			if at.L1 > 0 && (at.Value+length*at.direction)*at.Value < 0 {
				length, blocker = -at.Value/at.direction, at.Coordinate
			}
			longest = max(longest, math.Abs(at.direction))
		}
		if !(length > 0) {
			return
		}
		if length*longest > farthest {
			m.advance(farthest / longest)
			return
		}
		m.advance(length)
		if blocker != nil {
			blocker.Value = 0
			m.collectFace()
			previous = math.Inf(1)
		}
	}
}

// collectFace lists every field, so that face[i] is that of spin i, and then
// the free couplings. A field that is not free has no give, and stays put.
func (m *Model) collectFace() {
	m.face = m.face[:0]
	for c := range m.Coordinates {
		switch at := &m.Coordinates[c]; {
		case c < len(m.Spins):
			m.setField(at.I, at.Value)
			m.face = append(m.face, freeCoordinate{Coordinate: at})
		case at.free():
			m.face = append(m.face, freeCoordinate{Coordinate: at, centred: m.centre(at)})
		}
	}
}

// precondition sets each slope and its scaled form, and returns their dot
// product and the largest slope.
func (m *Model) precondition() (size, worst float64) {
	n := len(m.Spins)
	for i := range n {
		at, s := &m.face[i], &m.Spins[i]
		if at.slope = 0; s.give != 0 {
			at.slope = s.slope[0] + at.penaltySlope()
		}
		at.scaled = at.slope * s.give
		size += at.slope * at.scaled
		worst = max(worst, math.Abs(at.slope))
	}
	for k := n; k < len(m.face); k++ {
		at := &m.face[k]
		fieldI, fieldJ := &m.face[at.I], &m.face[at.J]
		at.slope = m.Spins[at.I].slope[at.SlotI] + m.Spins[at.J].slope[at.SlotJ] + at.penaltySlope()
		along := at.slope + at.followI*fieldI.slope + at.followJ*fieldJ.slope
		at.scaled = along / at.bend
		fieldI.scaled += at.followI * at.scaled
		fieldJ.scaled += at.followJ * at.scaled
		size += along * at.scaled
		worst = max(worst, math.Abs(at.slope))
	}
	return size, worst
}

// aim sets the direction, keeping a share of the last one, and returns the
// second derivative along it.
func (m *Model) aim(keep float64) (bend float64) {
	for i := range m.Spins {
		clear(m.Spins[i].direction)
	}
	for k := range m.face {
		at := &m.face[k]
		at.direction = keep*at.direction - at.scaled
		m.Spins[at.I].direction[at.SlotI] = at.direction
		m.Spins[at.J].direction[at.SlotJ] = at.direction
		bend += 2 * at.L2 * at.direction * at.direction
	}
	m.EachSpin(func(i int) { m.Spins[i].multiply() })
	for i := range m.Spins {
		bend += m.Spins[i].bend
	}
	return math.Abs(bend)
}

// multiply sets turn and bend from the direction.
func (s *Spin) multiply() {
	clear(s.turn)
	// Rows with a non-zero amount go two at a time.
	waiting, amount := int32(0), s.direction[0]
	for slot := int32(1); slot < int32(s.size); slot++ {
		switch d := s.direction[slot]; {
		case d == 0:
		case amount == 0:
			waiting, amount = slot, d
		default:
			kernel.AddTwo(s.turn, s.row(waiting), s.row(slot), amount, d)
			amount = 0
		}
	}
	kernel.AddTwo(s.turn, s.row(waiting), s.Hessian, amount, 0)
	s.bend = floats.Dot(s.direction, s.turn)
}

func (m *Model) advance(length float64) {
	for k := range m.face {
		m.face[k].Value += length * m.face[k].direction
	}
	for i := range m.Spins {
		s := &m.Spins[i]
		kernel.AddTwo(s.move, s.direction, s.direction, length, 0)
		kernel.AddTwo(s.slope, s.turn, s.turn, length, 0)
	}
}
