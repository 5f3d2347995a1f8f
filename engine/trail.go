package engine

import (
	"slices"

	"isinglass/engine/ising"
)

// trail remembers a lane's latest estimates, so that the track of any two
// couplings can be shown afterwards. Only the couplings that are not zero are kept.
type trail struct {
	estimates []sparseEstimate
	// size is the number of couplings in all the estimates.
	size int
}

// sparseEstimate holds the indices in Theta of non-zero couplings, rising, and their values.
type sparseEstimate struct {
	indices []int32
	values  []float32
}

// A trail forgets its oldest estimates when it holds more estimates, or more couplings, than these limits. That
// many couplings take 2 MB.
const maxTrailLength, maxTrailSize = 1000, 1 << 18

func (t *trail) add(estimate ising.Model) {
	var s sparseEstimate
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
	t.estimates, t.size = append(t.estimates, s), t.size+edges
	for len(t.estimates) > maxTrailLength || t.size > maxTrailSize {
		t.size -= len(t.estimates[0].indices)
		t.estimates[0] = sparseEstimate{}
		t.estimates = t.estimates[1:]
	}
}

// track returns the successive values of the couplings at two indices of Theta.
func (t *trail) track(across, up int) (points []Point) {
	for _, s := range t.estimates {
		points = append(points, Point{s.at(across), s.at(up)})
	}
	return slices.Compact(points)
}

func (s sparseEstimate) at(index int) float64 {
	if k, found := slices.BinarySearch(s.indices, int32(index)); found {
		return float64(s.values[k])
	}
	return 0
}
