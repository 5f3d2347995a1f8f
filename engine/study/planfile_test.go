package study

import (
	"io/fs"
	"syscall"
	"testing"
	"testing/synctest"
)

func TestAPlanThatIsBeingCreatedIsReadAgainBriefly(t *testing.T) {
	locked := &fs.PathError{Op: "open", Path: "plan.json", Err: syscall.Errno(32)}
	synctest.Test(t, func(t *testing.T) {
		for _, c := range []struct {
			system          string
			err             error
			failures, reads int
		}{
			{"windows", locked, 3, 4},
			{"windows", locked, 1000, 50},
			{"windows", fs.ErrNotExist, 3, 1},
			{"linux", locked, 3, 1},
			{"linux", nil, 2, 3},
		} {
			reads := 0
			text, _ := readWhenReady(func() ([]byte, error) {
				if reads++; reads <= c.failures {
					return nil, c.err
				}
				return []byte("{}"), nil
			}, c.system)
			if reads != c.reads || (text != nil) != (c.reads > c.failures) {
				t.Errorf("%+v: %q after %d reads", c, text, reads)
			}
		}
	})
}
