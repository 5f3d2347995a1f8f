package netlayout

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/spatial/r2"
)

// findClusters returns the groups of two or more spins that the Louvain method
// finds (Blondel et al. 2008), each sorted, in the order of their first spins.
func findClusters(alike ties) (clusters [][]int) {
	const resolution = 1 // plain modularity
	found := community.Modularize(orderedGraph{alike}, resolution, rand.NewPCG(seed, seed))
	for _, nodes := range found.Communities() {
		if len(nodes) < 2 {
			continue
		}
		spins := make([]int, len(nodes))
		for k, node := range nodes {
			spins[k] = int(node.ID())
		}
		slices.Sort(spins)
		clusters = append(clusters, spins)
	}
	slices.SortFunc(clusters, func(a, b []int) int { return cmp.Compare(a[0], b[0]) })
	return clusters
}

// membership returns the cluster of each of n spins.
func membership(n int, clusters [][]int) []int {
	cluster := slices.Repeat([]int{Alone}, n)
	for c, spins := range clusters {
		for _, i := range spins {
			cluster[i] = c
		}
	}
	return cluster
}

func centreOf(spins []int, places []r2.Vec) (centre r2.Vec) {
	for _, i := range spins {
		centre = r2.Add(centre, places[i])
	}
	return r2.Scale(1/float64(len(spins)), centre)
}

// sortLeftToRight lets a matrix's blocks follow the picture.
func sortLeftToRight(clusters [][]int, places []r2.Vec) {
	slices.SortStableFunc(clusters, func(a, b []int) int {
		return cmp.Compare(centreOf(a, places).X, centreOf(b, places).X)
	})
}
