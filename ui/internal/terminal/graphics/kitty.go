package graphics

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"strings"
	"sync"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/ansi/kitty"
)

// encodeKitty returns a PNG in base64. Its ground is clear, for terminals that are not opaque.
func encodeKitty(picture *image.Paletted) []byte {
	picture.Palette[groundIndex] = color.RGBA{}
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: &pngBuffers}
	_ = encoder.Encode(&file, picture) // only an empty picture fails, and no tile is empty
	return base64.StdEncoding.AppendEncode(nil, file.Bytes())
}

// pngBuffers saves making a compressor, of a megabyte, for every tile.
var pngBuffers bufferPool

type bufferPool struct{ pool sync.Pool }

func (p *bufferPool) Get() *png.EncoderBuffer {
	buffer, _ := p.pool.Get().(*png.EncoderBuffer)
	return buffer
}

func (p *bufferPool) Put(buffer *png.EncoderBuffer) { p.pool.Put(buffer) }

// silent asks the terminal for no answer, even to an error.
const silent = 2

// kittyPlace returns the codes that show a tile at the cursor.
func kittyPlace(id int, t tile) string {
	first := kitty.Options{
		Action: kitty.TransmitAndPut, ID: id, Format: kitty.PNG, Quiet: silent,
		Columns: t.area.W, Rows: t.area.H, DoNotMoveCursor: true,
	}
	var codes strings.Builder
	options := first.Options()
	for data := t.data; len(data) > 0; options = []string{"q=2"} {
		size, more := len(data), "m=0"
		if size > kitty.MaxChunkSize {
			size, more = kitty.MaxChunkSize, "m=1"
		}
		codes.WriteString(ansi.KittyGraphics(data[:size], append(options, more)...))
		data = data[size:]
	}
	return codes.String()
}

// kittyDelete returns the code that removes an image and frees its memory.
func kittyDelete(id int) string {
	o := kitty.Options{Action: kitty.Delete, Delete: kitty.DeleteID, DeleteResources: true, ID: id, Quiet: silent}
	return ansi.KittyGraphics(nil, o.Options()...)
}
