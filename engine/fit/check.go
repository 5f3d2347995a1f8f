package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"isinglass/engine/ising"
)

// The checks of what callers give. A function that returns an error returns
// theirs; one that returns only numbers returns NaN.

func checkSamples(samples *ising.Samples) error {
	if samples == nil || samples.Total() == 0 {
		return errors.New("there are no samples to fit")
	}
	return nil
}

// checkMask reports a mask of missing cells that does not lie over the samples.
func checkMask(missing, samples *ising.Samples) error {
	switch {
	case missing == nil || samples == nil:
		return errors.New("imputing needs samples and a mask of their missing cells")
	case missing.Rows() != samples.Rows() || missing.Spins() != samples.Spins():
		return fmt.Errorf("the mask of missing cells is %d×%d, but the samples are %d×%d", missing.Rows(), missing.Spins(), samples.Rows(), samples.Spins())
	}
	return nil
}

func checkModel(m ising.Model, spins int) error {
	if m.N != spins {
		return fmt.Errorf("the model has %d spins, but the data has %d", m.N, spins)
	}
	return m.Validate()
}

func checkThreads(threads int) error { return Options{Threads: threads}.Validate() }

func checkThreshold(threshold float64) error {
	if !(threshold >= 0) || math.IsInf(threshold, 1) {
		return fmt.Errorf("threshold must be a finite number, 0 or more, not %v", threshold)
	}
	return nil
}

func checkGamma(gamma float64) error {
	if !(gamma >= 0) || math.IsInf(gamma, 1) {
		return fmt.Errorf("gamma must be a finite number, 0 or more, not %v", gamma)
	}
	return nil
}

func checkRefining(penalty Penalty, threshold float64) error {
	if penalty.Ridge {
		return errors.New("a ridge penalty keeps every edge, so it cannot be refined; use the L1 penalty")
	}
	return checkThreshold(threshold)
}

func (s Selection) validate() error {
	err := cmp.Or(cmp.Or(s.Criterion, EBIC).Validate(), checkThreads(s.Threads), checkThreshold(s.Threshold), checkGamma(s.gamma()))
	if err == nil && s.Refine && s.Penalty != nil {
		return checkRefining(s.Penalty(1), s.Threshold)
	}
	return err
}

func (p *Problem) hasSpins(i, j int) bool { return min(i, j) >= 0 && max(i, j) < p.spins() }
