package arrange

import (
	"cmp"
	"math"
	"slices"

	"isinglass/engine/ising"
)

// BySize lists a model's edges, the strongest first.
func BySize(m ising.Model) []ising.Edge {
	edges := m.Edges()
	slices.SortStableFunc(edges, func(a, b ising.Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	return edges
}
