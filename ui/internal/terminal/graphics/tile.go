package graphics

import (
	"hash/maphash"
	"image"
	imagedraw "image/draw"
	"reflect"
	"slices"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"isinglass/engine/yield"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/picture/vector"
)

// tile is a part of a picture, ready to send. Only tiles that change are sent
// again, and text can slip in between them on a slow link.
type tile struct {
	// chart is the Frame of the picture that area is a part of.
	area, chart textgrid.Rect
	// open says, row by row, which of the area's cells are painted. The others hold text.
	open     []bool
	protocol Protocol
	hash     uint64
	data     []byte
	// blank marks plain ground, which stands in for a tile that is late.
	blank bool
}

// tileAreas cuts a picture into upright strips, since what moves is mostly the tip of a curve or a rule.
func tileAreas(p textgrid.Picture) (areas []textgrid.Rect) {
	const columns, rows = 10, 24
	for _, part := range p.Parts {
		for part.W > 0 {
			for strip := part.CutLeft(columns); strip.H > 0; {
				areas = append(areas, strip.CutTop(rows))
			}
		}
	}
	return areas
}

// easel holds a painted picture, and its tiles.
type easel struct {
	picture textgrid.Picture
	look    look
	canvas  *vgimg.Canvas
	tiles   []tile
}

// easels are those of the last frame, by the picture's Frame.
type easels map[textgrid.Rect]*easel

// tilesOf returns a frame's tiles, and paints only the pictures that have changed.
func (all *easels) tilesOf(f frame) (tiles []tile) {
	next := easels{}
	for _, picture := range f.pictures {
		e := (*all)[picture.Frame]
		if e == nil || e.look != f.look {
			// At 72 dots an inch, a point is a pixel.
			w, h := vg.Length(picture.Frame.W*f.cell.X), vg.Length(picture.Frame.H*f.cell.Y)
			e = &easel{look: f.look, canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(72))}
		}
		if !reflect.DeepEqual(e.picture, picture) {
			e.paint(picture)
		}
		e.picture, next[picture.Frame] = picture, e
		tiles = append(tiles, e.tiles...)
	}
	*all = next
	return tiles
}

func (e *easel) paint(picture textgrid.Picture) {
	pixels := e.canvas.Image().(*image.RGBA)
	imagedraw.Draw(pixels, pixels.Rect, image.NewUniform(e.look.ground), image.Point{}, imagedraw.Src)
	vector.Chart(vgdraw.New(e.canvas), picture.Chart)

	before := e.tiles
	e.tiles = nil
	for _, area := range tileAreas(picture) {
		yield.IfDue()
		t := tile{area: area, chart: picture.Frame, protocol: e.look.protocol}
		for k := range area.W * area.H {
			x, y := area.X+k%area.W, area.Y+k/area.W
			t.open = append(t.open, picture.Open(x, y))
			if !picture.Open(x, y) {
				imagedraw.Draw(pixels, e.pixelsOf(textgrid.Rect{X: x, Y: y, W: 1, H: 1}, picture), image.Transparent, image.Point{}, imagedraw.Src)
			}
		}
		part := pixels.SubImage(e.pixelsOf(area, picture)).(*image.RGBA)
		t.hash = hashOf(part)
		if same := slices.IndexFunc(before, func(old tile) bool { return old.hash == t.hash && old.area == area }); same >= 0 {
			t.data = before[same].data
		} else {
			t.data = e.look.encode(part)
		}
		e.tiles = append(e.tiles, t)
	}
}

func (e *easel) pixelsOf(r textgrid.Rect, picture textgrid.Picture) image.Rectangle {
	x, y, cell := r.X-picture.Frame.X, r.Y-picture.Frame.Y, e.look.cell
	return image.Rect(x*cell.X, y*cell.Y, (x+r.W)*cell.X, (y+r.H)*cell.Y)
}

func (l look) encode(part *image.RGBA) []byte {
	few := reduceColors(part, l.ground, l.colors)
	if l.protocol == Kitty {
		return encodeKitty(few)
	}
	return encodeSixel(few)
}

var hashSeed = maphash.MakeSeed()

func hashOf(part *image.RGBA) uint64 {
	var h maphash.Hash
	h.SetSeed(hashSeed)
	for y := range part.Rect.Dy() {
		_, _ = h.Write(part.Pix[y*part.Stride:][:4*part.Rect.Dx()]) // it never fails
	}
	return h.Sum64()
}
