package quadratic

import "slices"

// From groupedFrom spins on, a sweep is shared among threads. The order of the
// updates depends on the model alone, so every crew gives the same result.
const groupedFrom, groups = 64, 8

// task is a list of couplings that one thread relaxes in order.
type task struct {
	couplings []int32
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

// EachSpin calls do for every spin, in a few shares that keep neighbours in
// memory on one thread.
func (m *Model) EachSpin(do func(i int)) {
	n, shares := len(m.Spins), len(m.rounds)
	m.Crew.Each(shares, func(_, share int) {
		for i := share * n / shares; i < (share+1)*n/shares; i++ {
			do(i)
		}
	})
}
