package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"isinglass/engine/ising"
)

// denseNewton is the Fast solver for a cost that has few parameters but is dear to
// evaluate. Each step minimises the cost's quadratic model plus the penalty, and
// searches along the result. The one Hessian is computed when it has gone stale,
// and corrected by BFGS in between.
type denseNewton struct {
	cost      smoothCost
	curvature func(m ising.Model, hessian *mat.SymDense)
	tolerance float64
	terms     penaltyTerms

	z, previous point
	hessian     *mat.SymDense
	stale       bool
}

func newDenseNewton(cost smoothCost, curvature func(ising.Model, *mat.SymDense), start point, tolerance float64) *denseNewton {
	return &denseNewton{
		cost: cost, curvature: curvature, tolerance: tolerance,
		z: start, previous: newPoint(start.Clone()), hessian: mat.NewSymDense(len(start.Theta), nil), stale: true,
	}
}

func (s *denseNewton) step() {
	if s.stale {
		s.curvature(s.z.Model, s.hessian)
	}
	before := s.residual()
	target := newDenseQuadratic(s.z, s.hessian, s.terms).minimise(max(0.01*before, 0.1*s.tolerance))
	s.z, s.previous = s.previous, s.z
	s.search(target)
	s.learn(before)
}

// search moves z from the previous point towards the target, halving the step
// until the objective falls by a fair share of what the slope promises.
func (s *denseNewton) search(target []float64) {
	const longestMove, fairShare, mostTrials = 2, 1e-4, 8
	from := s.previous
	direction := floats.SubTo(make([]float64, len(target)), target, from.Theta)
	penalty := s.terms.value(from.Theta)
	promised := floats.Dot(from.gradient, direction) + s.terms.value(target) - penalty
	// log Z and θ·moments cancel in the cost, so its rounding grows with θ.
	slack := roundoff(from.cost + floats.Norm(from.Theta, 1))
	length := min(1, longestMove/floats.Norm(direction, math.Inf(1)))
	for range mostTrials {
		floats.AddScaledTo(s.z.Theta, from.Theta, length, direction)
		s.z.evaluate(s.cost)
		rise := (s.z.cost - from.cost) + (s.terms.value(s.z.Theta) - penalty)
		if rise <= fairShare*length*promised+slack {
			return
		}
		length /= 2
	}
	s.z.copyFrom(from)
}

// learn corrects the Hessian by BFGS, so that it would have predicted the change
// of the gradient, or marks it stale if the step gained too little.
func (s *denseNewton) learn(residualBefore float64) {
	// A new Hessian costs several gradients, so one that still gains this factor is kept.
	const enoughGain, trusted = 0.25, 10
	size := len(s.z.Theta)
	move := mat.NewVecDense(size, floats.SubTo(make([]float64, size), s.z.Theta, s.previous.Theta))
	seen := mat.NewVecDense(size, floats.SubTo(make([]float64, size), s.z.gradient, s.previous.gradient))
	var predicted mat.VecDense
	predicted.MulVec(s.hessian, move)
	seenBend, predictedBend := mat.Dot(move, seen), mat.Dot(move, &predicted)
	if seenBend > predictedBend/trusted && seenBend < predictedBend*trusted {
		s.hessian.SymRankOne(s.hessian, 1/seenBend, seen)
		s.hessian.SymRankOne(s.hessian, -1/predictedBend, &predicted)
	}
	s.stale = s.residual() > max(enoughGain*residualBefore, s.tolerance) || slices.Equal(s.z.Theta, s.previous.Theta)
}

func (s *denseNewton) setTerms(terms penaltyTerms) { s.terms = terms }

func (s *denseNewton) estimate() point { return s.z }

func (s *denseNewton) residual() float64 { return s.terms.kkt(s.z) }

func (s *denseNewton) complete() {}

func (s *denseNewton) patience(int) int { return 5 }
