package netlayout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Order is the order of the spins along a matrix or around a ring. The zero
// value is that of the file.
type Order struct{ spins, ranks []int }

// Spin returns the spin at a rank, counted from 0.
func (o Order) Spin(rank int) int {
	if o.spins == nil {
		return rank
	}
	return o.spins[rank]
}

// Rank is the inverse of Spin.
func (o Order) Rank(spin int) int {
	if o.ranks == nil {
		return spin
	}
	return o.ranks[spin]
}

// OfFile reports that the order is the zero value.
func (o Order) OfFile() bool { return o.spins == nil }

// Ring returns places for n spins on a circle in the unit square, clockwise from the top.
func (o Order) Ring(n int) []r2.Vec {
	places := make([]r2.Vec, n)
	for i := range places {
		sin, cos := math.Sincos(2 * math.Pi * (float64(o.Rank(i)) + 0.5) / float64(n))
		places[i] = r2.Vec{X: (1 + sin) / 2, Y: (1 + cos) / 2}
	}
	return places
}

// orderByCluster lists one cluster after another, and then the spins that are alone.
func orderByCluster(direct ties, clusters [][]int) Order {
	n := len(direct)
	o := Order{ranks: make([]int, n)}
	cluster := membership(n, clusters)
	for _, spins := range clusters {
		o.spins = append(o.spins, thread(direct, spins, cluster)...)
	}
	for i := range n {
		if cluster[i] == Alone {
			o.spins = append(o.spins, i)
		}
	}
	for rank, i := range o.spins {
		o.ranks[i] = rank
	}
	return o
}

// thread orders one cluster. It starts with the spin most tied to earlier clusters
// and least to the rest, and then always takes the one most strongly tied to those
// just taken, which keeps edges near the diagonal.
func thread(direct ties, spins, cluster []int) (threaded []int) {
	const memory, tieBreak = 0.6, 1e-9
	pull := make([]float64, len(direct))
	for _, i := range spins {
		for _, t := range direct[i] {
			if cluster[t.to] < cluster[i] {
				pull[i] += tieBreak * t.weight
			} else {
				pull[i] -= tieBreak * t.weight
			}
		}
	}
	waiting := slices.Clone(spins)
	for len(waiting) > 0 {
		best := 0
		for k, i := range waiting {
			if pull[i] > pull[waiting[best]] {
				best = k
			}
		}
		next := waiting[best]
		threaded = append(threaded, next)
		waiting = slices.Delete(waiting, best, best+1)
		for _, i := range waiting {
			pull[i] *= memory
		}
		for _, t := range direct[next] {
			pull[t.to] += t.weight * t.weight
		}
	}
	return threaded
}
