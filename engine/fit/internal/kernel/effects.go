package kernel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	blasgonum "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
	lapackgonum "gonum.org/v1/gonum/lapack/gonum"

	"isinglass/engine/fit/internal/covariate"
	"isinglass/engine/ising"
)

// With covariates z, spin i has the local field h_i + Σ_j J_ij·x_j + β_i·z. The effects
// β are no part of a model. Every evaluation finds the best ones, so the cost is
//
//	cost(J, h) = min over β of [ PL(J, h, β) + precision·‖β‖²/2 ]
//
// That is still smooth and convex, and its gradient is PL's at the best β. The solvers
// therefore need not know of covariates.

// Adjustment says that the last columns of some samples are the bits of covariates.
type Adjustment struct {
	Terms covariate.Terms
	// Precision is that of the prior on each effect, divided by the number of samples.
	Precision float64
}

// effects is one spin's β, and the state of the search for it.
type effects struct {
	// values and gradient have an entry for each term, after a first one that is not used.
	values, gradient []float64
	// couplings holds what the values add to the field, and then their coupling to each bit.
	couplings []float64
	// inverse approximates the inverse of the Hessian. It is nil until that has been counted.
	inverse []float64
	// step is the last change of the values, and before the gradient from which it was made.
	step, before []float64
	stepped      bool
}

var linear blasgonum.Implementation

func (d *Data) newEffects() (all []effects) {
	if count := len(d.Terms); count > 0 {
		for range d.spins {
			all = append(all, effects{
				values: make([]float64, 1+count), gradient: make([]float64, 1+count), couplings: make([]float64, 1+d.Terms.Bits()),
				step: make([]float64, count), before: make([]float64, count),
			})
		}
	}
	return all
}

// Effects returns spin i's effects at the last evaluation, one for each term.
func (e *Evaluator) Effects(i int) []float64 { return e.effects[i].values[1:] }

// CostWith returns the cost at m under the effects that another evaluator has
// found, and without their prior. Both must have the same terms.
func (e *Evaluator) CostWith(m ising.Model, other *Evaluator) float64 {
	e.cover(m)
	for i := range e.effects {
		copy(e.effects[i].couplings, other.effects[i].couplings)
	}
	return e.sumTerms(m, costOnly)
}

// evaluateAdjusted minimises over the effects by Newton's method, from where they were.
func (e *Evaluator) evaluateAdjusted(m ising.Model, want reach) (cost float64) {
	const mostSteps = 100
	// Counting a Hessian costs several evaluations, so BFGS corrects it while it serves.
	const patience, enoughGain = 3, 0.1
	d, sums := e.data, make([]float64, 1+e.data.Terms.Bits())
	lastWorst, counted := math.Inf(1), 0
	for steps := 0; ; steps++ {
		cost = e.sumTerms(m, inputColumns)
		worst := 0.0
		for i := range e.effects {
			own := &e.effects[i]
			sums[0] = e.Partial(i, i)
			e.Partials(i, d.bitColumns, sums[1:])
			d.Terms.Reduce(own.gradient, sums)
			floats.AddScaled(own.gradient, d.Precision, own.values)
			cost += d.Precision * floats.Dot(own.values, own.values) / 2
			worst = max(worst, floats.Norm(own.gradient[1:], math.Inf(1)))
			own.stepped = own.stepped && steps > 0
		}
		if !(worst > e.EffectTolerance) || steps == mostSteps {
			break
		}
		if e.effects[0].inverse == nil || steps >= counted+patience && worst > enoughGain*lastWorst {
			e.countEffectHessians(m)
			counted = steps
		}
		for i := range e.effects {
			e.effects[i].advance()
			d.Terms.Expand(e.effects[i].couplings, e.effects[i].values)
		}
		lastWorst = worst
	}
	if want == everyColumn && !e.Confined && !e.Dense() {
		e.sumTerms(m, everyColumn)
	}
	for i := range e.effects {
		cost -= e.effects[i].gainLeft()
	}
	return cost
}

// gainLeft returns what one more step would take off the cost.
func (s *effects) gainLeft() (gain float64) {
	gradient := s.gradient[1:]
	for k := range len(s.inverse) / len(gradient) {
		gain += gradient[k] * floats.Dot(s.inverse[k*len(gradient):][:len(gradient)], gradient) / 2
	}
	return gain
}

// advance takes a step of Newton's method, or goes half of the last one back if that overshot.
func (s *effects) advance() {
	const longestMove, overshoot = 1, 0.8
	values, gradient, size := s.values[1:], s.gradient[1:], len(s.step)
	if s.stepped {
		if slope := floats.Dot(s.step, s.before); slope < 0 && floats.Dot(s.step, gradient) > -overshoot*slope {
			floats.Scale(0.5, s.step)
			floats.Sub(values, s.step)
			return
		}
		s.correctInverse()
	}
	linear.Dgemv(blas.NoTrans, size, size, -1, s.inverse, size, gradient, 1, 0, s.step, 1)
	floats.Scale(min(1, longestMove/floats.Norm(s.step, math.Inf(1))), s.step)
	floats.Add(values, s.step)
	copy(s.before, gradient)
	s.stepped = true
}

// correctInverse is the BFGS update, for the step s and the change y in the gradient:
//
//	B += (1 + y·By/s·y)·s·sᵀ/s·y − (By·sᵀ + s·Byᵀ)/s·y
func (s *effects) correctInverse() {
	const faintest = 1e-22 // below this, y is rounding
	size := len(s.step)
	y, by := floats.SubTo(s.before, s.gradient[1:], s.before), make([]float64, size)
	sy := floats.Dot(s.step, y)
	if !(sy > faintest) {
		return
	}
	linear.Dgemv(blas.NoTrans, size, size, 1, s.inverse, size, y, 1, 0, by, 1)
	linear.Dger(size, size, (1+floats.Dot(y, by)/sy)/sy, s.step, 1, s.step, 1, s.inverse, size)
	linear.Dger(size, size, -1/sy, by, 1, s.step, 1, s.inverse, size)
	linear.Dger(size, size, -1/sy, s.step, 1, by, 1, s.inverse, size)
}

// countEffectHessians renews every spin's inverse.
func (e *Evaluator) countEffectHessians(m ising.Model) {
	near, hessians := make([][]int32, m.N), make([][]float64, m.N)
	for i := range near {
		near[i], hessians[i] = []int32{int32(i)}, make([]float64, Stride(1))
	}
	e.adjustedCurvature(m, near, hessians)
}

// adjustedCurvature is Curvature with the effects following the other parameters θ to
// their best values. That leaves the Schur complement H_θθ − H_θβ·H_ββ⁻¹·H_βθ.
func (e *Evaluator) adjustedCurvature(m ising.Model, near [][]int32, hessians [][]float64) {
	d := e.data
	columns, long := make([][]int32, m.N), make([][]float64, m.N)
	for i, hessian := range hessians {
		if hessian != nil {
			columns[i] = slices.Concat(near[i], d.bitColumns)
			long[i] = make([]float64, len(columns[i])*Stride(len(columns[i])))
		}
	}
	e.countCurvature(m, columns, long)
	e.Pool.Each(m.N, func(_, i int) {
		if hessians[i] == nil {
			return
		}
		joint := d.Terms.ReduceMatrix(long[i], len(columns[i]), Stride(len(columns[i])))
		own, terms := len(near[i]), len(d.Terms)
		size, stride := own+terms, Stride(own)
		inverse := invertBlock(joint[own*size+own:], terms, size, d.Precision)
		e.effects[i].inverse, e.effects[i].stepped = inverse, false

		cross, followed := joint[own*size:], make([]float64, terms*own)
		linear.Dgemm(blas.NoTrans, blas.NoTrans, terms, own, terms, 1, inverse, terms, cross, size, 0, followed, own)
		clear(hessians[i])
		for a := range own {
			copy(hessians[i][a*stride:][:own], joint[a*size:])
		}
		linear.Dgemm(blas.Trans, blas.NoTrans, own, own, terms, -1, cross, size, followed, own, 1, hessians[i], stride)
	})
}

// invertBlock returns the inverse of a block of a Hessian, with a prior's precision added.
func invertBlock(block []float64, size, stride int, precision float64) []float64 {
	inverse := make([]float64, size*size)
	for a := range size {
		copy(inverse[a*size:][:size], block[a*stride:])
		// The small excess keeps the matrix positive where rounding would not.
		inverse[a*size+a] = math.Abs(inverse[a*size+a])*(1+1e-9) + precision
	}
	var lapack lapackgonum.Implementation
	lapack.Dpotrf(blas.Lower, size, inverse, size)
	lapack.Dpotri(blas.Lower, size, inverse, size)
	for a := range size {
		for b := range a {
			inverse[b*size+a] = inverse[a*size+b]
		}
	}
	return inverse
}
