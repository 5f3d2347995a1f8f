package graphics

import (
	"context"
	"errors"
	"time"

	tea "charm.land/bubbletea/v2"

	"isinglass/ui/internal/terminal/interrupt"
)

// Run paints the latest frame's pictures and sends them, until ctx ends. Frames
// that come while it is busy or the link is full are dropped. It costs nothing
// while nothing changes. send is the program's Send.
func (s *Screen) Run(ctx context.Context, send func(tea.Msg)) {
	err := interrupt.Contain(func() error {
		s.paintFrames(ctx, send)
		return nil
	})
	if crash, ok := errors.AsType[interrupt.PanicError](err); ok {
		// Bubble Tea restores the terminal after a panic of its own commands.
		send(tea.BatchMsg{func() tea.Msg { panic(crash.Cause + "\n" + crash.Stack) }})
	}
}

func (s *Screen) paintFrames(ctx context.Context, send func(tea.Msg)) {
	var easels easels
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.wake:
		}
		began := time.Now()
		f := s.latest()
		if s.page != nil {
			s.page.draw(f.pictures)
			time.Sleep(time.Since(began)) // which leaves half of the one thread to the fits
			continue
		}
		tiles := easels.tilesOf(f)
		painting := time.Since(began)
		if request := s.tidy(); request != nil {
			send(request)
		}
		s.sendAll(ctx, tiles, f.look, send)
		// Resting leaves at least half of a processor to the fits.
		time.Sleep(min(2*painting, painting+200*time.Millisecond) - time.Since(began))
	}
}

// sendAll sends a frame's tiles, in batches that the link takes in a moment. It
// finishes even if newer frames come, so that a picture is not left torn between many.
func (s *Screen) sendAll(ctx context.Context, tiles []tile, l look, send func(tea.Msg)) {
	if len(tiles) > 0 && !s.link.measured() {
		s.link.await(ctx, 0, time.Now(), send)
	}
	for len(tiles) > 0 && ctx.Err() == nil {
		began, sent := time.Now(), 0
		for len(tiles) > 0 && sent < s.link.allowance {
			sent += s.blankLate(tiles, l)
			sent += s.place(tiles[0])
			tiles = tiles[1:]
		}
		if sent > 0 {
			s.link.await(ctx, sent, began, send)
		}
	}
}
