package overlay

import "isinglass/ui/internal/picture/textgrid"

// list is rows of text in columns, of which one row is selected.
type list struct {
	rows   [][]string
	widths []int
}

const markerWidth, columnGap = 2, 2

func newList(theme *textgrid.Theme, rows [][]string) list {
	l := list{rows: rows}
	for _, row := range rows {
		for column, text := range row {
			if column == len(l.widths) {
				l.widths = append(l.widths, 0)
			}
			l.widths[column] = max(l.widths[column], theme.Width(textgrid.Plain(text, textgrid.Style{})))
		}
	}
	return l
}

func (l list) width() int {
	total := markerWidth - columnGap
	for _, width := range l.widths {
		total += width + columnGap
	}
	return total
}

// draw scrolls just far enough to show the selected row. A click on a row picks it.
func (l list) draw(c *textgrid.Canvas, r textgrid.Rect, selected int) (clicks []Click) {
	first := max(0, selected-r.H+1)
	for k := first; k < min(len(l.rows), first+r.H); k++ {
		row := r.Row(k - first)
		clicks = append(clicks, Click{row, picked(k)})
		var style textgrid.Style
		if k == selected {
			style = textgrid.Style{Fg: c.Accent, Bold: true}
			c.Print(row, textgrid.Plain("▶", style))
		}
		row.CutLeft(markerWidth)
		for column, text := range l.rows[k] {
			c.Print(row.CutLeft(l.widths[column]+columnGap), textgrid.Plain(text, style))
			style = textgrid.Style{}
		}
	}
	return clicks
}
