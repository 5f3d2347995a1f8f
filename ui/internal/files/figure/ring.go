package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/netlayout"
)

// drawRing puts the spins on a circle, cluster by cluster, and returns how many edges and names it drew.
func (n Network) drawRing(c vgdraw.Canvas, s scale, edges []ising.Edge) (drawn, named int) {
	const smallestLabel, gap = 4, 6
	labels, order := shortNames(n.Names, longestLabel), n.Layout.Order
	outer := min(c.Size().X, c.Size().Y) / 2
	style := textStyle(max(smallestLabel, min(4*outer/vg.Length(n.Model.N), 9)), text.XLeft, text.YCenter)
	radius := max(outer/3, outer-gap-widest(style, labels))
	spacing := 2 * math.Pi * radius / vg.Length(n.Model.N)
	ring := order.Ring(n.Model.N)
	outwards := func(i int) r2.Vec { return r2.Sub(r2.Scale(2, ring[i]), r2.Vec{X: 1, Y: 1}) }
	centre := boxOf(c.Rectangle).Center()
	at := func(i int, r vg.Length) r2.Vec { return r2.Add(centre, r2.Scale(float64(r), outwards(i))) }

	places := make([]r2.Vec, n.Model.N)
	for i := range places {
		places[i] = at(i, radius)
	}
	route := func(e ising.Edge) [][]r2.Vec { return [][]r2.Vec{netlayout.Chord(places[e.I], places[e.J], centre)} }
	drawn = n.drawDiagram(c, s, edges, diagram{places, min(3.5, spacing/3), 3 * spacing, route})
	every := int(math.Ceil(float64(style.Font.Size / spacing)))
	for i := range n.Model.N {
		// The last name must also keep clear of the first.
		if rank := order.Rank(i); rank%every != 0 || rank+every > n.Model.N {
			continue
		}
		turned := style
		turned.Rotation = math.Atan2(outwards(i).Y, outwards(i).X)
		if outwards(i).X < 0 {
			turned.Rotation, turned.XAlign = turned.Rotation+math.Pi, text.XRight
		}
		c.FillText(turned, point(at(i, radius+gap)), labels[i])
		named++
	}
	return drawn, named
}
