package engine

import (
	"math"
	"slices"

	"isinglass/engine/ising"
)

// measurement holds an estimate until its KL from the truth is known, and then that KL.
type measurement struct {
	step     int
	estimate ising.Model // dropped once measured
	kl       float64
}

func (m *measurement) pending() bool { return m.estimate.N > 0 }

// divergences are a lane's measurements, by rising step.
type divergences []*measurement

const (
	maxDivergences = 96
	// maxWaitingParameters bounds the memory of a lane's estimates that wait to be measured.
	maxWaitingParameters = 1 << 17
)

func (d divergences) with(step int, estimate ising.Model) divergences {
	if len(d) >= maxDivergences {
		d = d.thinned()
	}
	if len(estimate.Theta)*maxDivergences > maxWaitingParameters {
		d = slices.DeleteFunc(d, (*measurement).pending)
	}
	return append(d, &measurement{step: step, estimate: estimate.Clone()})
}

// thinned divides the steps into equal ranges, and keeps the first measurement of each range.
func (d divergences) thinned() divergences {
	first, span := d[0].step, d[len(d)-1].step-d[0].step+1
	rangeOf := func(m *measurement) int { return (m.step - first) * (maxDivergences / 2) / span }
	return slices.CompactFunc(d, func(a, b *measurement) bool { return rangeOf(a) == rangeOf(b) })
}

// measured returns the latest KL that is known, and the curve of all of them.
func (d divergences) measured() (latest float64, curve []Point) {
	latest = math.NaN()
	for _, m := range d {
		if m.pending() {
			continue
		}
		latest = m.kl
		if !math.IsNaN(m.kl) {
			curve = append(curve, Point{float64(m.step), m.kl})
		}
	}
	return latest, curve
}
