package view

import (
	"cmp"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
)

// mapPane is a map with its title and figures.
type mapPane struct {
	matrix
	lane  int // or -1
	title draw.Line
	notes []draw.Line
	// strip labels the row of one value a spin under the map, where that is not h.
	strip string
	// facts go beside the map where there is room. Otherwise brief goes under it:
	// two rows, each with its choices of wording.
	facts []fact
	brief [2][]draw.Line
	// legend takes the second of those rows, and pinned goes under all else.
	legend bool
	pinned []draw.Line
}

type fact struct{ name, value draw.Span }

func (s *Scene) drawMap(r draw.Rect, p mapPane) {
	l := s.layMap(r)
	width, height := l.size()
	if alone := r.W == s.Bounds().W; alone {
		p.legend = true
		r.CutLeft((r.W - l.labels - width - factsWidth - 3) / 2)
	}
	if note := l.describe(s.spins()); p.lane < 0 && note != "" {
		p.notes = []draw.Line{{s.muted(note)}}
	}
	s.heading(&r, append(draw.Line{plain(" ")}, p.title...), p.notes...)
	if p.lane >= 0 && s.refused(r, p.lane) {
		return
	}
	band := r.CutTop(height)
	labels, gutter, area := band.CutLeft(l.labels), band.CutLeft(gutterWidth), band.CutLeft(width)
	grid := p.couplings(l.window)
	if s.Groundless() {
		s.Fill(gutter, '│', draw.Style{Fg: s.Faint})
	}
	s.drawGrid(area, gutter, grid, l.window)
	s.nameRows(labels, l.window)
	if l.fields {
		r.CutTop(1)
		s.drawFields(r.CutTop(1), area, cmp.Or(p.strip, "h"), p.fields(l.window), l.window)
		r.CutTop(l.gap)
	}
	r.CutLeft(1)
	if l.beside {
		band.CutLeft(1)
		band.W = min(band.W, factsWidth+1)
		for k, f := range p.facts {
			s.Print(band.Row(k), draw.Line{f.name})
			s.PrintRight(band.Row(k), draw.Line{f.value})
		}
	} else {
		s.Print(r.CutTop(1), p.brief[0]...)
		if !p.legend {
			s.Print(r.CutTop(1), p.brief[1]...)
		}
	}
	if p.legend {
		s.legend(r.CutTop(1), &p.matrix)
	}
	if p.pinned != nil {
		s.Print(r.CutTop(1), p.pinned...)
	}
}

// drawGrid draws the couplings with the cursor, and offers them to the mouse.
func (s *Scene) drawGrid(area, gutter draw.Rect, grid draw.Grid, w window) {
	row, inRows := w.locate(s.Cursor.I, w.row)
	column, inColumns := w.locate(s.Cursor.J, w.column)
	marked := s.ShowCursor && inRows && inColumns
	for k := 0; marked && k < w.pixels; k++ {
		for _, at := range []*draw.Pixel{&grid.Pixels[row*grid.W+k], &grid.Pixels[k*grid.W+column]} {
			*at = draw.Stronger(*at, draw.Pixel{Kind: draw.Guide})
		}
	}
	shown := w.stretched(grid)
	s.Heatmap(area, shown)
	if marked {
		s.MarkPixel(area, shown, column, row*shown.H/grid.H)
		s.Fill(gutter.Row(w.cellRow(row)), '▶', draw.Style{Fg: s.Accent})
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
		if a, b := grid.Pixels[first*grid.W+column], grid.Pixels[second*grid.W+column]; b.Kind > draw.Guide && draw.Stronger(a, b) != a {
			first, second = second, first
		}
		if pair(first) == cursor {
			return pair(second)
		}
		return pair(first)
	}})
}

func (s *Scene) drawFields(row, under draw.Rect, letter string, grid draw.Grid, w window) {
	area := draw.Rect{X: under.X, Y: row.Y, W: under.W, H: row.H}
	s.Heatmap(area, grid)
	s.Print(draw.Rect{X: under.X - 1, Y: row.Y, W: 1, H: row.H}, draw.Line{s.muted(letter)})
	last := s.spins() - 1
	s.Targets = append(s.Targets, Target{Area: area, Pair: func(x, _ int) engine.Pair {
		i := w.order.Spin(min(w.column+(x-area.X)/w.scale*w.pool, last))
		return engine.Pair{I: i, J: i}
	}})
}
