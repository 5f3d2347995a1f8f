package figure

import (
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
)

const noteSize = 7.5

// cutFoot parts c into a picture and room for some lines of notes beneath it.
func cutFoot(c vgdraw.Canvas, lines int) (picture, foot vgdraw.Canvas) {
	height := vg.Length(lines)*1.2*noteSize + 3
	return vgdraw.Crop(c, 0, 0, height, 0), vgdraw.Crop(c, 0, 0, 0, height-c.Size().Y)
}

func footnote(foot vgdraw.Canvas, note string) {
	style := textStyle(noteSize, text.XCenter, text.YBottom)
	style.Color = rgb(0x555555)
	foot.FillText(style, vg.Point{X: foot.Center().X, Y: foot.Min.Y}, strings.TrimSpace(note))
}

func widest(style text.Style, labels []string) (width vg.Length) {
	for _, label := range labels {
		width = max(width, style.Width(label))
	}
	return width
}
