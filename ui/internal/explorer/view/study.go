package view

import (
	"fmt"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/study"
	"isinglass/ui/internal/picture/charts"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

func init() {
	register(View{
		Name: "study", Analysis: engine.StudyAnalysis, Panes: studies, Caption: studyCaption,
		Guide: []string{
			"One run can be lucky, so this repeats the fit on many models drawn alike, as the paper does. Each curve is the mean " +
				"error against λ for one number of samples D, and its letter marks its least.",
			"Too small a λ fits noise, and too large a one shrinks the truth away. More data lowers the error, and moves the best λ " +
				"to the left.",
			"Every fit runs to its optimum. The paper stopped after 200 steps of PL or 50 of MPF: B does the same, more slowly.",
		},
		Terms: []string{"sample", "λ", "Err"},
	})
}

// studies shows the paper's Figs. 1 and 4 as the instances come in.
func studies(s *Scene, r textgrid.Rect) []Pane {
	switch {
	case s.Command.Blind:
		return s.message(r, "The study measures errors against the truths of many models, so a blind round has none. Press T to stop playing.")
	case s.Command.Data != nil:
		return s.message(r, "The study draws many models and measures the error against each, so it needs a preset (press p). "+
			"For your data, the Path view shows how the fit changes with λ.")
	case s.Study != nil && s.Study.Refusal != nil:
		return s.message(r, "There is no study: "+s.Study.Refusal.Error())
	case s.Study == nil || s.Study.Done == 0:
		return s.message(r, "fitting the first instance…")
	}
	return s.eachLane(r, s.studyChart)
}

// studied returns a lane's place in the study, or −1 if it is left out.
func (s *Scene) studied(lane int) int {
	return slices.IndexFunc(s.Study.Plan.AllLanes(), func(l study.Lane) bool { return l.Name == s.Lanes[lane].Name })
}

func (s *Scene) studyChart(r textgrid.Rect, lane int) {
	plan := s.Study.Plan
	s.heading(&r, textgrid.Line{s.laneName(lane), plain(" mean Err"), plain(" against λ")})
	studied := s.studied(lane)
	if studied < 0 {
		s.Paragraph(r, "This method is too slow to study live; isinglass sweep --compare runs it.", textgrid.Style{Fg: s.Muted})
		return
	}
	progress := fmt.Sprintf("%d of %d instances, ", s.Study.Done, s.Study.Total)
	if own := plan.AllLanes()[studied]; own.Budget == "" {
		s.Print(r.CutTop(1), textgrid.Line{s.muted(progress + "converged (B: the paper's steps)")}, textgrid.Line{s.muted(progress + "converged")})
	} else {
		steps := fmt.Sprint(study.Steps(own.Method), " ", SolverName(own.Budget), " steps")
		s.Print(r.CutTop(1), textgrid.Line{s.muted(progress + steps + " as in the paper")}, textgrid.Line{s.muted(progress + steps)},
			textgrid.Line{s.muted(strings.Replace(progress, " instances", "", 1) + steps)})
	}

	table := r.CutBottom(1 + (len(plan.Samples)+1)/2)
	ch := charts.Error.Chart(s.Canvas, r, s.Study.Cells)
	s.Targets = append(s.Targets, Target{Area: ch.Area, Lambda: ch.ValueAt})
	columns := table.Columns(2, 1)
	infinite := 0
	for k, count := range plan.Samples {
		curve, pen := study.LaneCurve(s.Study.Cells, studied, count), s.SeriesPen(k)
		infinite += charts.Error.Draw(ch, curve, pen, '!')
		style := textgrid.Style{Fg: pen.Color, Bold: count == s.Instance.Samples.Total()}
		least := study.Least(curve)
		ch.Mark(least.Penalty.J, least.ErrMean, rune('a'+k), textgrid.Style{Fg: pen.Color, Bold: true})
		name, err := textgrid.Span{Text: fmt.Sprintf("%c D %-5d", 'a'+k, count), Style: style}, textgrid.Fixed(least.ErrMean, 2)
		half := (len(plan.Samples) + 1) / 2
		s.Print(columns[k/half].Row(k%half),
			textgrid.Line{name, s.muted("least "), plain(err), s.muted(" at λ "), plain(Lambda(least.Penalty.J))},
			textgrid.Line{name, plain(err), s.muted(" at "), plain(Lambda(least.Penalty.J))}, textgrid.Line{name, plain(err)})
	}
	s.ruleLambda(ch, lane, false)
	if infinite == 0 {
		s.Print(table.Row(table.H-1), textgrid.Line{s.muted("letters mark each curve's least error")})
		return
	}
	s.Print(table.Row(table.H-1),
		textgrid.Line{s.muted(fmt.Sprintf("! some errors were ∞, and left out of that mean: %d in all", infinite))},
		textgrid.Line{s.muted(fmt.Sprintf("! mean without the ∞ errors (%d)", infinite))})
}

func studyCaption(s *Scene) []string {
	lane, f := s.leading(takesLambda)
	if s.Study == nil || s.Study.Done == 0 || s.studied(lane) < 0 || !takesLambda(f) {
		return nil
	}
	sizes := s.Study.Plan.Samples
	best := func(count int) string {
		return fmt.Sprintf("%s for %d samples", Lambda(study.Least(study.LaneCurve(s.Study.Cells, s.studied(lane), count)).Penalty.J), count)
	}
	return shortening(fmt.Sprintf("Over %s, %s's best λ is %s", words.Count(s.Study.Done, "model"), f.Name, best(sizes[0])), " and "+best(sizes[len(sizes)-1]))
}
