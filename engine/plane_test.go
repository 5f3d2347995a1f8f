package engine

import (
	"math"
	"slices"
	"testing"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// planOf returns a lane on samples of four spins, with unequal fields and one weak coupling.
func planOf(t *testing.T, method fit.Method, penalty fit.Penalty) plan {
	truth := ising.NewModel(4)
	copy(truth.Theta, []float64{0.8, -0.3, 0, 0.6, 0, 0.5, 0.2, 0, -0.7, 0})
	draw, err := truth.Sample(t.Context(), ising.SampleOptions{Count: 2000})
	if err != nil {
		t.Fatal(err)
	}
	instance := &Instance{Names: []string{"a", "b", "c", "d"}, Samples: draw.Samples, Truth: truth}
	p := plan{method: method, problems: newProblems(instance, method, 1)}
	p.options.Penalty = penalty
	instance.Correlations = p.all.Correlations()
	return p
}

// The picture claims that the optimum is where a contour of the cost touches the
// ball. This checks it against the cost itself, not the polynomial that is drawn.
func TestTheContourTouchesTheBallAtTheOptimum(t *testing.T) {
	pairs := [2]Pair{{0, 1}, {0, 2}}
	for _, method := range []fit.Method{fit.PL, fit.MPF, fit.Likelihood} {
		for _, penalty := range planePenalties {
			p := planOf(t, method, penalty)
			plane, err := cutPlane(t.Context(), p, pairs)
			best, _ := p.all.Solve(t.Context(), fit.Options{Penalty: p.penalty()})
			if err != nil || !plane.Bounded || plane.Optimum != (Point{best.Model.J(0, 1), best.Model.J(0, 2)}) {
				t.Fatalf("%s: %v, %v", method, plane.Optimum, err)
			}
			moved := best.Model.Clone()
			cost := func(at Point) float64 {
				moved.Theta[0], moved.Theta[1] = at.X, at.Y
				return p.all.Cost(moved)
			}
			level := cost(plane.Optimum)
			depth := level - cost(plane.Unpenalised)
			if _, gradient := p.all.Gradient(moved); math.Hypot(gradient.Theta[0], gradient.Theta[1]) > 1e-5 {
				t.Errorf("%s: the cost still falls at the unpenalised optimum: %v", method, gradient.Theta[:2])
			}
			for _, at := range plane.Touching {
				if !(math.Abs(cost(at)-level) < depth/100) {
					t.Fatalf("%s, %+v: the cost is %v on a contour at %v", method, p.penalty(), cost(at), level)
				}
			}
			least := math.Inf(1)
			for k := range (len(plane.Ball) - 1) * 200 {
				a, b, share := plane.Ball[k/200], plane.Ball[k/200+1], float64(k%200)/200
				least = min(least, cost(Point{a.X + share*(b.X-a.X), a.Y + share*(b.Y-a.Y)}))
			}
			if math.Abs(least-level) > depth/50 {
				t.Errorf("%s, %+v: the least cost on the ball is %v, and %v at the optimum", method, p.penalty(), least, level)
			}
		}
	}
}

var planePenalties = []fit.Penalty{fit.L1(0.05), fit.L1(0.3), {J: 0.1, H: 0.01, Ridge: true}}

func TestTheChosenPairSlidesIntoACorner(t *testing.T) {
	p := planOf(t, fit.PL, fit.Penalty{})
	pairs, err := choosePlane(t.Context(), p.problems, [2]Pair{})
	if err != nil {
		t.Fatal(err)
	}
	var places []string
	for _, lambda := range []float64{0.01, 0.1, 0.2, 0.4, 0.8, 4} {
		p.options.Penalty = fit.L1(lambda)
		plane, _ := cutPlane(t.Context(), p, pairs)
		places = append(places, map[[2]bool]string{{true, true}: "side", {true, false}: "corner", {}: "origin"}[[2]bool{plane.Optimum.X != 0, plane.Optimum.Y != 0}])
	}
	if !slices.Equal(slices.Compact(places), []string{"side", "corner", "origin"}) {
		t.Errorf("%v goes by %q", pairs, places)
	}
	if kept, _ := choosePlane(t.Context(), p.problems, [2]Pair{{3, 1}, {1, 3}}); kept[0] != (Pair{1, 3}) || kept[1] == kept[0] {
		t.Errorf("asked for one coupling twice, and got %v", kept)
	}
}

func TestEqualColumnsHaveNoUnpenalisedOptimum(t *testing.T) {
	p := planOf(t, fit.PL, planePenalties[0])
	locked := p.instance.Truth.Clone()
	locked.Theta[0] = 30
	draw, _ := locked.Sample(t.Context(), ising.SampleOptions{Count: 200})
	p.instance.Samples = draw.Samples
	p.problems = newProblems(p.instance, fit.PL, 1)
	if plane, err := cutPlane(t.Context(), p, [2]Pair{{0, 1}, {2, 3}}); err != nil || plane.Bounded {
		t.Errorf("an optimum at %v; %v", plane.Unpenalised, err)
	}
}

func TestATrailKeepsTheLatestEstimatesWithinItsLimits(t *testing.T) {
	for n, want := range map[int]int{3: maxTrailLength, 100: maxTrailSize / 4949} {
		var kept trail
		m := ising.NewModel(n)
		for step := 1; step <= want+5; step++ {
			for k := 1; k < m.Pairs(); k++ {
				m.Theta[k] = float64(step * k)
			}
			kept.add(m)
		}
		if track := kept.track(0, 2); len(track) != want || track[0] != (Point{0, 12}) {
			t.Errorf("%d spins: %d points from %v, want %d", n, len(track), track[0], want)
		}
	}
}
