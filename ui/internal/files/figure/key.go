package figure

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"isinglass/ui/internal/picture/label"
)

// codeKey returns for each name the line that explains its label, or "" if the label has no code.
func codeKey(names []string, letters int) []string {
	const longestLine = 130
	labels, whole := shortNames(names, letters), shortNames(names, longestLine)
	lines := make([]string, len(names))
	for i := range names {
		if label.HasCode(whole, labels, i) {
			lines[i] = label.Code(i) + "  " + whole[i]
		}
	}
	return lines
}

// withKey returns the figure with the lines that are not empty below it.
func (f Figure) withKey(lines []string) Figure {
	const size, spacing, mostLines = 7, 9, 100
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	if len(lines) > mostLines {
		lines = append(lines[:mostLines], "#k is the k-th variable")
	}
	height := vg.Length(spacing * len(lines))
	return Figure{f.width, f.height + height, func(c vgdraw.Canvas) {
		f.draw(vgdraw.Crop(c, 0, 0, height, 0))
		for k, line := range lines {
			c.FillText(textStyle(size, text.XLeft, text.YTop), vg.Point{X: c.Min.X, Y: c.Min.Y + height - vg.Length(spacing*k)}, line)
		}
	}}
}
