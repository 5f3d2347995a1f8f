package explorer

import (
	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/picture/netlayout"
)

// layoutMsg says that the spins have been arranged.
type layoutMsg struct{}

// style reads the arrangement. A user's own data and a blind round are ordered by cluster unless they say otherwise.
func (m *model) style() netlayout.Style {
	ownByDefault := m.arrangement.Order == "" && (m.settings.Data != nil || m.settings.Blind)
	return netlayout.Style{Ring: m.arrangement.Layout == "ring", ByCluster: m.arrangement.Order == "cluster" || ownByDefault}
}

// followLayout has the spins arranged in the background, if the screen needs that.
func (m *model) followLayout() tea.Cmd {
	m.layouts.Style = m.style()
	if !m.layouts.Follow(m.snapshot, m.screen.View == "graph" || m.layouts.Style.ByCluster) {
		return nil
	}
	done := m.layouts.Done()
	return func() tea.Msg {
		<-done
		return layoutMsg{}
	}
}

// order is that of the maps, through which the cursor moves.
func (m *model) order() netlayout.Order {
	if !m.settings.SameTruth(m.snapshot.Command.Settings) {
		return netlayout.Order{} // the maps are still of other spins
	}
	return m.layouts.Order()
}

func (m *model) toggleRing() {
	if m.screen.View != "graph" {
		m.setView("graph")
	}
	if m.style().Ring {
		m.arrangement.Layout = ""
		m.say("graphs: coupled spins lie close together")
		return
	}
	m.arrangement.Layout = "ring"
	m.say("graphs: the spins on a ring, cluster by cluster")
}

func (m *model) toggleOrder() {
	if m.style().ByCluster {
		m.arrangement.Order = "file"
		m.say("maps: the spins in their own order")
		return
	}
	m.arrangement.Order = "cluster"
	m.say("maps: the spins by cluster, unless they form a lattice")
}
