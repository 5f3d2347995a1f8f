package posterior

import (
	"gonum.org/v1/gonum/floats"

	"isinglass/engine/fit/internal/kernel"
)

// pinned refits a regression with one parameter at a time held at zero. The rows of
// its matrices, and its vectors, are padded with zeros to a kernel.Stride.
type pinned struct {
	stride int
	// covariance is Hessian⁻¹ at the regression's optimum.
	covariance []float64

	indices                           []int32
	inverse, theta, step, y, inverseY []float64
}

// start inverts the regression's Hessian. With Hessian = L·Lᵀ and M = L⁻¹, that is Mᵀ·M.
func (p *pinned) start(r *regression) {
	size := len(r.sums)
	p.stride, p.indices = kernel.Stride(size), indices(p.indices, size)
	p.covariance, p.inverse = resized(p.covariance, size*p.stride), resized(p.inverse, size*p.stride)
	p.step, p.y, p.inverseY = zeroed(p.step, p.stride), zeroed(p.y, p.stride), zeroed(p.inverseY, p.stride)
	m, column := p.inverse, p.y
	// By forward substitution, row k of M is (e_k − Σ_{l<k} L_kl·(row l of M))/L_kk.
	for k := range size {
		row, factors := p.row(m, k), r.factor[k*size:]
		kernel.CombineRows(row, m, p.indices[:k], factors)
		row[k] = -1
		floats.Scale(-1/factors[k], row)
	}
	for k := range size {
		for l := k; l < size; l++ {
			column[l] = m[l*p.stride+k]
		}
		kernel.CombineRows(p.row(p.covariance, k), m, p.indices[k:size], column)
	}
}

func (p *pinned) row(matrix []float64, k int) []float64 { return matrix[k*p.stride:][:p.stride] }

// variance returns the squared standard error of parameter k.
func (p *pinned) variance(k int) float64 { return p.covariance[k*p.stride+k] }

// minimiseWithout returns the least objective with parameter k held at zero. It continues
// from the optimum θ and Hessian⁻¹ there by BFGS, which needs no further Hessian.
func (p *pinned) minimiseWithout(r *regression, k int, optimum []float64, tolerance float64) float64 {
	size := len(optimum)
	p.theta = append(p.theta[:0], optimum...)
	theta, y := p.theta, p.y[:size]
	times := func(out, v []float64) {
		kernel.CombineRows(out, p.inverse, p.indices[:size], v)
		out[k] = 0
	}
	// Condition the Gaussian N(θ, Hessian⁻¹) on θ_k = 0.
	column := p.row(p.covariance, k)
	floats.AddScaled(theta, -optimum[k]/column[k], column[:size])
	theta[k] = 0
	copy(p.inverse, p.covariance)
	for l := range size {
		addScaled(p.row(p.inverse, l), -column[l]/column[k], column)
	}

	value := r.evaluate(theta)
	for range maxSteps {
		times(p.step, r.gradient)
		s := p.step[:size]
		if gain := floats.Dot(s, r.gradient) / 2; !(gain >= tolerance) {
			return value - gain
		}
		copy(y, r.gradient)
		next, lower := r.descend(theta, s, value)
		if !lower {
			break
		}
		value = next
		// With s the step and y the change in the gradient, BFGS adds to the inverse B
		// (1 + y·By/s·y)·s·sᵀ/s·y − (By·sᵀ + s·Byᵀ)/s·y.
		floats.Sub(y, r.gradient)
		times(p.inverseY, y)
		if sy := floats.Dot(s, y); sy > 0 {
			outer := 1 + floats.Dot(y, p.inverseY[:size])/sy
			for l := range size {
				kernel.AddTwo(p.row(p.inverse, l), p.step, p.inverseY, (outer*s[l]-p.inverseY[l])/sy, -s[l]/sy)
			}
		}
	}
	return value
}
