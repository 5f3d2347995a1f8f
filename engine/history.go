package engine

import "slices"

const (
	maxHistory     = 1024
	historyBuckets = maxHistory / 8
)

// history is a curve with a bounded number of points, in the order of X. Snapshots share its memory, so a point is
// never changed in place.
type history []Point

func (h history) view() []Point { return slices.Clip(h) }

func (h history) with(p Point) history {
	if len(h) >= maxHistory {
		h = h.thinned()
	}
	return append(h, p)
}

// thinned divides X into equal ranges, and keeps the first, lowest, highest and last point of each range, so that
// spikes and gaps survive.
func (h history) thinned() history {
	out := make(history, 0, maxHistory)
	width := (h[len(h)-1].X - h[0].X + 1) / historyBuckets
	bucket := func(k int) int { return int((h[k].X - h[0].X) / width) }
	for first := 0; first < len(h); {
		low, high, last := first, first, first
		for last+1 < len(h) && bucket(last+1) == bucket(first) {
			last++
			if h[last].Y < h[low].Y {
				low = last
			}
			if h[last].Y > h[high].Y {
				high = last
			}
		}
		for _, k := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			out = append(out, h[k])
		}
		first = last + 1
	}
	return out
}
