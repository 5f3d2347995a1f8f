package label

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Board hands out room for labels, in any unit of length.
type Board struct {
	// Bounds holds every label.
	Bounds r2.Box
	// Diagonal puts every label above its node and to the right, between the bonds of a lattice.
	Diagonal bool
	taken    []r2.Box
}

// Reserve keeps labels off an area, such as a node.
func (b *Board) Reserve(area r2.Box) { b.taken = append(b.taken, area) }

// Place finds room for a label of some size next to a node, and takes it. Of the
// free sides and corners it prefers those away from the node's spokes, which point
// along its edges and are as long as they matter, and then those that face
// outwards from the middle of the board, where there are fewer edges.
func (b *Board) Place(node r2.Box, size r2.Vec, spokes ...r2.Vec) (area r2.Box, found bool) {
	if b.Diagonal {
		area = r2.Box{Min: node.Max, Max: r2.Add(node.Max, size)}
		return area, b.take(area)
	}
	outwards := r2.Scale(1/r2.Norm(b.Bounds.Size()), r2.Sub(node.Center(), b.Bounds.Center()))
	var best float64
	for _, side := range sides {
		candidate := beside(node, size, side)
		merit := r2.Dot(side, outwards) / r2.Norm2(side) // a corner counts for less than a side
		for _, spoke := range spokes {
			const narrowness = 8 // halves the cost of a spoke at 23° from the label
			merit -= r2.Norm(spoke) * math.Pow(max(0, r2.Cos(spoke, r2.Sub(candidate.Center(), node.Center()))), narrowness)
		}
		if (!found || merit > best) && b.free(candidate) {
			area, best, found = candidate, merit, true
		}
	}
	return area, found && b.take(area)
}

func (b *Board) take(area r2.Box) bool {
	free := b.free(area)
	if free {
		b.Reserve(area)
	}
	return free
}

var sides = []r2.Vec{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}}

// beside returns the area that touches the node at a side. At a corner it lies
// above or below the node, and runs on sideways from it.
func beside(node r2.Box, size, side r2.Vec) r2.Box {
	reach := r2.Scale(0.5, r2.Add(node.Size(), size))
	if side.Y != 0 {
		reach.X -= node.Size().X
	}
	centre := r2.Add(node.Center(), r2.Vec{X: side.X * reach.X, Y: side.Y * reach.Y})
	return Around(centre, size)
}

// Around returns the area of some size around a point.
func Around(centre, size r2.Vec) r2.Box {
	half := r2.Scale(0.5, size)
	return r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)}
}

func (b *Board) free(area r2.Box) bool {
	const touch = 1e-6 // areas that only touch do not collide
	low := r2.Add(area.Min, r2.Vec{X: touch, Y: touch})
	high := r2.Sub(area.Max, r2.Vec{X: touch, Y: touch})
	if !b.Bounds.Contains(low) || !b.Bounds.Contains(high) {
		return false
	}
	for _, other := range b.taken {
		if low.X < other.Max.X && other.Min.X < high.X && low.Y < other.Max.Y && other.Min.Y < high.Y {
			return false
		}
	}
	return true
}
