package figure

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/ui/internal/arrange"
	"isinglass/ui/internal/label"
)

// clusterColours avoid the blue and the brown of the edges.
var clusterColours = []color.Color{
	rgb(0x009e73), rgb(0x8e44ad), rgb(0xf0e442), rgb(0x222222), rgb(0xf4a6d7), rgb(0x9be3f0), rgb(0xa6d854), rgb(0x999999),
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
	width := func(e ising.Edge) vg.Length { return 0.3 + min(4, spacing/6)*vg.Length(math.Abs(e.Weight)/s.top) }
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

// nodePlan is where the nodes go, and the names that have room.
type nodePlan struct {
	places     []r2.Vec
	radius     vg.Length
	style      text.Style
	labelAreas map[int]r2.Box
}

// planNodes serves the most strongly coupled spins first.
func (n Network) planNodes(c draw.Canvas, labels []string, fontSize vg.Length) nodePlan {
	plan := nodePlan{radius: 0.55 * fontSize, style: textStyle(fontSize, text.XCenter, text.YCenter), labelAreas: map[int]r2.Box{}}
	plan.radius = min(plan.radius, c.Size().Y/vg.Length(7*math.Sqrt(float64(n.Model.N))))
	plan.places = n.placesIn(c, plan.radius+min(widest(plan.style, labels), c.Size().X/10), plan.radius+1.5*fontSize)

	board := label.Board{Bounds: boxOf(c.Rectangle), Diagonal: n.Layout.Grid.Exists()}
	width := float64(2.2 * plan.radius)
	nodeArea := func(i int) r2.Box { return label.Around(plan.places[i], r2.Vec{X: width, Y: width}) }
	for i := range plan.places {
		board.Reserve(nodeArea(i))
	}
	for _, i := range byStrength(n.Model) {
		size := r2.Vec{X: float64(plan.style.Width(labels[i]) + 2), Y: float64(1.1 * fontSize)}
		if area, found := board.Place(nodeArea(i), size); found {
			plan.labelAreas[i] = area
		}
	}
	return plan
}

// placesIn fits the layout into c, with margins for names. A lattice stays square.
func (n Network) placesIn(c draw.Canvas, across, up vg.Length) []r2.Vec {
	if n.Layout.Grid.Exists() {
		return n.Layout.Grid.Spread(boxOf(draw.Crop(c, 0, -across, 0, -up/2).Rectangle))
	}
	return arrange.Spread(n.Layout.Places, boxOf(draw.Crop(c, across, -across, up, -up).Rectangle))
}

// byStrength lists the spins by Σ_j |J_ij|, largest first.
func byStrength(m ising.Model) []int {
	strength, spins := make([]float64, m.N), make([]int, m.N)
	for _, e := range m.Edges() {
		strength[e.I] += math.Abs(e.Weight)
		strength[e.J] += math.Abs(e.Weight)
	}
	for i := range spins {
		spins[i] = i
	}
	slices.SortStableFunc(spins, func(a, b int) int { return cmp.Compare(strength[b], strength[a]) })
	return spins
}
