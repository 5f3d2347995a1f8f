// Package graphics shows a frame's charts in pixels, by the Kitty protocol or sixel,
// or hands them to a web page as SVG.
//
// A Screen stands between Bubble Tea and the terminal. Text goes straight through,
// with concealed blanks where the charts belong. The Screen follows that text, and
// sends pixels only to cells that the terminal is showing as such blanks. So menus,
// resizing, suspending, quitting and panics need no care of their own.
//
// Bubble Tea's View.Images does not serve: its Kitty images need Unicode
// placeholders, which many terminals lack, and it encodes sixel while keys wait.
package graphics

import (
	"bytes"
	"image"
	"image/color"
	"slices"
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"

	"isinglass/ui/internal/picture/textgrid"
)

// Screen is a terminal's output. Write may be called from any goroutine, and the
// other methods, but for Run, only from Bubble Tea's event loop.
type Screen struct {
	term.File
	abilities
	// wake tells Run that the frame or the terminal has changed.
	wake chan struct{}
	link link
	// page, if set, draws the charts in place of the terminal.
	page *page

	wantedMu sync.Mutex
	wanted   frame

	// mu guards the output and what is known of the terminal. A slow link holds it long.
	mu    sync.Mutex
	cells *tracker
	shown map[textgrid.Rect]placement
	// placements counts the tiles sent.
	placements int
}

// frame is what the terminal should show.
type frame struct {
	look
	pictures []textgrid.Picture
	// areas are those of all the pictures' tiles.
	areas []textgrid.Rect
}

// look is all that a picture's pixels depend on, other than its chart.
type look struct {
	protocol Protocol
	cell     image.Point
	ground   color.RGBA
	colors   int
}

// placement is a tile on the terminal.
type placement struct {
	protocol Protocol
	hash     uint64
	// number counts placements, and names a Kitty image.
	number int
	blank  bool
	// behindSince is when the rest of the tile's chart began to show a newer frame, if it has.
	behindSince time.Time
}

// New returns a Screen that draws as chosen, where the terminal is fit for pixels at all.
// A choice that it does not know is Auto.
func New(out term.File, size func() (width, height int), choice Protocol, obstacle string) *Screen {
	if !slices.Contains(Choices(), string(choice)) {
		choice = Auto
	}
	s := &Screen{
		File: out, abilities: abilities{choice: choice, obstacle: obstacle},
		wake: make(chan struct{}, 1), link: newLink(), shown: map[textgrid.Rect]placement{},
	}
	s.cells = newTracker(size) // without a size no cell is kept, and no picture sent
	return s
}

// Prepare tells a blank frame how its charts will be drawn.
func (s *Screen) Prepare(c *textgrid.Canvas) {
	c.Pictured, c.CellAspect = s.Protocol() != Text, 0
	if c.Pictured {
		cell := s.look(c.Theme).cell
		c.CellAspect = float64(cell.Y) / float64(cell.X)
	}
}

// Show asks for the pictures of a finished frame, in place of any that are not yet sent.
func (s *Screen) Show(c *textgrid.Canvas) {
	f := frame{pictures: c.Pictures()}
	if len(f.pictures) > 0 {
		f.look = s.look(c.Theme)
	}
	for _, picture := range f.pictures {
		f.areas = append(f.areas, tileAreas(picture)...)
	}
	s.wantedMu.Lock()
	changed := len(f.pictures)+len(s.wanted.pictures) > 0
	s.wanted = f
	s.wantedMu.Unlock()
	if changed {
		signal(s.wake)
	}
}

func (s *Screen) latest() frame {
	s.wantedMu.Lock()
	defer s.wantedMu.Unlock()
	return s.wanted
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// Write passes text on to the terminal, after removing the images that have no place beside it.
func (s *Screen) Write(text []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.obstacle != "" || s.page != nil {
		return s.File.Write(text)
	}
	s.cells.follow(text)
	removal := s.removeStale()
	if s.placements > 0 && bytes.Contains(text, []byte(ansi.ResetModeAltScreenSaveCursor)) {
		removal += ansi.EraseEntireScreen // some terminals would carry sixels over to the shell
	}
	if _, err := s.File.Write(append([]byte(removal), text...)); err != nil {
		return 0, err
	}
	if len(s.latest().pictures) > 0 {
		signal(s.wake)
	}
	return len(text), nil
}

// removeStale marks the tiles that text has damaged, forgets those that are no longer
// wanted, and returns the codes that delete them. A sixel needs none: text replaces it.
func (s *Screen) removeStale() (codes string) {
	wanted := s.latest()
	for area, p := range s.shown {
		switch {
		case s.cells.cleared || p.protocol != wanted.protocol || !slices.Contains(wanted.areas, area):
			codes += p.removal()
			delete(s.shown, area)
		case s.cells.written(area):
			// Text erases a sixel everywhere, and a Kitty image in WezTerm.
			// The tile is sent again; elsewhere the old image stays until then, so nothing flickers.
			p.hash = 0
			s.shown[area] = p
		}
	}
	s.cells.settle()
	return codes
}

func (p placement) removal() string {
	if p.protocol == Kitty {
		return kittyDelete(p.number)
	}
	return ""
}

// place sends a tile, if the terminal lacks it and has its cells ready. It returns the bytes sent.
func (s *Screen) place(t tile) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.send(t)
}

// send is place, for a caller that holds the lock.
func (s *Screen) send(t tile) int {
	old, wanted := s.shown[t.area], s.latest()
	if old.hash == t.hash || t.protocol != wanted.protocol || !slices.Contains(wanted.areas, t.area) || !s.cells.keptFor(t) {
		return 0
	}
	s.placements++
	s.shown[t.area] = placement{protocol: t.protocol, hash: t.hash, number: s.placements, blank: t.blank}
	codes := string(t.data)
	if t.protocol == Kitty {
		codes = kittyPlace(s.placements, t)
	}
	// The old image goes after the new one has come, so that nothing flickers.
	codes = ansi.SaveCursor + ansi.CursorPosition(t.area.X+1, t.area.Y+1) + codes + ansi.RestoreCursor + old.removal()
	_, _ = s.File.Write([]byte(codes)) // Bubble Tea meets the same error, and reports it
	return len(codes)
}

// tidy removes stale images. It returns a request to draw the text again if that has moved under them.
func (s *Screen) tidy() tea.Msg {
	s.mu.Lock()
	defer s.mu.Unlock()
	if codes := s.removeStale(); codes != "" {
		_, _ = s.File.Write([]byte(codes))
	}
	if !s.cells.lost {
		return nil
	}
	s.cells.lost = false
	return tea.ClearScreen()
}
