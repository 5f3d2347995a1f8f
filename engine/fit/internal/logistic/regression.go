package logistic

import (
	"context"
	"math"
	"slices"

	"isinglass/engine/yield"

	"gonum.org/v1/gonum/floats"
)

// settled ends an iteration once no move lowers the cost by more than about this
// share of the null deviance.
const settled = 1e-9

// regression minimises, by iteratively reweighted least squares and coordinate descent,
//
//	deviance/(2D) + λ Σ_j deviation_j·|slope_j|
type regression struct {
	*Design
	Fit
	predictors []int
	// active lists the predictors that have ever had a slope.
	active    []int
	threshold float64

	// By row: the response, the chance of a 1, and the least-squares weight and residual.
	response, chances, curvatures, residuals []float64
	// curvatureSums[j] is the sum of the curvatures where column j is 1.
	curvatureSums []float64
}

// newRegression starts from the intercept alone.
func (d *Design) newRegression(target int) *regression {
	rows, c := len(d.weights), d.columns[target]
	r := &regression{
		Design: d, Fit: Fit{logit(c.mean), make([]float64, len(d.columns))},
		response: make([]float64, rows), chances: make([]float64, rows),
		curvatures: make([]float64, rows), residuals: make([]float64, rows),
		curvatureSums: make([]float64, len(d.columns)),
	}
	for j := range d.columns {
		if j != target && d.columns[j].usable {
			r.predictors = append(r.predictors, j)
		}
	}
	for _, row := range c.ones {
		r.response[row] = 1
	}
	r.reweight()
	r.threshold = settled * r.deviance() / d.total
	return r
}

// reweight sets the chances, curvatures and residuals from the fit.
func (r *regression) reweight() {
	const rarest = 1e-9 // glmnet's bound on a chance
	logits := r.chances
	clear(logits)
	for _, j := range r.active {
		if slope := r.Slopes[j]; slope != 0 {
			for _, row := range r.columns[j].ones {
				logits[row] += slope
			}
		}
	}
	for row, weight := range r.weights {
		chance := max(rarest, min(1-rarest, 1/(1+math.Exp(-r.Intercept-logits[row]))))
		r.chances[row] = chance
		r.curvatures[row] = weight * chance * (1 - chance)
		r.residuals[row] = weight * (r.response[row] - chance)
	}
}

func (r *regression) deviance() float64 {
	logLikelihood := 0.0
	for row, weight := range r.weights {
		logLikelihood += weight * math.Log(math.Abs(1-r.response[row]-r.chances[row]))
	}
	return -2 * r.total * logLikelihood
}

// size returns the number of slopes that are not zero.
func (r *regression) size() float64 {
	return float64(floats.Count(func(slope float64) bool { return slope != 0 }, r.Slopes))
}

// pull returns the λ below which a predictor cannot keep a slope of zero.
func (r *regression) pull(j int) float64 {
	return math.Abs(r.columns[j].sum(r.residuals)) / r.columns[j].deviation
}

// firstLambda returns the least λ at which there are no slopes.
func (r *regression) firstLambda() (lambda float64) {
	for _, j := range r.predictors {
		lambda = max(lambda, r.pull(j))
	}
	return lambda
}

// solve goes on from the present fit to the optimum at λ.
func (r *regression) solve(ctx context.Context, lambda float64) {
	const mostRounds = 100
	r.admit(lambda)
	for range mostRounds {
		moved := r.leastSquares(ctx, lambda)
		r.reweight()
		// Newton's method squares the error, so after a small move none is left.
		if moved*moved < r.threshold*1e-3 && !r.admit(lambda) || ctx.Err() != nil {
			return
		}
	}
}

// admit activates the predictors that must move, and reports whether there were any.
func (r *regression) admit(lambda float64) bool {
	before := len(r.active)
	for _, j := range r.predictors {
		if r.Slopes[j] == 0 && !slices.Contains(r.active, j) && r.pull(j) > lambda {
			r.active = append(r.active, j)
		}
	}
	return len(r.active) > before
}

// leastSquares minimises the quadratic model over the active slopes, and returns
// the largest curvature·move² of its moves. With each slope the intercept
// moves too, to stay at its best; the residuals leave out its total shift.
func (r *regression) leastSquares(ctx context.Context, lambda float64) (moved float64) {
	const mostSweeps = 1000
	total := floats.Sum(r.curvatures)
	for _, j := range r.active {
		r.curvatureSums[j] = r.columns[j].sum(r.curvatures)
	}
	shift := floats.Sum(r.residuals) / total
	moved = total * shift * shift
	for sweep := 0; sweep < mostSweeps && ctx.Err() == nil; sweep++ {
		yield.IfDue()
		largest := 0.0
		for _, j := range r.active {
			c, own := &r.columns[j], r.curvatureSums[j]
			bend := own * (1 - own/total)
			unshrunk := r.Slopes[j]*bend + c.sum(r.residuals) - shift*own
			slope := math.Copysign(max(math.Abs(unshrunk)-lambda*c.deviation, 0), unshrunk) / bend
			move := slope - r.Slopes[j]
			if move == 0 || !(bend > 0) {
				continue
			}
			for _, row := range c.ones {
				r.residuals[row] -= move * r.curvatures[row]
			}
			r.Slopes[j] = slope
			shift -= move * own / total
			largest = max(largest, bend*move*move)
		}
		moved = max(moved, largest)
		if largest <= r.threshold {
			break
		}
	}
	r.Intercept += shift
	return moved
}
