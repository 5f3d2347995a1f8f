package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/engine/study"
)

// roundLogTicks labels the given leading digits in every decade, as plain numbers.
type roundLogTicks []float64

func (labelled roundLogTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	for power := int(math.Floor(math.Log10(low))); power <= int(math.Ceil(math.Log10(high))); power++ {
		for digit := 1.0; digit < 10; digit++ {
			tick := plot.Tick{Value: digit * math.Pow10(power)}
			if tick.Value < low || tick.Value > high {
				continue // the plot would leave room for its label
			}
			if slices.Contains(labelled, digit) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -power), 64)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// measure is a figure of a cell, with its standard error.
type measure struct {
	label, note string
	// span is how many times its least value the axis shows.
	span float64
	// of also reports whether the mean leaves out infinite values.
	of func(study.Cell) (mean, stderr float64, partial bool)
}

// Errors returns the mean error against λ, one curve for each D, as in the
// paper's Figs. 1 and 4.
func Errors(title string, plan study.Plan, cells []study.Cell) Figure {
	return curves(title, plan, cells, measure{
		label: "mean of Err J + Err h", span: 40, // the error soars as the estimate vanishes
		note: "Rings: some errors were infinite, and the mean is of the rest. Along the top edge: off the scale.",
		of:   func(c study.Cell) (float64, float64, bool) { return c.ErrMean, c.ErrStderr, c.Infinite > 0 },
	})
}

// Divergences is like Errors, for KL from the truth.
func Divergences(title string, plan study.Plan, cells []study.Cell) Figure {
	return curves(title, plan, cells, measure{
		label: "mean KL, nats a sample", span: 1000,
		note: "Along the top edge: off the scale, or too dense to compute exactly.",
		of:   func(c study.Cell) (float64, float64, bool) { return c.KLMean, c.KLStderr, false },
	})
}

func curves(title string, plan study.Plan, cells []study.Cell, m measure) Figure {
	low, high := math.Inf(1), 0.0
	for _, c := range cells {
		if mean, _, _ := m.of(c); mean > 0 && !math.IsInf(mean, 1) {
			low, high = min(low, mean), max(high, mean)
		}
	}
	if high == 0 {
		low, high = 1, 1
	}
	low, high = low/1.3, min(1.3*high, m.span*low)

	var row []*plot.Plot
	for at, lane := range plan.AllLanes() {
		p := newPlot(lane.Name, "λ", m.label)
		p.X.Scale, p.Y.Scale = plot.LogScale{}, plot.LogScale{}
		p.X.Tick.Marker, p.Y.Tick.Marker = roundLogTicks{1}, roundLogTicks{1, 2, 5}
		p.Legend.Top, p.Legend.Left, p.Legend.XOffs, p.Legend.YOffs, p.Legend.Padding = true, true, 6, -8, 2
		for k, count := range plan.Samples {
			curve := errorCurve{m, study.LaneCurve(cells, at, count), draw.LineStyle{Color: series[k%len(series)], Width: 1.1}}
			p.Add(curve)
			p.Legend.Add(fmt.Sprint("D = ", count), &plotter.Line{LineStyle: curve.style})
		}
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = math.Inf(1), 0, low, high
		for _, penalty := range plan.Penalties {
			p.X.Min, p.X.Max = min(p.X.Min, penalty.J/1.3), max(p.X.Max, penalty.J*1.3)
		}
		row = append(row, p)
	}
	return Figure{vg.Length(4+8*max(len(row), 2)) * vg.Centimeter, 10.5 * vg.Centimeter, func(c draw.Canvas) {
		c = caption(c, "Bars: one standard error. "+m.note, 7.5, false)
		grid(caption(c, title, 11, true), [][]*plot.Plot{row})
	}}
}

// errorCurve plots cells against λ, with their standard errors.
type errorCurve struct {
	measure
	cells []study.Cell
	style draw.LineStyle
}

func (e errorCurve) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	at := func(cell study.Cell, v float64) vg.Point {
		return vg.Point{X: x(cell.Penalty.J), Y: y(max(p.Y.Min, min(v, 1e3*p.Y.Max)))}
	}
	var line []vg.Point
	for _, cell := range e.cells {
		mean, stderr, partial := e.of(cell)
		line = append(line, at(cell, mean))
		if !math.IsInf(stderr, 1) {
			bar := []vg.Point{at(cell, mean-stderr), at(cell, mean+stderr)}
			c.StrokeLines(draw.LineStyle{Color: e.style.Color, Width: 0.5}, c.ClipLinesXY(bar)...)
		}
		glyph := draw.GlyphStyle{Color: e.style.Color, Radius: 1.3, Shape: draw.CircleGlyph{}}
		if partial {
			glyph.Radius, glyph.Shape = 3, draw.RingGlyph{}
		}
		c.DrawGlyphNoClip(glyph, at(cell, min(mean, p.Y.Max)))
	}
	c.StrokeLines(e.style, c.ClipLinesXY(line)...)
}

// Scatter returns the truth against each estimate, for J and for h, as in the
// paper's Figs. 3 and 6.
func Scatter(truth ising.Model, estimates []Panel) Figure {
	var rows [2][]*plot.Plot
	for row, part := range []func(ising.Model) []float64{ising.Model.Couplings, ising.Model.Fields} {
		symbol, top := []string{"J", "h"}[row], largest(part(truth))
		for _, e := range estimates {
			top = max(top, largest(part(e.Model)))
		}
		top *= 1.08
		for lane, e := range estimates {
			points := plotter.XYs{}
			for k, v := range part(e.Model) {
				if point := (plotter.XY{X: v, Y: part(truth)[k]}); point != (plotter.XY{}) {
					points = append(points, point)
				}
			}
			p := newPlot(e.Title, "estimated "+symbol, "true "+symbol)
			p.Add(&plotter.Line{XYs: plotter.XYs{{X: -top, Y: -top}, {X: top, Y: top}}, LineStyle: hairline},
				&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: laneColors[lane%len(laneColors)], Radius: 1.8, Shape: draw.CircleGlyph{}}})
			rows[row] = append(rows[row], p)
		}
	}
	return Figure{vg.Length(8*len(estimates)) * vg.Centimeter, 16 * vg.Centimeter, func(c draw.Canvas) { grid(c, rows[:]) }}
}
