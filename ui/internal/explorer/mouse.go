package explorer

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
)

// hit is an area of the last frame that answers to the mouse.
type hit struct {
	area textgrid.Rect
	act  func(m *model, x, y int) tea.Cmd
	// drags keeps act following the mouse until the button is released.
	drags bool
	// secondary is for the right button instead of the left.
	secondary bool
}

var wheelKeys = map[tea.MouseButton]rune{
	tea.MouseWheelUp: tea.KeyUp, tea.MouseWheelDown: tea.KeyDown, tea.MouseWheelLeft: tea.KeyLeft, tea.MouseWheelRight: tea.KeyRight,
}

func (m *model) mouse(msg tea.MouseMsg) tea.Cmd {
	at := msg.Mouse()
	switch msg.(type) {
	case tea.MouseClickMsg:
		return m.click(at)
	case tea.MouseMotionMsg:
		if h := m.dragged; h != nil {
			return h.act(m, max(h.area.X, min(at.X, h.area.X+h.area.W-1)), h.area.Y)
		}
	case tea.MouseReleaseMsg:
		m.dragged = nil
	case tea.MouseWheelMsg:
		key := tea.KeyPressMsg{Code: wheelKeys[at.Button]}
		by, known := arrows[key.String()]
		if known && m.overlay != nil {
			return m.tellOverlay(key)
		}
		if known && (m.magnify > 0 || m.listsEdges()) {
			m.moveCursor(by[0], by[1])
		}
	}
	return nil
}

func (m *model) click(at tea.Mouse) tea.Cmd {
	for _, h := range slices.Backward(m.hits) {
		if h.area.Contains(at.X, at.Y) && h.secondary == (at.Button == tea.MouseRight) {
			m.dragged, m.notice = nil, notice{}
			if h.drags {
				m.dragged = &h
			}
			return h.act(m, at.X, at.Y)
		}
	}
	return nil
}

func (p *painter) offer(hits ...hit) { p.offers.hits = append(p.offers.hits, hits...) }

// onClick makes an area stand for a key.
func (p *painter) onClick(area textgrid.Rect, key string) {
	p.offer(hit{area: area, act: func(m *model, _, _ int) tea.Cmd { return m.pressNamed(key) }})
}

func (p *painter) onLambdaDrag(area textgrid.Rect, lambda func(x int) float64) {
	p.offer(hit{area: area, drags: true, act: func(m *model, x, _ int) tea.Cmd { m.dragLambda(lambda(x)); return nil }})
}

// onZoom lets a click on a pane's title, or a right-click anywhere in it, zoom it and back.
func (p *painter) onZoom(area textgrid.Rect, pane int) {
	toggle := func(m *model, _, _ int) tea.Cmd {
		if m.zoom == 0 {
			m.zoom = pane
		} else {
			m.zoom = 0
		}
		return nil
	}
	p.offer(hit{area: area, act: toggle, secondary: true}, hit{area: area.Row(0), act: toggle})
}

func (p *painter) onTargets(targets []view.Target) {
	for _, t := range targets {
		if t.Lambda != nil {
			p.onLambdaDrag(t.Area, t.Lambda)
			continue
		}
		p.offer(hit{area: t.Area, act: func(m *model, x, y int) tea.Cmd {
			m.screen.Cursor, m.showCursor = t.Pair(x, y), true
			return nil
		}})
	}
}
