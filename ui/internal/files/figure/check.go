package figure

import (
	"math"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
)

// Check returns a model's statistics against the data's: each spin's share of +1,
// each pair's correlation, and how many spins are +1 at once.
func Check(check fit.Check) Figure {
	percents := func(means []float64) []float64 {
		percents := make([]float64, len(means))
		for i, mean := range means {
			percents[i] = 50 * (1 + mean)
		}
		return percents
	}
	dataPen, modelPen := textgrid.Pen{Color: paper.Muted, Width: 0.4}, paper.MethodPen(0)
	row := []panel{
		agreement("Each variable: % at +1", percents(check.Data.Fields()), percents(check.Model.Fields()), 5),
		agreement("Each pair: correlation", check.Data.Couplings(), check.Model.Couplings(), 0.05),
		{
			title: "Each sample: total", across: "variables at +1", up: "% of samples",
			legend: []legendEntry{{"data", dataPen}, {"model", modelPen}},
			chart: func(c *textgrid.Canvas, r textgrid.Rect) *textgrid.Chart {
				return charts.Counts(c, r, check.DataCounts, check.ModelCounts, dataPen, modelPen)
			},
		},
	}
	return Figure{20 * vg.Centimeter, 7.2 * vg.Centimeter, func(c vgdraw.Canvas) { drawPanels(c, row) }}
}

// agreement plots the model's values against the data's, with a margin around them.
func agreement(title string, data, model []float64, margin float64) panel {
	var axis textgrid.Axis
	axis.Include(data...)
	axis.Include(model...)
	axis.Include(axis.Min-margin, axis.Max+margin)
	pen := paper.MethodPen(0)
	pen.Width = max(0.4, min(8/math.Sqrt(float64(len(data))), 1.2)) // smaller dots in a crowd
	return panel{title: title, across: "in the data", up: "in the model", chart: func(c *textgrid.Canvas, r textgrid.Rect) *textgrid.Chart {
		ch := charts.Diagonal(c, r, axis)
		ch.Scatter(charts.Points(data, model), pen)
		return ch
	}}
}
