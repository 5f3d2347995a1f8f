package view

import (
	"fmt"
	"math"

	"isinglass/engine"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/textgrid"
)

// strongest lists the first lane's largest edges by name, with their values in
// as many lanes as there is room for.
func (s *Scene) strongest(r textgrid.Rect) {
	const numberWidth, leastNamesWidth, barWidth = 6, 16, 8
	edges := ising.StrongestFirst(s.Lanes[0].Model.Edges())
	edges = edges[:min(len(edges), max(0, r.H-1))]
	r.CutLeft(1)
	r.W = min(r.W, 76)
	lanes := max(1, min(len(s.Lanes), (r.W-leastNamesWidth)/numberWidth))
	columns := r.CutRight(lanes*numberWidth).Columns(lanes, 0)
	var bars textgrid.Rect
	if r.W > 2*leastNamesWidth+barWidth {
		bars = r.CutRight(barWidth)
		bars.CutTop(1)
		r.CutRight(1)
	}
	s.Print(r.CutTop(1), textgrid.Plain("strongest edges", bold))
	for lane := range columns {
		name := s.laneName(lane)
		s.PrintRight(columns[lane].CutTop(1), textgrid.Line{plain(" "), name}, textgrid.Plain(fmt.Sprint("#", lane+1), name.Style))
	}
	for k, e := range edges {
		first, second := s.shortPair(e.I, e.J, r.W-3)
		s.Print(r.Row(k), textgrid.Line{plain(first), s.muted(" – "), plain(second)})
		s.Bar(bars.Row(k), math.Abs(e.Weight/edges[0].Weight), s.Method[0])
		for lane, column := range columns {
			value := s.muted("0")
			if v := s.Lanes[lane].Model.J(e.I, e.J); v != 0 {
				value = plain(signed(v))
			}
			s.PrintRight(column.Row(k), textgrid.Line{value})
		}
		s.Targets = append(s.Targets, Target{Area: r.Row(k), Pair: func(int, int) engine.Pair { return engine.Pair{I: e.I, J: e.J} }})
	}
}
