package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/lucasb-eyer/go-colorful"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/ui/internal/arrange"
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
	case n.Layout.Cluster[i] == arrange.Alone:
		return color.White
	}
	return clusterColours[n.Layout.Cluster[i]]
}

// drawGraph draws the network, and says beneath it what it has left out.
func (n Network) drawGraph(c draw.Canvas, s scale) {
	c, foot := cutFoot(c, 2)
	edges, paint := strongestFirst(n.Model), n.drawLayout
	if n.Style.Ring {
		paint = n.drawRing
	}
	drawn, named := paint(c, s, edges)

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

// drawEdges draws as many of the strongest edges as can be seen, and returns how
// many. An edge's width follows its size, given the spacing of the nodes.
func (s scale) drawEdges(c draw.Canvas, edges []ising.Edge, spacing vg.Length, route func(ising.Edge) [][]r2.Vec) int {
	width := func(e ising.Edge) vg.Length { return 0.3 + min(4, spacing/20)*vg.Length(math.Abs(e.Weight)/s.top) }
	const least = 400
	count := arrange.Visible(len(edges), least, func(rank int) float64 {
		return arrange.Length(route(edges[rank])) * float64(width(edges[rank])/(c.Size().X*c.Size().Y))
	})
	for _, e := range slices.Backward(edges[:count]) {
		var path vg.Path
		for _, stroke := range route(e) {
			path.Move(point(stroke[0]))
			for _, to := range stroke[1:] {
				path.Line(point(to))
			}
		}
		c.SetLineStyle(draw.LineStyle{Color: s.color(e.Weight), Width: width(e)})
		c.Stroke(path)
	}
	return count
}

func (n Network) drawNode(c draw.Canvas, i int, at vg.Point, radius vg.Length) {
	var disc vg.Path
	disc.Move(at.Add(vg.Point{X: radius}))
	disc.Arc(at, radius, 0, 2*math.Pi)
	disc.Close()
	c.SetColor(n.nodeColour(i))
	c.Fill(disc)
	c.SetLineStyle(draw.LineStyle{Color: color.Black, Width: min(0.5, radius/5)})
	c.Stroke(disc)
}

// drawLayout draws the spins at the layout's places, and returns how many edges and names it drew.
func (n Network) drawLayout(c draw.Canvas, s scale, edges []ising.Edge) (drawn, named int) {
	const smallestFont, largestFont = 5, 10
	spacing := vg.Length(math.Sqrt(float64(c.Size().X*c.Size().Y) / float64(n.Model.N)))
	labels := shortNames(n.Names, longestLabel)
	// The type shrinks until every name has room, or it could no longer be read.
	plan := n.planNodes(c, labels, max(smallestFont, min(spacing/5, largestFont)))
	for len(plan.labelAreas) < n.Model.N && plan.style.Font.Size > smallestFont {
		plan = n.planNodes(c, labels, max(smallestFont, 0.9*plan.style.Font.Size))
	}

	drawn = s.drawEdges(c, edges, spacing, func(e ising.Edge) [][]r2.Vec { return n.Layout.Grid.Route(e.I, e.J, plan.places) })
	for i, place := range plan.places {
		n.drawNode(c, i, point(place), plan.radius)
		if area, found := plan.labelAreas[i]; found {
			fill(c, vg.Rectangle{Min: point(area.Min), Max: point(area.Max)}, color.NRGBA{R: 255, G: 255, B: 255, A: 190})
			c.FillText(plan.style, point(area.Center()), labels[i])
		}
	}
	return drawn, len(plan.labelAreas)
}
