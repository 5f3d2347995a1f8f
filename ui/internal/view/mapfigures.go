package view

import (
	"fmt"
	"math"
	"time"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/words"
)

func (s *Scene) truthPane(colouring matrix) mapPane {
	m := s.truthMatrix(colouring)
	edges := m.values.EdgeCount()
	p := mapPane{
		matrix: m, lane: -1, legend: true, title: draw.Line{{Text: "truth", Style: bold}, plain(" " + m.quantity("J"))},
		facts: []fact{{s.muted("edges"), plain(fmt.Sprint(edges))}, {s.muted("spins"), plain(fmt.Sprint(s.spins()))}},
	}
	p.brief[0] = []draw.Line{{plain(words.Count(edges, "edge"))}}
	if sampler := s.Instance.Sampler; sampler != "" {
		p.facts = append(p.facts, fact{s.muted("sampler"), plain(string(sampler))})
	}
	return p
}

func (s *Scene) correlationPane() mapPane {
	m := s.correlationMatrix()
	spins, count := fmt.Sprint(s.spins()), fmt.Sprint(s.Instance.Samples.Total())
	return mapPane{
		matrix: m, lane: -1, legend: true, title: draw.Plain(m.quantity("correlation"), bold), strip: "m",
		facts: []fact{{s.muted("spins"), plain(spins)}, {s.muted("D"), plain(count)}},
	}
}

// estimatePane shows a lane's estimate.
func (s *Scene) estimatePane(colouring matrix, lane int, legend bool) mapPane {
	m, f := s.estimateMatrix(colouring, lane), &s.Lanes[lane]
	edges, lambda := plain(words.Count(f.Edges, "edge")), s.muted("λ "+Lambda(f.Penalty.J))
	if f.Method.Traits().OwnLambda {
		lambda = s.muted("own λ")
	}
	p := mapPane{
		matrix: m, lane: lane, legend: legend, title: draw.Line{s.laneName(lane), plain(" " + m.quantity("J"))},
		notes: []draw.Line{{edges, plain("  "), lambda}, {edges, plain(" "), lambda}, {edges}},
		facts: s.facts(f),
	}
	cost := draw.Line{s.muted("cost "), plain(draw.Fixed(f.Cost, 2))}
	if s.Instance.HasTruth() {
		p.brief = [2][]draw.Line{s.outcomes(f), {append(cost, s.muted("  Err "), plain(draw.Fixed(f.Loss, 2)))}}
	} else {
		p.brief[0] = []draw.Line{append(cost, s.muted(" held-out "), plain(draw.Fixed(f.Loss, 2)))}
	}
	if s.ShowKL {
		p.brief[1] = s.verdict(f)
	}
	if s.Pinned != nil {
		p.pinned = s.pinnedFigures(lane)
	}
	return s.asDifference(p)
}

// verdict words what a lane gains and what it pays: its KL, and its time a step.
func (s *Scene) verdict(f *engine.Fit) []draw.Line {
	var kl draw.Line
	if s.Instance.HasTruth() {
		kl = draw.Line{s.muted("KL "), plain(s.divergence(f) + "  ")}
	}
	timed := append(kl, plain(duration(f.StepTime)))
	return []draw.Line{append(timed[:len(timed):len(timed)], s.muted(" a "+timedPart(f))), timed, timed[:1]}
}

func (s *Scene) divergence(f *engine.Fit) string {
	switch {
	case !math.IsNaN(f.KL):
		return draw.Number(f.KL, 2)
	case s.Idle:
		return "n/a"
	}
	return "–"
}

// timedPart says what Fit.StepTime is the time of.
func timedPart(f *engine.Fit) string {
	if f.Settings.Refine || !f.Method.Traits().Steps {
		return "fit"
	}
	return "step"
}

func duration(d time.Duration) string {
	if d == 0 {
		return "–"
	}
	if d >= time.Second {
		return draw.Number(d.Seconds(), 2) + " s"
	}
	return draw.Number(float64(d.Round(10*time.Microsecond))/float64(time.Millisecond), 2) + " ms"
}

func (s *Scene) outcomes(f *engine.Fit) (choices []draw.Line) {
	for _, words := range [][3]string{{" found ", " false ", " missed"}, {" ok ", " false ", " missed"}, {" ok ", " X ", " ○"}} {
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
		add("KL", s.divergence(f))
		add(timedPart(f), duration(f.StepTime))
		add("cost", draw.Fixed(f.Cost, 2))
		add("Err", draw.Fixed(f.Loss, 2))
		add(" Err_J", draw.Fixed(score.ErrJ, 2))
		add(" Err_h", draw.Fixed(score.ErrH, 2))
		add("rel_j", draw.Fixed(score.RelJ, 2))
	} else {
		add("cost", draw.Fixed(f.Cost, 2))
		add("held-out", draw.Fixed(f.Loss, 2))
		add(timedPart(f), duration(f.StepTime))
	}
	if f.Kept < 0.9995 {
		add("terms", percent(f.Kept))
	}
	add("λ_h", Lambda(f.Penalty.H))
	add("KKT", draw.Number(f.KKT, 1))
	return facts
}

func (s *Scene) pinnedFigures(lane int) []draw.Line {
	f := &s.Pinned.Lanes[lane]
	pin := draw.Span{Text: "pin ", Style: draw.Style{Fg: s.Accent}}
	loss, lambda := " held-out ", "λ "+Lambda(f.Penalty.J)+"  "
	if s.Pinned.Instance.HasTruth() {
		loss = " Err "
	}
	edges, value := words.Count(f.Edges, "edge"), draw.Fixed(f.Loss, 2)
	figures := edges + loss + value
	return []draw.Line{{pin, s.muted(lambda + figures)}, {pin, s.muted(figures)}, {pin, s.muted(edges + ", " + value)}, {pin, s.muted(edges)}}
}
