package view

import (
	"cmp"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/textgrid"
)

// link is an edge of the estimate or of the truth, as it is to be drawn.
type link struct {
	ising.Edge
	pixel textgrid.Pixel
	color textgrid.Color
	// missed and invented are set whatever the colouring.
	missed, invented bool
	// apart is set where only false edges are drawn in dots, so they need no dashes.
	apart bool
	// importance is the size, of the true edge if it is missed. The cursor's link has the most.
	importance float64
}

// links lists the edges of the estimate and the truth, strongest first, and counts
// them. Of very many it lists only as many as a pane could show, and the cursor's.
func (s *Scene) links(m matrix, estimate ising.Model) (links []link, total int) {
	const most = 6000
	truth := s.Instance.Truth
	isEdge := func(k int) bool { return truth.N > 0 && truth.Theta[k] != 0 }
	size := func(k int) float64 {
		if estimate.Theta[k] == 0 && isEdge(k) {
			return math.Abs(truth.Theta[k])
		}
		return math.Abs(estimate.Theta[k])
	}
	// Sorting every pair of a dense model would hold up the frame, so the weak go first.
	least := sizeOfRank(estimate.Pairs(), most, size)
	k := 0
	for i := range estimate.N {
		for j := i + 1; j < estimate.N; j, k = j+1, k+1 {
			if size(k) == 0 {
				continue
			}
			total++
			if size(k) < least && !s.atCursor(i, j) {
				continue
			}
			v := estimate.Theta[k]
			l := link{Edge: ising.Edge{I: i, J: j, Weight: v}, pixel: m.pixel(estimate, k), missed: v == 0, invented: truth.N > 0 && !isEdge(k)}
			if l.missed {
				l.pixel = textgrid.Pixel{Kind: textgrid.Missed}
			}
			l.color, l.importance = s.ColorOf(l.pixel), size(k)
			if s.atCursor(i, j) {
				l.color, l.importance = s.Accent, math.Inf(1)
			}
			links = append(links, l)
		}
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Or(cmp.Compare(b.importance, a.importance), a.I-b.I, a.J-b.J) })
	return links, total
}

// sizeOfRank returns a size that about rank of count values reach, judged from a
// sample of them, or zero if there are no more than that.
func sizeOfRank(count, rank int, size func(k int) float64) float64 {
	const sampled = 4000
	if count <= rank {
		return 0
	}
	sample := make([]float64, sampled)
	for k := range sample {
		sample[k] = size(int(float64(k) * float64(count) / sampled))
	}
	slices.Sort(sample)
	return sample[sampled-1-rank*sampled/count]
}

func (s *Scene) atCursor(i, j int) bool {
	return s.ShowCursor && (s.Cursor == engine.Pair{I: i, J: j} || s.Cursor == engine.Pair{I: j, J: i})
}

func (l link) strong() bool { return l.pixel.Level >= 0.5 }

func (l link) sign() rune {
	switch {
	case l.Weight > 0:
		return '+'
	case l.Weight < 0:
		return '−'
	}
	return '○'
}

// linkPen shows a link's size by its width in pixels, and in text by dashes if it
// is weak. A missed edge is dotted in both.
func (s *Scene) linkPen(l link) textgrid.Pen {
	level := float64(min(l.pixel.Level, 1))
	pen := textgrid.Pen{Color: l.color, Glyph: '*', Width: 0.35 + 1.65*level}
	switch {
	case l.missed:
		pen.Dash, pen.Glyph, pen.Width = 1, 'o', 0.7
	case l.invented && l.color == 0 && !l.apart:
		pen.Dash, pen.Glyph = 2, 'x'
	case l.invented:
		pen.Glyph = 'x'
	case level < 0.25 && l.pixel.Kind != textgrid.Found && !s.Pictured:
		pen.Dash, pen.Glyph = 3, '.'
	}
	return pen
}

// wireKey returns the wordings of the key to linkPen, longest first.
func (s *Scene) wireKey(signed bool) []textgrid.Line {
	entry := func(l link, kind textgrid.Kind, name string) textgrid.Line {
		l.color = s.ColorOf(textgrid.Pixel{Kind: kind, Level: 0.6})
		return textgrid.Line{s.Sample(s.linkPen(l)), s.muted(name + " ")}
	}
	strong := link{pixel: textgrid.Pixel{Level: 1}}
	if signed {
		weak := " (dashed: weak)"
		if s.Pictured {
			weak = " (thin: weak)"
		}
		key := slices.Concat(entry(strong, textgrid.Positive, "J > 0"), entry(strong, textgrid.Negative, "J < 0"))
		return []textgrid.Line{append(key, s.muted(weak)), key}
	}
	key := slices.Concat(entry(strong, textgrid.Found, "found"), entry(link{invented: true}, textgrid.False, "false"), entry(link{missed: true}, textgrid.Missed, "missed"))
	return []textgrid.Line{append(key, s.muted(" (v: by sign)")), key}
}
