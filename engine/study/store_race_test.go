package study

import (
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

func planWithSeed(seed uint64) Plan {
	recipe := ising.Recipe{Graph: ising.Lattice, Side: 2, Scale: 1}
	return Plan{Recipe: recipe, Seed: seed, Methods: []fit.Method{fit.PL}, Samples: []int{10}, Penalties: []fit.Penalty{fit.L1(0.1)}}
}

func TestOfSweepsStartedTogetherOnlyOnePlanGetsTheFolder(t *testing.T) {
	for range 10 {
		dir, start := t.TempDir(), make(chan struct{})
		var accepted [2]atomic.Int32
		var sweeps sync.WaitGroup
		for k := range 6 {
			sweeps.Go(func() {
				<-start
				if _, err := OpenStore(dir, planWithSeed(uint64(k%2))); err == nil {
					accepted[k%2].Add(1)
				}
			})
		}
		close(start)
		sweeps.Wait()
		if a, b := accepted[0].Load(), accepted[1].Load(); min(a, b) != 0 || max(a, b) != 3 {
			t.Fatalf("of three sweeps of each plan, %d and %d were accepted", a, b)
		}
	}
}

func TestASweepThatLostItsFolderCannotAddToTheNextOne(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	first, err := OpenStore(dir, planWithSeed(1))
	must(err)
	must(os.RemoveAll(dir))
	second, err := OpenStore(dir, planWithSeed(2))
	must(err)
	must(first.Save(Instance{Index: 0, Outcomes: make([]Outcome, 1)}))
	must(second.Save(Instance{Index: 1, Outcomes: make([]Outcome, 1)}))
	if done, left := second.Load(2); len(done) != 1 || done[0].Index != 1 {
		t.Errorf("done %v, left %v", done, left)
	}
}
