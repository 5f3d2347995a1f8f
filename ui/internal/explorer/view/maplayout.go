package view

import "isinglass/ui/internal/picture/textgrid"

// gutterWidth is the column between a map and its names, which holds the cursor's mark.
const gutterWidth = 1

// mapLayout is where a map pane puts its parts.
type mapLayout struct {
	window
	labels int // the width of the names
	fields bool
	// height is that of the whole pane, and bareHeight that without its fields, figures and legend.
	height, bareHeight int
}

// layMap makes the map as large as r and its names allow, and then adds what else has room.
func (s *Scene) layMap(r textgrid.Rect, p mapPane) mapLayout {
	const title, footRows, fieldRows = 1, 2, 2
	pinRow := 0
	if s.Pinned != nil {
		pinRow = 1
	}
	var l mapLayout
	l.window, l.labels = s.namedWindow(r.W-gutterWidth, r.H-title-footRows-pinRow)
	if l.pool > 1 { // a pixel for each pair is worth more than the second row of figures
		if whole, labels := s.namedWindow(r.W-gutterWidth, r.H-title-(footRows-1)-pinRow); whole.pool == 1 {
			l.window, l.labels = whole, labels
		}
	}
	_, height := l.size()
	l.bareHeight = title + height + pinRow
	l.height = l.bareHeight + footRows
	l.fields = l.height+fieldRows <= r.H && r.H > 18
	if l.fields {
		l.height += fieldRows
	}
	if p.legend && len(p.brief) == footRows && l.height < r.H {
		l.height++
	}
	return l
}

// namedWindow returns the window for an area of cells, and the width of its
// rows' names, or zero. A user's own names may cost the map some of its size.
func (s *Scene) namedWindow(width, rows int) (w window, labels int) {
	const shortestLabel, longestLabel = 7, 18
	order := s.Layouts.Order()
	within := func(width int) window {
		return fitWindow(s.spins(), min(width, 2*rows), s.Magnify, order, s.Cursor)
	}
	spare := func(w window) int { return width - w.pixels*w.scale }
	wanted := s.nameWidth(longestLabel)
	least := min(wanted, shortestLabel)
	w = within(width)
	if !s.ownNames() {
		if w.scale > 1 && spare(w) >= wanted {
			return w, wanted
		}
		return w, 0
	}
	for _, room := range []int{wanted, least} {
		if square := within(width - room); square.scale > 1 {
			return square, min(wanted, spare(square))
		}
	}
	if tall := within(width - least); tall.pool == 1 && tall.pixels == s.spins() && tall.pixels <= rows {
		tall.tall = true
		return tall, min(wanted, spare(tall))
	}
	if w.pool == 1 && w.scale == 1 && spare(w) >= 2*least+len(nameSeparator) {
		return w, min(2*wanted+len(nameSeparator), spare(w))
	}
	return w, 0
}

// nameSeparator parts the names of two rows of pixels that share a row of cells.
const nameSeparator = ", "

// nameRows writes each row's name in r, which is as high as the map.
func (s *Scene) nameRows(r textgrid.Rect, w window) {
	if r.Empty() {
		return
	}
	lines, width := make([]textgrid.Line, r.H), r.W
	if w.scale == 1 && !w.tall {
		width = (r.W - len(nameSeparator)) / 2
	}
	for row := range w.pixels {
		i, y := w.order.Spin(w.row+row), min(w.cellRow(row), r.H-1)
		name := s.muted(s.shortName(i, width))
		if s.underCursor(i) {
			name.Style = textgrid.Style{Fg: s.Accent, Bold: true}
		}
		if lines[y] != nil {
			lines[y] = append(lines[y], s.muted(nameSeparator))
		}
		lines[y] = append(lines[y], name)
	}
	for y, line := range lines {
		s.PrintRight(r.Row(y), line)
	}
}

// widenFirstMap takes room from a row of maps for the names x1, x2… beside the
// first, if that changes nothing else.
func (s *Scene) widenFirstMap(band textgrid.Rect, areas []textgrid.Rect) []textgrid.Rect {
	before, extra := s.layMap(areas[0], mapPane{}), s.nameWidth(band.W)
	if s.ownNames() || before.labels > 0 || before.scale == 1 {
		return areas
	}
	band.CutLeft(extra)
	shifted := band.Columns(len(areas), 0)
	shifted[0].X, shifted[0].W = shifted[0].X-extra, shifted[0].W+extra
	for _, area := range shifted {
		if after := s.layMap(area, mapPane{}); after.scale != before.scale || after.pixels != before.pixels {
			return areas
		}
	}
	return shifted
}
