package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"isinglass/engine/dataset"
	"isinglass/engine/ising"
	"isinglass/ui/internal/words"
)

func strongestLast(m ising.Model) []ising.Edge {
	return slices.SortedStableFunc(slices.Values(m.Edges()), func(a, b ising.Edge) int { return cmp.Compare(math.Abs(a.Weight), math.Abs(b.Weight)) })
}

// Network returns a fitted model as a graph beside its matrix.
func Network(title string, names []string, m ising.Model) Figure {
	const longestName = 22
	var labels []string
	for _, name := range names {
		label := []rune(dataset.Printable(name))
		for k, r := range label {
			if r > 0xfffd { // not in the font, and some are not allowed in XML
				label[k] = 0xfffd
			}
		}
		if len(label) > longestName {
			label = append(label[:longestName-1], '…')
		}
		labels = append(labels, string(label))
	}
	return Figure{27 * vg.Centimeter, 13.5 * vg.Centimeter, func(c draw.Canvas) {
		s := scale{top: largest(m.Couplings()), signed: true}
		c = s.drawBar(caption(c, title+": "+words.Count(m.EdgeCount(), "edge"), 12, true), "J")
		tiles := draw.Tiles{Rows: 1, Cols: 2, PadX: 4 * vg.Millimeter}
		s.drawRing(tiles.At(c, 0, 0), m, labels)
		s.drawMatrix(tiles.At(c, 1, 0), m, labels)
	}}
}

// drawRing puts the spins on a circle, in the order of the matrix.
func (s scale) drawRing(c draw.Canvas, m ising.Model, labels []string) {
	const smallestLabel = 4
	outer := min(c.Size().X, c.Size().Y) / 2
	spacing := 2 * math.Pi * 0.7 * outer / vg.Length(m.N)
	style := textStyle(max(smallestLabel, min(0.9*spacing, 9)), text.XLeft, text.YCenter)
	radius := outer - 6
	for _, label := range labels {
		radius = min(radius, outer-6-style.Width(label))
	}
	angle := func(i int) float64 { return math.Pi/2 - 2*math.Pi*(float64(i)+0.5)/float64(m.N) }
	at := func(i int, r vg.Length) vg.Point {
		return c.Center().Add(vg.Point{X: r * vg.Length(math.Cos(angle(i))), Y: r * vg.Length(math.Sin(angle(i)))})
	}
	for _, e := range strongestLast(m) {
		width := 0.3 + min(3, spacing/3)*vg.Length(math.Abs(e.Weight)/s.top)
		// Bending edges towards the centre keeps those between neighbours visible.
		from, to := at(e.I, radius), at(e.J, radius)
		var path vg.Path
		path.Move(from)
		path.QuadTo(from.Add(to).Scale(0.35).Add(c.Center().Scale(0.3)), to)
		c.SetLineStyle(draw.LineStyle{Color: s.color(e.Weight), Width: width})
		c.Stroke(path)
	}
	every := int(math.Ceil(float64(0.9 * style.Font.Size / spacing)))
	for i, label := range labels {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: color.Black, Radius: min(2.5, spacing/3), Shape: draw.CircleGlyph{}}, at(i, radius))
		turned := style
		if turned.Rotation = angle(i); math.Cos(angle(i)) < 0 {
			turned.Rotation, turned.XAlign = angle(i)+math.Pi, text.XRight
		}
		if i%every == 0 {
			c.FillText(turned, at(i, radius+5), label)
		}
	}
}
