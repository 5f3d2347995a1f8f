// Package suspend answers ctrl+z. Bubble Tea's own Suspend waits for SIGCONT,
// which never comes without a shell's job control, as under ssh -t or docker run -it.
package suspend

import (
	"io"

	tea "charm.land/bubbletea/v2"
)

// Cmd gives the terminal back and stops the program until the shell resumes it.
// It returns nil if nothing would resume it.
func Cmd() tea.Cmd {
	if !hasJobControl() {
		return nil
	}
	return tea.Exec(pause{}, nil)
}

// pause takes the place of a program to which Bubble Tea lends the terminal.
type pause struct{}

func (pause) Run() error          { return stopUntilResumed() }
func (pause) SetStdin(io.Reader)  {}
func (pause) SetStdout(io.Writer) {}
func (pause) SetStderr(io.Writer) {}
