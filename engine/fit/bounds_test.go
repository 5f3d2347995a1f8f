package fit

import (
	"context"
	"errors"
	"flag"
	"math"
	"testing"

	"isinglass/engine/ising"
)

var boundSeeds = flag.Uint64("bound-seeds", 1, "how many instances of each kind compare the bounded search with the whole one")

func TestTheBoundedSearchChoosesAsTheWholeSearchDoes(t *testing.T) {
	weakAndDense := ising.Recipe{Graph: ising.Random, Spins: 14, Edges: 60, Scale: 0.2, Couplings: gaussian, Fields: gaussian}
	noEdges := ising.Recipe{Graph: ising.Random, Spins: 10, Scale: 1, Couplings: gaussian, Fields: gaussian}
	var weighed, fitted int
	for _, kind := range append(presetRecipes, namedRecipe{"dense", weakAndDense}, namedRecipe{"independent", noEdges}) {
		for seed := range *boundSeeds {
			for _, count := range []int{40, 300, 2000} {
				_, samples := instance(t, kind.recipe, count, seed)
				for _, method := range []Method{PL, MPF} {
					all := newProblem(t, samples, method)
					p, err := all.restrictedTo(all.informative())
					check(t, err)
					search := p.newBoundedSearch(t.Context(), Selection{Penalty: L1})
					scoreOf, totals := search.scoreOf, map[float64]bool{}
					search.scoreOf = func(m ising.Model, ceiling float64) (graphScore, error) {
						score, err := scoreOf(m, ceiling)
						totals[score.total] = true
						return score, err
					}
					got, err := search.choose()
					delete(totals, math.Inf(1))
					weighed, fitted = weighed+len(totals), fitted+len(search.fits)
					check(t, err)
					want, err := p.chooseDownwards(t.Context(), Selection{Penalty: L1})
					check(t, err)
					if got != want {
						t.Errorf("%s, seed %d, D = %d, %s: λ is %v, and %v by the whole search", kind.name, seed, count, method, got, want)
					}
				}
			}
		}
	}
	if 2*weighed > fitted {
		t.Errorf("the bounds save little: of %d fits, %d have their edges weighed", fitted, weighed)
	}
}

func TestTheBoundedSearchCanBeCancelledAtAnyStep(t *testing.T) {
	_, samples := instance(t, latticeOfSide(3), 300, 1)
	p := newProblem(t, samples, PL)
	for _, stopAt := range []int{1, 10, 25} {
		ctx, cancel := context.WithCancel(t.Context())
		steps := 0
		_, err := p.Select(ctx, Selection{Progress: func(Progress) {
			if steps++; steps == stopAt {
				cancel()
			}
		}})
		cancel()
		if !errors.Is(err, context.Canceled) || steps != stopAt {
			t.Errorf("cancelled at step %d, it took %d steps and returned %v", stopAt, steps, err)
		}
	}
}
