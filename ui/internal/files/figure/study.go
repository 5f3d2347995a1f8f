package figure

import (
	"fmt"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/engine/study"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
)

// Errors returns the mean error against λ, one curve for each D, as in the
// paper's Figs. 1 and 4.
func Errors(title string, plan study.Plan, cells []study.Cell) Figure {
	return studyCurves(title, plan, cells, charts.Error, "mean of Err J + Err h",
		"Rings: some errors were infinite, and the mean is of the rest. A curve that leaves the top is off the scale.")
}

// Divergences is like Errors, for KL from the truth.
func Divergences(title string, plan study.Plan, cells []study.Cell) Figure {
	return studyCurves(title, plan, cells, charts.Divergence, "mean KL, nats a sample",
		"A gap is a fit that is too dense for an exact KL. A curve that leaves the top is off the scale.")
}

func studyCurves(title string, plan study.Plan, cells []study.Cell, measure charts.Measure, label, note string) Figure {
	var legend []legendEntry
	for k, count := range plan.Samples {
		legend = append(legend, legendEntry{fmt.Sprint("D = ", count), textgrid.Pen{Color: series[k%len(series)], Width: 0.75}})
	}
	var row []panel
	for at, lane := range plan.AllLanes() {
		row = append(row, panel{title: lane.Name, across: "λ", up: label, legend: legend, chart: func(c *textgrid.Canvas, r textgrid.Rect) *textgrid.Chart {
			ch := measure.Chart(c, r, cells)
			for k, count := range plan.Samples {
				curve := study.LaneCurve(cells, at, count)
				measure.Draw(ch, curve, legend[k].pen, '○')
				drawErrorBars(ch, curve, measure, legend[k].pen.Color)
			}
			return ch
		}})
	}
	return Figure{vg.Length(4+8*max(len(row), 2)) * vg.Centimeter, 10.5 * vg.Centimeter, func(c vgdraw.Canvas) {
		c = caption(c, "Bars: one standard error. "+note, 7.5, false)
		drawPanels(caption(c, title, 11, true), row)
	}}
}

func drawErrorBars(ch *textgrid.Chart, curve []study.Cell, measure charts.Measure, color textgrid.Color) {
	var means []textgrid.Point
	for _, cell := range curve {
		mean, stderr, _ := measure.Of(cell)
		means = append(means, textgrid.Point{X: cell.Penalty.J, Y: mean})
		ch.Line(cell.Penalty.J, max(mean-stderr, ch.Y.Min), cell.Penalty.J, mean+stderr, textgrid.Pen{Color: color, Width: 0.35})
	}
	ch.Scatter(means, textgrid.Pen{Color: color, Width: 0.7})
}

// Scatter returns the truth against each estimate, for J and for h, as in the
// paper's Figs. 3 and 6.
func Scatter(truth ising.Model, estimates []Panel) Figure {
	couplings := scatterRow("J", ising.Model.Couplings, truth, estimates)
	fields := scatterRow("h", ising.Model.Fields, truth, estimates)
	return Figure{vg.Length(8*len(estimates)) * vg.Centimeter, 16 * vg.Centimeter, func(c vgdraw.Canvas) { drawPanels(c, couplings, fields) }}
}

func scatterRow(symbol string, part func(ising.Model) []float64, truth ising.Model, estimates []Panel) (row []panel) {
	const margin = 1.08
	top := largest(part(truth))
	for _, e := range estimates {
		top = max(top, largest(part(e.Model)))
	}
	for lane, e := range estimates {
		row = append(row, panel{title: e.Title, across: "estimated " + symbol, up: "true " + symbol, chart: func(c *textgrid.Canvas, r textgrid.Rect) *textgrid.Chart {
			ch := charts.Diagonal(c, r, textgrid.Between(-margin*top, margin*top, false))
			points, _ := charts.Cloud(part(e.Model), part(truth), false)
			ch.Scatter(points, paper.MethodPen(lane%textgrid.Lanes))
			return ch
		}})
	}
	return row
}
