package quadratic

import (
	"math"

	"isinglass/engine/fit/internal/kernel"
)

// Spin is a quadratic model of one spin's terms. Slot 0 of its vectors stands
// for the spin's field, and the others for its couplings.
type Spin struct {
	// Hessian has one row a slot, each as long as Gradient.
	Hessian  []float64
	Gradient []float64
	// Observed is where the caller puts the true gradient before Learn.
	Observed []float64

	// The spin's part of the model's vectors begins at first.
	first, size int
	move, slope []float64
	// give is 1 over the curvature of the field while that is free to move, or 0.
	give float64
	free []int32 // the slots of its couplings on the face
}

// settle gives the spin its part of the model's vectors. The Hessian is kept if
// the size is the same.
func (s *Spin) settle(m *Model, first, size int) {
	stride := kernel.Stride(size)
	if size != s.size {
		s.Hessian = zeros(s.Hessian, size*stride)
	}
	s.first, s.size = first, size
	s.Gradient, s.Observed = m.gradient[first:][:stride], m.observed[first:][:stride]
	s.move, s.slope = m.move[first:][:stride], m.slope[first:][:stride]
}

// part returns the spin's part of a vector like the model's.
func (s *Spin) part(vector []float64) []float64 { return vector[s.first:][:len(s.slope)] }

func (s *Spin) row(slot int) []float64 {
	stride := len(s.slope)
	return s.Hessian[slot*stride:][:stride]
}

// release notes whether the spin's field may follow its couplings.
func (s *Spin) release(field *Coordinate) {
	s.give = 0
	if field.free() {
		s.give = 1 / (s.Hessian[0] + 2*field.L2 + flattest)
	}
}

// Learn takes the fraction length of the last move, adopts Observed as the
// gradient, and corrects the Hessian so that it would have predicted it. That is
// the BFGS update: with the move s, the change y in the gradient and p = H·s,
//
//	H ← H + y·yᵀ/(y·s) − p·pᵀ/(p·s)
//
// It returns the largest error of the prediction.
func (s *Spin) Learn(length float64) float64 {
	predicted, seen := s.slope, s.Observed
	var predictedBend, seenBend float64
	var worst int64
	for k, old := range s.Gradient {
		s.Gradient[k] = seen[k]
		predicted[k], seen[k] = length*(predicted[k]-old), seen[k]-old
		predictedBend += length * s.move[k] * predicted[k]
		seenBend += length * s.move[k] * seen[k]
		worst = max(worst, rank(math.Abs(seen[k]-predicted[k])))
	}
	// Outside these bounds the move saw only rounding, or far too much.
	const trusted, faintest = 10, 1e-24
	if predictedBend > faintest && seenBend > predictedBend/trusted && seenBend < predictedBend*trusted {
		gain, loss := 1/seenBend, -1/predictedBend
		for k := range s.size {
			kernel.AddTwo(s.row(k), seen, predicted, gain*seen[k], loss*predicted[k])
		}
	}
	return unrank(worst)
}
