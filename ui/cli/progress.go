package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/charmbracelet/x/term"

	"isinglass/engine/fit"
)

// progress is one line on a terminal that is written over. Quick work never shows it.
type progress struct {
	terminal *os.File // nil if there is none

	mu    sync.Mutex
	next  time.Time
	width int // of what is on the line
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{next: time.Now().Add(300 * time.Millisecond)}
	if isTerminal(stderr) {
		p.terminal = stderr.(*os.File)
	}
	return p
}

// show writes ASCII text, unless the line has just been written.
func (p *progress) show(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.terminal == nil || time.Now().Before(p.next) {
		return
	}
	// A line that wrapped could not be written over.
	if columns, _, err := term.GetSize(p.terminal.Fd()); err == nil && columns > 0 {
		text, p.width = text[:min(len(text), columns-1)], min(p.width, columns-1)
	}
	fmt.Fprintf(p.terminal, "\r%-*s", p.width, text)
	p.next, p.width = time.Now().Add(100*time.Millisecond), len(text)
}

func (p *progress) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.width > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.width, "")
		p.width = 0
	}
}

func bar(done float64) string {
	const cells = 24
	filled := int(cells * max(0, min(done, 1)))
	return "[" + strings.Repeat("#", filled) + strings.Repeat("-", cells-filled) + "]"
}

// fitting returns a fit's progress function, or nil if nobody would see it.
func (p *progress) fitting(doing string) func(fit.Progress) {
	if p.terminal == nil {
		return nil
	}
	return func(at fit.Progress) {
		switch done := float64(at.Iterations) / float64(max(at.Planned, 1)); {
		case at.BySpin:
			p.show(fmt.Sprintf("%s fitting each variable: %d of %d", bar(done), at.Iterations, at.Planned))
		case at.Planned > 0:
			p.show(fmt.Sprintf("%s refitting by sampling: step %d of %d", bar(done), at.Iterations, at.Planned))
		default:
			p.show(fmt.Sprintf("%s: lambda %.3g, step %d, KKT residual %.1e", doing, at.Lambda, at.Iterations, at.KKT))
		}
	}
}

// counting returns the progress function of so many resamples, which shows the time left.
func (p *progress) counting(what string, count int) func(done int, _ func() fit.Intervals) {
	start := time.Now()
	return func(done int, _ func() fit.Intervals) {
		left := time.Since(start) / time.Duration(done) * time.Duration(count-done)
		p.show(fmt.Sprintf("%s %d/%d %s, %s left", bar(float64(done)/float64(count)), done, count, what, left.Round(time.Second)))
	}
}

// showUntilStopped keeps a line up during work that reports no progress of its own.
func (p *progress) showUntilStopped(text string) (stop func()) {
	stopped := make(chan struct{})
	var showing sync.WaitGroup
	showing.Go(func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(100 * time.Millisecond):
				p.show(text)
			}
		}
	})
	return func() {
		close(stopped)
		showing.Wait()
		p.clear()
	}
}
