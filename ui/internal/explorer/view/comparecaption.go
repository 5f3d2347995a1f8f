package view

import (
	"fmt"

	"isinglass/engine"
	"isinglass/ui/internal/text/words"
)

func compareCaption(s *Scene) []string {
	_, f := s.leading(canRun)
	from := s.reference()
	pairs := s.Instance.Correlations.Pairs()
	switch compared, matched := s.compared(from), s.matchedLanes(); {
	case s.Verdict != nil:
		return revealCaption(s.Verdict)
	case f.Refusal != nil:
		return sentences("No lane can run on these samples.", "Press C to choose other methods.")
	case len(compared) > 0:
		return s.differenceCaption(from, compared[0])
	case s.Command.Blind:
		task := "Find its graph: choose λ with ← and →, then press enter."
		return []string{fmt.Sprintf("The truth is hidden, and %s keeps %s. %s", f.Name, words.Count(f.Edges, "edge"), task), "The truth is hidden. " + task}
	case s.Step == 0 && f.Edges == 0 && !f.Done:
		return sentences("Each square is a pair of spins, and every coupling starts at zero.", "The data will pull some away from it.")
	case f.Settings.Ridge && f.Penalty.J == 0:
		return sentences(fmt.Sprintf("%s keeps %d of the %d pairs.", f.Name, f.Edges, pairs), "At λ 0 there is no penalty, ridge or other.")
	case f.Settings.Ridge:
		return sentences(fmt.Sprintf("%s keeps %d of the %d pairs.", f.Name, f.Edges, pairs), "Ridge shrinks couplings, but never to zero.")
	case len(matched) > 1 && s.Done():
		return s.matchCaption(matched)
	case !s.Instance.HasTruth():
		return s.ownDataCaption(f)
	}
	if lanes, found := sharingLambda(s.Snapshot); found && s.Done() {
		return s.sharedLambdaCaption(lanes)
	}
	if s.Done() && len(s.Lanes) > 1 && f.Score.False+f.Score.Missed > 0 {
		return s.mistakesCaption(f)
	}
	return append(s.introduction(), s.recoveryCaption(f)...)
}

// ownDataCaption says what a lane has found in data with no truth, and what would improve it.
func (s *Scene) ownDataCaption(f *engine.Fit) []string {
	links := fmt.Sprintf("%s links %d of the %d pairs", f.Name, f.Edges, s.Instance.Correlations.Pairs())
	switch traits := f.Method.Traits(); {
	case !f.Done:
		return append(s.introduction(), "So far "+links+".")
	case f.Edges == 0:
		return noEdges(f)
	case traits.OwnLambda:
		return shortening(links, ", at a λ of its own")
	case f.Settings.Refine:
		return shortening(links, ", refitted so that λ does not shrink them")
	case !traits.Refines || f.Penalty.J == 0:
		return sentences(links+".", "A larger λ keeps fewer.")
	}
	return []string{
		links + ". The penalty also shrinks their couplings; press f to drop the weak ones and refit the rest.",
		links + ". λ shrinks them too; f refits them at full size.", links + ". λ shrinks them; f refits them.", links + ".",
	}
}

// recoveryCaption says how much of the true graph a lane has, and what would improve it.
func (s *Scene) recoveryCaption(f *engine.Fit) []string {
	score, edges := f.Score, s.Instance.Truth.EdgeCount()
	has := fmt.Sprintf("%d of %s and %s.", score.Found, words.Count(edges, "true edge"), words.Count(score.False, "false one"))
	if edges == 0 {
		has = words.Count(score.False, "edge") + ", where the truth has none."
	}
	switch {
	case !canRun(f):
		return noEdges(f)
	case !f.Done:
		return []string{f.Name + " is learning from the samples, and so far has " + has, "So far " + f.Name + " has " + has}
	case score.False+score.Missed == 0 && edges == 0:
		return sentences(f.Name + " rightly finds no edge at all.")
	case score.False+score.Missed == 0:
		return shortening(fmt.Sprintf("%s found exactly the %s", f.Name, words.Count(edges, "true edge")), ", at "+percent(f.SizeJ)+" of their true size")
	}
	return sentences(append([]string{f.Name + " found " + has}, lambdaAdvice(f)...)...)
}

// lambdaAdvice says which way λ would mend most of a lane's mistakes, if λ is to blame for them.
func lambdaAdvice(f *engine.Fit) []string {
	switch {
	case !takesLambda(f) || f.Settings.Refine || f.Score.False+f.Score.Missed == 0:
		return nil
	case f.Score.False > f.Score.Missed:
		return []string{"Press → to raise λ.", "A larger λ removes false edges."}
	case f.Penalty.J == 0:
		return nil
	}
	return []string{"Press ← to lower λ.", "A smaller λ finds more edges."}
}
