package quadratic

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/internal/threadpool"
)

// example is a model, with each spin's coordinates listed apart from it.
type example struct {
	*Model
	slots [][]int
	start []float64
	index []int
}

// randomExample fits each spin to a few rows of ±1 whose weights differ widely.
// Like a frozen lattice, that makes coordinate descent crawl.
func randomExample(seed uint64, spins, threads int, density float64) example {
	rng := rand.New(rand.NewPCG(seed, 7))
	e := example{Model: &Model{Spins: make([]Spin, spins), Pool: threadpool.New(threads)}}
	var coordinates []Coordinate
	ridge := []float64{0, 0, 1e-3}[seed%3]
	for i := range spins {
		e.slots = append(e.slots, []int{i})
		coordinates = append(coordinates, Coordinate{I: int32(i), J: int32(i), L1: 1e-3, L2: ridge})
	}
	for i := range spins {
		for j := i + 1; j < spins; j++ {
			if rng.Float64() < density {
				e.slots[i], e.slots[j] = append(e.slots[i], len(coordinates)), append(e.slots[j], len(coordinates))
				coordinates = append(coordinates, Coordinate{I: int32(i), J: int32(j), L1: 1e-2, L2: ridge})
			}
		}
	}
	e.SetCoordinates(coordinates)
	for i := range e.Spins {
		s := &e.Spins[i]
		for range s.size + 2 {
			x := make([]float64, len(s.Gradient))
			for k := range s.size {
				x[k] = []float64{-1, 1, 1, 1}[rng.IntN(4)]
			}
			weight := math.Exp(-6 * rng.Float64())
			floats.AddScaled(s.Gradient, weight*rng.NormFloat64(), x)
			for k := range s.size {
				floats.AddScaled(s.row(k), weight*x[k], x)
			}
		}
	}
	for k := range coordinates {
		e.index, e.start = append(e.index, k), append(e.start, float64(rng.IntN(2))*rng.NormFloat64())
	}
	return e
}

// solve returns the values that Minimise finds.
func (e example) solve(tolerance float64) []float64 {
	e.StartAt(e.start, e.index)
	e.Minimise(tolerance)
	values := make([]float64, len(e.start))
	e.Place(values, e.index, 1)
	return values
}

// worstResidual works out the KKT residual from the definition of the model.
func (e example) worstResidual(values []float64) (worst float64) {
	slopes := make([]float64, len(values))
	for i, slots := range e.slots {
		for a, k := range slots {
			slopes[k] += e.Spins[i].Gradient[a]
			for b, other := range slots {
				slopes[k] += e.Spins[i].row(a)[b] * (values[other] - e.start[other])
			}
		}
	}
	for k, c := range e.Coordinates {
		if values[k] == 0 {
			worst = max(worst, math.Abs(slopes[k])-c.L1)
		} else {
			worst = max(worst, math.Abs(slopes[k]+math.Copysign(c.L1, values[k])+2*c.L2*values[k]))
		}
	}
	return worst
}

func TestMinimiseMeetsTheConditionsForAnOptimum(t *testing.T) {
	const tolerance = 1e-9
	for seed := range uint64(30) {
		e := randomExample(seed, 1+int(seed)%15, 1, 0.8)
		// The last sweep's own moves may stir the others a little.
		if worst := e.worstResidual(e.solve(tolerance)); !(worst <= 10*tolerance) {
			t.Errorf("seed %d: residual %v", seed, worst)
		}
	}
}

// Coordinate descent would get there in the end, and so hide a fault in this.
func TestConjugateGradientsSolveASmoothModelAlone(t *testing.T) {
	const tolerance = 1e-9
	for seed := range uint64(6) {
		e := randomExample(seed, 7, 1, 1)
		for k := range e.Coordinates {
			e.Coordinates[k].L1 = 0
		}
		values := e.solve(1e-2)
		e.descendFace(tolerance)
		e.Place(values, e.index, 1)
		if worst := e.worstResidual(values); !(worst <= tolerance) {
			t.Errorf("seed %d: residual %v", seed, worst)
		}
	}
}

func TestMinimiseIsTheSameOnAnyThreads(t *testing.T) {
	want := randomExample(1, groupedFrom+3, 1, 0.1).solve(1e-6)
	if got := randomExample(1, groupedFrom+3, 3, 0.1).solve(1e-6); !slices.Equal(got, want) {
		t.Error("three threads find other values than one")
	}
}

func TestLearnWouldHavePredictedWhatItSaw(t *testing.T) {
	const length = 0.5
	e := randomExample(2, 6, 1, 1)
	e.solve(1e-6)
	s := &e.Spins[0]
	change := make([]float64, s.size)
	for k := range change {
		change[k] = length * (1.5*floats.Dot(s.row(k), s.move) + 1e-3*s.move[k])
		s.Observed[k] = s.Gradient[k] + change[k]
	}
	s.Learn(length)
	for k, want := range change {
		if got := length * floats.Dot(s.row(k), s.move); math.Abs(got-want) > 1e-10 {
			t.Errorf("slot %d: predicts %v, saw %v", k, got, want)
		}
	}
}
