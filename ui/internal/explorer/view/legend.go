package view

import (
	"slices"

	"isinglass/ui/internal/picture/textgrid"
)

// legend returns a map's scale in ever narrower forms. Each has every colour that the map can have.
func (s *Scene) legend(m *matrix) (choices []textgrid.Line) {
	zero := textgrid.Line{s.Swatch(textgrid.Pixel{Kind: textgrid.Zero})}
	text := func(words string) textgrid.Line { return textgrid.Line{s.muted(words)} }
	top := textgrid.Number(m.top, 2)
	switch {
	case m.from.N > 0:
		gaps := s.Ramp(m.gapKind)
		choices = []textgrid.Line{slices.Concat(text("gap >0 "), doubled(gaps), text(" "+top)), slices.Concat(text("gap "), gaps, text(" "+top))}
	case m.truth.N > 0:
		found, wrong, missed := s.Ramp(textgrid.Found)[:1], s.Ramp(textgrid.False)[:1], s.Ramp(textgrid.Missed)[:1]
		for _, words := range [][3]string{{" found ", " false ", " missed"}, {"found ", "false ", "missed"}, {"ok ", "false ", "missed"}} {
			choices = append(choices, slices.Concat(found, text(words[0]), wrong, text(words[1]), missed, text(words[2])))
		}
	case m.signed:
		negative, positive := s.Ramp(textgrid.Negative), s.Ramp(textgrid.Positive)
		slices.Reverse(negative)
		choices = []textgrid.Line{
			slices.Concat(text("-"+top+" "), doubled(negative), zero, doubled(positive), text(" "+top)),
			slices.Concat(text("-"+top+" "), negative, zero, positive, text(" "+top)),
			slices.Concat(text("-"), negative, zero, positive, text(" "+top)),
		}
	default:
		sizes := s.Ramp(textgrid.Size)
		choices = []textgrid.Line{
			slices.Concat(zero, text(" =0  >0 "), doubled(sizes), text(" "+top)),
			slices.Concat(zero, text(" =0  >0 "), sizes, text(" "+top)),
			slices.Concat(zero, text(" 0 "), sizes, text(" "+top)),
			slices.Concat(zero, text("0 "), sizes, text(" "+top)),
			slices.Concat(zero, sizes, text(" "+top)),
		}
	}
	return choices
}

func doubled(swatches textgrid.Line) (wide textgrid.Line) {
	for _, swatch := range swatches {
		wide = append(wide, swatch, swatch)
	}
	return wide
}
