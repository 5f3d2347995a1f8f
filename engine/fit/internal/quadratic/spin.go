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

	size  int
	move  []float64 // from the start to the current values
	slope []float64 // Gradient + Hessian·move
	// direction is the search direction of conjugate gradients, turn is
	// Hessian·direction, and bend their dot product.
	direction, turn []float64
	bend            float64
	// give is 1 over the curvature of the field while that is free to move, or 0.
	give float64
}

// Resize makes room for size slots and forgets everything.
func (s *Spin) Resize(size int) {
	stride := kernel.Stride(size)
	// Gradient is first, so its capacity is the memory of all the vectors.
	memory, needed := s.Gradient, (size+6)*stride
	if cap(memory) < needed {
		memory = make([]float64, needed, needed+min(needed/2, 1<<12))
	}
	memory = memory[:needed]
	clear(memory)
	s.size = size
	for _, vector := range []*[]float64{&s.Gradient, &s.Observed, &s.move, &s.slope, &s.direction, &s.turn} {
		*vector, memory = memory[:stride], memory[stride:]
	}
	s.Hessian = memory
}

func (s *Spin) row(slot int32) []float64 {
	stride := len(s.slope)
	return s.Hessian[int(slot)*stride:][:stride]
}

// Learn takes the fraction length of the last move, adopts Observed as the
// gradient, and corrects the Hessian by BFGS so that it would have predicted
// it. It returns the largest error of the prediction.
func (s *Spin) Learn(length float64) (worst float64) {
	predicted, seen := s.slope, s.Observed
	var predictedBend, seenBend float64
	for k, old := range s.Gradient {
		s.Gradient[k] = seen[k]
		predicted[k], seen[k] = length*(predicted[k]-old), seen[k]-old
		predictedBend += length * s.move[k] * predicted[k]
		seenBend += length * s.move[k] * seen[k]
		if miss := math.Abs(seen[k] - predicted[k]); miss > worst {
			worst = miss
		}
	}
	// Outside these bounds the move saw only rounding, or far too much.
	const trusted, faintest = 10, 1e-24
	if predictedBend > faintest && seenBend > predictedBend/trusted && seenBend < predictedBend*trusted {
		for k := range int32(s.size) {
			kernel.AddTwo(s.row(k), seen, predicted, seen[k]/seenBend, -predicted[k]/predictedBend)
		}
	}
	return worst
}
