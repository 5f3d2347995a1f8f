package engine

import (
	"math"
	"slices"
	"testing"
)

func TestHistoryIsBoundedAndKeepsSpikes(t *testing.T) {
	var h history
	const spike, dip, gap = 1234, 50_001, 70_000
	for step := range 1_000_000 {
		y := map[int]float64{spike: 9, dip: -9, gap: math.Inf(1)}[step]
		if h = h.with(Point{float64(step), y}); cap(h) > 2*maxHistory {
			t.Fatalf("room for %d points at step %d", cap(h), step)
		}
	}
	for _, want := range []Point{{0, 0}, {spike, 9}, {dip, -9}, {gap, math.Inf(1)}, {999_999, 0}} {
		if !slices.Contains(h, want) {
			t.Errorf("%v was lost", want)
		}
	}
}
