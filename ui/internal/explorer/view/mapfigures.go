package view

import (
	"fmt"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func (s *Scene) truthPane(colouring matrix) mapPane {
	m := s.truthMatrix(colouring)
	edges := words.Count(m.values.EdgeCount(), "edge")
	if sampler := s.Instance.Sampler; s.AllFigures && sampler != "" {
		edges += ", " + string(sampler) + " sampler"
	}
	return mapPane{
		matrix: m, lane: -1, legend: true, title: textgrid.Line{{Text: "truth", Style: bold}, plain(" " + m.quantity("J"))},
		brief: [][]textgrid.Line{{{plain(edges)}, nil}},
	}
}

func (s *Scene) correlationPane() mapPane {
	m := s.correlationMatrix()
	return mapPane{matrix: m, lane: -1, legend: true, title: textgrid.Plain(m.quantity("correlation"), bold), strip: "m"}
}

// estimatePane shows a lane's estimate.
func (s *Scene) estimatePane(colouring matrix, lane int, legend bool) mapPane {
	m, f := s.estimateMatrix(colouring, lane), &s.Lanes[lane]
	edges, lambda := plain(words.Count(f.Edges, "edge")), s.muted("λ "+Lambda(f.Penalty.J))
	if f.Method.Traits().OwnLambda {
		lambda = s.muted("own λ")
	} else if searched(f) {
		lambda = s.muted("by search")
	}
	p := mapPane{
		matrix: m, lane: lane, legend: legend, title: textgrid.Line{s.laneName(lane), plain(" " + m.quantity("J"))},
		notes: []textgrid.Line{{edges, plain("  "), lambda}, {edges, plain(" "), lambda}, {edges}},
	}
	loss := plain(textgrid.Fixed(f.Loss, 2))
	if s.Instance.HasTruth() {
		p.brief = [][]textgrid.Line{s.outcomes(f), {{s.muted("size "), plain(s.size(f)), s.muted("  Err "), loss}, {s.muted("Err "), loss}}}
	} else {
		p.brief = [][]textgrid.Line{{{s.muted("held-out PL "), loss}, {s.muted("held-out "), loss}}}
	}
	if s.Pinned != nil {
		p.pinned = s.pinnedFigures(lane)
	}
	return s.asDifference(p)
}

func (s *Scene) outcomes(f *engine.Fit) (choices []textgrid.Line) {
	for _, words := range [][3]string{{" found ", " false ", " missed"}, {" ok ", " false ", " missed"}, {" ok ", " X ", " ○"}} {
		choices = append(choices, textgrid.Line{
			s.inColorOf(textgrid.Found, fmt.Sprint(f.Score.Found, words[0])),
			s.tally(textgrid.False, f.Score.False, words[1]), s.tally(textgrid.Missed, f.Score.Missed, words[2]),
		})
	}
	return choices
}

// tally colours a count of mistakes only when there are some.
func (s *Scene) tally(kind textgrid.Kind, count int, word string) textgrid.Span {
	if count == 0 {
		return s.muted("0" + word)
	}
	return s.inColorOf(kind, fmt.Sprint(count, word))
}

func (s *Scene) pinnedFigures(lane int) []textgrid.Line {
	f := &s.Pinned.Lanes[lane]
	pin := textgrid.Span{Text: "pin ", Style: textgrid.Style{Fg: s.Accent}}
	loss, lambda := " held-out ", "λ "+Lambda(f.Penalty.J)+"  "
	if s.Pinned.Instance.HasTruth() {
		loss = " Err "
	}
	edges, value := words.Count(f.Edges, "edge"), textgrid.Fixed(f.Loss, 2)
	figures := edges + loss + value
	return []textgrid.Line{{pin, s.muted(lambda + figures)}, {pin, s.muted(figures)}, {pin, s.muted(edges + ", " + value)}, {pin, s.muted(edges)}}
}
