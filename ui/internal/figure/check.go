package figure

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"isinglass/engine/fit"
)

// Check returns a model's statistics against the data's: each spin's share of +1,
// each pair's correlation, and how many spins are +1 at once.
func Check(c fit.Check) Figure {
	shares := func(means []float64) []float64 {
		percents := make([]float64, len(means))
		for i, mean := range means {
			percents[i] = 50 * (1 + mean)
		}
		return percents
	}
	row := []*plot.Plot{
		agreement("Each variable: % at +1", shares(c.Data.Fields()), shares(c.Model.Fields()), 5),
		agreement("Each pair: correlation", c.Data.Couplings(), c.Model.Couplings(), 0.05),
		counts(c.DataCounts, c.ModelCounts),
	}
	for _, p := range row {
		p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks{most: 6}, roundTicks{most: 6}
	}
	row[2].X.Tick.Marker = roundTicks{most: 6, finest: 1}
	return Figure{20 * vg.Centimeter, 7.2 * vg.Centimeter, func(c draw.Canvas) { grid(c, [][]*plot.Plot{row}) }}
}

// agreement plots the model's values against the data's, with a margin around
// them. Dots that would hide each other are drawn once.
func agreement(title string, data, model []float64, margin float64) *plot.Plot {
	const spots = 120 // along each axis
	p := newPlot(title, "in the data", "in the model")
	if len(data) == 0 {
		return p
	}
	low, high := min(floats.Min(data), floats.Min(model))-margin, max(floats.Max(data), floats.Max(model))+margin
	spotOf := func(v float64) int { return int(math.Round(spots * (v - low) / (high - low))) }
	var points plotter.XYs
	taken := map[[2]int]bool{}
	for k := range data {
		if spot := [2]int{spotOf(data[k]), spotOf(model[k])}; !taken[spot] {
			taken[spot] = true
			points = append(points, plotter.XY{X: data[k], Y: model[k]})
		}
	}
	dot := draw.GlyphStyle{Color: blue, Radius: vg.Length(max(0.7, min(2.2, 16/math.Sqrt(float64(len(points)))))), Shape: draw.CircleGlyph{}}
	p.Add(&plotter.Scatter{XYs: points, GlyphStyle: dot}, &plotter.Line{XYs: plotter.XYs{{X: low, Y: low}, {X: high, Y: high}}, LineStyle: hairline})
	return p
}

// counts plots the data's shares as bars, and the model's as a line.
func counts(data, model []float64) *plot.Plot {
	p := newPlot("Each sample: total", "variables at +1", "% of samples")
	bars := &plotter.Histogram{FillColor: rgb(0xc4c4c4), LineStyle: draw.LineStyle{Color: rgb(0xc4c4c4)}}
	line := &plotter.Line{LineStyle: draw.LineStyle{Color: blue, Width: 1.3}}
	for count := range data {
		x := float64(count)
		bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: x - 0.45, Max: x + 0.45, Weight: 100 * data[count]})
		line.XYs = append(line.XYs, plotter.XY{X: x, Y: 100 * model[count]})
	}
	p.Add(bars, line)
	p.Legend.Add("data", bars)
	p.Legend.Add("model", line)
	p.Legend.Top = true
	p.Y.Max *= 1.25 // room for the legend
	return p
}
