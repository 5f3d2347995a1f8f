package figure

import (
	"math"

	"github.com/charmbracelet/colorprofile"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/picture/vector"
)

// Charts are described in a terminal's cells. In print a cell has this size,
// which makes the ticks' labels 8 points high.
const cellWidth, cellHeight vg.Length = 5, 10

// paper is the explorer's light theme, so that a lane has one colour on screen and in print.
var paper = textgrid.NewTheme(colorprofile.TrueColor, true, false)

// cellsOf returns a canvas of as many whole cells as fit in c, and the part of c that they cover.
func cellsOf(c vgdraw.Canvas) (*textgrid.Canvas, vgdraw.Canvas) {
	columns, rows := int(c.Size().X/cellWidth), int(c.Size().Y/cellHeight)
	cells := &textgrid.Canvas{Pictured: true}
	cells.Reset(columns, rows, paper)
	c.Max = c.Min.Add(vg.Point{X: vg.Length(columns) * cellWidth, Y: vg.Length(rows) * cellHeight})
	return cells, c
}

// panel is a chart with its title, the names of its axes, and a legend in its top left corner.
type panel struct {
	title, across, up string
	legend            []legendEntry
	chart             func(*textgrid.Canvas, textgrid.Rect) *textgrid.Chart
}

type legendEntry struct {
	name string
	pen  textgrid.Pen
}

func (p panel) draw(c vgdraw.Canvas) {
	const labelSize, titleSize = 10, 11
	inner := vgdraw.Crop(c, 1.1*labelSize, 0, 1.4*labelSize, 0)
	if p.title != "" {
		inner.Max.Y -= 1.5 * titleSize
	}
	cells, inner := cellsOf(inner)
	ch := p.chart(cells, cells.Bounds())
	vector.Chart(inner, ch)

	plotted := vgdraw.Crop(inner, vg.Length(ch.Area.X)*cellWidth, 0, cellHeight, 0)
	middle := plotted.Center()
	c.FillText(textStyle(titleSize, text.XCenter, text.YTop), vg.Point{X: middle.X, Y: c.Max.Y}, p.title)
	c.FillText(textStyle(labelSize, text.XCenter, text.YBottom), vg.Point{X: middle.X, Y: c.Min.Y}, p.across)
	turned := textStyle(labelSize, text.XCenter, text.YTop)
	turned.Rotation = math.Pi / 2
	c.FillText(turned, vg.Point{X: c.Min.X, Y: middle.Y}, p.up)
	drawLegend(vgdraw.Crop(plotted, 6, 0, 0, -6), 8, p.legend)
}

// drawPanels draws rows of panels, all of one size.
func drawPanels(c vgdraw.Canvas, rows ...[]panel) {
	tiles := vgdraw.Tiles{Rows: len(rows), Cols: len(rows[0]), PadX: 4 * vg.Millimeter, PadY: 4 * vg.Millimeter}
	for y, row := range rows {
		for x, p := range row {
			p.draw(tiles.At(c, x, y))
		}
	}
}

// drawLegend lists the entries from the top left of c, in type small enough for the longest.
func drawLegend(c vgdraw.Canvas, size vg.Length, entries []legendEntry) {
	const sample, gap = 14, 4
	style := textStyle(size, text.XLeft, text.YCenter)
	for _, entry := range entries {
		style.Font.Size *= min(1, (c.Size().X-sample-gap)/max(1, style.Width(entry.name)))
	}
	for k, entry := range entries {
		y := c.Max.Y - 1.25*size*vg.Length(k)
		c.StrokeLine2(vector.LineStyle(paper, entry.pen, cellHeight), c.Min.X, y, c.Min.X+sample, y)
		c.FillText(style, vg.Point{X: c.Min.X + sample + gap, Y: y}, entry.name)
	}
}
