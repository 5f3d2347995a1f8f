package fit

import (
	"context"
	"errors"
	"flag"
	"testing"

	"isinglass/engine/ising"
)

var boundSeeds = flag.Uint64("bound-seeds", 1, "how many instances of each kind compare the bounded search with the whole one")

func TestTheBoundedSearchChoosesAsTheWholeSearchDoes(t *testing.T) {
	weakAndDense := ising.Recipe{Graph: ising.Random, Spins: 14, Edges: 60, Scale: 0.2, Couplings: gaussian, Fields: gaussian}
	noEdges := ising.Recipe{Graph: ising.Random, Spins: 10, Scale: 1, Couplings: gaussian, Fields: gaussian}
	var steps, wholeSteps, searches int
	for _, kind := range append(presetRecipes, namedRecipe{"dense", weakAndDense}, namedRecipe{"independent", noEdges}) {
		for seed := range *boundSeeds {
			for _, count := range []int{40, 300, 2000} {
				_, samples := instance(t, kind.recipe, count, seed)
				for _, method := range []Method{PL, MPF} {
					all := newProblem(t, samples, method)
					p, err := all.restrictedTo(all.informative())
					check(t, err)
					got, err := p.chooseWithinBounds(t.Context(), Selection{Penalty: L1, Progress: func(Progress) { steps++ }})
					check(t, err)
					want, err := p.chooseDownwards(t.Context(), Selection{Penalty: L1, Progress: func(Progress) { wholeSteps++ }})
					check(t, err)
					if searches++; got != want {
						t.Errorf("%s, seed %d, D = %d, %s: λ is %v, and %v by the whole search", kind.name, seed, count, method, got, want)
					}
				}
			}
		}
	}
	if steps >= wholeSteps {
		t.Errorf("in %d searches the bounds saved nothing: %d steps against %d", searches, steps, wholeSteps)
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
