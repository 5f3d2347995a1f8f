package textgrid

import (
	"charm.land/lipgloss/v2"
	"github.com/NimbleMarkets/ntcharts/v2/canvas"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/runes"
	"github.com/NimbleMarkets/ntcharts/v2/sparkline"
)

// Bar fills a share of the top row of r from the left, to an eighth of a cell.
func (c *Canvas) Bar(r Rect, share float64, color Color) {
	if r.Empty() || !(share > 0) {
		return
	}
	const thinnest = 1.0 / 8 // so that only zero is drawn as nothing
	row := canvas.New(r.W, 1)
	graph.DrawRowLeftToRight(&row, canvas.Point{}, max(thinnest, min(share, 1)*float64(r.W)), lipgloss.Style{})
	c.copyBlocks(r, &row, color)
}

// Sparkline shows a series in the top row of r, from its least value to its
// largest, stretched to the width. What is not a finite number is a gap.
func (c *Canvas) Sparkline(r Rect, values []float64, color Color) {
	if r.Empty() || len(values) == 0 {
		return
	}
	var axis Axis
	axis.Include(values...)
	axis = axis.opened()
	const levels = 8
	line := sparkline.New(r.W, 1, sparkline.WithMaxValue(levels), sparkline.WithNoAutoMaxValue())
	for x := range r.W {
		level := 0.0
		if v := values[x*(len(values)-1)/max(1, r.W-1)]; axis.shows(v) {
			level = 1 + (levels-1)*(v-axis.Min)/(axis.Max-axis.Min)
		}
		line.Push(level)
	}
	line.DrawColumnsOnly()
	c.copyBlocks(r, &line.Canvas, color)
}

func (c *Canvas) copyBlocks(r Rect, row *canvas.Model, color Color) {
	for x := range r.W {
		if glyph := row.Cell(canvas.Point{X: x}).Rune; glyph != runes.Null {
			c.Set(r.X+x, r.Y, glyph, Style{Fg: color})
		}
	}
}
