package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"isinglass/ui/internal/trace"
	"isinglass/ui/internal/words"
)

// Path returns each coupling against λ. Those that matter most have a colour and
// a name. A chosen λ above 0 is marked.
func Path(title string, names []string, path *trace.Path, chosen float64) Figure {
	const mostCurves, legendWidth = 1000, 5.8 * vg.Centimeter
	curves := couplingsByArea(path)
	note := fmt.Sprintf("The path has %s in all.", words.Count(len(curves), "edge"))
	if len(curves) > mostCurves {
		note += fmt.Sprintf(" The largest %d are drawn.", mostCurves)
		curves = curves[:mostCurves]
	}
	named := curves[:min(len(curves), len(series))]

	p := newPlot(title, "penalty λ (stronger to the right)", "weight J")
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, roundLogTicks{1, 2, 5}
	p.Y.Tick.Marker = roundTicks{most: 10}
	low, high := floats.Min(path.Lambdas), floats.Max(path.Lambdas)
	if chosen > 0 {
		low, high = min(low, chosen), max(high, chosen)
	}
	if high < 3*low {
		p.X.Tick.Marker = plot.DefaultTicks{}
	} else if high > 1e4*low {
		p.X.Tick.Marker = plot.LogTicks{Prec: -1}
	}
	low, high = low/1.05, high*1.05
	p.Add(&plotter.Line{XYs: plotter.XYs{{X: low}, {X: high}}, LineStyle: hairline})
	for k, curve := range slices.Backward(curves) {
		addCurve(p, path.Lambdas, curve.Values, curveStyle(k))
	}
	if chosen > 0 {
		dashed := draw.LineStyle{Color: color.Black, Width: 0.8, Dashes: []vg.Length{3, 2}}
		p.Y.Max = max(p.Y.Max, p.Y.Min+0.01)
		p.Add(&plotter.Line{XYs: plotter.XYs{{X: chosen, Y: p.Y.Min}, {X: chosen, Y: p.Y.Max}}, LineStyle: dashed})
		note += fmt.Sprintf(" Dashed: λ = %.3g.", chosen)
	}

	labels := shortNames(names, 16)
	return Figure{20 * vg.Centimeter, 10 * vg.Centimeter, func(c draw.Canvas) {
		c, foot := cutFoot(c, 1)
		footnote(foot, note)
		p.Draw(draw.Crop(c, 0, -legendWidth, 0, 0))
		var entries []string
		for _, curve := range named {
			entries = append(entries, labels[curve.I]+" – "+labels[curve.J])
		}
		if len(curves) > len(named) {
			entries = append(entries, "the others")
		}
		drawLegend(draw.Crop(c, c.Size().X-legendWidth+8, 0, 0, -20), entries)
	}}
}

// couplingsByArea puts first the couplings that enter early and grow large.
func couplingsByArea(path *trace.Path) []trace.Curve {
	curves := slices.DeleteFunc(path.Curves(), func(c trace.Curve) bool { return c.I == c.J })
	slices.SortFunc(curves, func(a, b trace.Curve) int {
		return cmp.Or(cmp.Compare(floats.Norm(b.Values, 1), floats.Norm(a.Values, 1)), a.I-b.I, a.J-b.J)
	})
	return curves
}

// curveStyle is that of the curve at a rank.
func curveStyle(rank int) draw.LineStyle {
	if rank < len(series) {
		return draw.LineStyle{Color: series[rank], Width: 1.6}
	}
	return draw.LineStyle{Color: rgb(0xc4c4c4), Width: 0.5}
}

// addCurve takes no more points than can be seen. A single one is a dot.
func addCurve(p *plot.Plot, lambdas, values []float64, style draw.LineStyle) {
	const mostPoints = 200
	points := make(plotter.XYs, min(len(lambdas), mostPoints))
	stride := float64(len(lambdas)-1) / float64(max(len(points)-1, 1))
	for k := range points {
		at := int(math.Round(float64(k) * stride))
		points[k] = plotter.XY{X: lambdas[at], Y: values[at]}
	}
	if len(points) == 1 {
		p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: style.Color, Radius: 2, Shape: draw.CircleGlyph{}}})
		return
	}
	p.Add(&plotter.Line{XYs: points, LineStyle: style})
}

// drawLegend names the curves by rank, in type small enough for the longest.
func drawLegend(c draw.Canvas, entries []string) {
	const sample, gap, lineHeight = 14, 4, 14
	style := textStyle(9, text.XLeft, text.YCenter)
	style.Font.Size *= min(1, (c.Size().X-sample-gap)/max(1, widest(style, entries)))
	for rank, entry := range entries {
		y := c.Max.Y - lineHeight*vg.Length(rank)
		c.StrokeLine2(curveStyle(rank), c.Min.X, y, c.Min.X+sample, y)
		c.FillText(style, vg.Point{X: c.Min.X + sample + gap, Y: y}, entry)
	}
}
