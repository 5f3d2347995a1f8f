package view

import (
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
)

// pathLines draws a lane's couplings against λ. The first to leave zero are
// drawn one by one, as many as can be told apart, and the rest as a band.
type pathLines struct {
	*Scene
	path charts.Path
	// leaders are drawn one by one, and the first few of them are named: the very
	// first, the first of the other sign, and the first false edge.
	leaders []engine.Pair
	named   int
}

func (s *Scene) newPathLines(lane, rows int) pathLines {
	l := pathLines{Scene: s, path: s.Paths[lane].Points, named: max(1, min(rows/8, 3))}
	most := l.named
	if s.Pictured {
		most = charts.MostPaths
	}
	l.leaders = l.path.FirstToEnter(most, charts.AnyPair)
	l.named = min(l.named, len(l.leaders))
	if l.named > 0 {
		last := len(l.path) - 1
		l.nameFirst(func(pair engine.Pair) bool { return l.path.Value(last, pair)*l.path.Value(last, l.leaders[0]) < 0 })
	}
	if s.Instance.HasTruth() {
		l.nameFirst(l.isFalse)
	}
	return l
}

// nameFirst sees that a coupling of some kind is among the named: if none is, the first to enter.
func (l *pathLines) nameFirst(ofKind func(engine.Pair) bool) {
	if slices.ContainsFunc(l.leaders[:l.named], ofKind) {
		return
	}
	for _, pair := range l.path.FirstToEnter(1, ofKind) {
		l.leaders = slices.DeleteFunc(l.leaders, func(p engine.Pair) bool { return p == pair })
		l.leaders = slices.Insert(l.leaders, l.named, pair)
		l.named++
	}
}

func (l pathLines) isFalse(pair engine.Pair) bool {
	return l.Instance.Truth.N > 0 && l.Instance.Truth.J(pair.I, pair.J) == 0
}

// axis holds zero, every coupling, and the parameter at the cursor.
func (l pathLines) axis() textgrid.Axis {
	y := l.path.Axis()
	for k := range l.path {
		y.Include(l.path.Value(k, l.Cursor))
	}
	return y
}

// draw draws the band of the couplings that are not leaders, then the band of the
// false ones among them, the leaders, and on top the cursor's parameter.
func (l pathLines) draw(ch *textgrid.Chart) {
	l.path.DrawBand(ch, l.leaders, charts.AnyPair, textgrid.Pen{Color: l.Muted})
	if l.Instance.HasTruth() {
		l.path.DrawBand(ch, l.leaders, l.isFalse, l.falseBandPen())
	}
	l.path.DrawLines(ch, l.leaders, l.penFor)
	ch.Curve(l.path.Curve(l.Cursor), l.cursorPen())
}

func (l pathLines) cursorPen() textgrid.Pen { return textgrid.Pen{Glyph: 'O', Width: 1.5, Over: true} }

func (l pathLines) penFor(leader int) textgrid.Pen {
	isFalse, isNamed := l.isFalse(l.leaders[leader]), leader < l.named
	pen := l.HuePen(leader)
	if isFalse {
		pen.Color, pen.Glyph = l.falsePen().Color, 'x'
	}
	switch {
	case isNamed:
		pen.Width = 1
	case isFalse:
		pen.Width, pen.Fade = 0.3, 0.45
	case leader < 60:
		pen.Width = 0.55
	default:
		pen.Width, pen.Fade = 0.3, 0.45
	}
	return pen
}

// key names the cursor's path and as many of the leaders as there is room for.
func (l pathLines) key() (choices []textgrid.Line) {
	entry := func(pen textgrid.Pen, name string) textgrid.Line {
		return textgrid.Line{l.Sample(pen), l.muted(name + " ")}
	}
	for named := l.named; named >= 0; named-- {
		for _, width := range []int{16, 8} {
			line := entry(l.cursorPen(), "cursor")
			for k, pair := range l.leaders[:named] {
				line = append(line, entry(l.penFor(k), l.shortName(pair.I, width)+"–"+l.shortName(pair.J, width))...)
			}
			choices = append(choices, line)
		}
	}
	return choices
}

func (s *Scene) falseBandPen() textgrid.Pen {
	pen := s.falsePen()
	pen.Over = true
	return pen
}
