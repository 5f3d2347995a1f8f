package kernel

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/mat"

	"isinglass/engine/ising"
)

// denseCost is the same maths as two matrix products and one exponential a term.
type denseCost struct {
	loss                  Loss
	x, j, fields, product *mat.Dense
}

func newDenseCost(s *ising.Samples, loss Loss) denseCost {
	rows, n := s.Rows(), s.Spins()
	c := denseCost{loss, mat.NewDense(rows, n, nil), mat.NewDense(n, n, nil), mat.NewDense(rows, n, nil), mat.NewDense(n, n, nil)}
	c.x.Apply(func(d, i int, _ float64) float64 { return float64(s.Spin(d, i)) }, c.x)
	return c
}

func (c denseCost) gradient(m ising.Model, gradient []float64) (cost float64) {
	c.j.Apply(func(i, j int, _ float64) float64 { return m.J(i, j) }, c.j)
	c.fields.Mul(c.x, c.j)
	rows, _ := c.x.Dims()
	weight := 1 / float64(rows)
	clear(gradient)
	for d := range rows {
		x, r := c.x.RawRowView(d), c.fields.RawRowView(d)
		for i, h := range m.Fields() {
			margin := x[i] * (r[i] + h)
			if c.loss == Logistic {
				odds := math.Exp(-2 * margin)
				cost, r[i] = cost+math.Log1p(odds), -2*x[i]*odds/(1+odds)
			} else {
				term := math.Exp(-margin)
				cost, r[i] = cost+term, -x[i]*term
			}
			gradient[m.Pairs()+i] += weight * r[i]
		}
	}
	c.product.Mul(c.fields.T(), c.x)
	for i := range m.N {
		for j := range i {
			gradient[m.Index(i, j)] = weight * (c.product.At(i, j) + c.product.At(j, i))
		}
	}
	return cost * weight
}

// BenchmarkGradient times one cost and gradient over 5000 distinct rows of 25
// spins on one thread, beside gonum.
func BenchmarkGradient(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	defer func(chosen routines) { active = chosen }(active)
	rng := rand.New(rand.NewPCG(1, 1))
	s, m := randomSamples(rng, 25, 5000, 1), randomModel(rng, 25, 1, 0.2)
	gradient := make([]float64, len(m.Theta))
	for loss, name := range []string{Logistic: "pl", Flow: "mpf"} {
		dense, e := newDenseCost(s, Loss(loss)), NewData(s, Loss(loss)).NewEvaluator(1)
		if got, want := e.Gradient(m, gradient), dense.gradient(m, gradient); math.Abs(got-want) > 1e-10 {
			b.Fatalf("the two costs differ: %v and %v", got, want)
		}
		b.Run(name+"/gonum", func(b *testing.B) {
			for b.Loop() {
				dense.gradient(m, gradient)
			}
		})
		for _, active = range available() {
			b.Run(name+"/"+active.name, func(b *testing.B) {
				for b.Loop() {
					e.Gradient(m, gradient)
				}
			})
		}
	}
}
