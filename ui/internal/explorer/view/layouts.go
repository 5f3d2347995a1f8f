package view

import (
	"context"

	"isinglass/engine"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/terminal/interrupt"
)

// Layouts keeps the arrangement of the spins, and their shortened names, from
// frame to frame. Arranging can take seconds, so it runs beside the explorer,
// and drawing only reads what Follow has taken up.
type Layouts struct {
	// Style is the user's choice.
	Style netlayout.Style

	of  engine.Settings
	job *layoutJob
	// layout and err are both nil until the job is done.
	layout *netlayout.Layout
	err    error
	labels labelCache
}

// layoutJob is one run of arrange. Its results may be read once done is closed.
type layoutJob struct {
	cancel context.CancelFunc
	done   chan struct{}
	layout *netlayout.Layout
	err    error
}

// Follow forgets the layout when the snapshot is of another model or other data,
// takes up one that is finished, or starts on one that is needed. It reports whether it has started.
func (l *Layouts) Follow(s *engine.Snapshot, needed bool) (started bool) {
	if l.job != nil && !l.of.SameTruth(s.Command.Settings) {
		l.Stop()
	}
	if l.job != nil {
		select {
		case <-l.job.done:
			l.layout, l.err = l.job.layout, l.job.err
		default:
		}
		return false
	}
	if !needed || s.Instance == nil {
		return false
	}
	ctx, cancel := context.WithCancel(context.Background())
	job := &layoutJob{cancel: cancel, done: make(chan struct{})}
	l.of, l.job = s.Command.Settings, job
	go func() {
		defer close(job.done)
		job.err = interrupt.Contain(func() (err error) {
			job.layout, err = LayoutOf(ctx, s)
			return err
		})
	}()
	return true
}

// Done returns a channel that is closed when no layout is being worked on.
func (l *Layouts) Done() <-chan struct{} {
	if l.job != nil {
		return l.job.done
	}
	done := make(chan struct{})
	close(done)
	return done
}

// Stop abandons the layout.
func (l *Layouts) Stop() {
	if l.job != nil {
		l.job.cancel()
		l.job, l.layout, l.err = nil, nil, nil
	}
}

// Order returns the order of the maps' rows, which is the file's until there is a layout.
func (l *Layouts) Order() netlayout.Order {
	if l.layout != nil {
		return l.layout.MatrixOrder(l.Style)
	}
	return netlayout.Order{}
}

// LayoutOf arranges a snapshot's spins: by its truth, or else by all of
// the samples, so that they stay put while λ and D change.
func LayoutOf(ctx context.Context, s *engine.Snapshot) (*netlayout.Layout, error) {
	if data := s.Command.Data; data != nil {
		return netlayout.Of(ctx, data.Table.Samples, s.Instance.Truth)
	}
	if grid := presetGrid(s); grid.Exists() {
		return netlayout.OfGrid(grid), nil
	}
	return netlayout.Of(ctx, s.Instance.Samples, s.Instance.Truth)
}
