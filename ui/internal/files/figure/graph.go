package figure

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"github.com/lucasb-eyer/go-colorful"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/picture/vector"
)

// clusterColours avoid the blue and the brown of the edges.
var clusterColours = []color.Color{
	rgb(0x009e73), rgb(0x8e44ad), rgb(0xf0e442), rgb(0x222222), rgb(0xf4a6d7), rgb(0x9be3f0), rgb(0xa6d854), rgb(0x999999),
}

// ClusterColours returns each cluster's colour as #rrggbb, or none if they are not coloured.
func (n Network) ClusterColours() (colours []string) {
	if !n.Layout.Coloured(len(clusterColours)) {
		return nil
	}
	for _, colour := range clusterColours[:n.Layout.Clusters] {
		c, _ := colorful.MakeColor(colour)
		colours = append(colours, c.Hex())
	}
	return colours
}

func (n Network) nodeColour(i int) color.Color {
	switch {
	case !n.Layout.Coloured(len(clusterColours)):
		return rgb(0x444444)
	case n.Layout.Cluster[i] == netlayout.Alone:
		return color.White
	}
	return clusterColours[n.Layout.Cluster[i]]
}

// drawGraph draws the network, and says beneath it what it has left out.
func (n Network) drawGraph(c vgdraw.Canvas, s scale) {
	c, foot := cutFoot(c, 2)
	edges, drawIn := ising.StrongestFirst(n.Model.Edges()), n.drawLayout
	if n.Style.Ring {
		drawIn = n.drawRing
	}
	drawn, named := drawIn(c, s, edges)

	var key, omitted []string
	if n.Layout.Coloured(len(clusterColours)) {
		key = append(key, "Dots of one colour are a cluster: variables that go together.")
	}
	if drawn < len(edges) {
		omitted = append(omitted, fmt.Sprintf("The strongest %d of %d edges are drawn; the rest have |J| ≤ %.2g.", drawn, len(edges), math.Abs(edges[drawn].Weight)))
	}
	if named < n.Model.N {
		omitted = append(omitted, fmt.Sprintf("%d of %d names have room.", named, n.Model.N))
	}
	footnote(foot, strings.Join(append(key, strings.Join(omitted, " ")), "\n"))
}

func point(v r2.Vec) vg.Point { return vg.Point{X: vg.Length(v.X), Y: vg.Length(v.Y)} }

func boxOf(r vg.Rectangle) r2.Box {
	return r2.NewBox(float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y))
}

// drawDiagram draws as many of the strongest edges as can be seen, and the nodes,
// and returns how many edges. Places and routes are in c's points. An edge's width
// follows its size, given the spacing of the nodes.
func (n Network) drawDiagram(c vgdraw.Canvas, s scale, edges []ising.Edge, d diagram) (drawn int) {
	const atLeast = 400
	cells, c := cellsOf(vgdraw.Crop(c, 0, cellWidth, 0, cellHeight)) // one more cell, so that all of c is covered
	inHalfCells := func(at r2.Vec) r2.Vec { return r2.Scale(1/float64(cellWidth), r2.Sub(at, boxOf(c.Rectangle).Min)) }
	sheet := cells.Sheet(cells.Bounds())
	drawn = charts.Edges{
		Count: len(edges), AtLeast: atLeast,
		Strokes: func(rank int) [][]r2.Vec {
			strokes := d.route(edges[rank])
			for _, stroke := range strokes {
				for k, at := range stroke {
					stroke[k] = inHalfCells(at)
				}
			}
			return strokes
		},
		Pen: func(rank int) textgrid.Pen {
			weight := edges[rank].Weight
			width := 0.3 + min(4, d.spacing/20)*vg.Length(math.Abs(weight)/s.top)
			return textgrid.Pen{Color: textgrid.Exact(s.color(weight)), Width: float64(width / (vector.LineWidth * cellHeight))}
		},
	}.Draw(cells, sheet)
	for i, place := range d.places {
		at := charts.OnSheet(sheet.Area, inHalfCells(place))
		sheet.Disc(at.X, at.Y, float64(d.radius/(vector.MarkerRadius*cellHeight)), textgrid.Style{Fg: textgrid.Exact(n.nodeColour(i))})
	}
	vector.Chart(c, sheet)
	return drawn
}

// diagram is where a network's nodes and edges go.
type diagram struct {
	places          []r2.Vec
	radius, spacing vg.Length
	route           func(ising.Edge) [][]r2.Vec
}

// drawLayout draws the spins at the layout's places, and returns how many edges and names it drew.
func (n Network) drawLayout(c vgdraw.Canvas, s scale, edges []ising.Edge) (drawn, named int) {
	const smallestFont, largestFont = 5, 10
	spacing := vg.Length(math.Sqrt(float64(c.Size().X*c.Size().Y) / float64(n.Model.N)))
	labels := shortNames(n.Names, longestLabel)
	// The type shrinks until every name has room, or it could no longer be read.
	plan := n.planNodes(c, labels, max(smallestFont, min(spacing/5, largestFont)))
	for len(plan.labelAreas) < n.Model.N && plan.style.Font.Size > smallestFont {
		plan = n.planNodes(c, labels, max(smallestFont, 0.9*plan.style.Font.Size))
	}

	route := func(e ising.Edge) [][]r2.Vec { return n.Layout.Grid.Route(e.I, e.J, plan.places) }
	drawn = n.drawDiagram(c, s, edges, diagram{plan.places, plan.radius, spacing, route})
	for i := range plan.places {
		if area, found := plan.labelAreas[i]; found {
			fill(c, vg.Rectangle{Min: point(area.Min), Max: point(area.Max)}, color.NRGBA{R: 255, G: 255, B: 255, A: 190})
			c.FillText(plan.style, point(area.Center()), labels[i])
		}
	}
	return drawn, len(plan.labelAreas)
}
