package explorer

import (
	"fmt"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/explorer/overlay"
	"isinglass/ui/internal/explorer/view"
	"isinglass/ui/internal/picture/textgrid"
)

// painter draws one frame. It reads the model, and writes only to its own canvas and offers.
type painter struct {
	*model
	canvas *textgrid.Canvas
	offers offers
}

// offers is what a frame gives to the next message: areas for the mouse, panes
// to zoom, and the spins that one pixel of its maps stands for.
type offers struct {
	hits          []hit
	panes, stride int
	// oneLane says that the view shows only the lane in focus.
	oneLane bool
}

// areas are the parts of the screen. On a low one, the status shares the hints' row.
type areas struct{ header, tabs, caption, body, status, hints textgrid.Rect }

func (m *model) areas() (a areas) {
	const roomyHeight = 28
	a.body = textgrid.Rect{W: m.width, H: m.height}
	a.header = a.body.CutTop(1)
	a.tabs = a.body.CutTop(1)
	a.hints = a.body.CutBottom(1)
	a.status = a.hints
	// A view that follows the cursor always has its readout, which must not hide the hints.
	if m.height >= roomyHeight || m.view().FollowsCursor && m.lesson == nil {
		a.status = a.body.CutBottom(1)
	}
	if m.height >= roomyHeight || m.lesson == nil { // a lesson has captions of its own
		a.caption = a.body.CutTop(1)
	}
	return a
}

func (m *model) room() overlay.Room {
	a := m.areas()
	return overlay.Room{Theme: m.theme, Status: a.status, Body: textgrid.Rect{Y: a.tabs.Y + 1, W: m.width, H: a.status.Y - a.tabs.Y - 1}}
}

// paint draws the model on a blank canvas. It changes no state.
func (m *model) paint(c *textgrid.Canvas) offers {
	p := &painter{model: m, canvas: c, offers: offers{stride: 1}}
	if m.tooSmall() {
		c.Paragraph(c.Bounds(), fmt.Sprintf("Need %d×%d; this terminal is %d×%d.\nEnlarge it, or q to quit.", minWidth, minHeight, m.width, m.height), textgrid.Style{})
		return p.offers
	}
	a, scene := m.areas(), p.scene()
	p.drawHeader(a.header)
	p.drawTabs(a.tabs)
	if scene == nil {
		c.Paragraph(a.body, m.activity()+"…", textgrid.Style{Fg: c.Muted})
	} else {
		if m.lesson != nil && !m.terminal.inPage { // a page shows the lesson's words itself
			a.body = p.drawLesson(a.body)
		}
		if !m.asking() { // the view's caption may hold the answer
			scene.DrawCaption(a.caption, m.view())
		}
		p.drawPanes(scene, a.body)
	}
	shared := a.status == a.hints
	saidSomething := p.drawStatus(a.status, scene, shared)
	if !shared || !saidSomething {
		p.drawHints(a.hints)
	}
	p.drawOverlay()
	return p.offers
}

// scene returns nil until there are samples to show.
func (p *painter) scene() *view.Scene {
	in := p.snapshot.Instance
	if in == nil {
		return nil
	}
	return &view.Scene{
		Canvas: p.canvas, Snapshot: p.snapshot, Pinned: p.pinned, Map: p.screen.Map, Magnify: p.magnify, ByTime: p.byTime, Layouts: &p.layouts,
		Cursor: p.cursorWithin(len(in.Names)), ShowCursor: p.showCursor || p.view().FollowsCursor, CursorStride: 1,
		ShowKL: p.showKL, AllFigures: p.allFigures, Tally: p.tally,
	}
}

func (p *painter) drawPanes(scene *view.Scene, body textgrid.Rect) {
	panes := p.view().Panes(scene, body)
	p.offers.panes = len(panes)
	if p.zoom > 0 {
		panes = []view.Pane{{Area: body, Draw: panes[min(p.zoom, len(panes))-1].Draw}}
	}
	for k, pane := range panes {
		pane.Draw(pane.Area)
		p.onZoom(pane.Area, k+1)
	}
	p.onTargets(scene.Targets)
	p.offers.stride, p.offers.oneLane = scene.CursorStride, scene.OneLane
}

// drawOverlay takes the mouse away from all that lies under the overlay.
func (p *painter) drawOverlay() {
	if p.overlay == nil {
		return
	}
	p.offers.hits = nil
	for _, click := range p.overlay.Draw(p.canvas) {
		p.offer(hit{area: click.Area, act: func(m *model, _, _ int) tea.Cmd { return m.tellOverlay(click.Msg) }})
	}
}
