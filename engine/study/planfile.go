package study

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// readPlanFile reads plan.json, which a sweep that started at the same moment may still be creating.
func readPlanFile(path string) ([]byte, error) {
	return readWhenReady(func() ([]byte, error) { return os.ReadFile(path) }, runtime.GOOS)
}

// readWhenReady tries again, for up to a second, while a file is being put in place. Windows
// then refuses to open it, and on a file system without hard links it is empty.
func readWhenReady(read func() ([]byte, error), system string) ([]byte, error) {
	const (
		tries, pause     = 50, 20 * time.Millisecond
		sharingViolation = syscall.Errno(32) // Windows' ERROR_SHARING_VIOLATION
	)
	for try := 1; ; try++ {
		text, err := read()
		locked := system == "windows" && errors.Is(err, sharingViolation)
		empty := err == nil && len(text) == 0
		if !locked && !empty || try == tries {
			return text, err
		}
		time.Sleep(pause)
	}
}
