package explorer

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/terminal/graphics"
)

const (
	minWidth, minHeight = 80, 24
	// frameEvery is the least time between frames. Messages that come faster
	// share a frame, so a held key or a storm of resizes builds no backlog.
	frameEvery = 25 * time.Millisecond
	// byteTime spaces the frames that nobody asked for, to 60 KB/s for SSH.
	byteTime = time.Second / 60_000
)

// display is the terminal and the last frame drawn on it.
type display struct {
	terminal      terminal
	theme         *textgrid.Theme
	width, height int
	canvas        textgrid.Canvas
	graphics      *graphics.Screen
	layouts       view.Layouts

	frame string
	// The next frame may be drawn at nextFrame in answer to the user, and at
	// nextProgress otherwise. wakeAt is when a frameMsg is due, if one is.
	nextFrame, nextProgress, wakeAt time.Time
	// eagerUntil is the end of the moment after a key in which the engine's
	// answer counts as asked for.
	eagerUntil time.Time

	// offers are those of the last frame, and dragged the one that the mouse holds.
	offers
	dragged *hit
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

func (m *model) switchGraphics(int) tea.Cmd {
	outcome, cmd := m.graphics.Switch()
	m.say(outcome)
	return cmd
}

func (m *model) tooSmall() bool { return m.width < minWidth || m.height < minHeight }

// render draws the next frame, and keeps what it offers to the mouse and the keys.
func (m *model) render() string {
	m.canvas.Reset(m.width, m.height, m.theme)
	m.graphics.Prepare(&m.canvas)
	m.offers = m.paint(&m.canvas)
	m.graphics.Show(&m.canvas)
	return m.canvas.String()
}
