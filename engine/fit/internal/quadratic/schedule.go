package quadratic

import "slices"

// From groupedFrom spins on, a sweep is shared among threads. The order of the
// updates depends on the model alone, so every pool gives the same result.
const groupedFrom, groups = 64, 8

// task is a list of couplings that one thread relaxes in order.
type task struct {
	couplings []int32
	watched   []int32 // those that may move in this call of Minimise
	unsettled []int32 // those that the last sweep moved
	worst     float64 // the largest residual that it met
}

// schedule splits the spins into groups, which play a round-robin tournament:
// tasks of one round share no spin, so they can run at once. Round 0 is each
// group against itself.
func (m *Model) schedule() {
	n, count := len(m.Spins), 1
	if n >= groupedFrom {
		count = groups
	}
	m.rounds = make([][]task, count)
	for round := range m.rounds {
		m.rounds[round] = make([]task, count)
	}
	for c := n; c < len(m.Coordinates); c++ {
		a, b := int(m.Coordinates[c].I)*count/n, int(m.Coordinates[c].J)*count/n
		t := &m.rounds[a^b][a]
		t.couplings = append(t.couplings, int32(c))
	}
	for round, tasks := range m.rounds {
		m.rounds[round] = slices.DeleteFunc(tasks, func(t task) bool { return len(t.couplings) == 0 })
	}
}

// watch screens the couplings. A zero whose slope is further than the margin from
// moving it is left alone. If it should have moved after all, its residual at the
// next start says so.
func (m *Model) watch(margin float64) {
	for _, tasks := range m.rounds {
		for k := range tasks {
			t := &tasks[k]
			t.watched = t.watched[:0]
			for _, at := range t.couplings {
				if c := &m.Coordinates[at]; c.residual(c.in(m.slope)) > -margin {
					t.watched = append(t.watched, at)
				}
			}
		}
	}
}

// EachSpin calls do for every spin, in a few shares that keep neighbours in
// memory on one thread.
func (m *Model) EachSpin(do func(i int)) {
	n, shares := len(m.Spins), len(m.rounds)
	m.Pool.Each(shares, func(_, share int) {
		for i := share * n / shares; i < (share+1)*n/shares; i++ {
			do(i)
		}
	})
}
