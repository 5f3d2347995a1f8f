package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/ui/internal/text/words"
)

// Contrast returns two networks side by side, and then the first less the second.
// All three have n's names and layout, and one scale.
func (n Network) Contrast(first, second Panel, difference ising.Model) (both, theirDifference Figure) {
	s := scale{top: largest(slices.Concat(first.Model.Couplings(), second.Model.Couplings(), difference.Couplings())), signed: true}
	titles := shortNames([]string{first.Title, second.Title}, 2*longestLabel)
	both = Figure{1.9 * n.side(), 0.9 * n.side(), func(c vgdraw.Canvas) {
		c = s.drawBar(c, "weight J", "")
		tiles := vgdraw.Tiles{Rows: 1, Cols: 2, PadX: 6 * vg.Millimeter}
		for k, model := range []ising.Model{first.Model, second.Model} {
			one := n
			one.Model = model
			one.drawGraph(caption(tiles.At(c, k, 0), titles[k]+": "+words.Count(model.EdgeCount(), "edge"), 12, true), s)
		}
	}}.withKey(codeKey(n.Names, longestLabel))
	theirDifference = Figure{1.9 * n.side(), 0.85 * n.side(), func(c vgdraw.Canvas) {
		one := n
		one.Model = difference
		c = s.drawBar(c, "difference", "")
		split := c.Size().X / 2
		one.drawGraph(vgdraw.Crop(c, 0, -split-3*vg.Millimeter, 0, 0), s)
		one.drawMatrix(vgdraw.Crop(c, split+3*vg.Millimeter, 0, 0, 0), s)
	}}.withKey(codeKey(n.Names, longestLabel))
	return both, theirDifference
}
