// Package quadratic minimises the Fast solver's model of the objective: a sum
// of one small quadratic a spin, plus L1 and L2 penalties.
package quadratic

import (
	"math"

	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/internal/threadpool"
)

// Model is the whole quadratic. Coordinate i is the field of spin i, and the
// couplings follow.
type Model struct {
	Spins       []Spin
	Coordinates []Coordinate
	Pool        *threadpool.Pool

	// These vectors hold the slots of every spin, end to end.
	gradient []float64 // of the cost at the start
	observed []float64
	move     []float64 // from the start to the current values
	slope    []float64 // gradient + Hessian·move

	startResidual float64

	rounds [][]task
	face   face
}

// SetCoordinates replaces the coordinates, of which only I and J need be set. A
// spin's couplings take its slots in their order here, after its field. The
// caller then fills in each spin's Gradient, and its Hessian if that has changed.
func (m *Model) SetCoordinates(coordinates []Coordinate) {
	m.Coordinates = coordinates
	fields, couplings := coordinates[:len(m.Spins)], coordinates[len(m.Spins):]
	sizes := make([]int, len(m.Spins))
	for _, c := range couplings {
		sizes[c.I]++
		sizes[c.J]++
	}
	spare := 0
	for i := range sizes {
		sizes[i]++
		spare += kernel.Stride(sizes[i])
	}
	for _, vector := range []*[]float64{&m.gradient, &m.observed, &m.move, &m.slope} {
		*vector = zeros(*vector, kernel.Stride(spare+1))
	}
	next := make([]int32, len(m.Spins))
	first := 0
	for i, size := range sizes {
		m.Spins[i].settle(m, first, size)
		fields[i].placeI, fields[i].placeJ = int32(first), int32(spare)
		next[i] = int32(first + 1)
		first += kernel.Stride(size)
	}
	for k := range couplings {
		c := &couplings[k]
		c.placeI, c.placeJ = next[c.I], next[c.J]
		next[c.I]++
		next[c.J]++
	}
	m.schedule()
}

// zeros returns n zeros, in buffer if it is large enough. A small buffer gets
// room to grow, as working sets do.
func zeros(buffer []float64, n int) []float64 {
	if cap(buffer) < n {
		if buffer == nil {
			return make([]float64, n)
		}
		return make([]float64, n, n+min(n/2, 1<<12))
	}
	clear(buffer[:n])
	return buffer[:n]
}

// StartAt makes theta[index[c]] the start of each coordinate c, where the spins'
// gradients were taken, and returns the largest KKT residual there.
func (m *Model) StartAt(theta []float64, index []int) float64 {
	copy(m.slope, m.gradient)
	clear(m.move)
	var worst int64
	for k := range m.Coordinates {
		c := &m.Coordinates[k]
		c.Start = theta[index[k]]
		c.set(c.Start)
		worst = max(worst, rank(c.residual(c.in(m.gradient))))
	}
	m.startResidual = unrank(worst)
	return m.startResidual
}

// Minimise sets every Value, to where no coordinate's residual is much above
// the tolerance; each call follows one of StartAt. Coordinate descent finds which
// values are zero and usually finishes the job. Where it crawls, conjugate
// gradients take over.
func (m *Model) Minimise(tolerance float64) {
	const maxRounds, crawling = 100, 0.25
	for i := range m.Spins {
		m.Spins[i].release(&m.Coordinates[i])
	}
	m.watch(3 * m.startResidual)
	residual := m.startResidual
	for round := range maxRounds {
		before := residual
		residual = m.descend(residual, tolerance)
		if !(residual > tolerance) {
			break
		}
		if residual > crawling*before && round > 0 {
			m.descendFace(tolerance)
			residual = 0 // unknown
		}
	}
	for k := range m.Coordinates {
		c := &m.Coordinates[k]
		m.move[c.placeI], m.move[c.placeJ] = c.Value-c.Start, c.Value-c.Start
	}
}

// descend sweeps, moving only the couplings that are furthest from settled,
// until the tolerance is met or it has done the work of one full sweep.
func (m *Model) descend(residual, tolerance float64) float64 {
	const checksPerMove = 20
	for work := 0; work < len(m.Coordinates); {
		var moved int
		residual, moved = m.sweep(max(0.7*tolerance, 0.3*residual))
		if !(residual > tolerance) {
			break
		}
		work += moved + len(m.Coordinates)/checksPerMove + 1
	}
	return residual
}

// Promise returns the change in the objective that the slope at the start
// predicts for the whole move, and the largest change in a coordinate.
func (m *Model) Promise() (change, farthest float64) {
	var longest int64
	for k := range m.Coordinates {
		c := &m.Coordinates[k]
		move := c.Value - c.Start
		change += c.in(m.gradient)*move + c.penalty(c.Value) - c.penalty(c.Start)
		longest = max(longest, rank(math.Abs(move)))
	}
	return change, unrank(longest)
}

// Place writes to theta[index[c]] the point that lies the fraction length of the
// way from Start to Value, and returns how much the penalty rises there.
func (m *Model) Place(theta []float64, index []int, length float64) (rise float64) {
	for k := range m.Coordinates {
		c := &m.Coordinates[k]
		value := c.Value // exactly, so that a zero stays one
		if length == 0 {
			value = c.Start
		} else if length < 1 {
			value = c.Start + length*(c.Value-c.Start)
		}
		theta[index[k]] = value
		rise += c.penalty(value) - c.penalty(c.Start)
	}
	return rise
}
