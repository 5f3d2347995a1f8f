package study

import (
	"context"
	"errors"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

var gaussian = ising.Distribution{Sigma: 1}

func smallPlan() Plan {
	plan := Paper(ising.Recipe{Graph: ising.Lattice, Side: 3, Scale: 0.4, Couplings: gaussian, Fields: gaussian}, 1)
	plan.Samples, plan.Penalties = []int{100, 2000}, []fit.Penalty{fit.L1(30), fit.L1(0.02)}
	return plan
}

func run(t testing.TB, plan Plan, indices []int, threads int) (done []Instance) {
	t.Helper()
	if err := plan.Run(t.Context(), indices, threads, func(i Instance) error { done = append(done, i); return nil }); err != nil {
		t.Fatal(err)
	}
	return done
}

func TestAnInterruptedStudyResumesToTheSameResult(t *testing.T) {
	plan, dir := smallPlan(), t.TempDir()
	want := plan.Summarise(run(t, plan, []int{0, 1, 2, 3, 4, 5}, 1))

	store, err := OpenStore(dir, plan)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err = plan.Run(ctx, []int{4, 2, 0, 1, 3, 5}, 1, func(i Instance) error {
		if i.Index == 0 {
			cancel()
		}
		return store.Save(i)
	})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("interrupted: %v", err)
	}
	if err := os.WriteFile(store.path(2), []byte(`{"version":1,"outco`), 0o666); err != nil {
		t.Fatal(err)
	}

	if store, err = OpenStore(dir, plan); err != nil {
		t.Fatal(err)
	}
	done, left := store.Load(6)
	if !reflect.DeepEqual(left, []int{1, 2, 3, 5}) {
		t.Errorf("left to do: %v", left)
	}
	if got := plan.Summarise(append(done, run(t, plan, left, 3)...)); !reflect.DeepEqual(got, want) {
		t.Errorf("resumed:\n%+v\nuninterrupted:\n%+v", got, want)
	}

	plan.Seed++
	if _, err := OpenStore(dir, plan); err == nil || !strings.Contains(err.Error(), "other settings") {
		t.Errorf("another plan in the same folder: %v", err)
	}
}

func TestAVersion1StoreOpens(t *testing.T) {
	store, err := OpenStore("testdata/v1", smallPlan())
	if err != nil {
		t.Fatal(err)
	}
	done, left := store.Load(1)
	if len(left) != 0 {
		t.Fatal("the instance was not read")
	}
	for k, fresh := range run(t, smallPlan(), []int{0}, 1)[0].Outcomes {
		if stored := done[0].Outcomes[k]; stored.Found != fresh.Found || math.Abs(1/stored.Err()-1/fresh.Err()) > 1e-3 {
			t.Errorf("outcome %d: stored %+v, fitted again %+v", k, stored, fresh)
		}
	}
}

func TestInfiniteErrorsAreCountedAndKeptOutOfTheMean(t *testing.T) {
	plan := Plan{Methods: []fit.Method{fit.PL}, Samples: []int{1}, Penalties: []fit.Penalty{{}}}
	var instances []Instance
	for k, err := range []float64{3, math.Inf(1), 1} {
		instances = append(instances, Instance{Index: k, Outcomes: []Outcome{{Score: fit.Score{ErrJ: err}}}})
	}
	if c := plan.Summarise(instances)[0]; c.Infinite != 1 || c.ErrMean != 2 || c.ErrMedian != 3 || math.Abs(c.ErrStderr-1) > 1e-15 {
		t.Errorf("%+v", c)
	}
}

func TestTheBudgetStopsShortAndErrorFallsWithSamples(t *testing.T) {
	plan := smallPlan()
	cells := plan.Summarise(run(t, plan, []int{0, 1, 2}, 0))
	few, many := Least(Curve(cells, fit.MPF, 100)), Least(Curve(cells, fit.MPF, 2000))
	if many.Penalty.J != 0.02 || many.ErrMean >= few.ErrMean || many.Unconverged != 0 || cells[0].Infinite != 3 {
		t.Errorf("D 100: %+v\nD 2000: %+v", few, many)
	}
	plan.Budget = fit.FISTA
	if cut := Least(Curve(plan.Summarise(run(t, plan, []int{0, 1, 2}, 0)), fit.MPF, 2000)); cut.Unconverged != 3 {
		t.Errorf("50 steps: %+v", cut)
	}
}
