package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine/ising"
)

// Score compares an estimate with the truth.
type Score struct {
	// ErrJ and ErrH are the paper's errors, ‖estimate − truth‖ / ‖estimate‖.
	// They are +Inf for an estimate of zero, unless the truth is zero too.
	ErrJ, ErrH float64
	// RelJ and RelH divide by ‖truth‖ instead.
	RelJ, RelH float64
	// Found, False and Missed count true edges kept, edges invented and true edges lost.
	Found, False, Missed int
}

// Compare scores an estimate against a truth of the same size. If the sizes
// differ or a model is not valid, the errors and F1 are NaN.
func Compare(estimate, truth ising.Model) Score {
	if truth.Validate() != nil || checkModel(estimate, truth.N) != nil {
		nan := math.NaN()
		return Score{ErrJ: nan, ErrH: nan, RelJ: nan, RelH: nan}
	}
	var s Score
	s.ErrJ, s.RelJ = relativeErrors(estimate.Couplings(), truth.Couplings())
	s.ErrH, s.RelH = relativeErrors(estimate.Fields(), truth.Fields())
	for k, coupling := range truth.Couplings() {
		switch kept := estimate.Theta[k] != 0; {
		case kept && coupling != 0:
			s.Found++
		case kept:
			s.False++
		case coupling != 0:
			s.Missed++
		}
	}
	return s
}

func relativeErrors(estimate, truth []float64) (ofEstimate, ofTruth float64) {
	distance := floats.Distance(estimate, truth, 2)
	if distance == 0 {
		return 0, 0
	}
	return distance / floats.Norm(estimate, 2), distance / floats.Norm(truth, 2)
}

// Err returns Err_J + Err_h, which the paper plots.
func (s Score) Err() float64 { return s.ErrJ + s.ErrH }

// F1 returns the harmonic mean of the edges' precision and recall. It is 1 for
// the exact graph, even an empty one.
func (s Score) F1() float64 {
	if math.IsNaN(s.RelJ) {
		return math.NaN()
	}
	if s.False+s.Missed == 0 {
		return 1
	}
	return 2 * float64(s.Found) / float64(2*s.Found+s.False+s.Missed)
}
