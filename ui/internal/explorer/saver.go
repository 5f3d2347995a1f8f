package explorer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"isinglass/engine/dataset"
	"isinglass/ui/internal/terminal/host"
	"isinglass/ui/internal/terminal/interrupt"
)

// saver writes files in the background.
type saver struct {
	sync.WaitGroup
	folder host.Folder
	ctx    context.Context
	giveUp context.CancelFunc
	// lastFailure is kept for when there is no screen left to show it on.
	lastFailure atomic.Pointer[error]
}

// newSaver returns a saver whose work outlasts ctx by a moment.
func newSaver(ctx context.Context, folder host.Folder) *saver {
	s := &saver{folder: folder}
	s.ctx, s.giveUp = context.WithCancel(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, s.hurry)
	return s
}

// hurry leaves time for a small file, and then stops a large one.
func (s *saver) hurry() { time.AfterFunc(500*time.Millisecond, s.giveUp) }

// start runs write, and returns the command that reports its outcome.
func (s *saver) start(write func() (paths []string, err error)) tea.Cmd {
	outcome := make(chan notice, 1)
	s.Go(func() {
		var paths []string
		err := interrupt.Contain(func() (err error) {
			paths, err = write()
			return err
		})
		if err == nil {
			outcome <- notice{dataset.Printable(s.folder.Outcome(strings.Join(paths, " and "))), false}
			return
		}
		if errors.Is(err, context.Canceled) {
			err = errors.New("interrupted")
		}
		err = fmt.Errorf("not saved: %w", err)
		s.lastFailure.Store(&err)
		outcome <- notice{dataset.Printable(err.Error()), true}
	})
	return func() tea.Msg { return <-outcome }
}

// newFile writes a file under a name that is not taken, unless the saver gives up first.
func (s *saver) newFile(name string, write func(io.Writer) error) (path string, err error) {
	return s.folder.NewFile(name, interrupt.Writing(s.ctx, write))
}

// finish waits for every save, once the screen is gone, and reports one that fails meanwhile.
func (s *saver) finish() error {
	s.lastFailure.Store(nil)
	s.Wait()
	if err := s.lastFailure.Load(); err != nil {
		return *err
	}
	return nil
}
