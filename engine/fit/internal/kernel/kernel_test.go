package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"isinglass/engine/ising"
)

// eachImplementation runs a test on the assembly and on its pure Go twin.
func eachImplementation(t *testing.T, test func(t *testing.T)) {
	defer func(chosen routines) { active = chosen }(active)
	for _, active = range available() {
		t.Run(active.name, test)
	}
}

func randomSamples(rng *rand.Rand, spins, rows, maxCount int) *ising.Samples {
	s := ising.NewSamples(spins)
	for range rows {
		row := make([]uint64, s.Words())
		for i := range spins {
			row[i/64] |= uint64(rng.IntN(2)) << (i % 64)
		}
		s.Append(row, 1+rng.IntN(maxCount))
	}
	return s
}

func randomModel(rng *rand.Rand, spins int, density, scale float64) ising.Model {
	m := ising.NewModel(spins)
	for k := range m.Theta {
		if k >= m.Pairs() || rng.Float64() < density {
			m.Theta[k] = scale * rng.NormFloat64()
		}
	}
	return m
}

// plainly follows the formulas term by term.
func plainly(s *ising.Samples, loss Loss, m ising.Model) (cost float64, gradient []float64) {
	present := map[string]bool{}
	for d := range s.Rows() {
		present[fmt.Sprint(s.Row(d))] = true
	}
	gradient = make([]float64, len(m.Theta))
	for d := range s.Rows() {
		weight := float64(s.Count(d)) / float64(s.Total())
		for i := range m.N {
			flipped := slices.Clone(s.Row(d))
			flipped[i/64] ^= 1 << (i % 64)
			if loss == StrictFlow && present[fmt.Sprint(flipped)] {
				continue
			}
			x, field := float64(s.Spin(d, i)), m.Fields()[i]
			for j := range m.N {
				field += m.J(i, j) * float64(s.Spin(d, j))
			}
			term, slope := math.Exp(-x*field), -math.Exp(-x*field)
			if loss == Logistic {
				term, slope = math.Log(2*math.Cosh(field))-x*field, math.Tanh(x*field)-1
			}
			cost += weight * term
			for j := range m.N {
				if j == i {
					gradient[m.Index(i, i)] += weight * x * slope
				} else {
					gradient[m.Index(i, j)] += weight * x * slope * float64(s.Spin(d, j))
				}
			}
		}
	}
	return cost, gradient
}

func TestKernelsFollowTheFormulas(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name                  string
		spins, rows, maxCount int
		density, scale        float64
	}{
		{"one spin", 1, 3, 2, 1, 1},
		{"one row", 5, 1, 1, 1, 1},
		{"flips in the data", 7, 60, 5, 1, 0.5},
		{"two slabs", 17, slabRows + 900, 1, 0.5, 0.4},
		{"two bands", 20, 4 * slabRows, 90, 0.5, 0.4},
		{"several panels", 45, 200, 3, 1, 0.1},
		{"sparse and wide", 150, 70, 2, 0.01, 0.5},
		{"no couplings", 130, 20, 1, 0, 0.5},
		{"near the tables' limit", 9, 300, 1, 1, 14},
		{"past the tables' limit", 12, 40, 3, 1, 45},
	} {
		s := randomSamples(rng, c.spins, c.rows, c.maxCount)
		m := randomModel(rng, c.spins, c.density, c.scale)
		for _, loss := range []Loss{Logistic, Flow, StrictFlow} {
			wantCost, wantGradient := plainly(s, loss, m)
			tolerance := 1e-12 * max(1, wantCost)
			eachImplementation(t, func(t *testing.T) {
				e := NewData(s, loss).NewEvaluator(1)
				gradient := make([]float64, len(m.Theta))
				for _, cost := range []float64{e.Gradient(m, gradient), e.Cost(m), e.Gradient(m, gradient)} {
					if !(math.Abs(cost-wantCost) <= tolerance) {
						t.Errorf("%s, loss %d: cost %v, want %v", c.name, loss, cost, wantCost)
					}
				}
				for k, want := range wantGradient {
					if !(math.Abs(gradient[k]-want) <= tolerance) {
						t.Fatalf("%s, loss %d: gradient[%d] = %v, want %v", c.name, loss, k, gradient[k], want)
					}
				}
			})
		}
	}
}

func TestAnOverflowLeavesNoTrace(t *testing.T) {
	eachImplementation(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		e := NewData(randomSamples(rng, 10, 50, 1), Flow).NewEvaluator(1)
		gradient := make([]float64, 55)
		if cost := e.Gradient(randomModel(rng, 10, 1, 1e6), gradient); !math.IsInf(cost, 1) {
			t.Errorf("cost %v, want +Inf", cost)
		}
		if cost := e.Gradient(ising.NewModel(10), gradient); math.Abs(cost-10) > 1e-12 || slices.ContainsFunc(gradient, math.IsNaN) {
			t.Errorf("afterwards: cost %v, gradient %v", cost, gradient)
		}
	})
}

func TestCurvatureIsNearTheHessian(t *testing.T) {
	t.Run("two words", func(t *testing.T) { checkCurvature(t, 70, 900, []int32{66, 0, 5, 63, 64, 69}) })
	t.Run("two bands", func(t *testing.T) { checkCurvature(t, 24, 4*slabRows, []int32{9, 0, 23}) })
}

// checkCurvature compares the Hessian of the first of the columns with finite differences.
func checkCurvature(t *testing.T, spins, rows int, columns []int32) {
	const step = 1e-5
	rng, spin := rand.New(rand.NewPCG(3, 3)), int(columns[0])
	s, m := randomSamples(rng, spins, rows, 3), randomModel(rng, spins, 0.05, 0.4)
	near, hessians := make([][]int32, spins), make([][]float64, spins)
	near[spin] = columns
	stride := Stride(len(near[spin]))
	hessians[spin] = make([]float64, len(near[spin])*stride)
	eachImplementation(t, func(t *testing.T) {
		for _, loss := range []Loss{Logistic, Flow} {
			e := NewData(s, loss).NewEvaluator(1)
			e.Curvature(m, near, hessians)
			for a, j := range near[spin] {
				moved := m.Clone()
				moved.Theta[m.Index(spin, int(j))] += step
				for b, k := range near[spin] {
					e.Restricted(moved, true)
					after := e.Partial(spin, int(k))
					e.Restricted(m, true)
					want, got := (after-e.Partial(spin, int(k)))/step, hessians[spin][a*stride+b]
					if math.Abs(got-want) > 0.015*hessians[spin][0] {
						t.Errorf("loss %d: H[%d][%d] = %v, want about %v", loss, j, k, got, want)
					}
				}
			}
		}
	})
}

func TestTranspose(t *testing.T) {
	eachImplementation(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(4, 4))
		var words [64]uint64
		for k := range words {
			words[k] = rng.Uint64()
		}
		turned := words
		active.transpose(&turned)
		for k := range 64 * 64 {
			if words[k/64]>>(k%64)&1 != turned[k%64]>>(k/64)&1 {
				t.Fatalf("bit %d of word %d", k%64, k/64)
			}
		}
	})
}

func TestAddTwo(t *testing.T) {
	eachImplementation(t, func(t *testing.T) {
		dst := []float64{1, 1, 1, 1, 2, 2, 2, 2, 9}
		AddTwo(dst[:8], []float64{1, 2, 3, 4, 5, 6, 7, 8}, []float64{1, 0, 1, 0, 1, 0, 1, 0}, 2, -1)
		if want := []float64{2, 5, 6, 9, 11, 14, 15, 18, 9}; !slices.Equal(dst, want) {
			t.Errorf("got %v, want %v", dst, want)
		}
	})
}

func TestProfileIsTheCostAlongOneParameter(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	s, m := randomSamples(rng, 9, 400, 2), randomModel(rng, 9, 0.5, 0.5)
	offsets := []float64{-3, -0.1, 0, 2}
	for _, loss := range []Loss{Logistic, Flow, StrictFlow} {
		base, _ := plainly(s, loss, m)
		for _, j := range []int{2, 8} {
			for k, got := range NewData(s, loss).Profile(m, 2, j, offsets) {
				moved := m.Clone()
				moved.Theta[m.Index(2, j)] += offsets[k]
				if want, _ := plainly(s, loss, moved); math.Abs(base+got-want) > 1e-10*want {
					t.Errorf("loss %d, pair (2, %d), offset %v: %v, want %v", loss, j, offsets[k], base+got, want)
				}
			}
		}
	}
}
