package quadratic

import (
	"math"
	"slices"

	"isinglass/engine/fit/internal/kernel"
)

// face is the set of values with the current zeros and signs, on which the
// objective is a plain quadratic. Its variables are the free couplings; each
// free field follows them, and so stays at its best value.
type face struct {
	couplings []freeCoupling
	// By place, like the model's vectors: the search direction, and Hessian·direction.
	direction, turn []float64
}

// freeCoupling copies what the loops need of a coordinate, so that they read
// memory in order. leaveFace copies the value back.
type freeCoupling struct {
	origin *Coordinate
	places
	value, l2       float64
	give            float64 // 1 over its centred curvature: the preconditioner
	slope           float64 // of the objective
	direction, turn float64
}

// descendFace runs preconditioned conjugate gradients on the face. A value that
// reaches zero leaves the face, and the search begins again.
func (m *Model) descendFace(tolerance float64) {
	const maxSteps = 200
	// farthest stops a run along a flat direction; the model means nothing there.
	const farthest = 8
	m.enterFace()
	keep := 0.0
	for range maxSteps {
		speed := m.aim(keep)
		descent, bend := m.bendAlong()
		best := min(descent/bend, farthest/speed)
		if !(best > 0 && speed > 0) {
			break
		}
		length, blocker := m.firstZero(best)
		size, steepest := m.advance(length)
		if blocker != nil {
			m.dropFromFace(blocker)
			keep = 0
			continue
		}
		if steepest <= 0.9*tolerance || length == farthest/speed {
			break
		}
		keep = size / descent // Fletcher and Reeves's β, since descent is the size before
	}
	m.leaveFace()
}

// enterFace settles the fields and lists the free couplings.
func (m *Model) enterFace() {
	f := &m.face
	f.direction, f.turn = zeros(f.direction, len(m.slope)), zeros(f.turn, len(m.slope))
	f.couplings = slices.Grow(f.couplings[:0], len(m.Coordinates))
	for i := range m.Spins {
		m.relaxField(&m.Coordinates[i])
		m.Spins[i].free = m.Spins[i].free[:0]
	}
	for k := len(m.Spins); k < len(m.Coordinates); k++ {
		c := &m.Coordinates[k]
		if !c.free() {
			continue
		}
		a, b := &m.Spins[c.I], &m.Spins[c.J]
		slotA, slotB := int(c.placeI)-a.first, int(c.placeJ)-b.first
		a.free, b.free = append(a.free, int32(slotA)), append(b.free, int32(slotB))
		rowA, rowB := a.row(slotA), b.row(slotB)
		give := 1 / centredBend(rowA[slotA]+rowB[slotB]+2*c.L2, a.give*rowA[0]*rowA[0]+b.give*rowB[0]*rowB[0])
		slope := c.in(m.slope) + c.push
		f.couplings = append(f.couplings, freeCoupling{origin: c, places: c.places, value: c.Value, l2: c.L2, give: give, slope: slope})
	}
}

// dropFromFace holds a coordinate at zero, which it has reached but for rounding.
func (m *Model) dropFromFace(blocker *Coordinate) {
	f := &m.face
	blocker.set(0)
	if blocker.I == blocker.J { // a field that stops following changes its couplings' curvature
		m.leaveFace()
		m.enterFace()
		return
	}
	f.direction[blocker.placeI], f.direction[blocker.placeJ] = 0, 0
	f.couplings = slices.DeleteFunc(f.couplings, func(c freeCoupling) bool { return c.origin == blocker })
}

// leaveFace brings the coordinates up to date.
func (m *Model) leaveFace() {
	for k := range m.face.couplings {
		c := &m.face.couplings[k]
		c.origin.set(c.value)
	}
	for i := range m.Spins {
		m.Spins[i].follow(&m.Coordinates[i], m.Coordinates[i].Value)
	}
}

// aim sets the couplings' direction, keeping a share of the last one, and returns its length.
func (m *Model) aim(keep float64) float64 {
	couplings, direction := m.face.couplings, m.face.direction
	square := 0.0
	for k := range couplings {
		c := &couplings[k]
		d := keep*c.direction - c.slope*c.give
		c.direction, direction[c.placeI], direction[c.placeJ] = d, d, d
		square += d * d
	}
	return math.Sqrt(square)
}

// bendAlong completes the direction with the fields, and returns the objective's
// rate of descent and its second derivative along it.
func (m *Model) bendAlong() (descent, bend float64) {
	m.EachSpin(m.turnSpin)
	couplings, turn := m.face.couplings, m.face.turn
	for k := range couplings {
		c := &couplings[k]
		c.turn = c.in(turn) + 2*c.l2*c.direction
		descent -= c.direction * c.slope
		bend += c.direction * c.turn
	}
	return descent, math.Abs(bend)
}

// turnSpin multiplies a spin's Hessian by the direction, in which its field moves
// just so that its own slope stays the same.
func (m *Model) turnSpin(i int) {
	s := &m.Spins[i]
	direction, turn := s.part(m.face.direction), s.part(m.face.turn)
	kernel.CombineRows(turn, s.Hessian, s.free, direction)
	direction[0] = -turn[0] * s.give
	kernel.AddTwo(turn, s.Hessian, s.Hessian, direction[0], 0)
}

// firstZero shortens a step to where the first value meets the kink of its
// penalty, and returns that coordinate, if there is one.
func (m *Model) firstZero(length float64) (shortened float64, blocker *Coordinate) {
	for i := range m.Spins {
		field, speed := &m.Coordinates[i], m.face.direction[m.Spins[i].first]
		if (field.Value+length*speed)*field.Value < 0 && field.L1 > 0 {
			length, blocker = -field.Value/speed, field
		}
	}
	couplings := m.face.couplings
	for k := range couplings {
		c := &couplings[k]
		if (c.value+length*c.direction)*c.value < 0 && c.origin.L1 > 0 {
			length, blocker = -c.value/c.direction, c.origin
		}
	}
	return length, blocker
}

// advance moves along the direction, and returns the new slope's squared size, as
// the preconditioner weighs it, and its largest element.
func (m *Model) advance(length float64) (size, steepest float64) {
	kernel.AddTwo(m.slope, m.face.turn, m.face.turn, length, 0)
	for i := range m.Spins {
		m.Coordinates[i].Value += length * m.face.direction[m.Spins[i].first]
	}
	couplings := m.face.couplings
	var largest int64
	for k := range couplings {
		c := &couplings[k]
		c.value += length * c.direction
		c.slope += length * c.turn
		square := c.slope * c.slope
		size += square * c.give
		largest = max(largest, rank(square))
	}
	return size, math.Sqrt(unrank(largest))
}
