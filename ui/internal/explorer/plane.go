package explorer

import "isinglass/engine"

// planePairs are the couplings asked for in the Plane view: the cursor's across,
// and its partner up. The engine chooses those that the user has not.
func (m *model) planePairs() (pairs [2]engine.Pair) {
	pairs[1] = m.arrangement.Partner
	if m.showCursor || pairs[1] != (engine.Pair{}) {
		pairs[0] = m.cursorWithin(m.spins())
	}
	return pairs
}

// shownPlane returns the couplings that the Plane view is showing.
func (m *model) shownPlane() (pairs [2]engine.Pair, ok bool) {
	for _, plane := range m.snapshot.Planes {
		if plane.Ball != nil && m.screen.View == "plane" {
			return plane.Pairs, true
		}
	}
	return pairs, false
}

// revealCursor shows the cursor. In the Plane view it starts on the coupling that is already there.
func (m *model) revealCursor() {
	if pairs, ok := m.shownPlane(); ok && !m.showCursor {
		m.screen.Cursor = pairs[0]
	}
	m.showCursor = true
}

// swapPlane exchanges the axes, which gives the cursor the other coupling and holds the first.
func (m *model) swapPlane() {
	pairs, ok := m.shownPlane()
	if !ok {
		m.warn("X swaps the axes of the Plane view")
		return
	}
	if asked := m.planePairs(); asked[0] != asked[1] && asked[0].I != asked[0].J && asked[1].I != asked[1].J {
		pairs = asked // the picture may be a key behind
	}
	m.screen.Cursor, m.arrangement.Partner, m.showCursor = pairs[1], pairs[0], true
	m.say("the coupling on ↑ now stays; the cursor (c, i) chooses the one on →")
}
