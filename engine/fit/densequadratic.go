package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// denseQuadratic is the model that a step of denseNewton minimises:
//
//	g·(θ − θ₀) + (θ − θ₀)·H·(θ − θ₀)/2 + penalty(θ)
type denseQuadratic struct {
	hessian *mat.Dense
	terms   penaltyTerms
	theta   []float64
	slope   []float64 // g + H·(θ − θ₀)
}

func newDenseQuadratic(at point, hessian *mat.SymDense, terms penaltyTerms) *denseQuadratic {
	const damping = 1e-11 // above the rounding in H, where a frozen spin leaves it no curvature
	q := &denseQuadratic{mat.DenseCopyOf(hessian), terms, slices.Clone(at.Theta), slices.Clone(at.gradient)}
	for k := range q.theta {
		q.hessian.Set(k, k, math.Abs(q.hessian.At(k, k))+damping)
	}
	return q
}

// minimise returns θ with no residual above the tolerance, or the best that it
// reached. Coordinate descent finds the zeros and signs. It crawls where spins are
// nearly frozen, so from time to time the rest is solved for at once.
func (q *denseQuadratic) minimise(tolerance float64) []float64 {
	const rounds, sweeps = 20, 50
	for range rounds {
		for range sweeps {
			if q.sweep() <= tolerance {
				return q.theta
			}
		}
		q.solveFace()
	}
	return q.theta
}

// sweep minimises along each coordinate, and returns the largest residual that it met.
func (q *denseQuadratic) sweep() (worst float64) {
	for k, value := range q.theta {
		term, bend := q.terms.at(k), q.hessian.At(k, k)
		worst = max(worst, term.residual(value, q.slope[k]))
		q.set(k, term.prox(value-q.slope[k]/bend, bend))
	}
	return worst
}

func (q *denseQuadratic) set(k int, value float64) {
	if value != q.theta[k] {
		floats.AddScaled(q.slope, value-q.theta[k], q.hessian.RawRowView(k))
		q.theta[k] = value
	}
}

// solveFace takes Newton's step on the non-zero parameters, where the penalty is
// smooth. One that would cross zero stops there, and is held while the rest go on.
func (q *denseQuadratic) solveFace() {
	var face []int
	for k, value := range q.theta {
		if value != 0 {
			face = append(face, k)
		}
	}
	inverse := q.inverseOn(face)
	if inverse == nil {
		return
	}
	downhill := mat.NewVecDense(len(face), nil)
	for a, k := range face {
		term := q.terms.at(k)
		downhill.SetVec(a, -(q.slope[k] + math.Copysign(term.l1, q.theta[k]) + 2*term.l2*q.theta[k]))
	}
	var step mat.VecDense
	step.MulVec(inverse, downhill)
	values := make([]float64, len(face))
	for a, k := range face {
		values[a] = q.theta[k]
	}
	for range face {
		length, blocked := q.firstZero(face, values, step.RawVector().Data)
		floats.AddScaled(values, length, step.RawVector().Data)
		if blocked < 0 {
			break
		}
		values[blocked] = 0
		step.ScaleVec(1-length, &step)
		if !hold(inverse, &step, blocked) {
			break
		}
	}
	for a, k := range face {
		q.set(k, values[a])
	}
}

// inverseOn returns the inverse of the Hessian on a face, ridge included, or nil.
func (q *denseQuadratic) inverseOn(face []int) *mat.SymDense {
	if len(face) == 0 {
		return nil
	}
	hessian := mat.NewSymDense(len(face), nil)
	for a, k := range face {
		for b, l := range face[:a] {
			hessian.SetSym(a, b, q.hessian.At(k, l))
		}
		hessian.SetSym(a, a, q.hessian.At(k, k)+2*q.terms.at(k).l2)
	}
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(hessian) || factor.InverseTo(&inverse) != nil {
		return nil
	}
	return &inverse
}

// firstZero returns the share of the step after which a value under L1 first
// reaches zero, and which it is; or 1 and −1.
func (q *denseQuadratic) firstZero(face []int, values, step []float64) (length float64, blocked int) {
	length, blocked = 1, -1
	for a, value := range values {
		if q.terms.at(face[a]).l1 > 0 && (value+length*step[a])*value < 0 {
			length, blocked = -value/step[a], a
		}
	}
	return length, blocked
}

// hold removes one coordinate from an inverse Hessian and its Newton step, by the
// Schur complement. It reports false if rounding has spoilt the inverse.
func hold(inverse *mat.SymDense, step *mat.VecDense, held int) bool {
	pivot := inverse.At(held, held)
	if !(pivot > 0) {
		return false
	}
	column := mat.NewVecDense(step.Len(), mat.Col(nil, held, inverse))
	step.AddScaledVec(step, -step.AtVec(held)/pivot, column)
	step.SetVec(held, 0)
	inverse.SymRankOne(inverse, -1/pivot, column)
	for a := range step.Len() {
		inverse.SetSym(a, held, 0)
	}
	return true
}
