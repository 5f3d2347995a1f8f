package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"isinglass/engine"
	"isinglass/ui/internal/draw"
	"isinglass/ui/internal/words"
)

func compareCaption(s *Scene) []string {
	_, f := s.leading(anyMethod)
	from := s.reference()
	pairs := s.Instance.Correlations.Pairs()
	switch compared := s.compared(from); {
	case f.Refusal != nil:
		return shortening("No lane can run on these samples", "; C chooses other methods")
	case len(compared) > 0:
		return s.differenceCaption(from, compared[0])
	case s.Step == 0 && f.Edges == 0 && !f.Done:
		return shortening("Each square is a pair of spins, and every coupling starts at zero", "; the data will pull some away")
	case f.Settings.Ridge:
		return shortening(fmt.Sprintf("%s keeps %d of the %d pairs", f.Name, f.Edges, pairs), ": ridge shrinks couplings, but not to zero")
	case !s.Instance.HasTruth():
		return shortening(fmt.Sprintf("%s links %d of the %d pairs directly", f.Name, f.Edges, pairs),
			", and sets the rest to zero", nextMoves(f))
	case s.ShowKL && len(s.measuredLanes()) > 1:
		return s.refereeCaption()
	}
	return s.recoveryCaption(f)
}

// nextMoves names the keys that would change a lane's edges.
func nextMoves(f *engine.Fit) string {
	switch traits := f.Method.Traits(); {
	case traits.OwnLambda:
		return ", at a λ of its own"
	case traits.Refines && !f.Settings.Refine:
		return "; → keeps fewer, and f refits them at full size"
	}
	return "; → keeps fewer"
}

func (s *Scene) measuredLanes() []engine.Fit {
	return slices.DeleteFunc(slices.Clone(s.Lanes), func(f engine.Fit) bool { return math.IsNaN(f.KL) })
}

// refereeCaption names the lanes that are nearest to the truth and farthest from it.
func (s *Scene) refereeCaption() []string {
	byKL := func(a, b engine.Fit) int { return cmp.Compare(a.KL, b.KL) }
	best, worst := slices.MinFunc(s.measuredLanes(), byKL), slices.MaxFunc(s.measuredLanes(), byKL)
	if draw.Number(best.KL, 2) == draw.Number(worst.KL, 2) {
		return shortening("The lanes are equally far from the truth, at KL " + draw.Number(best.KL, 2))
	}
	nearest := fmt.Sprintf("%s is nearest the truth, at KL %s", best.Name, draw.Number(best.KL, 2))
	if best.Penalty.J == worst.Penalty.J {
		nearest = "At this λ, " + nearest
	}
	return shortening(nearest,
		fmt.Sprintf(", and %s farthest, at %s", worst.Name, draw.Number(worst.KL, 2)), "; each method has its own best λ")
}

// recoveryCaption says how much of the true graph a lane has, and what would improve it.
func (s *Scene) recoveryCaption(f *engine.Fit) []string {
	score, edges := f.Score, s.Instance.Truth.EdgeCount()
	has := fmt.Sprintf("%d of %s", score.Found, words.Count(edges, "true edge"))
	mistakes := " and " + words.Count(score.False, "false one")
	switch {
	case !f.Done:
		return shortening(fmt.Sprintf("%s is learning the truth from its samples: %s so far", f.Name, has), ","+mistakes)
	case score.False+score.Missed == 0 && edges == 0:
		return shortening(f.Name + " rightly finds no edge at all")
	case score.False+score.Missed == 0:
		return shortening(fmt.Sprintf("%s found exactly the %s", f.Name, words.Count(edges, "true edge")), ", at "+percent(f.SizeJ)+" of the true size")
	case f.Method.Traits().OwnLambda:
		return shortening(f.Name + " found " + has + mistakes)
	case score.False > score.Missed:
		return shortening(f.Name+" found "+has+mistakes, "; → raises λ to remove those")
	}
	return shortening(f.Name+" found "+has+mistakes, "; ← lowers λ to find more")
}
