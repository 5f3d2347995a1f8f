package fit

import (
	"fmt"
	"math"

	"isinglass/engine/fit/internal/partition"
	"isinglass/engine/ising"
)

// Divergence measures estimates against one truth by
//
//	KL(truth ‖ estimate) = (θ_true − θ)·(the truth's moments) − log Z_true + log Z
//
// in nats a sample. Unlike the costs and the paper's errors, it is finite at zero
// and on one scale for every method. It is safe for concurrent use.
type Divergence struct {
	truth  ising.Model
	logZ   float64
	moment partition.MomentFunc
}

// NewDivergence prepares a truth, or says why its moments cannot be computed exactly.
func NewDivergence(truth ising.Model) (*Divergence, error) {
	if err := truth.Validate(); err != nil {
		return nil, err
	}
	logZ, ok := partition.LogZ(truth)
	if !ok {
		return nil, fmt.Errorf("exact KL needs at most %d spins or a narrow graph, and the truth has %d spins on a wide one", partition.MaxSpins, truth.N)
	}
	moment, _ := partition.Moments(truth) // affordable wherever log Z is
	return &Divergence{truth: truth.Clone(), logZ: logZ, moment: moment}, nil
}

// Of returns the KL divergence of an estimate. Nothing is approximated: where the
// estimate has too many spins for its edges, or is no valid model of the truth's size,
// it returns NaN and false. A sparse estimate is far cheaper than a dense one.
func (d *Divergence) Of(estimate ising.Model) (kl float64, exact bool) {
	if checkModel(estimate, d.truth.N) != nil {
		return math.NaN(), false
	}
	logZ, ok := partition.LogZ(estimate)
	if !ok {
		return math.NaN(), false
	}
	kl = logZ - d.logZ
	for i := range estimate.N {
		for j := i; j < estimate.N; j++ {
			k := estimate.Index(i, j)
			if gap := d.truth.Theta[k] - estimate.Theta[k]; gap != 0 {
				kl += gap * d.moment(i, j)
			}
		}
	}
	return max(kl, 0), true // rounding can leave a perfect estimate just below zero
}
