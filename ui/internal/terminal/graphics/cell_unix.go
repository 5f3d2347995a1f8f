//go:build unix

package graphics

import (
	"image"

	"golang.org/x/sys/unix"
)

// cellOfDevice returns a cell's size in pixels as the terminal device has it, or zero.
// xterm gives it there, and often refuses to be asked.
func cellOfDevice(fd uintptr) image.Point {
	size, err := unix.IoctlGetWinsize(int(fd), unix.TIOCGWINSZ)
	if err != nil || size.Col == 0 || size.Row == 0 {
		return image.Point{}
	}
	return image.Pt(int(size.Xpixel/size.Col), int(size.Ypixel/size.Row))
}
