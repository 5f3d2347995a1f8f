package charts

import (
	"isinglass/engine/study"
	"isinglass/ui/internal/picture/textgrid"
)

// Measure is a mean over the instances of a study.
type Measure struct {
	// Of returns the mean in a cell, its standard error, and how many infinite values it leaves out.
	Of func(study.Cell) (mean, stderr float64, infinite int)
	// span is the most that the axis shows, as a multiple of the least mean.
	// Errors soar as the estimate vanishes, and would flatten the rest.
	span float64
}

// The measures of a study: Err_J + Err_h, and KL from the truth.
var (
	Error      = Measure{func(c study.Cell) (float64, float64, int) { return c.ErrMean, c.ErrStderr, c.Infinite }, 30}
	Divergence = Measure{func(c study.Cell) (float64, float64, int) { return c.KLMean, c.KLStderr, 0 }, 1000}
)

// Chart starts a chart of the measure against λ, with room for all the cells.
func (m Measure) Chart(c *textgrid.Canvas, r textgrid.Rect, cells []study.Cell) *textgrid.Chart {
	const margin = 1.15
	x, y := textgrid.Axis{Log: true}, textgrid.Axis{Log: true}
	for _, cell := range cells {
		mean, _, _ := m.Of(cell)
		x.Include(cell.Penalty.J)
		y.Include(mean)
	}
	y.Max = min(y.Max, m.span*y.Min)
	y.Include(y.Min/margin, y.Max*margin)
	return c.Chart(r, x, y)
}

// Draw draws the means of one number of samples. It puts a mark on each that
// leaves out infinite values, and returns how many values those are.
func (m Measure) Draw(ch *textgrid.Chart, curve []study.Cell, pen textgrid.Pen, mark rune) (leftOut int) {
	var means []textgrid.Point
	for _, cell := range curve {
		mean, _, infinite := m.Of(cell)
		means = append(means, textgrid.Point{X: cell.Penalty.J, Y: mean})
		if infinite > 0 {
			ch.Mark(cell.Penalty.J, min(mean, ch.Y.Max), mark, textgrid.Style{Fg: pen.Color})
		}
		leftOut += infinite
	}
	ch.Curve(means, pen)
	return leftOut
}
