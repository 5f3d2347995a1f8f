package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/words"
)

func compareCaption(s *Scene) []string {
	_, f := s.leading(anyMethod)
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
		task := "Choose λ with ← and →, then press enter."
		return []string{fmt.Sprintf("The truth is hidden, and %s keeps %s. %s", f.Name, words.Count(f.Edges, "edge"), task), "The truth is hidden. " + task}
	case s.Step == 0 && f.Edges == 0 && !f.Done:
		return sentences("Each square is a pair of spins, and every coupling starts at zero.", "The data will pull some away from it.")
	case f.Settings.Ridge:
		return sentences(fmt.Sprintf("%s keeps %d of the %d pairs.", f.Name, f.Edges, pairs), "Ridge shrinks couplings, but never to zero.")
	case len(matched) > 1 && s.Done():
		return matchCaption(matched)
	case !s.Instance.HasTruth():
		return s.ownDataCaption(f)
	case s.Done() && s.sharesLambdaUnfairly():
		return []string{
			"The costs are on different scales, so one λ penalises these methods unequally. Press M to give them equally many edges.",
			"One λ penalises these methods unequally. Press M for a fair comparison.", "One λ is unfair to these methods. Press M to match their edges.",
		}
	}
	return s.recoveryCaption(f)
}

// sharesLambdaUnfairly reports that the user has set out to compare methods, and two of them have one λ.
func (s *Scene) sharesLambdaUnfairly() bool {
	if s.Command.Compare == (engine.Comparison{}) && !s.ShowKL || s.Command.Auto || s.Command.Match {
		return false
	}
	tuned := func(f engine.Fit) bool { return f.Refusal == nil && !f.Settings.Ridge && !f.Method.Traits().OwnLambda }
	first := s.Lanes[0]
	return tuned(first) && slices.ContainsFunc(s.Lanes, func(f engine.Fit) bool {
		return tuned(f) && f.Method != first.Method && f.Penalty.J == first.Penalty.J
	})
}

// matchedLanes returns the first lane and those that match its edges.
func (s *Scene) matchedLanes() (lanes []engine.Fit) {
	for lane, f := range s.Lanes {
		if s.Lanes[0].Refusal == nil && f.Refusal == nil && (lane == 0 || s.Command.Matched(lane)) {
			lanes = append(lanes, f)
		}
	}
	return lanes
}

// matchCaption compares lanes that have the same number of edges, or nearly.
func matchCaption(lanes []engine.Fit) []string {
	edges := words.Count(lanes[0].Edges, "edge")
	if slices.ContainsFunc(lanes, func(f engine.Fit) bool { return f.Edges != lanes[0].Edges }) {
		edges = "about " + edges
	}
	wordings := sentences("Each method has the λ at which it keeps " + edges + ".")
	if slices.ContainsFunc(lanes, func(f engine.Fit) bool { return math.IsNaN(f.KL) }) {
		return wordings
	}
	// Equal edges need not mean equal shrinkage, and KL would then measure little else.
	const alike = 0.85
	bySize := func(a, b engine.Fit) int { return cmp.Compare(a.SizeJ, b.SizeJ) }
	most, least := slices.MinFunc(lanes, bySize), slices.MaxFunc(lanes, bySize)
	if most.SizeJ < alike*min(least.SizeJ, 1) && most.Method.Traits().Refines && !most.Settings.Refine {
		shrinks := fmt.Sprintf("To keep %s, L1 shrinks %s most", edges, most.Name)
		return append([]string{
			fmt.Sprintf("%s, to %s of the true size. Press f to compare the methods without shrinkage.", shrinks, percent(most.SizeJ)),
			shrinks + ". Press f to undo the shrinkage.", shrinks + ".",
		}, wordings...)
	}
	var each []string
	for _, f := range lanes {
		each = append(each, draw.Number(f.KL, 2)+" for "+f.Name)
	}
	lead, list := "With "+edges+" each, ", words.List(each)+"."
	return append([]string{lead + "the distance from the truth (KL) is " + list, lead + "KL is " + list}, wordings...)
}

// ownDataCaption says why a plain fit is too weak, and how to get the answer of the report command.
func (s *Scene) ownDataCaption(f *engine.Fit) []string {
	links := fmt.Sprintf("%s links %d of the %d pairs", f.Name, f.Edges, s.Instance.Correlations.Pairs())
	switch traits := f.Method.Traits(); {
	case traits.OwnLambda:
		return shortening(links, ", at a λ of its own")
	case f.Settings.Refine && s.refinesAsReport(f):
		return []string{links + ", at full size. This is the answer that isinglass report gives.", links + ". This is the answer that report gives.", links + "."}
	case f.Settings.Refine || !traits.Refines || f.Edges == 0 || f.Penalty.J == 0:
		return sentences(links+".", "A larger λ keeps fewer.")
	}
	edges, remedy := words.Count(f.Edges, "edge"), s.refitAdvice(f)
	return []string{
		fmt.Sprintf("The λ that leaves %s %s also shrinks every coupling, so the model misses the data's correlations. %s", f.Name, edges, remedy),
		fmt.Sprintf("The λ that leaves %s %s also shrinks them, so they fit the data poorly. %s", f.Name, edges, remedy),
		"λ shrinks the edges, so they fit poorly. " + remedy, "λ shrinks the edges. " + remedy,
	}
}

// refinesAsReport reports whether the lane, once refined, is the fit that the report command makes.
func (s *Scene) refinesAsReport(f *engine.Fit) bool {
	data := s.Command.Data
	return data != nil && f.Method == fit.PL && f.Settings.Auto && s.Instance.Samples == data.Table.Samples
}

func (s *Scene) refitAdvice(f *engine.Fit) string {
	if s.refinesAsReport(f) {
		return "f gives the answer that report gives."
	}
	return "f refits them at full size."
}

// recoveryCaption says how much of the true graph a lane has, and what would improve it.
func (s *Scene) recoveryCaption(f *engine.Fit) []string {
	score, edges := f.Score, s.Instance.Truth.EdgeCount()
	has := fmt.Sprintf("%d of %s and %s.", score.Found, words.Count(edges, "true edge"), words.Count(score.False, "false one"))
	switch {
	case !f.Done:
		return []string{f.Name + " is learning from the samples, and so far has " + has, "So far " + f.Name + " has " + has}
	case score.False+score.Missed == 0 && edges == 0:
		return sentences(f.Name + " rightly finds no edge at all.")
	case score.False+score.Missed == 0:
		return shortening(fmt.Sprintf("%s found exactly the %s", f.Name, words.Count(edges, "true edge")), ", at "+percent(f.SizeJ)+" of their true size")
	case f.Method.Traits().OwnLambda:
		return sentences(f.Name + " found " + has)
	case score.False > score.Missed:
		return sentences(f.Name+" found "+has, "Press → to raise λ.", "A larger λ removes false edges.")
	}
	return sentences(f.Name+" found "+has, "Press ← to lower λ.", "A smaller λ finds more edges.")
}
