package live

import (
	"slices"

	"isinglass/engine/ising"
)

// trail remembers a lane's latest estimates, so that the track of any two
// couplings can be shown afterwards. Only the couplings that are not zero are kept.
type trail struct {
	stops []stop
	// size is the number of couplings in all the stops.
	size int
}

// stop is one estimate: the indices in Theta, rising, and their values.
type stop struct {
	indices []int32
	values  []float32
}

// A trail forgets its oldest stops beyond these limits, of which the second is 2 MB.
const maxStops, maxTrailSize = 1000, 1 << 18

func (t *trail) add(estimate ising.Model) {
	var s stop
	edges := estimate.EdgeCount()
	if edges > maxTrailSize {
		*t = trail{}
		return
	}
	s.indices, s.values = make([]int32, 0, edges), make([]float32, 0, edges)
	for k, v := range estimate.Couplings() {
		if v != 0 {
			s.indices, s.values = append(s.indices, int32(k)), append(s.values, float32(v))
		}
	}
	t.stops, t.size = append(t.stops, s), t.size+edges
	for len(t.stops) > maxStops || t.size > maxTrailSize {
		t.size -= len(t.stops[0].indices)
		t.stops[0] = stop{}
		t.stops = t.stops[1:]
	}
}

// track returns the way of the couplings at two indices of Theta.
func (t *trail) track(across, up int) (points []Point) {
	for _, s := range t.stops {
		points = append(points, Point{s.at(across), s.at(up)})
	}
	return slices.Compact(points)
}

func (s stop) at(index int) float64 {
	if k, found := slices.BinarySearch(s.indices, int32(index)); found {
		return float64(s.values[k])
	}
	return 0
}
