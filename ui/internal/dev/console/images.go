//go:build unix

package console

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"maps"
	"slices"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/kitty"
	"github.com/charmbracelet/x/ansi/sixel"
	"github.com/charmbracelet/x/vt"
)

// A cell's size in pixels, on a terminal that has them.
const (
	CellWidth  = 9
	CellHeight = 18
)

// Image is a picture that the program has put on the screen.
type Image struct {
	Cells image.Rectangle
	// Pixels are nil for a sixel.
	Pixels image.Image
}

// gallery gives the emulator, which has no pixels, the part of both protocols that the program uses.
type gallery struct {
	screen *vt.Emulator
	placed map[int]Image
	sixels []Image
	// A Kitty image comes in chunks, of which the first has its options.
	arriving *kitty.Options
	chunks   []byte
	faults   []string
}

func newGallery(screen *vt.Emulator, terminal Terminal) *gallery {
	g := &gallery{screen: screen, placed: map[int]Image{}}
	if terminal.Kitty {
		screen.RegisterApcHandler(g.kittyCommand)
	}
	if terminal.Sixel {
		screen.RegisterDcsHandler('q', g.sixel)
		screen.RegisterCsiHandler('c', func(ansi.Params) bool { return g.answer("\x1b[?62;4;22c") })
	}
	if terminal.Kitty || terminal.Sixel {
		screen.RegisterCsiHandler('t', func(params ansi.Params) bool {
			const cellSize = 16
			asked, _, _ := params.Param(0, 0)
			return asked == cellSize && g.answer(fmt.Sprintf("\x1b[6;%d;%dt", CellHeight, CellWidth))
		})
	}
	return g
}

func (g *gallery) answer(text string) bool {
	_, err := fmt.Fprint(g.screen.InputPipe(), text)
	return err == nil
}

// atCursor returns the cells of an image that is drawn now.
func (g *gallery) atCursor(columns, rows int) image.Rectangle {
	cells := image.Rect(0, 0, columns, rows).Add(g.screen.CursorPosition())
	if !g.screen.IsAltScreen() {
		g.faults = append(g.faults, fmt.Sprint("an image in the shell, at ", cells))
	}
	return cells
}

func (g *gallery) sixel(_ ansi.Params, data []byte) bool {
	raster, _ := sixel.DecodeRaster(data)
	g.sixels = append(g.sixels, Image{Cells: g.atCursor(raster.Ph/CellWidth, raster.Pv/CellHeight)})
	return true
}

func (g *gallery) kittyCommand(data []byte) bool {
	head, payload, _ := bytes.Cut(bytes.TrimPrefix(data, []byte("G")), []byte(";"))
	var o kitty.Options
	if err := o.UnmarshalText(head); err != nil {
		return false
	}
	switch o.Action {
	case kitty.Query:
		return g.answer(fmt.Sprintf("\x1b_Gi=%d;OK\x1b\\", o.ID))
	case kitty.Delete:
		delete(g.placed, o.ID)
		return true
	case kitty.TransmitAndPut:
		g.arriving, g.chunks = &o, nil
	}
	g.chunks = append(g.chunks, payload...)
	if g.arriving != nil && !bytes.Contains(head, []byte("m=1")) {
		pixels, err := png.Decode(base64.NewDecoder(base64.StdEncoding, bytes.NewReader(g.chunks)))
		if err != nil {
			g.faults = append(g.faults, err.Error())
		}
		g.placed[g.arriving.ID] = Image{g.atCursor(g.arriving.Columns, g.arriving.Rows), pixels}
		g.arriving = nil
	}
	return true
}

// Images returns the Kitty images that have been placed and not deleted, oldest first.
func (c *Console) Images() (images []Image) {
	c.Look(func(*vt.Emulator) {
		for _, id := range slices.Sorted(maps.Keys(c.gallery.placed)) {
			images = append(images, c.gallery.placed[id])
		}
	})
	return images
}

// Sixels returns every sixel that has been drawn.
func (c *Console) Sixels() (images []Image) {
	c.Look(func(*vt.Emulator) { images = slices.Clone(c.gallery.sixels) })
	return images
}

// Faults lists the images that were broken, or drawn outside the alternate screen.
func (c *Console) Faults() (faults []string) {
	c.Look(func(*vt.Emulator) { faults = slices.Clone(c.gallery.faults) })
	return faults
}
