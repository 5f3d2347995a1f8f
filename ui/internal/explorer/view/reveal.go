package view

import (
	"fmt"
	"math"

	"isinglass/engine"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

// Tally sums the scores of the blind rounds: the student's, and those of EBIC, the rival.
type Tally struct {
	rounds      int
	yours, ebic float64
}

// With returns the tally after one more round. A round in which EBIC failed does not count.
func (t Tally) With(v *engine.Verdict) Tally {
	if v.EBIC == nil {
		return t
	}
	return Tally{t.rounds + 1, t.yours + score(v, &v.Yours), t.ebic + score(v, v.EBIC)}
}

// String gives the mean scores.
func (t Tally) String() string {
	rounds := float64(max(t.rounds, 1))
	return "you " + percent(t.yours/rounds) + ", EBIC " + percent(t.ebic/rounds)
}

// score is the F1 of a choice of λ, as a share of the best F1 that any λ has. Both are
// first rounded as the screen shows them, so that a student can check the division.
func score(v *engine.Verdict, choice *engine.PathPoint) float64 {
	shown := func(p *engine.PathPoint) float64 { return math.RoundToEven(100 * p.Score.F1()) }
	if best := shown(&v.BestGraph); best > 0 {
		return shown(choice) / best
	}
	return 1
}

// rules says what a blind round scores, while it is being played.
func (s *Scene) rules(r textgrid.Rect) {
	const text = "You are scored on the graph, by F1, which falls with every false or missed edge. " +
		"Held-out PL aims at prediction instead, and favours too small a λ. In the Path view (2), look for where the count of edges levels off."
	for k, line := range s.Wrap(text, min(r.W, 60)) {
		s.Print(r.Row(k), textgrid.Plain(line, textgrid.Style{Fg: s.Accent}))
	}
}

// choice is one way to choose λ, with the letter that marks it on the curves.
type choice struct {
	letter rune
	name   string
	style  textgrid.Style
	*engine.PathPoint
}

func (s *Scene) choices() (choices []choice) {
	v, yours := s.Verdict, textgrid.Style{Fg: s.Accent, Bold: true}
	for _, c := range []choice{
		{'Y', "yours", yours, &v.Yours},
		{'A', "EBIC", bold, v.EBIC},
		{'C', "cross-validated", bold, v.CrossValidation},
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
func reveal(s *Scene, r textgrid.Rect) (panes []Pane) {
	const tableRows, leastNetworkRows, leastChartRows = 6, 10, 9
	left := r.CutLeft(max(leastMapWidth+1, r.W/3))
	r.CutLeft(1)
	graph := s.revealedMap()
	band := left
	band.H = max(16, left.H*6/10)
	band = band.Intersect(left)
	panes = append(panes, Pane{band, func(r textgrid.Rect) { s.drawMap(r, graph) }})
	left.CutTop(s.layMap(band, graph).height + 1)
	left.CutLeft(1)
	s.Print(left.CutTop(1), textgrid.Line{{Text: "mean score", Style: bold}, s.muted(" of " + words.Count(s.Tally.rounds, "round"))}, nil)
	s.Print(left.CutTop(1), textgrid.Plain(s.Tally.String(), textgrid.Style{Fg: s.Accent, Bold: true}), nil)
	if left.CutTop(1); left.H >= leastNetworkRows {
		panes = append(panes, Pane{left, func(r textgrid.Rect) { s.network(r, graph.matrix, graph.values) }})
	}

	panes = append(panes, Pane{r.CutTop(tableRows), s.choiceTable})
	r.CutTop(1)
	areas := r.Columns(2, 1)
	if r.H >= 2*leastChartRows {
		areas = []textgrid.Rect{r.CutTop(r.H / 2), r}
	}
	return append(panes,
		Pane{areas[0], func(r textgrid.Rect) {
			s.choiceCurve(r, "F1", false, func(p *engine.PathPoint) float64 { return p.Score.F1() })
		}},
		Pane{areas[1], func(r textgrid.Rect) {
			s.choiceCurve(r, "Err", true, func(p *engine.PathPoint) float64 { return p.Loss })
		}})
}

// revealedMap shows the committed graph by outcome, or the first lane's once λ has moved on.
func (s *Scene) revealedMap() mapPane {
	m, f := s.colouring(), s.Lanes[0]
	m.truth, m.values = s.Instance.Truth, f.Model
	title := textgrid.Line{s.laneName(0), plain(" at λ " + Lambda(f.Penalty.J))}
	if f.Penalty.J == s.Verdict.Yours.Lambda {
		m.values, f.Score = s.Verdict.Estimate, s.Verdict.Yours.Score
		title = textgrid.Line{{Text: "your graph", Style: textgrid.Style{Fg: s.Accent, Bold: true}}, s.muted(" and the truth")}
	}
	return mapPane{matrix: m, lane: 0, title: title, brief: [][]textgrid.Line{s.outcomes(&f)}, legend: true}
}

func (s *Scene) choiceTable(r textgrid.Rect) {
	const nameWidth = 17
	names := r.CutLeft(nameWidth)
	var columns []textgrid.Rect
	for _, width := range []int{6, 6, 7, 5, 6, 5} {
		columns = append(columns, r.CutLeft(width))
	}
	for k, title := range []string{"λ", "false", "missed", "F1", "score", "Err"} {
		s.PrintRight(columns[k].Row(0), textgrid.Line{s.muted(title)})
	}
	for row, c := range s.choices() {
		style := c.style
		style.Bold = row == 0
		s.Print(names.Row(row+1), textgrid.Line{{Text: string(c.letter) + " ", Style: c.style}, {Text: c.name, Style: style}})
		cells := []string{textgrid.Number(c.Lambda, 2), fmt.Sprint(c.Score.False), fmt.Sprint(c.Score.Missed), textgrid.Fixed(c.Score.F1(), 2), percent(score(s.Verdict, c.PathPoint)), textgrid.Number(c.Loss, 2)}
		for k, cell := range cells {
			s.PrintRight(columns[k].Row(row+1), textgrid.Plain(cell, style))
		}
	}
}

// choiceCurve plots a figure against λ, with a letter for each choice.
func (s *Scene) choiceCurve(r textgrid.Rect, title string, isError bool, value func(*engine.PathPoint) float64) {
	const margin, errorRange = 3, 5
	note := "1 is the exact graph"
	if isError {
		note = "lower is better"
	}
	s.heading(&r, textgrid.Line{{Text: title, Style: bold}, plain(" against λ")}, textgrid.Line{s.muted(note)})
	x, y := textgrid.Axis{Log: true}, textgrid.Between(0, 1, false)
	if isError {
		least := s.Verdict.LeastError.Loss
		y = textgrid.Axis{Log: true}
		y.Include(least, errorRange*least) // beyond that it soars, as the estimate vanishes
	}
	for _, c := range s.choices() {
		x.Include(c.Lambda/margin, c.Lambda*margin)
		y.Include(value(c.PathPoint))
	}
	var curve []textgrid.Point
	for k := range s.Verdict.Points {
		curve = append(curve, textgrid.Point{X: s.Verdict.Points[k].Lambda, Y: value(&s.Verdict.Points[k])})
	}
	ch := s.lambdaChart(r, x, y)
	ch.Track(curve, s.MethodPen(0))
	ch.Rule(s.Verdict.Yours.Lambda, '│', textgrid.Style{Fg: s.Accent})
	for _, c := range s.choices() {
		s.letterAt(ch, max(c.Lambda, ch.X.Min), math.Min(value(c.PathPoint), ch.Y.Max), c.letter, c.style)
	}
}

// letterAt prints a letter on a chart, or straight above or below that place if another has taken it.
func (s *Scene) letterAt(ch *textgrid.Chart, x, y float64, letter rune, style textgrid.Style) {
	column, row, ok := ch.Cell(x, y)
	for shift := 0; ok && shift < ch.Area.H; shift++ {
		for _, row := range []int{row + shift, row - shift} {
			if ch.Area.Contains(column, row) && s.Blank(textgrid.Rect{X: column, Y: row, W: 1, H: 1}) {
				s.Set(column, row, letter, style)
				return
			}
		}
	}
}

func revealCaption(v *engine.Verdict) []string {
	f1 := func(p *engine.PathPoint) string { return textgrid.Fixed(p.Score.F1(), 2) }
	yours := fmt.Sprintf("You score %s: your F1 is %s, and the best λ has %s.", percent(score(v, &v.Yours)), f1(&v.Yours), f1(&v.BestGraph))
	if v.EBIC == nil {
		return sentences(yours, "An F1 of 1 is the exact graph.")
	}
	rival := percent(score(v, v.EBIC)) + "."
	return append([]string{yours + " EBIC, which chooses λ by a formula, scores " + rival}, sentences(yours, "EBIC scores "+rival)...)
}
