// Package charts describes the charts that both the explorer's views and the
// printed figures show. A description is axes and shapes on a textgrid.Canvas; the
// caller chooses the pens, and adds titles and legends.
package charts

import (
	"gonum.org/v1/gonum/floats"

	"isinglass/ui/internal/picture/textgrid"
)

// Points pairs each x with its y.
func Points(xs, ys []float64) []textgrid.Point {
	points := make([]textgrid.Point, len(xs))
	for k, x := range xs {
		points[k] = textgrid.Point{X: x, Y: ys[k]}
	}
	return points
}

// Diagonal starts a chart that has the same axis across and up, with the line y = x.
func Diagonal(c *textgrid.Canvas, r textgrid.Rect, axis textgrid.Axis) *textgrid.Chart {
	ch := c.Chart(r, axis, axis)
	ch.Line(axis.Min, axis.Min, axis.Max, axis.Max, c.GuidePen())
	return ch
}

// Cloud pairs the values that are not both zero. If ysAreTrue, the ys are the true
// couplings, and the estimates of those that are zero are returned as false edges.
func Cloud(xs, ys []float64, ysAreTrue bool) (points, falseEdges []textgrid.Point) {
	for k, x := range xs {
		switch {
		case x == 0 && ys[k] == 0:
		case ysAreTrue && ys[k] == 0:
			falseEdges = append(falseEdges, textgrid.Point{X: x})
		default:
			points = append(points, textgrid.Point{X: x, Y: ys[k]})
		}
	}
	return points, falseEdges
}

// Counts plots the percentage of samples in which each number of spins is +1.
// The data are bars, and the model is a line.
func Counts(c *textgrid.Canvas, r textgrid.Rect, data, model []float64, dataPen, modelPen textgrid.Pen) *textgrid.Chart {
	const headroom = 1.25 // for a legend
	x := textgrid.Between(-0.5, float64(len(data))-0.5, false)
	x.Whole = true
	ch := c.Chart(r, x, textgrid.Between(0, headroom*100*max(floats.Max(data), floats.Max(model)), false))
	var line []textgrid.Point
	outline := []textgrid.Point{{X: x.Min}}
	for count := range data {
		at := float64(count)
		outline = append(outline, textgrid.Point{X: at - 0.5, Y: 100 * data[count]}, textgrid.Point{X: at + 0.5, Y: 100 * data[count]})
		line = append(line, textgrid.Point{X: at, Y: 100 * model[count]})
	}
	outline = append(outline, textgrid.Point{X: x.Max})
	ch.Fill(outline, dataPen)
	ch.Track(outline, dataPen)
	ch.Curve(line, modelPen)
	return ch
}
