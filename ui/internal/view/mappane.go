package view

import (
	"fmt"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
)

// mapPane is a map with its title and figures.
type mapPane struct {
	matrix
	side  int // the method, or -1
	title draw.Line
	notes []draw.Line
	// facts go beside the map where there is room. Otherwise brief goes under it:
	// two rows, each with its choices of wording.
	facts []fact
	brief [2][]draw.Line
	// last is a row under all else: the legend, or the pinned figures.
	last func(width int) []draw.Line
}

type fact struct{ name, value draw.Span }

const factsWidth = 13

// mapLayout is where a map pane puts its parts.
type mapLayout struct {
	window
	labels         int // the width of the names
	beside, fields bool
	height         int
}

// layMap makes the map as large as r allows, and then adds what else has room.
func (s *Scene) layMap(r draw.Rect) mapLayout {
	const gutter, title, briefRows, shortestLabel, longestLabel = 1, 1, 2, 5, 18
	n, pinRow := s.spins(), 0
	if s.Pinned != nil {
		pinRow = 1
	}
	rows := r.H - title - briefRows - pinRow
	side := min(r.W-gutter, 2*rows)
	var l mapLayout
	if named := min(side, r.W-gutter-shortestLabel); s.ownNames() && named >= 2*n {
		for i := range n {
			l.labels = max(l.labels, min(longestLabel, s.Width(draw.Line{plain(s.name(i))})))
		}
		side = min(side, max(2*n, r.W-gutter-l.labels))
	}
	l.window = fitWindow(n, side, s.Magnify, s.Cursor)
	width, height := l.size()
	l.labels = min(l.labels, r.W-gutter-width)
	l.beside = r.W-l.labels-gutter-width > factsWidth && height >= 8
	if l.height = title + height + briefRows + pinRow; l.beside {
		l.height = title + height + 1 // the last row has the legend, or the pin
	}
	if l.fields = l.height+2 <= r.H && r.H > 18; l.fields {
		l.height += 2
	}
	return l
}

func (s *Scene) drawMap(r draw.Rect, p mapPane) {
	l := s.layMap(r)
	if note := l.describe(s.spins()); p.side < 0 && note != "" {
		p.notes = []draw.Line{{s.muted(note)}}
	}
	s.heading(&r, append(draw.Line{plain(" ")}, p.title...), p.notes...)
	if p.side >= 0 && s.refused(r, p.side) {
		return
	}
	width, height := l.size()
	band := r.CutTop(height)
	labels, gutter, area := band.CutLeft(l.labels), band.CutLeft(1), band.CutLeft(width)
	grid := p.couplings(l.window)
	if s.Groundless() {
		s.Fill(gutter, '│', draw.Style{Fg: s.Faint})
	}
	s.drawGrid(area, gutter, grid, l.window)
	for row := 0; row < l.pixels && l.labels > 0; row++ {
		style := draw.Style{Fg: s.Muted}
		if i := l.row + row; s.ShowCursor && (i == s.Cursor.I || i == s.Cursor.J) {
			style = draw.Style{Fg: s.Accent, Bold: true}
		}
		s.PrintRight(labels.Row(grid.MiddleRow(row)), draw.Plain(s.Shorten(s.name(l.row+row), labels.W), style))
	}
	if l.fields {
		r.CutTop(1)
		s.drawFields(r.CutTop(1), area, p.fields(l.window), l.window)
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
		for _, choices := range p.brief {
			if choices != nil {
				s.Print(r.CutTop(1), choices...)
			}
		}
	}
	if choices := p.last(min(r.W, max(l.labels+width, 25))); choices != nil {
		s.Print(r.CutTop(1), choices...)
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
	s.Heatmap(area, grid)
	if marked {
		s.MarkPixel(area, grid, column, row)
		s.Fill(gutter.Row(grid.MiddleRow(row)), '▶', draw.Style{Fg: s.Accent})
	}
	s.CursorStride = w.pool
	last, cursor := s.spins()-1, s.Cursor
	s.Targets = append(s.Targets, Target{Area: area, Pair: func(x, y int) engine.Pair {
		// A cell may hold two pixels. A click takes the stronger, and another click the other.
		column := (x - area.X) / w.scale
		pair := func(row int) engine.Pair {
			return engine.Pair{I: min(w.row+row*w.pool, last), J: min(w.column+column*w.pool, last)}
		}
		first, second := 2*(y-area.Y)/w.scale, min((2*(y-area.Y)+1)/w.scale, w.pixels-1)
		if a, b := grid.Pixels[first*grid.W+column], grid.Pixels[second*grid.W+column]; b.Kind > draw.Guide && draw.Stronger(a, b) != a {
			first, second = second, first
		}
		if pair(first) == cursor {
			return pair(second)
		}
		return pair(first)
	}})
}

func (s *Scene) drawFields(row, under draw.Rect, grid draw.Grid, w window) {
	area := draw.Rect{X: under.X, Y: row.Y, W: under.W, H: row.H}
	s.Heatmap(area, grid)
	s.Print(draw.Rect{X: under.X - 1, Y: row.Y, W: 1, H: row.H}, draw.Line{s.muted("h")})
	last := s.spins() - 1
	s.Targets = append(s.Targets, Target{Area: area, Pair: func(x, _ int) engine.Pair {
		i := min(w.column+(x-area.X)/w.scale*w.pool, last)
		return engine.Pair{I: i, J: i}
	}})
}

func (s *Scene) withLegend(p mapPane) mapPane {
	p.side = -1
	p.last = func(width int) []draw.Line { return []draw.Line{s.legend(&p.matrix, width)} }
	return p
}

func (s *Scene) truthPane(colouring matrix) mapPane {
	m := s.truthMatrix(colouring)
	edges := fmt.Sprint(m.values.EdgeCount())
	p := mapPane{
		matrix: m, title: draw.Line{{Text: "truth", Style: bold}, plain(" " + m.quantity("J"))},
		facts: []fact{{s.muted("edges"), plain(edges)}, {s.muted("spins"), plain(fmt.Sprint(s.spins()))}},
	}
	p.brief[0] = []draw.Line{{plain(edges + " edges")}}
	if sampler := s.Instance.Sampler; sampler != "" {
		p.facts = append(p.facts, fact{s.muted("sampler"), plain(string(sampler))})
	}
	return s.withLegend(p)
}

func (s *Scene) correlationPane() mapPane {
	m := s.correlationMatrix()
	spins, count := fmt.Sprint(s.spins()), fmt.Sprint(s.Instance.Samples.Total())
	return s.withLegend(mapPane{
		matrix: m, title: draw.Plain(m.quantity("correlation"), bold),
		facts: []fact{{s.muted("spins"), plain(spins)}, {s.muted("D"), plain(count)}},
	})
}

// estimatePane shows a method's estimate. Without the truth's pane beside it,
// PL's carries the legend of J.
func (s *Scene) estimatePane(colouring matrix, side int, legend bool) mapPane {
	m, f := s.estimateMatrix(colouring, side), &s.Fits[side]
	edges, lambda := plain(fmt.Sprint(f.Edges, " edges")), s.muted("λ "+Lambda(f.Penalty.J))
	p := mapPane{
		matrix: m, side: side, title: draw.Line{s.method(side), plain(" " + m.quantity("J"))},
		notes: []draw.Line{{edges, plain("  "), lambda}, {edges, plain(" "), lambda}, {edges}},
		facts: s.facts(f),
	}
	cost := draw.Line{s.muted("cost "), plain(draw.Fixed(f.Cost, 2))}
	if s.Instance.HasTruth() {
		p.brief = [2][]draw.Line{s.outcomes(f), {append(cost, s.muted("  Err "), plain(draw.Fixed(f.Loss, 2)))}}
	} else {
		p.brief[0] = []draw.Line{append(cost, s.muted(" held-out "), plain(draw.Fixed(f.Loss, 2)))}
	}
	p.last = func(width int) []draw.Line {
		if s.Pinned != nil {
			return s.pinnedFigures(side)
		}
		if legend && side == engine.PL {
			return []draw.Line{s.legend(&m, width)}
		}
		return nil
	}
	if legend && side == engine.PL && s.Pinned == nil {
		p.brief[1] = nil
	}
	return p
}

func (s *Scene) outcomes(f *engine.Fit) (choices []draw.Line) {
	for _, words := range [][3]string{{" found ", " false ", " missed"}, {" found ", " false ", " miss"}, {" ok ", " false ", " miss"}} {
		choices = append(choices, draw.Line{
			s.inColorOf(draw.Found, fmt.Sprint(f.Score.Found, words[0])),
			s.tally(draw.False, f.Score.False, words[1]), s.tally(draw.Missed, f.Score.Missed, words[2]),
		})
	}
	return choices
}

// tally colours a count of mistakes only when there are some.
func (s *Scene) tally(kind draw.Kind, count int, word string) draw.Span {
	if count == 0 {
		return s.muted("0" + word)
	}
	return s.inColorOf(kind, fmt.Sprint(count, word))
}

func (s *Scene) facts(f *engine.Fit) []fact {
	var facts []fact
	add := func(name, value string) { facts = append(facts, fact{s.muted(name), plain(value)}) }
	if score := f.Score; s.Instance.HasTruth() {
		facts = []fact{
			{s.muted("found"), s.tally(draw.Found, score.Found, "")},
			{s.muted("false"), s.tally(draw.False, score.False, "")},
			{s.muted("missed"), s.tally(draw.Missed, score.Missed, "")},
		}
		add("F1", draw.Fixed(score.F1(), 2))
		add("", "")
		add("cost", draw.Fixed(f.Cost, 2))
		add("Err", draw.Fixed(f.Loss, 2))
		add(" Err_J", draw.Fixed(score.ErrJ, 2))
		add(" Err_h", draw.Fixed(score.ErrH, 2))
		add("rel_j", draw.Fixed(score.RelJ, 2))
	} else {
		add("cost", draw.Fixed(f.Cost, 2))
		add("held-out", draw.Fixed(f.Loss, 2))
	}
	add("λ_h", Lambda(f.Penalty.H))
	add("KKT", draw.Number(f.KKT, 1))
	if f.Kept < 0.9995 {
		add("terms", draw.Fixed(100*f.Kept, 0)+"%")
	}
	return facts
}

func (s *Scene) pinnedFigures(side int) []draw.Line {
	f := &s.Pinned.Fits[side]
	pin := draw.Span{Text: "pin ", Style: draw.Style{Fg: s.Accent}}
	loss, lambda := " held-out ", "λ "+Lambda(f.Penalty.J)+"  "
	if s.Pinned.Instance.HasTruth() {
		loss = " Err "
	}
	figures := fmt.Sprint(f.Edges, " edges", loss, draw.Fixed(f.Loss, 2))
	return []draw.Line{{pin, s.muted(lambda + figures)}, {pin, s.muted(figures)}}
}
