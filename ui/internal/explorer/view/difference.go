package view

import (
	"fmt"
	"math"
	"slices"

	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

// DifferenceFromTruth is the value of Scene.Map that shows each lane's difference from the truth.
const DifferenceFromTruth = "difference"

// DifferenceFromLane returns the value of Scene.Map that shows differences from a lane.
func DifferenceFromLane(lane int) string { return fmt.Sprint("difference-", lane+1) }

// reference is what difference maps are taken from. It has no spins while they are off.
type reference struct {
	ising.Model
	name string
	lane int // or −1 for the truth
}

func (s *Scene) reference() reference {
	if s.Map == DifferenceFromTruth {
		return reference{s.Instance.Truth, "truth", -1}
	}
	for lane, f := range s.Lanes {
		if s.Map == DifferenceFromLane(lane) && f.Refusal == nil {
			return reference{f.Model, f.Name, lane}
		}
	}
	return reference{}
}

// compared lists the lanes that are shown as differences.
func (s *Scene) compared(from reference) (lanes []int) {
	for lane, f := range s.Lanes {
		if from.N > 0 && lane != from.lane && f.Refusal == nil {
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

// disagreement counts the edges that only the estimate has and those that only
// the reference has, and finds the largest gap on the edges that both have.
func (from reference) disagreement(estimate ising.Model) (extra, lacking int, widest float64) {
	for k, v := range estimate.Couplings() {
		switch other := from.Theta[k]; {
		case v != 0 && other != 0:
			widest = max(widest, math.Abs(v-other))
		case v != 0:
			extra++
		case other != 0:
			lacking++
		}
	}
	return extra, lacking, widest
}

// differencePixel marks a pair that only one of two models has, and shades the gap otherwise.
func (m *matrix) differencePixel(v, other float64) textgrid.Pixel {
	switch {
	case v == other:
		return textgrid.Pixel{Kind: textgrid.Zero}
	case other == 0:
		return textgrid.Pixel{Kind: textgrid.False, Level: 1}
	case v == 0:
		return textgrid.Pixel{Kind: textgrid.Missed, Level: 1}
	}
	return textgrid.Pixel{Kind: m.gapKind, Level: float32(math.Abs(v-other) / m.top)}
}

// asDifference turns a lane's pane into one of its difference from the reference, if that is asked for.
func (s *Scene) asDifference(p mapPane) mapPane {
	from := s.reference()
	lanes := s.compared(from)
	if !slices.Contains(lanes, p.lane) {
		return p
	}
	widest := 0.01
	for _, lane := range lanes {
		_, _, gap := from.disagreement(s.Lanes[lane].Model)
		widest = max(widest, gap)
	}
	// The cool ramp keeps gaps apart from the two marks; without colour, dots do.
	p.matrix = matrix{values: p.values, below: p.below, from: from.Model, top: roundUp(widest), gapKind: textgrid.Negative}
	if s.Mono || s.ASCII {
		p.gapKind = textgrid.Size
	}
	p.title, p.legend = textgrid.Line{s.laneName(p.lane), plain(" − " + from.name)}, true
	if s.Width(p.title) >= leastMapWidth {
		p.title = textgrid.Line{s.laneName(p.lane), plain(" gap")}
	}

	extra, lacking, _ := from.disagreement(p.values)
	mark := func(kind textgrid.Kind) textgrid.Span { return s.Swatch(textgrid.Pixel{Kind: kind, Level: 1}) }
	p.brief[0] = []textgrid.Line{
		{mark(textgrid.False), plain(fmt.Sprint(" ", extra, " extra  ")), mark(textgrid.Missed), plain(fmt.Sprint(" ", lacking, " lacking"))},
		{mark(textgrid.False), plain(fmt.Sprint(" +", extra, "  ")), mark(textgrid.Missed), plain(fmt.Sprint(" −", lacking))},
	}
	return p
}

func (s *Scene) differenceCaption(from reference, lane int) []string {
	f := &s.Lanes[lane]
	extra, lacking, widest := from.disagreement(f.Model)
	if from.lane < 0 {
		from.name = "the truth"
	}
	counts := fmt.Sprintf("%s and %s disagree on %s", f.Name, from.name, words.Count(extra+lacking, "edge"))
	if f.Edges == extra {
		return sentences(counts+".", "They share none.")
	}
	return []string{counts + ". On the edges that they share, J differs by up to " + textgrid.Number(widest, 2) + ".", counts + "."}
}
