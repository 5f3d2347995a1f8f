package view

import (
	"cmp"
	"fmt"
	"math"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
)

// Tally counts the blind rounds in which the student's F1 was above EBIC's, equal to it, and below it.
type Tally struct{ Won, Tied, Lost int }

// With returns the tally after one more round. A round in which EBIC failed does not count.
func (t Tally) With(v *engine.Verdict) Tally {
	if v.EBIC == nil {
		return t
	}
	switch againstEBIC(v) {
	case +1:
		t.Won++
	case 0:
		t.Tied++
	default:
		t.Lost++
	}
	return t
}

func (t Tally) String() string { return fmt.Sprintf("%d won, %d tied, %d lost", t.Won, t.Tied, t.Lost) }

// againstEBIC compares the two values of F1 as the screen shows them, to two decimals.
func againstEBIC(v *engine.Verdict) int {
	return cmp.Compare(draw.Fixed(v.Yours.Score.F1(), 2), draw.Fixed(v.EBIC.Score.F1(), 2))
}

// choice is one way to choose λ, with the letter that marks it on the curves.
type choice struct {
	letter rune
	name   string
	style  draw.Style
	*engine.PathPoint
}

func (s *Scene) choices() (choices []choice) {
	v, yours := s.Verdict, draw.Style{Fg: s.Accent, Bold: true}
	for _, c := range []choice{
		{'Y', "yours", yours, &v.Yours},
		{'A', "EBIC", bold, v.EBIC},
		{'C', "cross-validation", bold, v.CrossValidation},
		{'G', "best graph", bold, &v.BestGraph},
		{'E', "least error", bold, &v.LeastError},
	} {
		if c.PathPoint != nil {
			choices = append(choices, c)
		}
	}
	return choices
}

// reveal ends a blind round: the student's graph against the truth, and their λ among other choices.
func reveal(s *Scene, r draw.Rect) (panes []Pane) {
	const tableRows, leastNetworkRows, leastChartRows = 6, 10, 9
	left := r.CutLeft(max(leastMapWidth+1, r.W/3))
	r.CutLeft(1)
	graph := s.revealedMap()
	band := left
	band.H = max(16, left.H*6/10)
	band = band.Intersect(left)
	panes = append(panes, Pane{band, func(r draw.Rect) { s.drawMap(r, graph) }})
	left.CutTop(s.layMap(band, graph).height + 1)
	left.CutLeft(1)
	s.Print(left.CutTop(1), draw.Line{{Text: "you against EBIC", Style: bold}, s.muted(", by F1")}, nil)
	s.Print(left.CutTop(1), draw.Plain(s.Tally.String(), draw.Style{Fg: s.Accent, Bold: true}), nil)
	if left.CutTop(1); left.H >= leastNetworkRows {
		panes = append(panes, Pane{left, func(r draw.Rect) { s.network(r, graph.matrix, graph.values) }})
	}

	panes = append(panes, Pane{r.CutTop(tableRows), s.choiceTable})
	r.CutTop(1)
	areas := r.Columns(2, 1)
	if r.H >= 2*leastChartRows {
		areas = []draw.Rect{r.CutTop(r.H / 2), r}
	}
	return append(panes,
		Pane{areas[0], func(r draw.Rect) {
			s.choiceCurve(r, "F1", false, func(p *engine.PathPoint) float64 { return p.Score.F1() })
		}},
		Pane{areas[1], func(r draw.Rect) { s.choiceCurve(r, "Err", true, func(p *engine.PathPoint) float64 { return p.Loss }) }})
}

// revealedMap shows the committed graph by outcome, or the first lane's once λ has moved on.
func (s *Scene) revealedMap() mapPane {
	m, f := s.colouring(), s.Lanes[0]
	m.truth, m.values = s.Instance.Truth, f.Model
	title := draw.Line{s.laneName(0), plain(" at λ " + Lambda(f.Penalty.J))}
	if f.Penalty.J == s.Verdict.Yours.Lambda {
		m.values, f.Score = s.Verdict.Estimate, s.Verdict.Yours.Score
		title = draw.Line{{Text: "your graph", Style: draw.Style{Fg: s.Accent, Bold: true}}, s.muted(" and the truth")}
	}
	return mapPane{matrix: m, lane: 0, title: title, brief: [][]draw.Line{s.outcomes(&f)}, legend: true}
}

func (s *Scene) choiceTable(r draw.Rect) {
	const nameWidth = 18
	names := r.CutLeft(nameWidth)
	var columns []draw.Rect
	for _, width := range []int{7, 6, 7, 6, 6} {
		columns = append(columns, r.CutLeft(width))
	}
	for k, title := range []string{"λ", "false", "missed", "F1", "Err"} {
		s.PrintRight(columns[k].Row(0), draw.Line{s.muted(title)})
	}
	for row, c := range s.choices() {
		style := c.style
		style.Bold = row == 0
		s.Print(names.Row(row+1), draw.Line{{Text: string(c.letter) + " ", Style: c.style}, {Text: c.name, Style: style}})
		cells := []string{draw.Number(c.Lambda, 2), fmt.Sprint(c.Score.False), fmt.Sprint(c.Score.Missed), draw.Fixed(c.Score.F1(), 2), draw.Fixed(c.Loss, 2)}
		for k, cell := range cells {
			s.PrintRight(columns[k].Row(row+1), draw.Plain(cell, style))
		}
	}
}

// choiceCurve plots a figure against λ, with a letter for each choice.
func (s *Scene) choiceCurve(r draw.Rect, title string, isError bool, value func(*engine.PathPoint) float64) {
	const margin, errorRange = 3, 5
	note := "1 is the exact graph"
	if isError {
		note = "lower is better"
	}
	s.heading(&r, draw.Line{{Text: title, Style: bold}, plain(" against λ")}, draw.Line{s.muted(note)})
	x, y := draw.Axis{Log: true}, draw.Between(0, 1, false)
	if isError {
		least := s.Verdict.LeastError.Loss
		y = draw.Axis{Log: true}
		y.Include(least, errorRange*least) // beyond that it soars, as the estimate vanishes
	}
	for _, c := range s.choices() {
		x.Include(c.Lambda/margin, c.Lambda*margin)
		y.Include(value(c.PathPoint))
	}
	var curve []draw.Point
	for k := range s.Verdict.Points {
		curve = append(curve, draw.Point{X: s.Verdict.Points[k].Lambda, Y: value(&s.Verdict.Points[k])})
	}
	ch := s.Chart(r, x, y)
	s.Targets = append(s.Targets, Target{Area: ch.Area, Lambda: ch.ValueAt})
	ch.Track(curve, s.MethodPen(0))
	ch.Rule(s.Verdict.Yours.Lambda, '│', draw.Style{Fg: s.Accent})
	for _, c := range s.choices() {
		s.letterAt(ch, max(c.Lambda, ch.X.Min), math.Min(value(c.PathPoint), ch.Y.Max), c.letter, c.style)
	}
}

// letterAt prints a letter on a chart, or straight above or below that place if another has taken it.
func (s *Scene) letterAt(ch *draw.Chart, x, y float64, letter rune, style draw.Style) {
	column, row, ok := ch.Cell(x, y)
	for shift := 0; ok && shift < ch.Area.H; shift++ {
		for _, row := range []int{row + shift, row - shift} {
			if ch.Area.Contains(column, row) && s.Blank(draw.Rect{X: column, Y: row, W: 1, H: 1}) {
				s.Set(column, row, letter, style)
				return
			}
		}
	}
}

func revealCaption(v *engine.Verdict) []string {
	f1 := func(p *engine.PathPoint) string { return draw.Fixed(p.Score.F1(), 2) }
	best := "The best λ reaches " + f1(&v.BestGraph) + "."
	if f1(&v.BestGraph) == f1(&v.Yours) {
		best = "No λ on the path does better."
	}
	var sentence string
	switch {
	case v.EBIC == nil:
		sentence = "Your graph has an F1 of " + f1(&v.Yours) + "."
	case againstEBIC(v) > 0:
		sentence = "You beat EBIC, with an F1 of " + f1(&v.Yours) + " to its " + f1(v.EBIC) + "."
	case againstEBIC(v) == 0:
		sentence = "You tie with EBIC, at an F1 of " + f1(&v.Yours) + "."
	default:
		sentence = "EBIC beats you, with an F1 of " + f1(v.EBIC) + " to your " + f1(&v.Yours) + "."
	}
	return sentences(sentence, best, "An F1 of 1 is the exact graph.")
}
