package charts

import (
	"cmp"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/textgrid"
)

// Path is the fits at falling values of λ.
type Path []engine.PathPoint

// MostPaths is how many couplings get a line of their own in pixels or in print:
// every pair of 35 spins.
const MostPaths = 600

// AnyPair chooses every pair.
func AnyPair(engine.Pair) bool { return true }

func pairOf(e ising.Edge) engine.Pair { return engine.Pair{I: e.I, J: e.J} }

// Value returns a parameter at the path's k-th λ. A pair of one spin is its field.
func (path Path) Value(k int, at engine.Pair) float64 {
	p := &path[k]
	if at.I == at.J {
		return p.Fields[at.I]
	}
	byPair := func(a, b ising.Edge) int { return cmp.Or(a.I-b.I, a.J-b.J) }
	if index, found := slices.BinarySearchFunc(p.Edges, ising.Edge{I: min(at.I, at.J), J: max(at.I, at.J)}, byPair); found {
		return p.Edges[index].Weight
	}
	return 0
}

// FirstToEnter lists the chosen couplings in the order in which they leave zero
// as λ falls. Of those that leave it together, the larger come first.
func (path Path) FirstToEnter(most int, chosen func(engine.Pair) bool) (pairs []engine.Pair) {
	seen := map[engine.Pair]bool{}
	for _, p := range path {
		var entering []ising.Edge
		for _, e := range p.Edges {
			if chosen(pairOf(e)) && !seen[pairOf(e)] {
				entering = append(entering, e)
			}
		}
		for _, e := range ising.StrongestFirst(entering) {
			seen[pairOf(e)] = true
			pairs = append(pairs, pairOf(e))
			if len(pairs) == most {
				return pairs
			}
		}
	}
	return pairs
}

// Axis returns an axis that holds zero and every coupling.
func (path Path) Axis() textgrid.Axis {
	y := textgrid.Between(-0.01, 0.01, false)
	for _, p := range path {
		for _, e := range p.Edges {
			y.Include(e.Weight)
		}
	}
	return y
}

// Curve returns a parameter against λ, from the last λ at which it is still zero.
func (path Path) Curve(pair engine.Pair) []textgrid.Point {
	curve := make([]textgrid.Point, len(path))
	for k := range path {
		curve[k] = textgrid.Point{X: path[k].Lambda, Y: path.Value(k, pair)}
	}
	entry := slices.IndexFunc(curve, func(p textgrid.Point) bool { return p.Y != 0 })
	return curve[max(0, entry-1):]
}

// DrawLines draws a line for each pair. Earlier ones lie on top.
func (path Path) DrawLines(ch *textgrid.Chart, pairs []engine.Pair, penAt func(rank int) textgrid.Pen) {
	for rank, pair := range slices.Backward(pairs) {
		ch.Curve(path.Curve(pair), penAt(rank))
	}
}

// DrawBand tints the range of the chosen couplings, other than those that have lines.
func (path Path) DrawBand(ch *textgrid.Chart, withLines []engine.Pair, chosen func(engine.Pair) bool, pen textgrid.Pen) {
	hasLine := map[engine.Pair]bool{}
	for _, pair := range withLines {
		hasLine[pair] = true
	}
	var lower, upper []textgrid.Point
	for _, p := range path {
		low, high := 0.0, 0.0
		for _, e := range p.Edges {
			if (e.Weight < low || e.Weight > high) && chosen(pairOf(e)) && !hasLine[pairOf(e)] {
				low, high = min(low, e.Weight), max(high, e.Weight)
			}
		}
		lower, upper = append(lower, textgrid.Point{X: p.Lambda, Y: low}), append(upper, textgrid.Point{X: p.Lambda, Y: high})
	}
	ch.Band(lower, upper, pen)
}
