package ui

import (
	"fmt"
	"time"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/view"
)

const (
	minWidth, minHeight = 80, 24
	// From roomyHeight on, the status has a row apart from the hints.
	roomyHeight = 28
	// frameEvery is the least time between frames. Messages that come faster
	// share a frame, so a held key or a storm of resizes builds no backlog.
	frameEvery = 25 * time.Millisecond
	// byteTime spaces the frames that nobody asked for, to 60 KB/s for SSH.
	byteTime = time.Second / 60_000
)

// display is the terminal and the last frame drawn on it.
type display struct {
	terminal      terminal
	theme         *draw.Theme
	width, height int
	canvas        draw.Canvas
	layouts       view.Layouts

	frame string
	// The next frame may be drawn at nextFrame in answer to the user, and at
	// nextProgress otherwise. wakeAt is when a frameMsg is due, if one is.
	nextFrame, nextProgress, wakeAt time.Time
	// eagerUntil is the end of the moment after a key in which the engine's
	// answer counts as asked for.
	eagerUntil time.Time

	// What the last frame offers: areas for the mouse, panes to zoom, and the
	// spins that one pixel of its maps stands for.
	hits          []hit
	dragged       *hit
	panes, stride int
}

func (m *model) View() tea.View {
	v := tea.NewView(m.frame)
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	return v
}

// redraw draws a frame now, or asks to be woken for one.
func (m *model) redraw() tea.Cmd {
	now, due := time.Now(), m.nextFrame
	if now.After(m.eagerUntil) && m.nextProgress.After(due) {
		due = m.nextProgress
	}
	if due.After(now) {
		if m.wakeAt.After(now) && !m.wakeAt.After(due) {
			return nil
		}
		m.wakeAt = due
		return tea.Tick(due.Sub(now), func(time.Time) tea.Msg { return frameMsg{} })
	}
	m.frame = m.render()
	if m.snapshot.Instance != nil { // the first picture is not kept waiting
		const longestWait = 400 * time.Millisecond
		m.nextFrame = now.Add(max(frameEvery, 3*time.Since(now)))
		m.nextProgress = now.Add(min(time.Duration(m.canvas.Traffic())*byteTime, longestWait))
	}
	return nil
}

// hurry lets the frames of the next moment through at once.
func (m *model) hurry() {
	const moment = 100 * time.Millisecond
	m.eagerUntil = time.Now().Add(moment)
	if m.nextFrame.After(m.eagerUntil) {
		m.eagerUntil = m.nextFrame.Add(frameEvery)
	}
}

func (m *model) tooSmall() bool { return m.width < minWidth || m.height < minHeight }

func (m *model) render() string {
	c := &m.canvas
	c.Reset(m.width, m.height, m.theme)
	m.hits = nil
	body := c.Bounds()
	if m.tooSmall() {
		c.Paragraph(body, fmt.Sprintf("Need %d×%d; this terminal is %d×%d.\nEnlarge it, or q to quit.", minWidth, minHeight, m.width, m.height), draw.Style{})
		return c.String()
	}
	m.drawHeader(body.CutTop(1))
	m.drawTabs(body.CutTop(1))
	footer := body.CutBottom(1)
	status := footer
	if m.height >= roomyHeight {
		status = body.CutBottom(1)
		body.CutTop(1)
	}
	whole := body
	scene := m.scene()
	if scene == nil {
		c.Paragraph(body, m.activity()+"…", draw.Style{Fg: c.Muted})
	} else {
		if m.lesson != nil {
			m.drawLesson(&body)
		}
		m.drawPanes(scene, body)
	}
	if !m.drawStatus(status, scene, status == footer) || status != footer {
		m.drawHints(footer)
	}
	if m.menu != nil {
		m.drawMenu(whole)
	}
	return c.String()
}

// scene returns nil until there are samples to show.
func (m *model) scene() *view.Scene {
	in := m.snapshot.Instance
	if in == nil {
		return nil
	}
	return &view.Scene{
		Canvas: &m.canvas, Snapshot: m.snapshot, Pinned: m.pinned, Map: m.screen.Map, Magnify: m.magnify, ByTime: m.byTime, Layouts: &m.layouts,
		Cursor: m.cursorWithin(len(in.Names)), ShowCursor: m.showCursor || m.view().FollowsCursor, CursorStride: 1,
	}
}

func (m *model) drawPanes(scene *view.Scene, body draw.Rect) {
	panes := m.view().Panes(scene, body)
	if m.panes = len(panes); m.zoom > 0 {
		panes = []view.Pane{{Area: body, Draw: panes[min(m.zoom, len(panes))-1].Draw}}
	}
	for k, pane := range panes {
		pane.Draw(pane.Area)
		m.onZoom(pane.Area, k+1)
	}
	m.onTargets(scene.Targets)
	m.stride = scene.CursorStride
}
