package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

// Path returns each coupling against λ. The first to leave zero have a colour and
// a name. A chosen λ above 0 is marked.
func Path(title string, names []string, path charts.Path, chosen float64) Figure {
	const legendWidth, margin = 5.8 * vg.Centimeter, 1.05
	pairs := path.FirstToEnter(math.MaxInt, charts.AnyPair)
	note := fmt.Sprintf("The path has %s in all.", words.Count(len(pairs), "edge"))
	if len(pairs) > charts.MostPaths {
		note += fmt.Sprintf(" The first %d to enter are drawn, and the band holds the rest.", charts.MostPaths)
		pairs = pairs[:charts.MostPaths]
	}
	if chosen > 0 {
		note += fmt.Sprintf(" Dashed: λ = %.3g.", chosen)
	}

	x := textgrid.Axis{Log: true}
	x.Include(chosen*margin, chosen/margin)
	for _, point := range path {
		x.Include(point.Lambda*margin, point.Lambda/margin)
	}
	couplings := panel{title: title, across: "penalty λ (stronger to the right)", up: "weight J"}
	couplings.chart = func(c *textgrid.Canvas, r textgrid.Rect) *textgrid.Chart {
		ch := c.Chart(r, x, path.Axis())
		path.DrawBand(ch, pairs, charts.AnyPair, textgrid.Pen{Color: paper.Muted})
		path.DrawLines(ch, pairs, pathPen)
		ch.Rule(chosen, '┆', textgrid.Style{Bold: true})
		return ch
	}

	const letters = 16
	labels, keys := shortNames(names, letters), codeKey(names, letters)
	var legend []legendEntry
	inLegend := make([]string, len(names))
	for rank, pair := range pairs[:min(len(pairs), len(series))] {
		legend = append(legend, legendEntry{labels[pair.I] + " – " + labels[pair.J], pathPen(rank)})
		inLegend[pair.I], inLegend[pair.J] = keys[pair.I], keys[pair.J]
	}
	if len(pairs) > len(series) {
		legend = append(legend, legendEntry{"the others", pathPen(len(series))})
	}
	return Figure{20 * vg.Centimeter, 10 * vg.Centimeter, func(c vgdraw.Canvas) {
		c, foot := cutFoot(c, 1)
		footnote(foot, note)
		couplings.draw(vgdraw.Crop(c, 0, -legendWidth, 0, 0))
		drawLegend(vgdraw.Crop(c, c.Size().X-legendWidth+8, 0, 0, -20), 9, legend)
	}}.withKey(inLegend)
}

// pathPen is the pen of the coupling that is the rank-th to enter.
func pathPen(rank int) textgrid.Pen {
	if rank < len(series) {
		return textgrid.Pen{Color: series[rank]}
	}
	return textgrid.Pen{Color: paper.Faint, Width: 0.35}
}
