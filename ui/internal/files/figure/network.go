package figure

import (
	"math"

	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/text/words"
)

// Network is a fitted model, and how to arrange its spins.
type Network struct {
	Names  []string
	Model  ising.Model
	Layout *netlayout.Layout
	Style  netlayout.Style
}

// GraphAndMatrix returns the graph beside its matrix, under a title.
func (n Network) GraphAndMatrix(title string) Figure {
	height := n.side()
	return Figure{2.25 * height, height + vg.Centimeter, func(c vgdraw.Canvas) {
		s := n.scale()
		c = s.drawBar(caption(c, title+": "+words.Count(n.Model.EdgeCount(), "edge"), 12, true), "J", zeroNote)
		split := 0.56 * c.Size().X
		n.drawGraph(vgdraw.Crop(c, 0, split-c.Size().X, 0, 0), s)
		n.drawMatrix(vgdraw.Crop(c, split+4*vg.Millimeter, 0, 0, 0), s)
	}}.withKey(codeKey(n.Names, longestLabel))
}

// Graph returns the graph alone.
func (n Network) Graph() Figure {
	return Figure{1.45 * n.side(), 0.9 * n.side(), func(c vgdraw.Canvas) {
		s := n.scale()
		if n.Model.EdgeCount() > 0 {
			c = s.drawBar(c, "weight J", "")
		}
		n.drawGraph(c, s)
	}}.withKey(codeKey(n.Names, longestLabel))
}

// side is the height of a picture. It grows with the spins, so that they can be named.
func (n Network) side() vg.Length {
	const least, most = 12.5, 18
	return vg.Length(max(least, min(1.6*math.Sqrt(float64(n.Model.N)), most))) * vg.Centimeter
}

func (n Network) scale() scale { return scale{top: largest(n.Model.Couplings()), signed: true} }

func (n Network) drawMatrix(c vgdraw.Canvas, s scale) {
	order := n.Layout.MatrixOrder(n.Style)
	m := matrix{model: n.Model, labels: shortNames(n.Names, longestLabel), order: order}
	if !order.OfFile() && n.Layout.Coloured(len(clusterColours)) {
		m.colourOf = n.nodeColour
	}
	s.drawMatrix(c, m)
}

// longestLabel is the most letters that a figure gives to a name.
const longestLabel = 22

// shortNames returns names that a figure can show, in at most so many letters.
func shortNames(names []string, letters int) []string {
	shown := make([]string, len(names))
	for i, name := range names {
		runes := []rune(dataset.Printable(name))
		for k, r := range runes {
			if r > 0xfffd { // not in the font, and some are not allowed in XML
				runes[k] = 0xfffd
			}
		}
		shown[i] = string(runes)
	}
	return label.Shorten(shown, letters)
}
