package explorer

import (
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/explorer/view"
)

func (m *model) toggleSteering() {
	m.steering = !m.steering
	m.revealCursor()
}

func (m *model) moveCursor(rows, columns int) {
	if m.listsEdges() {
		m.moveInList(rows)
		return
	}
	at, last := m.cursorWithin(m.spins()), m.spins()-1
	order := m.order()
	moved := func(spin, by int) int { return order.Spin(max(0, min(order.Rank(spin)+by*m.stride, last))) }
	m.screen.Cursor = engine.Pair{I: moved(at.I, rows), J: moved(at.J, columns)}
	m.showCursor = true
}

// nextEdge goes to the next pair that the truth or an estimate couples.
func (m *model) nextEdge() {
	s := m.snapshot
	if s.Instance == nil {
		return
	}
	if m.listsEdges() {
		m.moveInList(+1)
		return
	}
	n := len(s.Instance.Names)
	at, order := m.cursorWithin(n), m.layouts.Order()
	row, column := order.Rank(at.I), order.Rank(at.J)
	start := min(row, column)*n + max(row, column)
	for k := start + 1; k <= start+n*n; k++ {
		row, column := k/n%n, k%n
		i, j := order.Spin(row), order.Spin(column)
		couples := func(f engine.Fit) bool { return f.Model.J(i, j) != 0 }
		if row < column && (slices.ContainsFunc(s.Lanes, couples) || s.Instance.HasTruth() && s.Instance.Truth.J(i, j) != 0) {
			m.screen.Cursor, m.showCursor = engine.Pair{I: i, J: j}, true
			return
		}
	}
	m.say("there are no edges to go to")
}

// listsEdges reports that the cursor is in a list of edges by size, and not on a map.
func (m *model) listsEdges() bool { return m.view().Analysis == engine.CertaintyAnalysis }

func (m *model) moveInList(by int) {
	if lanes := m.snapshot.Lanes; m.focus < len(lanes) {
		m.screen.Cursor, m.showCursor = view.EdgeAfter(lanes[m.focus].Model, m.screen.Cursor, by), true
	}
}

// cycleMagnify goes in until a pair has pixels of its own, and one step more.
func (m *model) cycleMagnify() {
	if m.magnify > 0 && m.stride == 1 {
		m.magnify = 0
		return
	}
	m.magnify, m.steering, m.showCursor = m.magnify+1, true, true
	m.say("magnified around the cursor: the arrow keys pan, u goes on, esc backs out")
}
