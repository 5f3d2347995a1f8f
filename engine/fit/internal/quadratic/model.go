// Package quadratic minimises the Fast solver's model of the objective: a sum
// of one small quadratic a spin, plus L1 and L2 penalties.
package quadratic

import (
	"math"

	"isinglass/engine/fit/internal/crew"
)

// Coordinate is a coupling, which has a slot in each of its two spins, or a
// field, which has I == J and slot 0.
type Coordinate struct {
	I, J, SlotI, SlotJ int32
	// L1·|θ| + L2·θ² is its penalty.
	L1, L2 float64
	// Start is where the model touches the cost; Minimise sets Value.
	Start, Value float64
}

// Model is the whole quadratic. Coordinate i is the field of spin i, and the
// couplings follow.
type Model struct {
	Spins       []Spin
	Coordinates []Coordinate
	Crew        *crew.Crew

	rounds [][]task
	face   []freeCoordinate
}

// Gradient returns the derivative of the cost at the start.
func (m *Model) Gradient(c *Coordinate) float64 {
	if c.I == c.J {
		return m.Spins[c.I].Gradient[0]
	}
	return m.Spins[c.I].Gradient[c.SlotI] + m.Spins[c.J].Gradient[c.SlotJ]
}

// Minimise sets every Value, to where no coordinate's residual is much above
// the tolerance. Coordinate descent finds which values are zero and usually
// finishes the job; where it crawls, conjugate gradients take over.
func (m *Model) Minimise(tolerance float64) {
	const maxRounds, crawling = 24, 0.25
	for i := range m.Spins {
		s := &m.Spins[i]
		copy(s.slope, s.Gradient)
		clear(s.move)
	}
	for c := range m.Coordinates {
		m.Coordinates[c].Value = m.Coordinates[c].Start
	}
	before := math.Inf(1)
	for range maxRounds {
		residual := m.descend(tolerance)
		if residual <= tolerance {
			return
		}
		if residual > crawling*before {
			m.descendFace(tolerance)
			residual = math.Inf(1)
		}
		before = residual
	}
}

// descend sweeps, moving only the couplings that are furthest from settled,
// until the tolerance is met or it has done the work of some full sweeps.
func (m *Model) descend(tolerance float64) (residual float64) {
	const fullSweeps, checksPerMove = 20, 10
	for work := 0; work < fullSweeps*len(m.Coordinates); {
		var moved int
		if residual, moved = m.sweep(max(0.7*tolerance, 0.3*residual)); residual <= tolerance {
			break
		}
		work += moved + len(m.Coordinates)/checksPerMove + 1
	}
	return residual
}

// penaltySlope is the derivative of the penalty away from zero.
func (c *Coordinate) penaltySlope() float64 { return math.Copysign(c.L1, c.Value) + 2*c.L2*c.Value }

// free reports whether the penalty is smooth at the value.
func (c *Coordinate) free() bool { return c.Value != 0 || c.L1 == 0 }
