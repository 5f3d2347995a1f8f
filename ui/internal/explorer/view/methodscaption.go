package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/ui/internal/picture/textgrid"
	"isinglass/ui/internal/text/words"
)

// sharingLambda returns the first lane, and the first lane of another method that has the
// same L1 penalty, if there is one and the truth is known.
func sharingLambda(s *engine.Snapshot) (lanes [2]int, found bool) {
	if s.Instance == nil || s.Instance.Truth.EdgeCount() == 0 || s.Command.Auto || s.Command.Match || s.Command.Blind {
		return lanes, false
	}
	shrunk := func(f *engine.Fit) bool {
		return takesLambda(f) && !f.Settings.Ridge && !f.Settings.Refine && f.Penalty.J > 0
	}
	first := &s.Lanes[0]
	lanes[1] = slices.IndexFunc(s.Lanes, func(f engine.Fit) bool {
		return shrunk(&f) && f.Method != first.Method && f.Penalty.J == first.Penalty.J
	})
	return lanes, shrunk(first) && lanes[1] > 0
}

// WantsBestLambdas reports that the Compare view's caption would give each lane's least error
// over all λ, and that the paths which this takes are quick enough to trace unasked.
func WantsBestLambdas(s *engine.Snapshot) bool {
	const mostWork, mostSpinsForLikelihood = 2e7, 16
	if _, found := sharingLambda(s); !found || !s.Done() {
		return false
	}
	spins := s.Instance.Truth.N
	slow := func(f engine.Fit) bool { return f.Method == fit.Likelihood && spins > mostSpinsForLikelihood }
	return s.Instance.Samples.Rows()*spins*spins <= mostWork && !slices.ContainsFunc(s.Lanes, slow)
}

// introduction gives the full names of the lanes' methods, while their first run goes on.
func (s *Scene) introduction() []string {
	var names []string
	for _, f := range s.Lanes {
		name := methodWords[f.Method].name + " (" + f.Method.Traits().Title + ")"
		if methodWords[f.Method].term != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) != len(s.Lanes) || len(names) < 2 || s.Done() || len(s.Marks) > 0 {
		return nil
	}
	all := words.List(names)
	all = strings.ToUpper(all[:1]) + all[1:]
	return []string{all + " are learning the couplings J from the samples.", all + " learn from samples."}
}

// sharedLambdaCaption compares two settled lanes that have one λ, which is no fair contest.
func (s *Scene) sharedLambdaCaption(lanes [2]int) []string {
	const noticeable = 0.03
	if s.Lanes[lanes[1]].SizeJ < s.Lanes[lanes[0]].SizeJ {
		lanes[0], lanes[1] = lanes[1], lanes[0]
	}
	more, less := &s.Lanes[lanes[0]], &s.Lanes[lanes[1]]
	if tooDense := 2*s.Lanes[0].Score.False > s.Instance.Truth.EdgeCount(); tooDense || less.Edges == 0 || less.SizeJ > 1 {
		return s.mistakesCaption(&s.Lanes[0])
	}
	shrinks := fmt.Sprintf("Equal λ shrinks %s more than %s", more.Name, less.Name)
	shrinksFully := shrinks
	if less.SizeJ-more.SizeJ < noticeable {
		shrinks = fmt.Sprintf("This λ shrinks %s and %s about alike", more.Name, less.Name)
		shrinksFully = shrinks
	} else if more.Loss > less.Loss {
		shrinksFully += ", so their Errs here are no fair contest"
	}
	if s.Paths == nil {
		return []string{shrinksFully + ".", shrinks + "."}
	}

	first, second := leastLoss(s.Paths[lanes[0]]), leastLoss(s.Paths[lanes[1]])
	first, second = min(first, more.Loss), min(second, less.Loss) // the present λ may lie between the path's
	best := fmt.Sprintf("At each one's own best λ, Err is %s for %s and %s for %s.", textgrid.Fixed(first, 3), more.Name, textgrid.Fixed(second, 3), less.Name)
	brief := fmt.Sprintf("At their own best λ, Err is %s and %s.", textgrid.Fixed(first, 2), textgrid.Fixed(second, 2))
	if math.Abs(first-second) < 0.005 {
		brief = fmt.Sprintf("At its own best λ, each has an Err near %s.", textgrid.Fixed((first+second)/2, 2))
	}
	return []string{shrinksFully + ". " + best, shrinksFully + ". " + brief, shrinks + ". " + best, shrinks + ". " + brief, shrinks + "."}
}

func leastLoss(path engine.LanePath) float64 {
	least := math.Inf(1)
	for _, p := range path.Points {
		least = min(least, p.Loss)
	}
	return least
}

// mistakesCaption counts every lane's mistakes, and says which way the leading lane's λ should go.
func (s *Scene) mistakesCaption(leading *engine.Fit) []string {
	var invented, missed []string
	for _, f := range s.Lanes {
		if f.Refusal == nil {
			invented, missed = append(invented, fmt.Sprint(f.Name, " ", f.Score.False)), append(missed, fmt.Sprint(f.Name, " ", f.Score.Missed))
		}
	}
	counts := "False edges: " + strings.Join(invented, ", ") + ". Missed: " + strings.Join(missed, ", ") + "."
	return append(sentences(append([]string{counts}, lambdaAdvice(leading)...)...), s.recoveryCaption(leading)...)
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

// matchCaption compares lanes that were given the same number of edges, and says what that leaves unequal.
func (s *Scene) matchCaption(lanes []engine.Fit) []string {
	byEdges := func(a, b engine.Fit) int { return cmp.Compare(a.Edges, b.Edges) }
	fewest, most := slices.MinFunc(lanes, byEdges).Edges, slices.MaxFunc(lanes, byEdges).Edges
	each := "Each keeps " + words.Count(most, "edge")
	if fewest < most {
		each = fmt.Sprintf("They keep %d to %d edges", fewest, most)
	}
	var sizes, divergences []string
	for _, f := range lanes {
		sizes = append(sizes, f.Name+" to "+percent(f.SizeJ))
		if !math.IsNaN(f.KL) {
			divergences = append(divergences, textgrid.Number(f.KL, 2)+" for "+f.Name)
		}
	}
	var kl []string
	if len(divergences) == len(lanes) {
		kl = []string{"KL is " + words.List(divergences) + "."}
	}
	switch refined := !slices.ContainsFunc(lanes, func(f engine.Fit) bool { return !f.Settings.Refine }); {
	case most == 0:
		return sentences(each + ".")
	case refined:
		wordings := sentences(append([]string{each + ", but refining tests them all by PL, so only the values compete."}, kl...)...)
		if kl != nil {
			wordings = slices.Insert(wordings, 1, "Refined, they differ in little but values: "+kl[0])
		}
		return append(wordings, each+".")
	case s.Instance.Truth.EdgeCount() == 0:
		return shortening(each, ", but equal edges need not mean equal shrinkage")
	}
	wordings := sentences(append([]string{each + ", but λ still shrinks " + words.List(sizes) + "."}, kl...)...)
	return append(wordings, shortening(each, ", but equal edges need not mean equal shrinkage")...)
}
