package textgrid

import (
	"math"
	"slices"
)

// Form is what a Shape makes of its points.
type Form uint8

// The forms of shape.
const (
	// Curve is a line whose x never turns back, and Track is any line.
	Curve Form = iota
	Track
	// Rule is an upright or level line across the chart, and Interval a line with a stop at each end.
	Rule
	Interval
	// Region is a filled polygon.
	Region
	// Scatter is a small dot at each point, and Marker one symbol.
	Scatter
	Marker
)

// Shape is one part of a chart. Its points are in cells from the top left of
// the chart's Area, and may lie outside it.
type Shape struct {
	Form   Form
	Points []Point
	Pen    Pen
	// Glyph is a Marker's symbol, or what a Rule is made of in text.
	Glyph rune
	// Style is how that glyph looks in text.
	Style Style
	// Outlined gives a painted Marker a thin line around it, so that a pale one shows.
	Outlined bool
}

type label struct {
	at   Point
	line Line
}

// Curve draws y as a function of x. A point that the axes cannot show is a gap.
func (ch *Chart) Curve(points []Point, pen Pen) { ch.lines(Curve, points, pen) }

// Track draws a line that may turn any way, such as a contour or an edge of a graph.
func (ch *Chart) Track(points []Point, pen Pen) { ch.lines(Track, points, pen) }

// Line draws one straight line.
func (ch *Chart) Line(x0, y0, x1, y1 float64, pen Pen) { ch.Track([]Point{{x0, y0}, {x1, y1}}, pen) }

// Interval draws a straight line with a stop at each end.
func (ch *Chart) Interval(from, to Point, pen Pen) { ch.lines(Interval, []Point{from, to}, pen) }

func (ch *Chart) lines(form Form, points []Point, pen Pen) {
	const tooNear = 0.1 // cells: about a pixel
	run := make([]Point, 0, len(points))
	end := func() {
		if len(run) > 0 {
			ch.Shapes = append(ch.Shapes, Shape{Form: form, Points: run, Pen: pen})
		}
		run = nil
	}
	for k, p := range points {
		at, ok := ch.place(p)
		switch last := len(run) - 1; {
		case !ok:
			end()
		case last < 0 || k == len(points)-1 || math.Abs(at.X-run[last].X)+math.Abs(at.Y-run[last].Y) > tooNear:
			run = append(run, at)
		}
	}
	end()
}

// placeAll turns values into cells, and drops those that the axes cannot show.
func (ch *Chart) placeAll(points []Point) []Point {
	places := make([]Point, 0, len(points))
	for _, p := range points {
		if at, ok := ch.place(p); ok {
			places = append(places, at)
		}
	}
	return places
}

// Fill tints the inside of a polygon. Lines and symbols stay on top of it.
func (ch *Chart) Fill(polygon []Point, pen Pen) {
	if places := ch.placeAll(polygon); len(places) > 2 {
		ch.Shapes = append(ch.Shapes, Shape{Form: Region, Points: places, Pen: pen})
	}
}

// Band tints what lies between two curves.
func (ch *Chart) Band(lower, upper []Point, pen Pen) {
	polygon := slices.Concat(lower, upper)
	slices.Reverse(polygon[len(lower):])
	ch.Fill(polygon, pen)
}

// Scatter draws a dot at each point. Points that would hide each other are drawn once.
func (ch *Chart) Scatter(points []Point, pen Pen) {
	const across, down = 4, 8 // places told apart in a cell
	taken := make([]bool, across*ch.Area.W*down*ch.Area.H)
	shape := Shape{Form: Scatter, Pen: pen}
	for _, p := range points {
		at, shown := ch.place(p)
		if _, _, inside := ch.cellAt(at); !shown || !inside {
			continue
		}
		if spot := floor(down*at.Y)*across*ch.Area.W + floor(across*at.X); !taken[spot] {
			taken[spot] = true
			shape.Points = append(shape.Points, at)
		}
	}
	ch.Shapes = append(ch.Shapes, shape)
}

// Mark puts a symbol or a letter at a point.
func (ch *Chart) Mark(x, y float64, glyph rune, style Style) {
	ch.mark(x, y, Shape{Pen: Pen{Color: style.Fg, Width: 1}, Glyph: glyph, Style: style})
}

// Disc draws a node of a graph, size times as wide as the symbol ● that it is in text.
func (ch *Chart) Disc(x, y, size float64, style Style) {
	ch.mark(x, y, Shape{Pen: Pen{Color: style.Fg, Width: size}, Glyph: '●', Style: style, Outlined: true})
}

func (ch *Chart) mark(x, y float64, marker Shape) {
	if _, _, inside := ch.Cell(x, y); inside {
		marker.Form, marker.Points = Marker, ch.placeAll([]Point{{x, y}})
		ch.Shapes = append(ch.Shapes, marker)
	}
}

// Rule draws an upright line at x, of │ or ┆: in bold over the data, or else behind it.
func (ch *Chart) Rule(x float64, glyph rune, style Style) {
	if _, _, inside := ch.Cell(x, ch.Y.Min); inside {
		at, _ := ch.place(Point{x, ch.Y.Min})
		ch.rule(Point{at.X, 0}, Point{at.X, float64(ch.Area.H)}, glyph, style)
	}
}

// Level is Rule for a level line at y, of ─ or ┄.
func (ch *Chart) Level(y float64, glyph rune, style Style) {
	if _, _, inside := ch.Cell(ch.X.Min, y); inside {
		at, _ := ch.place(Point{ch.X.Min, y})
		ch.rule(Point{0, at.Y}, Point{float64(ch.Area.W), at.Y}, glyph, style)
	}
}

func (ch *Chart) rule(from, to Point, glyph rune, style Style) {
	pen := Pen{Color: style.Fg, Width: 0.5, Over: style.Bold}
	if style.Bold {
		pen.Width = 0.8
	}
	if glyph == '┆' || glyph == '┄' {
		pen.Dash = 1
	}
	ch.Shapes = append(ch.Shapes, Shape{Form: Rule, Points: []Point{from, to}, Pen: pen, Glyph: glyph, Style: style})
}

// Label writes text on free cells near a point, if there are any. Earlier labels choose first.
func (ch *Chart) Label(x, y float64, text string, style Style) {
	if at, ok := ch.place(Point{x, y}); ok {
		ch.labels = append(ch.labels, label{at, Plain(text, style)})
	}
}
