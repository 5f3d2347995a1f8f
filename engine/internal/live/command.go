package live

import (
	"context"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/engine/study"
)

// MaxLanes is the most fits that run side by side.
const MaxLanes = 4

// Command is everything that is asked of the run. The interfaces in it must hold
// comparable values, since those are the keys under which work is kept.
type Command struct {
	// Request is what the command was made from. It comes back in each snapshot.
	Request Request
	Source  Source
	Lanes   []Lane

	Paused   bool
	Interval time.Duration
	// Raising Restarts starts again: from Saved, at SavedStep, if that is set.
	Steps, Restarts int
	Saved           Saved
	SavedStep       int

	// The fields after Analysis each say what one analysis looks at.
	Analysis Analysis
	Cursor   Pair
	Plane    [2]Pair
	Focus    int
	Study    Planner
}

// Request says whether a command can be run at all.
type Request interface{ Validate() error }

// Source gives the samples.
type Source interface {
	// Draw leaves the instance's Correlations to its caller.
	Draw(ctx context.Context, progress func(done float64)) (*Instance, error)
	// SameTruth reports whether both sources sample one model, or one user's data.
	SameTruth(Source) bool
	// Observed returns the samples before imputing and their missing cells, or nil twice.
	Observed() (samples, missing *ising.Samples)
}

// Instance is a set of samples and what is known about them. It does not change.
type Instance struct {
	Names        []string
	Truth        ising.Model
	Samples      *ising.Samples
	Correlations ising.Model
	Sampler      ising.Sampler
	Warnings     []string
}

func (in *Instance) hasTruth() bool { return in.Truth.N > 0 }

// Lane is one fit of the samples.
type Lane struct {
	Method fit.Method
	Solver fit.Solver
	// Lambda is λ_J, unless Auto has it chosen.
	Lambda float64
	Auto   bool
	Rules  Rules
}

// Rules are all else that decides a lane's optimum, so the run need not know each setting.
type Rules interface {
	Penalty(lambda float64) fit.Penalty
	Selection() fit.Selection
}

// Saved holds the estimates of a run as it was left.
type Saved interface{ Estimate(lane int) ising.Model }

// Planner plans the study. A command has none if there is no model to draw from.
type Planner interface{ StudyPlan() study.Plan }

// Pair names the coupling J_IJ, or the field h_I if I == J.
type Pair struct{ I, J int }
