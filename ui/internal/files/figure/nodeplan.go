package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/picture/netlayout"
)

// nodePlan is where the nodes go, and the names that have room.
type nodePlan struct {
	places     []r2.Vec
	radius     vg.Length
	style      text.Style
	labelAreas map[int]r2.Box
}

// planNodes serves the most strongly coupled spins first.
func (n Network) planNodes(c vgdraw.Canvas, labels []string, fontSize vg.Length) nodePlan {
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
		if area, found := board.Place(nodeArea(i), size, n.Layout.Spokes(i, plan.places)...); found {
			plan.labelAreas[i] = area
		}
	}
	return plan
}

// placesIn fits the layout into c, with margins for names. A lattice stays square.
func (n Network) placesIn(c vgdraw.Canvas, across, up vg.Length) []r2.Vec {
	if n.Layout.Grid.Exists() {
		return n.Layout.Grid.Spread(boxOf(vgdraw.Crop(c, 0, -across, 0, -up/2).Rectangle))
	}
	return netlayout.Spread(n.Layout.Places, boxOf(vgdraw.Crop(c, across, -across, up, -up).Rectangle))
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
