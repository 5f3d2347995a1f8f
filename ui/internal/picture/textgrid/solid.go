package textgrid

import (
	"slices"

	"charm.land/lipgloss/v2"
	"github.com/NimbleMarkets/ntcharts/v2/canvas"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/v2/canvas/runes"
)

// solidCurves draws curves in ntcharts' line runes, such as ─╮╰.
type solidCurves struct {
	canvas *Canvas
	area   Rect
	// crowd counts, for each cell, the curves that run through it.
	crowd []uint8
}

func (sc *solidCurves) draw(s Shape) {
	if sc.crowd == nil {
		sc.crowd = make([]uint8, sc.area.W*sc.area.H)
	}
	points := s.Points
	if points[0].X > points[len(points)-1].X {
		points = slices.Clone(points)
		slices.Reverse(points)
	}
	rowOf := func(y float64) int { return max(-1, min(floor(y), sc.area.H)) }
	next := 0
	// heightAt is called with growing x.
	heightAt := func(x float64) float64 {
		for next < len(points) && points[next].X <= x {
			next++
		}
		if next == 0 || next == len(points) {
			return points[max(0, next-1)].Y
		}
		a, b := points[next-1], points[next]
		return between(a, b, (x-a.X)/(b.X-a.X)).Y
	}
	first, last := max(0, floor(points[0].X)), min(floor(points[len(points)-1].X), sc.area.W-1)
	entry := rowOf(heightAt(float64(first)))
	for x := first; x <= last; x++ {
		exit := rowOf(heightAt(float64(x + 1)))
		sc.cross(x, entry, exit, s.Pen)
		entry = exit
	}
}

// cross draws a curve through column x, from one row at its left to another at its right.
func (sc *solidCurves) cross(x, entry, exit int, pen Pen) {
	if entry == exit {
		sc.join(x, exit, runes.LineHorizontal, pen)
		return
	}
	// The column has a spare row at each end, for a curve that is off the chart.
	column := sc.canvas.runeColumn(sc.area.H + 2)
	graph.DrawLineSequenceLeftToRight(column, canvas.Point{X: -1, Y: entry + 1}, canvas.Point{Y: exit + 1}, runes.ArcLineStyle, lipgloss.Style{})
	for y := min(entry, exit); y <= max(entry, exit); y++ {
		at := canvas.Point{Y: y + 1}
		sc.join(x, y, column.Cell(at).Rune, pen)
		column.SetRune(at, runes.Null)
	}
}

// runeColumn returns a blank column for ntcharts to draw on. Its cells are too
// large for a whole chart of them, or for a new column in every frame.
func (c *Canvas) runeColumn(rows int) *canvas.Model {
	if c.column == nil || c.column.Height() < rows {
		c.column = new(canvas.New(1, rows))
	}
	return c.column
}

// join adds a piece of a curve to a cell. Curves that share cells take turns to
// colour them, so that none is hidden.
func (sc *solidCurves) join(x, y int, glyph rune, pen Pen) {
	if y < 0 || y >= sc.area.H {
		return
	}
	crowd, under := &sc.crowd[y*sc.area.W+x], sc.canvas.at(sc.area.X+x, sc.area.Y+y)
	color := pen.Color
	if *crowd > 0 && !pen.Over {
		glyph = runes.CombineLines(under.glyph, glyph, runes.ArcLineStyle)
		if (x/2+y)%(int(*crowd)+1) != 0 {
			color = under.style.Fg
		}
	}
	*crowd++
	sc.canvas.ink(sc.area.X+x, sc.area.Y+y, glyph, Style{Fg: color})
}
