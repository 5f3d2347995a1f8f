package textgrid

import (
	"cmp"
	"math"
)

// Point is a pair of values, or a place in cells.
type Point struct{ X, Y float64 }

// Chart describes a picture: its axes and the shapes between them. A view fills
// it in once. The canvas then draws it in text, or hands it on to be painted in
// pixels or on a slide. Whatever is printed over its cells later stays on top.
type Chart struct {
	Theme *Theme
	// Frame holds the axes and their labels, and Area the shapes.
	Frame, Area Rect
	X, Y        Axis
	// XTicks and YTicks are placed, like the Shapes, in cells from Area's top left.
	XTicks, YTicks []Tick
	Shapes         []Shape

	labels []label
	// A value v is at inset + (transform(v) − origin)·gain.
	inset, origin, gain Point
}

// Tick is a round value on an axis.
type Tick struct {
	At   float64
	Text string
}

// Chart starts a chart with axes in r. An area too low for a row of labels goes without them.
func (c *Canvas) Chart(r Rect, x, y Axis) *Chart { return c.add(layChart(r, x, y)) }

// EvenChart is a Chart on which a unit is as long across as it is up, so that
// a circle is round. It widens one of the two linear axes about its middle.
func (c *Canvas) EvenChart(r Rect, x, y Axis) *Chart {
	ch := layChart(r, x, y)
	if ch.Area.W > 1 && ch.Area.H > 1 {
		stretch := ch.gain.X / (-cmp.Or(c.CellAspect, usualCellAspect) * ch.gain.Y)
		ch = layChart(r, ch.X.widened(max(1, stretch)), ch.Y.widened(max(1, 1/stretch)))
	}
	return c.add(ch)
}

const usualCellAspect = 2

// Sheet starts a chart without axes, such as a graph. Its values are cells from
// the top left of r, so the middle of the first cell is (0.5, 0.5).
func (c *Canvas) Sheet(r Rect) *Chart {
	x, y := Between(0, float64(r.W), false), Between(0, float64(r.H), false)
	return c.add(&Chart{Frame: r, Area: r, X: x, Y: y, gain: Point{1, 1}})
}

func layChart(r Rect, x, y Axis) *Chart {
	const minLabelledRows, minGutter, columnsPerTick = 6, 4, 9
	ch := &Chart{Frame: r, X: x.opened(), Y: y.opened()}
	if r.H >= minLabelledRows && !x.Unlabelled {
		r.CutBottom(1)
	}
	yTicks := ch.Y.ticks(min(r.H, r.H/3+2))
	if y.Unlabelled {
		yTicks = nil
	}
	gutter := minGutter
	for _, v := range yTicks {
		gutter = max(gutter, len(Number(v, 6)))
	}
	if gutter > r.W/2 {
		gutter, yTicks = 0, nil
	}
	r.CutLeft(gutter + 1)
	ch.Area = r

	// The ends of an axis fall on the outermost braille dots, and leave room for a thick line.
	ch.inset = Point{0.45, 0.2}
	ch.origin = Point{ch.X.transform(ch.X.Min), ch.Y.transform(ch.Y.Max)}
	ch.gain.X = (float64(r.W) - 2*ch.inset.X) / (ch.X.transform(ch.X.Max) - ch.origin.X)
	ch.gain.Y = (float64(r.H) - 2*ch.inset.Y) / (ch.Y.transform(ch.Y.Min) - ch.origin.Y)
	if r.W < 1 || r.H < 1 {
		return ch
	}
	for _, v := range yTicks {
		at, _ := ch.place(Point{ch.X.Min, v})
		ch.YTicks = append(ch.YTicks, Tick{at.Y, Number(v, 6)})
	}
	if r.H < ch.Frame.H {
		for _, v := range ch.X.ticks(r.W/columnsPerTick + 1) {
			at, _ := ch.place(Point{v, ch.Y.Min})
			ch.XTicks = append(ch.XTicks, Tick{at.X, Number(v, 6)})
		}
	}
	return ch
}

// place turns values into cells, if the axes can show them.
func (ch *Chart) place(p Point) (at Point, ok bool) {
	if !ch.X.shows(p.X) || !ch.Y.shows(p.Y) {
		return at, false
	}
	const far = 1e8
	at.X = ch.inset.X + (ch.X.transform(p.X)-ch.origin.X)*ch.gain.X
	at.Y = ch.inset.Y + (ch.Y.transform(p.Y)-ch.origin.Y)*ch.gain.Y
	return Point{max(-far, min(at.X, far)), max(-far, min(at.Y, far))}, true
}

// cellAt returns the cell of the canvas that holds a place, if it is in the Area.
func (ch *Chart) cellAt(at Point) (column, row int, ok bool) {
	column, row = ch.Area.X+floor(at.X), ch.Area.Y+floor(at.Y)
	return column, row, ch.Area.Contains(column, row)
}

// Cell returns the cell of a point, if it is inside the chart.
func (ch *Chart) Cell(x, y float64) (column, row int, ok bool) {
	at, shown := ch.place(Point{x, y})
	column, row, inside := ch.cellAt(at)
	return column, row, shown && inside
}

// ValueAt returns the x in the middle of a column of cells.
func (ch *Chart) ValueAt(column int) float64 {
	v := ch.origin.X + (float64(column-ch.Area.X)+0.5-ch.inset.X)/ch.gain.X
	if ch.X.Log {
		return math.Exp(v)
	}
	return v
}

func floor(v float64) int { return int(math.Floor(v)) }
