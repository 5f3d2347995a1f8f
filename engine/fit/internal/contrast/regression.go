package contrast

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// regression is one spin's logistic regression. Its columns are the spins, with the
// constant 1 in place of its own, then the group, and then the covariates.
type regression struct {
	Data
	spin  int
	theta []float64
}

// batch is some consecutive rows of a regression. Rows go in batches to need little memory.
type batch struct {
	first int
	// columns has a row for each column of the regression, which makes the sums long and quick.
	columns *mat.Dense
	// With f the local field, the log likelihood's slope in f is the residual
	// x − tanh f, and its curvature is sech² f.
	residual, curvature []float64
	// weight is the row's weight times its count.
	weight []float64
}

func (r *regression) eachBatch(ctx context.Context, use func(batch)) error {
	const batchRows = 256
	cells := make([]float64, batchRows*len(r.theta))
	for first := 0; first < r.Samples.Rows() && ctx.Err() == nil; first += batchRows {
		rows := min(batchRows, r.Samples.Rows()-first)
		b := batch{first: first, columns: mat.NewDense(len(r.theta), rows, cells[:len(r.theta)*rows])}
		r.fill(b.columns, first)
		b.residual = slices.Clone(b.columns.RawRowView(r.spin))
		b.columns.SetRow(r.spin, slices.Repeat([]float64{1}, rows))

		fields := make([]float64, rows)
		for c, coefficient := range r.theta {
			floats.AddScaled(fields, coefficient, b.columns.RawRowView(c))
		}
		b.curvature, b.weight = make([]float64, rows), make([]float64, rows)
		for k, field := range fields {
			mean := math.Tanh(field)
			b.residual[k] -= mean
			b.curvature[k] = 1 - mean*mean
			b.weight[k] = r.Weights[first+k] * float64(r.Samples.Count(first+k))
		}
		use(b)
	}
	return ctx.Err()
}

// fill writes the spins, the group and the covariates of the rows from first on.
func (d Data) fill(columns *mat.Dense, first int) {
	n, raw := d.Samples.Spins(), columns.RawMatrix()
	for k := range raw.Cols {
		packed := d.Samples.Row(first + k)
		for j := range n {
			raw.Data[j*raw.Stride+k] = float64(2*int(packed[j/64]>>(j%64)&1) - 1)
		}
	}
	copy(columns.RawRowView(n), d.Group[first:])
	for c, covariate := range d.Covariates {
		copy(columns.RawRowView(n+1+c), covariate[first:])
	}
}

// scaled returns the first columns, with each row's values times its factor.
func (b batch) scaled(columns int, factors []float64) *mat.Dense {
	product := mat.NewDense(columns, len(factors), nil)
	for c := range columns {
		floats.MulTo(product.RawRowView(c), b.columns.RawRowView(c), factors)
	}
	return product
}

// addInformation adds Σ weight·curvature·x·xᵀ over the batch's rows.
func (b batch) addInformation(information *mat.SymDense) {
	roots := make([]float64, len(b.weight))
	for k := range roots {
		roots[k] = math.Sqrt(b.weight[k] * b.curvature[k])
	}
	blas64.Syrk(blas.NoTrans, 1, b.scaled(information.SymmetricDim(), roots).RawMatrix(), 1, information.RawSymmetric())
}

// fit finds the coefficients under a N(0, 1) prior, by Newton's method.
func (r *regression) fit(ctx context.Context) error {
	const mostSteps, longestMove, closeEnough = 100, 1, 1e-3
	for range mostSteps {
		gradient := floats.ScaleTo(make([]float64, len(r.theta)), -1, r.theta)
		information := mat.NewSymDense(len(r.theta), nil)
		err := r.eachBatch(ctx, func(b batch) {
			floats.Mul(b.residual, b.weight)
			for c := range gradient {
				gradient[c] += floats.Dot(b.residual, b.columns.RawRowView(c))
			}
			b.addInformation(information)
		})
		if err != nil {
			return err
		}
		step := solve(information, 1, mat.NewDense(len(gradient), 1, gradient)).RawMatrix().Data
		length := floats.Norm(step, math.Inf(1))
		floats.AddScaled(r.theta, min(1, longestMove/length), step)
		if length < closeEnough {
			break
		}
	}
	return nil
}

// influences returns a column for each unit, with how far that unit has moved each
// coefficient. To first order that is information⁻¹ times the unit's part of the gradient.
func (r *regression) influences(ctx context.Context, units []int, unitCount int) (*mat.Dense, error) {
	information, gradients := mat.NewSymDense(len(r.theta), nil), mat.NewDense(len(r.theta), unitCount, nil)
	err := r.eachBatch(ctx, func(b batch) {
		b.addInformation(information)
		for c := range r.theta {
			for k, value := range b.columns.RawRowView(c) {
				gradients.RawRowView(c)[units[b.first+k]] += b.weight[k] * b.residual[k] * value
			}
		}
	})
	return solve(information, 1, gradients), err
}

// solve returns (a + ridge·I)⁻¹·b, and overwrites a.
func solve(a *mat.SymDense, ridge float64, b *mat.Dense) *mat.Dense {
	const rounding = 1e-9 // keeps a positive definite where columns are equal and counts huge
	for k := range a.SymmetricDim() {
		a.SetSym(k, k, a.At(k, k)*(1+rounding)+ridge)
	}
	var factor mat.Cholesky
	var solution mat.Dense
	factor.Factorize(a)
	_ = factor.SolveTo(&solution, b) // it only warns of a poor condition
	return &solution
}

// eachContrast passes each batch with its T. Row j of T is g·x_j less its weighted
// least-squares fit on the columns. So T holds only what a difference in J_ij could
// explain and the fitted coefficients, the group's fields among them, could not.
func (r *regression) eachContrast(ctx context.Context, use func(b batch, t *mat.Dense)) error {
	const ridge = 1e-3 // only for columns that are equal
	n, columns := r.Samples.Spins(), len(r.theta)
	groupsOf := func(b batch) []float64 { return b.columns.RawRowView(n) }
	information, cross := mat.NewSymDense(columns, nil), mat.NewDense(columns, n, nil)
	err := r.eachBatch(ctx, func(b batch) {
		b.addInformation(information)
		floats.Mul(b.weight, b.curvature)
		floats.Mul(b.weight, groupsOf(b))
		blas64.Gemm(blas.NoTrans, blas.Trans, 1, b.columns.RawMatrix(), b.scaled(n, b.weight).RawMatrix(), 1, cross.RawMatrix())
	})
	if err != nil {
		return err
	}
	coefficients := solve(information, ridge, cross)
	return r.eachBatch(ctx, func(b batch) {
		t := b.scaled(n, groupsOf(b))
		blas64.Gemm(blas.Trans, blas.NoTrans, -1, coefficients.RawMatrix(), b.columns.RawMatrix(), 1, t.RawMatrix())
		use(b, t)
	})
}
