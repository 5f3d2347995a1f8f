package view

import (
	"cmp"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/draw"
)

// pathLines draws a lane's couplings against λ. The first to leave zero are
// drawn one by one, as many as can be told apart, and the rest as a band.
type pathLines struct {
	*Scene
	points []engine.PathPoint
	// leaders are drawn one by one, and the first few of them are named: the very
	// first, the first of the other sign, and the first false edge.
	leaders []engine.Pair
	named   int
}

// mostPaintedPaths is every coupling of 35 spins.
const mostPaintedPaths = 600

func (s *Scene) newPathLines(lane, rows int) pathLines {
	l := pathLines{Scene: s, points: s.Paths[lane].Points, named: max(1, min(rows/8, 3))}
	most := l.named
	if s.Pictured {
		most = mostPaintedPaths
	}
	l.leaders = firstToEnter(l.points, most, func(engine.Pair) bool { return true })
	l.named = min(l.named, len(l.leaders))
	if l.named > 0 {
		last := &l.points[len(l.points)-1]
		l.nameFirst(func(pair engine.Pair) bool { return valueAt(last, pair)*valueAt(last, l.leaders[0]) < 0 })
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
	for _, pair := range firstToEnter(l.points, 1, ofKind) {
		l.leaders = slices.DeleteFunc(l.leaders, func(p engine.Pair) bool { return p == pair })
		l.leaders = slices.Insert(l.leaders, l.named, pair)
		l.named++
	}
}

// firstToEnter lists chosen couplings in the order in which they leave zero as
// λ falls. Of those that leave it together, the larger come first.
func firstToEnter(points []engine.PathPoint, most int, chosen func(engine.Pair) bool) (pairs []engine.Pair) {
	seen := map[engine.Pair]bool{}
	for _, p := range points {
		var entering []ising.Edge
		for _, e := range p.Edges {
			if chosen(pairOf(e)) && !seen[pairOf(e)] {
				entering = append(entering, e)
			}
		}
		slices.SortFunc(entering, func(a, b ising.Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
		for _, e := range entering {
			seen[pairOf(e)] = true
			pairs = append(pairs, pairOf(e))
			if len(pairs) == most {
				return pairs
			}
		}
	}
	return pairs
}

func pairOf(e ising.Edge) engine.Pair { return engine.Pair{I: e.I, J: e.J} }

func (l pathLines) isFalse(pair engine.Pair) bool {
	return l.Instance.Truth.N > 0 && l.Instance.Truth.J(pair.I, pair.J) == 0
}

// axis holds zero, every coupling, and the parameter at the cursor.
func (l pathLines) axis() draw.Axis {
	low, high := -0.01, 0.01
	for k, p := range l.points {
		atCursor := valueAt(&l.points[k], l.Cursor)
		low, high = min(low, atCursor), max(high, atCursor)
		for _, e := range p.Edges {
			low, high = min(low, e.Weight), max(high, e.Weight)
		}
	}
	return draw.Between(low, high, false)
}

func (l pathLines) draw(ch *draw.Chart) {
	l.drawBands(ch)
	cursor := engine.Pair{I: min(l.Cursor.I, l.Cursor.J), J: max(l.Cursor.I, l.Cursor.J)}
	// The first to enter are drawn last, so that they lie on top.
	for k, pair := range slices.Backward(l.leaders) {
		if pair != cursor {
			ch.Curve(l.curveOf(pair), l.penFor(k))
		}
	}
	ch.Curve(l.curveOf(cursor), l.cursorPen())
}

func (l pathLines) cursorPen() draw.Pen { return draw.Pen{Glyph: 'O', Width: 1.5, Over: true} }

func (l pathLines) penFor(leader int) draw.Pen {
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
func (l pathLines) key() (choices []draw.Line) {
	entry := func(pen draw.Pen, name string) draw.Line { return draw.Line{l.Sample(pen), l.muted(name + " ")} }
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

// curveOf returns a parameter's path, up to where it rests on zero.
func (l pathLines) curveOf(pair engine.Pair) []draw.Point {
	curve := make([]draw.Point, len(l.points))
	for k := range l.points {
		curve[k] = draw.Point{X: l.points[k].Lambda, Y: valueAt(&l.points[k], pair)}
	}
	entry := slices.IndexFunc(curve, func(p draw.Point) bool { return p.Y != 0 })
	return curve[max(0, entry-1):]
}

// drawBands tints the range of the couplings that are not leaders, and on top
// of it that of the false ones among them.
func (l pathLines) drawBands(ch *draw.Chart) {
	isLeader := map[engine.Pair]bool{}
	for _, pair := range l.leaders {
		isLeader[pair] = true
	}
	band := func(pen draw.Pen, chosen func(engine.Pair) bool) {
		var lower, upper []draw.Point
		for _, p := range l.points {
			low, high := 0.0, 0.0
			for _, e := range p.Edges {
				if (e.Weight < low || e.Weight > high) && chosen(pairOf(e)) && !isLeader[pairOf(e)] {
					low, high = min(low, e.Weight), max(high, e.Weight)
				}
			}
			lower, upper = append(lower, draw.Point{X: p.Lambda, Y: low}), append(upper, draw.Point{X: p.Lambda, Y: high})
		}
		ch.Band(lower, upper, pen)
	}
	band(draw.Pen{Color: l.Muted}, func(engine.Pair) bool { return true })
	if l.Instance.HasTruth() {
		band(l.falseBandPen(), l.isFalse)
	}
}

func (s *Scene) falseBandPen() draw.Pen {
	pen := s.falsePen()
	pen.Over = true
	return pen
}

func byPair(a, b ising.Edge) int { return cmp.Or(a.I-b.I, a.J-b.J) }

func valueAt(p *engine.PathPoint, at engine.Pair) float64 {
	if at.I == at.J {
		return p.Fields[at.I]
	}
	if k, found := slices.BinarySearchFunc(p.Edges, ising.Edge{I: min(at.I, at.J), J: max(at.I, at.J)}, byPair); found {
		return p.Edges[k].Weight
	}
	return 0
}
