package fit

import (
	"math"

	"isinglass/engine/ising"
)

// Margins is a probe for views, which no solver reads. It describes the margins
// m = x_i (h_i + Σ_j J_ij x_j) that a model gives every spin of every sample.
//
// The pull of a term is the size of its slope in m, which is how much it adds to the gradient.
type Margins struct {
	// Histogram has narrow bins, by rising margin, and leaves out the empty ones.
	Histogram []MarginBin
	// Partial says that there are so many samples that only some were looked at.
	Partial bool
	// Term is the method's term as a function of the margin. If the method's cost is no sum
	// over spins, Term is nil and the pulls are zero.
	Term         func(margin float64) float64
	GreatestPull float64
	// The most surprising 1% of the terms have margins up to TailMargin, and the share TailPull of all pull.
	TailMargin, TailPull float64
}

// MarginBin is the mean margin of a bin's terms, and their share of all terms.
type MarginBin struct{ Margin, Share float64 }

// Margins describes the margins of m. They are empty if m is no valid model of the samples' spins.
func (p *Problem) Margins(m ising.Model) Margins {
	if checkModel(m, p.spins()) != nil {
		return Margins{}
	}
	const binWidth, widestMargin = 0.05, 40
	// A view asks after every step, so the multiplications are limited to about this many.
	const mostWork, leastRows = 4_000_000, 200
	mostRows := max(mostWork/(m.N+2*m.EdgeCount()), leastRows)

	bins := make([]struct{ weight, weightedMargin float64 }, 2*widestMargin/binWidth+1)
	total, least := 0.0, math.Inf(1)
	visitedAll := p.graphFinder().data.EachMargin(m, mostRows, func(margin, weight float64) {
		place := (max(-widestMargin, min(margin, widestMargin)) + widestMargin) / binWidth
		bin := &bins[int(place+0.5)]
		bin.weight += weight
		bin.weightedMargin += weight * margin
		total += weight
		least = min(least, margin)
	})

	margins := Margins{Partial: !visitedAll}
	for _, bin := range bins {
		if bin.weight > 0 {
			margins.Histogram = append(margins.Histogram, MarginBin{bin.weightedMargin / bin.weight, bin.weight / total})
		}
	}
	if p.data == nil || total == 0 {
		return margins
	}
	pull := func(margin float64) float64 { _, slope := p.data.Term(margin); return -slope }
	margins.Term = func(margin float64) float64 { term, _ := p.data.Term(margin); return term }
	margins.GreatestPull = pull(least)
	margins.TailMargin, margins.TailPull = tailOf(margins.Histogram, pull)
	return margins
}

// tailOf returns the margin below which 1% of the terms lie, and those terms' share of all pull.
func tailOf(histogram []MarginBin, pull func(margin float64) float64) (margin, share float64) {
	tailLeft := 0.01
	var tailPull, allPull float64
	for _, bin := range histogram {
		allPull += bin.Share * pull(bin.Margin)
		if inTail := min(bin.Share, tailLeft); inTail > 0 {
			tailPull += inTail * pull(bin.Margin)
			tailLeft -= inTail
			margin = bin.Margin
		}
	}
	return margin, tailPull / allPull
}
