//go:build unix

package suspend

import (
	"os"
	"os/signal"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// hasJobControl reports whether a shell seems to run the program as a job.
func hasJobControl() bool {
	// Such a shell gives each job a process group apart from the session's first.
	session, _ := unix.Getsid(0)
	group, _ := unix.Getpgid(0)
	if group == session {
		return false
	}
	// So does the init process of a container, but it resumes nothing.
	if os.Getppid() == 1 {
		name, _ := os.ReadFile("/proc/1/comm")
		return strings.HasSuffix(string(name), "sh\n")
	}
	return true
}

// stopUntilResumed stops the whole job, as the terminal would have done. If
// the signal is ignored or discarded, it carries on after a moment.
func stopUntilResumed() error {
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, unix.SIGCONT)
	defer signal.Stop(resumed)
	if err := unix.Kill(0, unix.SIGTSTP); err != nil {
		return err
	}
	select {
	case <-resumed:
	case <-time.After(500 * time.Millisecond):
	}
	return nil
}
