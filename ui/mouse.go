package ui

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/view"
)

// hit is an area of the last frame that answers to the mouse.
type hit struct {
	area draw.Rect
	act  func(x, y int) tea.Cmd
	// drags keeps act following the mouse until the button is released.
	drags bool
	// secondary is for the right button instead of the left.
	secondary bool
}

func (m *model) mouse(msg tea.MouseMsg) tea.Cmd {
	at := msg.Mouse()
	switch msg.(type) {
	case tea.MouseClickMsg:
		for _, h := range slices.Backward(m.hits) {
			if h.area.Contains(at.X, at.Y) && h.secondary == (at.Button == tea.MouseRight) {
				if m.dragged, m.notice = nil, (notice{}); h.drags {
					m.dragged = &h
				}
				return h.act(at.X, at.Y)
			}
		}
	case tea.MouseMotionMsg:
		if h := m.dragged; h != nil {
			return h.act(max(h.area.X, min(at.X, h.area.X+h.area.W-1)), h.area.Y)
		}
	case tea.MouseReleaseMsg:
		m.dragged = nil
	case tea.MouseWheelMsg:
		name := map[tea.MouseButton]string{tea.MouseWheelUp: "up", tea.MouseWheelDown: "down", tea.MouseWheelLeft: "left", tea.MouseWheelRight: "right"}[at.Button]
		if by, known := arrows[name]; known && m.menu != nil {
			return m.pressInMenu(name)
		} else if known && m.magnify > 0 {
			m.moveCursor(by[0], by[1])
		}
	}
	return nil
}

// onClick makes an area stand for a key.
func (m *model) onClick(area draw.Rect, key string) {
	m.hits = append(m.hits, hit{area: area, act: func(int, int) tea.Cmd { return m.pressNamed(key) }})
}

func (m *model) onLambdaDrag(area draw.Rect, lambda func(x int) float64) {
	m.hits = append(m.hits, hit{area: area, drags: true, act: func(x, _ int) tea.Cmd { m.dragLambda(lambda(x)); return nil }})
}

// onZoom lets a click on a pane's title, or a right-click anywhere in it, zoom it and back.
func (m *model) onZoom(area draw.Rect, pane int) {
	toggle := func(int, int) tea.Cmd {
		if m.zoom == 0 {
			m.zoom = pane
		} else {
			m.zoom = 0
		}
		return nil
	}
	m.hits = append(m.hits, hit{area: area, act: toggle, secondary: true}, hit{area: area.Row(0), act: toggle})
}

func (m *model) onTargets(targets []view.Target) {
	for _, t := range targets {
		if t.Lambda != nil {
			m.onLambdaDrag(t.Area, t.Lambda)
			continue
		}
		m.hits = append(m.hits, hit{area: t.Area, act: func(x, y int) tea.Cmd {
			m.screen.Cursor, m.showCursor = t.Pair(x, y), true
			return nil
		}})
	}
}
