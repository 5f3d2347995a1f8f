package quadratic

import (
	"math"
	"math/bits"
	"slices"

	"isinglass/engine/fit/internal/kernel"
)

// flattest keeps a step finite along a direction with no curvature.
const flattest = 1e-14

// sweep minimises along every coordinate whose residual is above the floor:
// checking one is far cheaper than moving it. It returns the largest residual
// that it met, or the floor, and the number of couplings that it moved.
func (m *Model) sweep(floor float64) (worst float64, moved int) {
	worst = floor
	for i := range m.Spins {
		field := &m.Coordinates[i]
		residual := field.residual(m.slope[field.placeI])
		if residual > floor/2 {
			m.relaxField(field)
		}
		worst = max(worst, residual)
	}
	for _, tasks := range m.rounds {
		if len(tasks) == 1 { // spares a small model thousands of closures
			m.relaxAll(&tasks[0], floor)
		} else {
			m.Pool.Each(len(tasks), func(_, k int) { m.relaxAll(&tasks[k], floor) })
		}
		for k := range tasks {
			worst = max(worst, tasks[k].worst)
			moved += len(tasks[k].unsettled)
		}
	}
	return worst, moved
}

func (m *Model) relaxField(field *Coordinate) {
	s := &m.Spins[field.I]
	bend := s.Hessian[0] + 2*field.L2 + flattest
	value := soft(field.Value*bend-s.slope[0]-2*field.L2*field.Value, field.L1) / bend
	kernel.AddTwo(s.slope, s.Hessian, s.Hessian, value-field.Value, 0)
	field.set(value)
	s.release(field)
}

// relaxAll lists the task's unsettled couplings, and then moves them.
func (m *Model) relaxAll(t *task, floor float64) {
	t.unsettled = m.unsettled(t.unsettled[:0], t.watched, floor)
	var worst int64
	for _, k := range t.unsettled {
		c := &m.Coordinates[k]
		worst = max(worst, rank(c.residual(c.in(m.slope))))
	}
	t.worst = unrank(worst)
	for _, k := range t.unsettled {
		m.relax(&m.Coordinates[k])
	}
}

// unsettled appends the couplings whose residual is above the floor. It notes 64
// verdicts in a word first: the processor would often guess a branch on one wrong.
func (m *Model) unsettled(list, couplings []int32, floor float64) []int32 {
	for chunk := range slices.Chunk(couplings, 64) {
		for verdicts := m.judge(chunk, floor); verdicts != 0; verdicts &= verdicts - 1 {
			list = append(list, chunk[bits.TrailingZeros64(verdicts)])
		}
	}
	return list
}

// judge sets bit k if coupling k of the chunk is unsettled.
func (m *Model) judge(chunk []int32, floor float64) (verdicts uint64) {
	coordinates, slope := m.Coordinates, m.slope
	for k := len(chunk) - 1; k >= 0; k-- {
		c := &coordinates[chunk[k]]
		verdicts = 2*verdicts + oneIf(c.residual(c.in(slope)) > floor)
	}
	return verdicts
}

func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// relax minimises along the direction that raises a coupling by one and lets
// its two fields follow, each to where it would settle. That centres the spins:
// without it, a coupling to a nearly frozen spin and a field trade places very
// slowly. It stops early where a field reaches its kink at zero.
func (m *Model) relax(c *Coordinate) {
	a, b := &m.Spins[c.I], &m.Spins[c.J]
	fieldA, fieldB := &m.Coordinates[c.I], &m.Coordinates[c.J]
	slotA, slotB := int(c.placeI)-a.first, int(c.placeJ)-b.first
	rowA, rowB := a.row(slotA), b.row(slotB)
	followA, followB := -rowA[0]*a.give, -rowB[0]*b.give

	// The first and second derivatives along the direction.
	slope := c.in(m.slope) + 2*c.L2*c.Value + followA*(a.slope[0]+fieldA.push) + followB*(b.slope[0]+fieldB.push)
	bend := centredBend(rowA[slotA]+rowB[slotB]+2*c.L2, -followA*rowA[0]-followB*rowB[0])
	value := soft(c.Value*bend-slope, c.L1) / bend
	d := value - c.Value

	hA, hB := fieldA.Value+followA*d, fieldB.Value+followB*d
	if hA*fieldA.Value < 0 && fieldA.L1 > 0 {
		d = -fieldA.Value / followA
		value, hA, hB = c.Value+d, 0, fieldB.Value+followB*d
	}
	if hB*fieldB.Value < 0 && fieldB.L1 > 0 {
		d = -fieldB.Value / followB
		value, hA, hB = c.Value+d, fieldA.Value+followA*d, 0
	}
	c.set(value)
	a.follow(fieldA, hA)
	b.follow(fieldB, hB)
	kernel.AddTwo(a.slope, rowA, a.Hessian, d, followA*d)
	kernel.AddTwo(b.slope, rowB, b.Hessian, d, followB*d)
}

// centredBend returns a coupling's own curvature less the part that its fields
// relieve. The last terms cover the cancellation when a spin is constant.
func centredBend(own, relief float64) float64 { return math.Abs(own-relief) + 1e-12*own + flattest }

// follow moves the spin's field, which stops following if that holds it at zero.
func (s *Spin) follow(field *Coordinate, value float64) {
	field.set(value)
	if !field.free() {
		s.give = 0
	}
}

// soft is the soft threshold, sign(v)·max(|v| − threshold, 0).
func soft(v, threshold float64) float64 {
	if excess := math.Abs(v) - threshold; excess > 0 {
		return math.Copysign(excess, v)
	}
	return 0
}
