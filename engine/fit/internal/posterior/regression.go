package posterior

import (
	"math"

	"gonum.org/v1/gonum/blas"
	blasgonum "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"isinglass/engine/fit/internal/kernel"
)

var linear blasgonum.Implementation

// regression is one spin's logistic regression on its neighbours. With
// z = (1, the neighbours' spins, the covariates) and the local field f = θ·z, it minimises
//
//	Σ_samples [ log 2cosh f − x·f ] + Σ_k precision_k·θ_k²/2
//
// which is the spin's part of D·PL, plus a Gaussian prior on each parameter. The table holds each covariate as
// several columns of bits. The field long has an entry for each column, and package covariate converts between it
// and θ, which has an entry for each parameter.
type regression struct {
	table     table
	sums      []float64 // Σ x·z
	precision []float64

	// evaluate sets the gradient, and the sums of tanh f and sech² f over each cell's samples.
	gradient, means, variances []float64
	// factor is the Cholesky factor of the Hessian, as of the last call of factorHessian.
	factor []float64
	// gram holds the weights sech² f as of the last call of factorHessian, if the table is unsorted.
	gram gram

	field, z, running, step, long []float64
}

// evaluate returns the objective at θ.
func (r *regression) evaluate(theta []float64) float64 {
	terms, cells := r.table.data.terms, len(r.table.samples)
	r.long = resized(r.long, 1+len(r.table.neighbours))
	terms.Expand(r.long, theta)
	r.field, r.means, r.variances = resized(r.field, cells), resized(r.means, cells), resized(r.variances, cells)
	r.table.localFields(r.field, r.long)
	value := kernel.LogCosh(r.means, r.variances, r.field, r.table.samples)

	r.gradient = resized(r.gradient, len(theta))
	r.table.sumCells(r.long, r.means)
	terms.Reduce(r.gradient, r.long)
	for k, v := range theta {
		value += (r.precision[k]*v/2 - r.sums[k]) * v
		r.gradient[k] += r.precision[k]*v - r.sums[k]
	}
	return value
}

// factorHessian factors Σ sech² f·z·zᵀ + precision, at the θ that was last evaluated.
func (r *regression) factorHessian() {
	size := 1 + len(r.table.neighbours)
	r.factor = zeroed(r.factor, size*size)
	hessian := r.factor
	switch {
	case r.table.small:
		r.table.matrix.lowerTriangle(hessian, r.variances)
	case r.table.unsorted:
		r.hessianOverRows(hessian, size)
	default:
		r.hessianOverCells(hessian, size)
	}
	if terms := r.table.data.terms; len(terms) > 0 {
		hessian, size = terms.ReduceMatrix(hessian, size, size), len(r.sums)
		r.factor = append(r.factor[:0], hessian...)
		hessian = r.factor
	}
	for k, precision := range r.precision {
		// The small excess keeps the matrix positive where rounding would not.
		hessian[k*size+k] = hessian[k*size+k]*(1+1e-10) + precision
	}
	gonum.Implementation{}.Dpotf2(blas.Lower, size, hessian, size)
}

// hessianOverRows fills in the lower triangle of Σ sech² f·z·zᵀ for an unsorted table.
func (r *regression) hessianOverRows(hessian []float64, size int) {
	r.gram.fill(r.table.data, r.variances[:len(r.table.data.counts)])
	hessian[0] = r.gram.total
	for k, j := range r.table.neighbours {
		hessian[(k+1)*size] = r.gram.sum(j)
	}
	r.gram.lowerTriangle(hessian[size+1:], size, r.table.neighbours)
}

// hessianOverCells fills in the lower triangle of Σ sech² f·z·zᵀ for a sorted table.
func (r *regression) hessianOverCells(hessian []float64, size int) {
	r.running = zeroed(r.running, size)
	r.resetZ(size)
	for c := range r.table.cells {
		cell := &r.table.cells[c]
		for _, k := range cell.flips {
			r.flip(k, hessian, r.running[:k+1], size)
		}
		floats.AddScaled(r.running, r.variances[c], r.z)
	}
	r.settle(hessian, r.running)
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

func (r *regression) flip(k int32, sums, running []float64, stride int) {
	addScaled(sums[int(k)*stride:][:len(running)], 2*r.z[k], running)
	r.z[k] = -r.z[k]
}

func (r *regression) settle(sums, running []float64) {
	for k, spin := range r.z {
		addScaled(sums[k*len(running):][:len(running)], spin, running)
	}
}

// addScaled is floats.AddScaled, by wider vectors where the length allows them.
func addScaled(dst []float64, scale float64, x []float64) {
	if len(dst) == kernel.Stride(len(dst)) {
		kernel.AddTwo(dst, x, x, scale, 0)
	} else {
		floats.AddScaled(dst, scale, x)
	}
}

// solve replaces v with Hessian⁻¹·v.
func (r *regression) solve(v []float64) {
	size := len(v)
	linear.Dtrsv(blas.Lower, blas.NoTrans, blas.NonUnit, size, r.factor, size, v, 1)
	linear.Dtrsv(blas.Lower, blas.Trans, blas.NonUnit, size, r.factor, size, v, 1)
}

const maxSteps = 100

// minimise moves θ by Newton's method until a further step would gain less than the tolerance. It returns the
// objective that this further step is predicted to reach. That step is not taken: it is left in r.step, to be
// subtracted from θ.
func (r *regression) minimise(theta []float64, tolerance float64) float64 {
	// A Hessian costs far more than a gradient, so it is used again for as long as
	// each step gains at most this share of the one before.
	const fastConvergence = 0.2
	value := r.evaluate(theta)
	r.factorHessian()
	gain := r.newtonStep()
	for range maxSteps {
		if !(gain >= tolerance) {
			return value - gain
		}
		var moved bool
		if value, moved = r.descend(theta, r.step, value); !moved {
			break
		}
		before := gain
		if gain = r.newtonStep(); gain < tolerance || gain > fastConvergence*before {
			r.factorHessian()
			gain = r.newtonStep()
		}
	}
	r.factorHessian()
	clear(r.step)
	return value
}

// newtonStep sets r.step to Hessian⁻¹·gradient, and returns the gain that it predicts.
func (r *regression) newtonStep() float64 {
	r.step = append(r.step[:0], r.gradient...)
	r.solve(r.step)
	return floats.Dot(r.step, r.gradient) / 2
}

// descend subtracts the step from θ, shortened until the objective falls below value.
// It returns the new objective, and whether it is lower.
func (r *regression) descend(theta, step []float64, value float64) (next float64, lower bool) {
	const longestMove, shortest = 2, 1e-6
	length := min(1, longestMove/floats.Norm(step, math.Inf(1)))
	floats.AddScaled(theta, -length, step)
	next = r.evaluate(theta)
	for !(next < value) && length >= shortest {
		length /= 2
		floats.AddScaled(theta, length, step)
		next = r.evaluate(theta)
	}
	floats.Scale(length, step)
	return next, next < value
}
