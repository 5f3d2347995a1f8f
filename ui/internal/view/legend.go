package view

import (
	"slices"

	"isinglass/ui/internal/draw"
)

// legend returns a map's scale in ever narrower forms. Each has every colour that the map can have.
func (s *Scene) legend(m *matrix) (choices []draw.Line) {
	zero := draw.Line{s.Swatch(draw.Pixel{Kind: draw.Zero})}
	text := func(words string) draw.Line { return draw.Line{s.muted(words)} }
	top := draw.Number(m.top, 2)
	switch {
	case m.from.N > 0:
		gaps := s.Ramp(m.gapKind)
		choices = []draw.Line{slices.Concat(text("gap >0 "), doubled(gaps), text(" "+top)), slices.Concat(text("gap "), gaps, text(" "+top))}
	case m.truth.N > 0:
		found, wrong, missed := s.Ramp(draw.Found)[:1], s.Ramp(draw.False)[:1], s.Ramp(draw.Missed)[:1]
		for _, words := range [][3]string{{" found ", " false ", " missed"}, {"found ", "false ", "missed"}, {"ok ", "false ", "missed"}} {
			choices = append(choices, slices.Concat(found, text(words[0]), wrong, text(words[1]), missed, text(words[2])))
		}
	case m.signed:
		negative, positive := s.Ramp(draw.Negative), s.Ramp(draw.Positive)
		slices.Reverse(negative)
		choices = []draw.Line{
			slices.Concat(text("-"+top+" "), doubled(negative), zero, doubled(positive), text(" "+top)),
			slices.Concat(text("-"+top+" "), negative, zero, positive, text(" "+top)),
			slices.Concat(text("-"), negative, zero, positive, text(" "+top)),
		}
	default:
		sizes := s.Ramp(draw.Size)
		choices = []draw.Line{
			slices.Concat(zero, text(" =0  >0 "), doubled(sizes), text(" "+top)),
			slices.Concat(zero, text(" =0  >0 "), sizes, text(" "+top)),
			slices.Concat(zero, text(" 0 "), sizes, text(" "+top)),
			slices.Concat(zero, text("0 "), sizes, text(" "+top)),
			slices.Concat(zero, sizes, text(" "+top)),
		}
	}
	return choices
}

func doubled(swatches draw.Line) (wide draw.Line) {
	for _, swatch := range swatches {
		wide = append(wide, swatch, swatch)
	}
	return wide
}
