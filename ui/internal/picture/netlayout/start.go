package netlayout

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/graph/layout"
	"gonum.org/v1/gonum/spatial/r2"
)

// startingPlaces scatters each cluster about its own centre, and the spins that
// are alone around the rim. Forces alone would leave clusters caught in each other.
func startingPlaces(direct ties, clusters [][]int) []r2.Vec {
	rng := rand.New(rand.NewPCG(seed, seed))
	radius := math.Sqrt(float64(len(direct)))
	places := make([]r2.Vec, len(direct))
	for i := range places {
		places[i] = polar(1.3*radius, goldenAngle*float64(i))
	}
	for c, centre := range clusterCentres(direct, clusters) {
		scatter := 0.3 * math.Sqrt(float64(len(clusters[c])))
		for _, i := range clusters[c] {
			offset := r2.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64()}
			places[i] = r2.Add(r2.Scale(radius, centre), r2.Scale(scatter, offset))
		}
	}
	return places
}

// goldenAngle spreads any number of successive points evenly around a circle.
const goldenAngle = math.Pi * (3 - 2.23606797749979) // π(3 − √5)

func polar(radius, angle float64) r2.Vec {
	return r2.Vec{X: radius * math.Cos(angle), Y: radius * math.Sin(angle)}
}

// clusterCentres returns a point within the unit circle for each cluster. Isomap
// puts tied clusters next to each other; where it cannot, they lie on a spiral.
func clusterCentres(direct ties, clusters [][]int) []r2.Vec {
	const mostForIsomap = 120 // it takes the cube of their number
	count := len(clusters)
	centres := make([]r2.Vec, count)
	for c := range centres {
		centres[c] = polar(math.Sqrt((float64(c)+0.5)/float64(count)), goldenAngle*float64(c))
	}
	if count < 3 || count > mostForIsomap {
		return centres
	}
	isomap := layout.NewOptimizerR2(orderedGraph{clusterDistances(direct, clusters)}, layout.IsomapR2{}.Update)
	isomap.Update()
	farthest := 0.0
	for c := range centres {
		farthest = max(farthest, r2.Norm(isomap.Coord2(int64(c))))
	}
	if !(farthest > 0) {
		return centres
	}
	// A little of the spiral parts the clusters that Isomap lays on one spot.
	const spiralShare = 0.1
	for c, spiral := range centres {
		centres[c] = r2.Add(r2.Scale((1-spiralShare)/farthest, isomap.Coord2(int64(c))), r2.Scale(spiralShare, spiral))
	}
	return centres
}

// clusterDistances joins all clusters: by a length from 1 for the most strongly
// tied to 2 for the least, and by the width of the picture for those not tied.
func clusterDistances(direct ties, clusters [][]int) ties {
	count := len(clusters)
	cluster := membership(len(direct), clusters)
	between, top := make(ties, count), 0.0
	for i, own := range direct {
		for _, t := range own {
			a, b := cluster[i], cluster[t.to]
			if a != Alone && a < b {
				between.raise(a, b, between.weight(a, b)+t.weight)
				top = max(top, between.weight(a, b))
			}
		}
	}
	distances := make(ties, count)
	for a := range count {
		for b := range a {
			length := 2 * math.Sqrt(float64(count))
			if weight := between.weight(a, b); weight > 0 {
				length = 2 - weight/top
			}
			distances.raise(a, b, length)
		}
	}
	return distances
}
