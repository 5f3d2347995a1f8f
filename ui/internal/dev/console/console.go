//go:build unix

// Package console runs a program in a pseudo-terminal behind a terminal
// emulator, for the end-to-end tests and the README's recording.
package console

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// Build compiles the product into a folder, with any further go build flags.
func Build(dir string, flags ...string) (string, error) {
	binary := filepath.Join(dir, "isinglass")
	if out, err := exec.Command("go", append(append([]string{"build", "-o", binary}, flags...), "isinglass")...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	return binary, nil
}

// Console is a running program and its screen.
type Console struct {
	Cmd *exec.Cmd
	// Device is the program's side of the terminal, kept open to read its modes.
	Device *os.File
	// Exited is closed when the program has ended.
	Exited chan struct{}

	keyboard *os.File
	changed  chan struct{}
	mu       sync.Mutex
	screen   *vt.Emulator
	gallery  *gallery
	output   []byte
}

// Terminal is what a true-colour UTF-8 terminal has besides.
type Terminal struct {
	Kitty, Sixel bool
	// BytesPerSecond, if set, slows the program's output as a poor link does.
	BytesPerSecond int
}

// Start runs the command on a terminal without pixels.
func Start(cmd *exec.Cmd, width, height int) (*Console, error) {
	return Terminal{}.Start(cmd, width, height)
}

// Start runs the command on the terminal; its Env adds to the terminal's.
func (t Terminal) Start(cmd *exec.Cmd, width, height int) (*Console, error) {
	master, device, err := pty.Open()
	if err != nil {
		return nil, err
	}
	// Only a non-blocking file can be closed in the middle of a read, to hang up.
	fd, err := syscall.Dup(int(master.Fd()))
	if err = errors.Join(err, master.Close(), syscall.SetNonblock(fd, true)); err != nil {
		return nil, err
	}
	syscall.CloseOnExec(fd)
	c := &Console{
		Cmd: cmd, Device: device, Exited: make(chan struct{}),
		keyboard: os.NewFile(uintptr(fd), "pty"), changed: make(chan struct{}, 1), screen: vt.NewEmulator(width, height),
	}
	c.gallery = newGallery(c.screen, t)
	cmd.Env = append([]string{"TERM=xterm-256color", "COLORTERM=truecolor", "LANG=C.UTF-8", "PATH=" + os.Getenv("PATH")}, cmd.Env...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = device, device, device
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := c.Resize(width, height); err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	go c.answer()
	go c.listen(t.BytesPerSecond)
	go func() {
		_ = cmd.Wait() // the outcome is in ProcessState
		close(c.Exited)
	}()
	return c, nil
}

// answer passes on the emulator's replies to the program's queries.
func (c *Console) answer() {
	_, _ = io.Copy(c.keyboard, c.screen)
	_, _ = io.Copy(io.Discard, c.screen) // after a hang-up
}

func (c *Console) listen(bytesPerSecond int) {
	defer func() { _ = c.screen.InputPipe().(io.Closer).Close() }()
	buffer := make([]byte, 1<<16)
	if bytesPerSecond > 0 {
		buffer = buffer[:256]
	}
	for {
		n, err := c.keyboard.Read(buffer)
		if err != nil {
			return
		}
		if bytesPerSecond > 0 {
			time.Sleep(time.Duration(n) * time.Second / time.Duration(bytesPerSecond))
		}
		c.mu.Lock()
		_, _ = c.screen.Write(buffer[:n])
		c.output = append(c.output, buffer[:n]...)
		c.mu.Unlock()
		select {
		case c.changed <- struct{}{}:
		default:
		}
	}
}

// Type sends bytes as if from the keyboard.
func (c *Console) Type(keys string) error {
	_, err := c.keyboard.WriteString(keys)
	return err
}

// Resize changes the size of the terminal.
func (c *Console) Resize(width, height int) error {
	c.Look(func(screen *vt.Emulator) { screen.Resize(width, height) })
	return pty.Setsize(c.Device, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)})
}

// Look holds the screen still while a function reads it.
func (c *Console) Look(read func(*vt.Emulator)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	read(c.screen)
}

// Text returns the screen without its colours.
func (c *Console) Text() (text string) {
	c.Look(func(screen *vt.Emulator) { text = screen.String() })
	return text
}

// Output returns every byte that the program has written.
func (c *Console) Output() (output string) {
	c.Look(func(*vt.Emulator) { output = string(c.output) })
	return output
}

// Await waits until the screen shows all the texts. It gives up after a minute.
func (c *Console) Await(texts ...string) error {
	for deadline := time.After(time.Minute); ; {
		screen := c.Text()
		if !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(screen, text) }) {
			return nil
		}
		select {
		case <-c.changed:
		case <-deadline:
			return fmt.Errorf("%q never appeared on:\n%s", texts, screen)
		}
	}
}

// HangUp closes the terminal under the program.
func (c *Console) HangUp() error { return errors.Join(c.keyboard.Close(), c.Device.Close()) }

// Close ends the program, if it is still running, and frees the terminal.
func (c *Console) Close() {
	_ = c.Cmd.Process.Kill()
	_ = c.HangUp()
	<-c.Exited
}
