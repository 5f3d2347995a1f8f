package figure

import (
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/textgrid"
)

// CaseDropping returns, for strength and for expected influence, the correlation with
// the figures from all the samples against the share of the samples that was dropped.
func CaseDropping(strength, influence fit.CaseDropping) Figure {
	y := textgrid.Between(0, 1, false)
	for _, level := range slices.Concat(strength.Curve, influence.Curve) {
		y.Include(lowPoint(level))
	}
	row := []panel{droppingPanel("Strength", strength, y), droppingPanel("Expected influence", influence, y)}
	return Figure{20 * vg.Centimeter, 7.2 * vg.Centimeter, func(c vgdraw.Canvas) { drawPanels(c, row) }}
}

// lowPoint is the correlation that 95% of a level's repeats reach.
func lowPoint(level fit.DropLevel) float64 {
	return stat.Quantile(0.05, stat.Empirical, level.Correlations, nil)
}

func droppingPanel(title string, dropping fit.CaseDropping, y textgrid.Axis) panel {
	var means, lows, highs []textgrid.Point
	for _, level := range dropping.Curve {
		percent := 100 * level.Dropped
		means = append(means, textgrid.Point{X: percent, Y: stat.Mean(level.Correlations, nil)})
		lows = append(lows, textgrid.Point{X: percent, Y: lowPoint(level)})
		highs = append(highs, textgrid.Point{X: percent, Y: stat.Quantile(0.95, stat.Empirical, level.Correlations, nil)})
	}
	return panel{title: title, across: "% of the samples dropped", up: "correlation with all samples", chart: func(c *textgrid.Canvas, r textgrid.Rect) *textgrid.Chart {
		ch := c.Chart(r, textgrid.Between(0, 80, false), y)
		ch.Band(lows, highs, paper.MethodPen(0))
		ch.Level(fit.CSCorrelation, '┄', textgrid.Style{Bold: true})
		ch.Curve(means, paper.MethodPen(0))
		return ch
	}}
}
