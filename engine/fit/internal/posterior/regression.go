package posterior

import (
	"math"

	"gonum.org/v1/gonum/blas"
	blasgonum "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
)

var linear blasgonum.Implementation

// regression is one spin's logistic regression on its neighbours. With
// z = (1, the neighbours' spins) and the local field f = θ·z, it minimises
//
//	Σ_samples [ log 2cosh f − x·f ] + Σ_k precision_k·θ_k²/2
//
// which is the spin's part of D·PL, plus a Gaussian prior on each parameter.
type regression struct {
	table     table
	sums      []float64 // Σ x·z
	precision []float64

	// evaluate sets these: the gradient, the Hessian's Cholesky factor, and
	// tanh f and sech² f in each cell.
	gradient, factor []float64
	mean, variance   []float64

	z, running, step []float64
}

// evaluate returns the objective at θ.
func (r *regression) evaluate(theta []float64) float64 {
	size := len(theta)
	r.gradient, r.running = zeroed(r.gradient, size), zeroed(r.running, size)
	r.factor = zeroed(r.factor, size*size)
	r.mean, r.variance = resized(r.mean, len(r.table.cells)), resized(r.variance, len(r.table.cells))
	r.resetZ(size)
	z, gradient, running, hessian := r.z, r.gradient[:len(r.z)], r.running[:len(r.z)], r.factor

	field := floats.Dot(theta, z)
	value := 0.0
	for c := range r.table.cells {
		cell := &r.table.cells[c]
		for _, k := range cell.flips {
			field -= 2 * z[k] * theta[k]
			r.flip(k, hessian, running)
		}
		odds := math.Exp(-2 * math.Abs(field))
		likelier := 1 / (1 + odds)
		mean, variance := math.Copysign((1-odds)*likelier, field), 4*odds*likelier*likelier
		r.mean[c], r.variance[c] = mean, variance
		value += cell.samples * (math.Abs(field) - math.Log(likelier))
		mean, variance = mean*cell.samples, variance*cell.samples
		for k, spin := range z {
			gradient[k] += mean * spin
			running[k] += variance * spin
		}
	}
	r.settle(hessian, running)

	for k, v := range theta {
		value += (r.precision[k]*v/2 - r.sums[k]) * v
		gradient[k] += r.precision[k]*v - r.sums[k]
		// The small excess keeps the matrix positive where rounding would not.
		hessian[k*size+k] = hessian[k*size+k]*(1+1e-10) + r.precision[k]
	}
	gonum.Implementation{}.Dpotf2(blas.Lower, size, hessian, size)
	return value
}

// Both the Hessian and the profiles need Σ_cells z_k·w for every k, where w is a
// vector that depends on the cell. Cells are sorted, so z_k seldom changes from one
// to the next. With W the running sum of w, summation by parts gives
//
//	Σ z_k·w = Σ_{changes of z_k} 2·(z_k before the change)·W + (last z_k)·(last W)
//
// resetZ starts such a sum, flip adds the term of one change, and settle adds the last term.

func (r *regression) resetZ(size int) {
	r.z = resized(r.z, size)
	for k := range r.z {
		r.z[k] = -1
	}
	r.z[0] = 1
}

func (r *regression) flip(k int32, sums, running []float64) {
	floats.AddScaled(sums[int(k)*len(running):][:len(running)], 2*r.z[k], running)
	r.z[k] = -r.z[k]
}

func (r *regression) settle(sums, running []float64) {
	for k, spin := range r.z {
		floats.AddScaled(sums[k*len(running):][:len(running)], spin, running)
	}
}

// solve replaces v with Hessian⁻¹·v.
func (r *regression) solve(v []float64) {
	size := len(v)
	linear.Dtrsv(blas.Lower, blas.NoTrans, blas.NonUnit, size, r.factor, size, v, 1)
	linear.Dtrsv(blas.Lower, blas.Trans, blas.NonUnit, size, r.factor, size, v, 1)
}

// minimise moves θ by Newton's method until a further step would gain less than
// the tolerance, and returns the least value that this last step predicts.
// The step itself, which is to be subtracted, is left in r.step.
func (r *regression) minimise(theta []float64, tolerance float64) float64 {
	const maxSteps, longestMove, shortest = 100, 2, 1e-6
	value := r.evaluate(theta)
	for range maxSteps {
		r.step = append(r.step[:0], r.gradient...)
		r.solve(r.step)
		gain := floats.Dot(r.step, r.gradient) / 2
		if !(gain >= tolerance) {
			return value - gain
		}
		length := min(1, longestMove/floats.Norm(r.step, math.Inf(1)))
		floats.AddScaled(theta, -length, r.step)
		next := r.evaluate(theta)
		for !(next < value) {
			if length < shortest {
				clear(r.step)
				return next
			}
			length /= 2
			floats.AddScaled(theta, length, r.step)
			next = r.evaluate(theta)
		}
		value = next
	}
	clear(r.step)
	return value
}
