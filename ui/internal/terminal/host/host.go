// Package host describes what the explorer runs in: a process with a terminal,
// a page in a browser, or a test.
package host

import (
	"io"
	"os"
	"path/filepath"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/term"

	"isinglass/engine/dataset"
)

// Host is the explorer's streams, its environment, and the place for its saves.
type Host struct {
	// Input carries the keys, and is no terminal device. If it is nil, Bubble Tea opens the process's terminal.
	Input  io.Reader
	Output term.File
	// Size returns the terminal's columns and rows, or zeros if they are unknown.
	Size    func() (width, height int)
	Environ []string
	Saves   Folder
	// Messages, if set, carries what a terminal device would signal, such as a new size.
	Messages <-chan tea.Msg
	// Page is set in a browser.
	Page   Page
	Limits Limits
}

// Process returns the process's own terminal, environment and current folder.
func Process() Host {
	size := func() (int, int) {
		width, height, _ := term.GetSize(os.Stdout.Fd())
		return width, height
	}
	return Host{Output: os.Stdout, Size: size, Environ: os.Environ(), Saves: Disk(".")}
}

// Folder is a place for saved files.
type Folder interface {
	// NewFile writes a whole file without replacing another, and returns the name that it got.
	NewFile(name string, write func(io.Writer) error) (path string, err error)
	// Outcome tells the user what has become of the files that were written.
	Outcome(paths string) string
}

// Disk is a folder of the file system.
type Disk string

// NewFile adds a number to a name that is taken.
func (d Disk) NewFile(name string, write func(io.Writer) error) (path string, err error) {
	return dataset.WriteNewFile(filepath.Join(string(d), name), write)
}

// Outcome says that the files are saved.
func (Disk) Outcome(paths string) string { return "saved " + paths }

// Stream makes an Output of a writer that is not a device.
type Stream struct{ io.Writer }

// Read reports that there is nothing to read: keys come from Host.Input.
func (Stream) Read([]byte) (int, error) { return 0, io.EOF }

// Close does nothing.
func (Stream) Close() error { return nil }

// Fd returns a descriptor that no file has.
func (Stream) Fd() uintptr { return ^uintptr(0) }
