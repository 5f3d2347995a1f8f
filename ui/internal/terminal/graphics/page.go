package graphics

import (
	"image"
	"reflect"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/picture/vector"
	"isinglass/ui/internal/terminal/host"
)

// pageCell is the size of a cell on a web page, before the page scales it.
var pageCell = image.Pt(10, 20)

// UsePage hands the charts to a web page, which draws them itself. The terminal is then
// asked nothing and sent no pixels. It must be called before any other method.
func (s *Screen) UsePage(show func([]host.Chart)) {
	s.page = &page{show: show}
	s.asked, s.offered, s.cell = true, []Protocol{SVG}, pageCell
	if s.choice != Text {
		s.choice = SVG
	}
}

// page is a web page, with the pictures that it shows and their charts.
type page struct {
	show     func([]host.Chart)
	pictures []textgrid.Picture
	charts   []host.Chart
}

// draw shows all of a frame's pictures at once, and paints only those that have changed.
func (p *page) draw(pictures []textgrid.Picture) {
	charts := make([]host.Chart, len(pictures))
	for k, picture := range pictures {
		if k < len(p.pictures) && reflect.DeepEqual(picture, p.pictures[k]) {
			charts[k] = p.charts[k]
		} else {
			charts[k] = chartOf(picture)
		}
	}
	if !slices.Equal(charts, p.charts) {
		p.show(charts)
	}
	p.pictures, p.charts = pictures, charts
}

func chartOf(picture textgrid.Picture) host.Chart {
	r := picture.Frame
	canvas := vgsvg.New(vg.Length(r.W*pageCell.X), vg.Length(r.H*pageCell.Y))
	vector.Picture(vgdraw.New(canvas), picture)
	var svg strings.Builder
	_, _ = canvas.WriteTo(&svg) // a Builder cannot fail
	return host.Chart{Column: r.X, Row: r.Y, Columns: r.W, Rows: r.H, SVG: svg.String()}
}
