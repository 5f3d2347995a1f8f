package view

import (
	"cmp"
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
)

// mapPane is a map with its title and figures.
type mapPane struct {
	matrix
	lane  int // or -1
	title textgrid.Line
	notes []textgrid.Line
	// strip labels the row of one value a spin under the map, where that is not h.
	strip string
	// brief is rows of figures under the map, each with its choices of wording. The
	// legend goes under those where there is room, and pinned under all else.
	brief  [][]textgrid.Line
	legend bool
	pinned []textgrid.Line
	// bare leaves out the fields and brief, and moves the legend into the title.
	bare bool
}

func (s *Scene) drawMap(r textgrid.Rect, p mapPane) {
	if alone := r.W == s.Bounds().W; alone {
		p.legend, p.bare = true, false
		l := s.layMap(r, p)
		width, _ := l.size()
		r = textgrid.Rect{X: r.X + max(0, r.W-l.labels-width-leastMapWidth)/2, Y: r.Y, W: min(r.W, l.labels+width+leastMapWidth), H: r.H}
	}
	l := s.layMap(r, p)
	width, height := l.size()
	r.H = min(r.H, l.height)
	s.mapHeading(&r, p, l)
	if p.lane >= 0 && s.refused(textgrid.Rect{X: r.X, Y: r.Y, W: r.W, H: height}, p.lane) {
		return
	}
	band := r.CutTop(height)
	labels, gutter, area := band.CutLeft(l.labels), band.CutLeft(gutterWidth), band.CutLeft(width)
	if s.Groundless() {
		s.Fill(gutter, '│', textgrid.Style{Fg: s.Faint})
	}
	s.drawGrid(area, gutter, p.couplings(l.window), l.window)
	s.nameRows(labels, l.window)
	if l.fields && !p.bare {
		r.CutTop(1)
		s.drawFields(r.CutTop(1), area, cmp.Or(p.strip, "h"), p.fields(l.window), l.window)
	}
	r.CutLeft(1)
	if p.bare {
		s.Print(r, p.pinned...)
		return
	}
	if s.Pinned != nil {
		s.Print(r.CutBottom(1), p.pinned...)
	}
	for _, row := range p.brief {
		s.Print(r.CutTop(1), row...)
	}
	if p.legend {
		row := r.CutBottom(1)
		if len(p.brief) > 1 {
			row.W = max(row.W, leastMapWidth) // the row is below the other maps' figures
		}
		s.Print(row, append(s.legend(&p.matrix), nil)...)
	}
}

// mapHeading prints a map's title, with its notes or, if it is bare, its legend.
func (s *Scene) mapHeading(r *textgrid.Rect, p mapPane, l mapLayout) {
	title := append(textgrid.Line{plain(" ")}, p.title...)
	if note := l.describe(s.spins()); p.lane < 0 && note != "" {
		p.notes = []textgrid.Line{{s.muted(note)}}
	}
	for spans := len(title); p.bare && p.legend && spans > 1; spans-- {
		for _, legend := range s.legend(&p.matrix) {
			if line := slices.Concat(title[:spans], textgrid.Line{plain(" ")}, legend); s.Width(line) <= r.W && (spans == len(title) || p.from.N == 0) {
				s.Print(r.CutTop(1), line)
				return
			}
		}
	}
	s.heading(r, title, p.notes...)
}

// drawGrid draws the couplings with the cursor, and offers them to the mouse.
func (s *Scene) drawGrid(area, gutter textgrid.Rect, grid textgrid.Grid, w window) {
	row, inRows := w.locate(s.Cursor.I, w.row)
	column, inColumns := w.locate(s.Cursor.J, w.column)
	marked := s.ShowCursor && inRows && inColumns
	for k := 0; marked && k < w.pixels; k++ {
		for _, at := range []*textgrid.Pixel{&grid.Pixels[row*grid.W+k], &grid.Pixels[k*grid.W+column]} {
			*at = textgrid.Stronger(*at, textgrid.Pixel{Kind: textgrid.Guide})
		}
	}
	shown := w.stretched(grid)
	s.Heatmap(area, shown)
	if marked {
		s.MarkPixel(area, shown, column, row*shown.H/grid.H)
		s.Fill(gutter.Row(w.cellRow(row)), '▶', textgrid.Style{Fg: s.Accent})
	}
	s.CursorStride = w.pool
	last, cursor := s.spins()-1, s.Cursor
	s.Targets = append(s.Targets, Target{Area: area, Pair: func(x, y int) engine.Pair {
		// A cell may hold two pixels. A click takes the stronger, and another click the other.
		column := (x - area.X) / w.scale
		pair := func(row int) engine.Pair {
			return engine.Pair{I: w.order.Spin(min(w.row+row*w.pool, last)), J: w.order.Spin(min(w.column+column*w.pool, last))}
		}
		first, second := 2*(y-area.Y)/w.scale, min((2*(y-area.Y)+1)/w.scale, w.pixels-1)
		if w.tall {
			return pair(y - area.Y)
		}
		if a, b := grid.Pixels[first*grid.W+column], grid.Pixels[second*grid.W+column]; b.Kind > textgrid.Guide && textgrid.Stronger(a, b) != a {
			first, second = second, first
		}
		if pair(first) == cursor {
			return pair(second)
		}
		return pair(first)
	}})
}

func (s *Scene) drawFields(row, under textgrid.Rect, letter string, grid textgrid.Grid, w window) {
	area := textgrid.Rect{X: under.X, Y: row.Y, W: under.W, H: row.H}
	s.Heatmap(area, grid)
	s.Print(textgrid.Rect{X: under.X - 1, Y: row.Y, W: 1, H: row.H}, textgrid.Line{s.muted(letter)})
	last := s.spins() - 1
	s.Targets = append(s.Targets, Target{Area: area, Pair: func(x, _ int) engine.Pair {
		i := w.order.Spin(min(w.column+(x-area.X)/w.scale*w.pool, last))
		return engine.Pair{I: i, J: i}
	}})
}
