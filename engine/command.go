package engine

import (
	"time"

	"isinglass/engine/ising"
)

// Analysis names what is computed beside the fits.
type Analysis int

// The analyses. Each fills its field of the snapshot. DivergenceAnalysis fills Fit.KLCurve, and
// QuickPathAnalysis fills Paths, all at once and without EBIC or the automatic λ.
const (
	NoAnalysis Analysis = iota
	SliceAnalysis
	PathAnalysis
	RaceAnalysis
	StudyAnalysis
	DivergenceAnalysis
	CertaintyAnalysis
	PlaneAnalysis
	MarginAnalysis
	QuickPathAnalysis
)

// Pair names the coupling J_IJ, or the field h_I if I == J.
type Pair struct{ I, J int }

// Command is everything that is asked of the engine. A later command replaces
// an earlier one, so commands never queue up.
type Command struct {
	Settings
	Paused bool
	// Interval is the time from one step to the next; zero does not wait.
	Interval time.Duration
	// Restarts is a counter. A larger value than in the last command starts the run again: from Resume if that is
	// set, or else from zero. Steps counts the single steps that have been asked for since the last restart.
	Steps, Restarts int
	Resume          *Resume
	Analysis        Analysis
	// Cursor is the parameter that SliceAnalysis looks at.
	Cursor Pair
	// Plane is the two couplings that PlaneAnalysis looks at. The engine chooses a coupling for any entry that is
	// left zero.
	Plane [2]Pair
	// Lane is the one that CertaintyAnalysis looks at.
	Lane int
	// Commit ends a blind round: the truth is shown, with a Verdict on the first lane of these settings.
	Commit *Settings
}

// Resume holds the step and the estimates from which a saved run carries on. A solver's momentum is not kept.
type Resume struct {
	Step int
	// Estimates are those of the first two lanes, and Further those of any others.
	Estimates [2]ising.Model
	Further   []ising.Model
}

// Estimate returns a lane's estimate, which has no spins if none was kept.
func (r *Resume) Estimate(lane int) ising.Model {
	switch further := lane - len(r.Estimates); {
	case further < 0:
		return r.Estimates[lane]
	case further < len(r.Further):
		return r.Further[further]
	}
	return ising.Model{}
}

// Keep sets a lane's estimate.
func (r *Resume) Keep(lane int, estimate ising.Model) {
	if lane < len(r.Estimates) {
		r.Estimates[lane] = estimate
		return
	}
	further := lane - len(r.Estimates)
	for len(r.Further) <= further {
		r.Further = append(r.Further, ising.Model{})
	}
	r.Further[further] = estimate
}
