package view

import (
	"fmt"
	"math"

	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/textgrid"
)

// explainStep says where the step lands, why, and what L is.
func (s *Scene) explainStep(n nextStep) []wordings {
	number := func(v float64) string { return textgrid.Number(v, 3) }
	accent := textgrid.Style{Fg: s.Accent}
	pull := "pull " + textgrid.Number(math.Abs(n.Gradient), 2)
	long, short := n.reason()
	why := wordings{textgrid.Plain(pull+long, bold), textgrid.Plain(pull+short, bold)}
	if n.byNewton() {
		place := textgrid.Line{{Text: "● " + n.symbol + " = ", Style: accent}, {Text: number(n.From), Style: bold}}
		return []wordings{{place}, why}
	}

	lands := "  ● lands on "
	if n.fit.Done {
		lands = "  ● would land on "
	}
	move := func(lands string) textgrid.Line {
		return textgrid.Line{s.muted("○ from "), plain(number(n.From)), {Text: lands, Style: accent}, {Text: number(n.To), Style: bold}}
	}
	return []wordings{{move(lands), move("  ● to ")}, why, s.explainCurvature(n)}
}

// explainCurvature gives L, and either the trial that the step rejects or the count of such trials so far.
func (s *Scene) explainCurvature(n nextStep) []textgrid.Line {
	curvature := "L " + textgrid.Number(n.L, 3)
	if rejected := n.rejectedL(); rejected > 0 {
		trial := textgrid.Line{s.muted(curvature + "; "), s.Sample(s.GuidePen()), s.muted("L " + textgrid.Number(rejected, 3) + " rejected")}
		return []textgrid.Line{append(trial[:3:3], s.muted(": its step was too long")), trial}
	}
	counts := fmt.Sprintf("; backtracks so far: %d for J, %d for h", n.BacktracksJ, n.BacktracksH)
	return []textgrid.Line{
		{s.muted(fmt.Sprintf("%s%s; restarts: %d", curvature, counts, n.Restarts))},
		{s.muted(curvature + counts)}, {s.muted(curvature + ", the parabola's curvature")},
	}
}

// reason continues a sentence that has given the pull, in full and in short.
func (n nextStep) reason() (long, short string) {
	lambda := " λ " + Lambda(n.Lambda)
	switch {
	case n.tooRare():
		return ", but a variable is too rare, so it is held at 0", ": too rare, held at 0"
	case n.Lambda == 0:
		return ", and no penalty holds it back", ", and no penalty"
	case n.fit.Settings.Ridge:
		return ": ridge has no kink, so any pull moves it off 0", ": no kink to hold it"
	case n.From == 0 && n.To == 0:
		return " <" + lambda + ", so it stays exactly 0", " <" + lambda + ": stays 0"
	case n.From == 0:
		return " >" + lambda + ", so it leaves zero", " >" + lambda + ": leaves 0"
	case n.To == 0 && !n.byNewton():
		return ": the step ends in the dead zone, so on 0", ": into the dead zone"
	case math.Abs(n.To-n.From)*n.L < 1e-4:
		return " =" + lambda + ": pull and penalty balance", " =" + lambda + ": balanced"
	}
	return " against" + lambda + ": still moving", " against" + lambda
}

// byNewton reports that the lane's solver takes Newton steps, which have no majorizer to draw.
func (n nextStep) byNewton() bool { return n.fit.Settings.Solver == fit.Fast }

// tooRare reports a coupling that stays zero although λ alone would let it move. An
// automatic or standardised λ does that to the pairs of very rare variables.
func (n nextStep) tooRare() bool { return n.From == 0 && n.To == 0 && math.Abs(n.Gradient) > n.Lambda }

func stepCaption(s *Scene) []string {
	lane, f := s.leading(hasOwnCost)
	if s.Slices == nil || s.Slices[lane].Cost == nil || f.Settings.Refine {
		return nil
	}
	n, now := s.nextStepOf(lane), f.Model.Theta[f.Model.Index(s.Cursor.I, s.Cursor.J)]
	at, to := textgrid.Number(now, 3), textgrid.Number(n.To, 3)
	holds, finished := f.Name+" holds this parameter at exactly zero", f.Name+" has finished with this parameter at "+at
	switch pull := textgrid.Number(math.Abs(n.Gradient), 2); {
	case n.tooRare():
		return shortening(holds, ", because one of its variables is too rare to have edges")
	case now == 0 && n.From == 0 && n.To == 0 && n.Lambda > 0 && !f.Settings.Ridge:
		return []string{
			holds + ", because the data's pull of " + pull + " is less than λ.",
			f.Name + " holds this parameter at zero, because the data pull less than λ.", holds + ".",
		}
	case f.Done && !f.Converged:
		return shortening(f.Name+" has stopped with this parameter at "+at, ", short of the optimum")
	case f.Done && n.Lambda == 0:
		return shortening(finished, ", where the cost is flat", ", since there is no penalty")
	case f.Done:
		return shortening(finished, ", where pull and penalty balance")
	case n.byNewton():
		return sentences("The fast solver's steps cannot be drawn here.", "Press s for another solver.")
	case at == to:
		return shortening(f.Name+"'s next step leaves this parameter near "+at, ", while others move")
	case textgrid.Number(n.From, 3) != at:
		moves := f.Name + "'s next step moves this parameter from " + at + " to " + to + "."
		return sentences(moves, "Momentum first carries it to "+textgrid.Number(n.From, 3)+".")
	}
	return shortening(f.Name+"'s next step moves this parameter from "+at+" to "+to, ", where the "+n.parabolaName()+" plus the penalty is lowest")
}
