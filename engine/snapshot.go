package engine

import (
	"slices"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Snapshot is the state of the engine at one moment. Nothing in it changes.
type Snapshot struct {
	// Command is the one that the snapshot answers. With Auto, its lanes hold the
	// chosen values of λ.
	Command Command
	// Busy names any long work in progress, and Progress is the share of it that is done, if that is known. While
	// Busy is set, the other fields still answer the previous command.
	Busy     string
	Progress float64
	// Idle is set when nothing more will happen until the next command.
	Idle bool
	// Refusal says why the latest settings cannot be run. The engine waits for others.
	Refusal error
	// Failure is set in the last snapshot of an engine that has broken down.
	Failure error

	// Instance and Lanes are nil until the first samples are drawn.
	Instance *Instance
	Lanes    []Fit
	// Step counts steps since the last start, and Marks are those at which the settings changed.
	Step  int
	Marks []int

	// An analysis is nil unless the command asks for it and it has begun. Lists have an entry for each lane.
	Slices    []Slice
	Paths     []LanePath
	Runners   [][]Runner
	Planes    []Plane
	Margins   []fit.Margins
	Certainty *Certainty
	Study     *Study
	// Verdict is nil until a blind round has been committed to and judged.
	Verdict *Verdict

	// Fits repeats the first two entries of Lanes.
	//
	// Deprecated: Use Lanes, which has every lane.
	Fits [2]Fit
	// Slice repeats the first two entries of Slices.
	//
	// Deprecated: Use Slices, which has every lane.
	Slice *[2]Slice
	// Path repeats the first two entries of Paths.
	//
	// Deprecated: Use Paths, which has every lane.
	Path *Path
	// Race repeats the first two entries of Runners.
	//
	// Deprecated: Use Runners, which has every lane.
	Race *Race
}

// Done reports that every fit has stopped for good under these settings.
func (s *Snapshot) Done() bool {
	lanes := s.Lanes
	if lanes == nil {
		lanes = s.Fits[:]
	}
	return !slices.ContainsFunc(lanes, func(f Fit) bool { return !f.Done })
}

// Fit is one lane's state.
type Fit struct {
	fit.Result
	Method fit.Method
	// Name tells the lane from the others, and Settings are its own.
	Name     string
	Settings Settings
	// Refusal says why the method cannot run on these samples. The model is then zero.
	Refusal error
	// Kept is the share of the cost's terms that count.
	Kept     float64
	Done     bool
	Gradient ising.Model
	// Probability is each pair's of being an edge. It has no spins unless the lane is refined.
	Probability ising.Model
	Edges       int
	Quality
	// KL is the exact KL(truth ‖ estimate) in nats a sample. It may be a few steps
	// old while the fit runs, and is NaN where it is not known.
	KL float64
	// StepTime is the mean time of a step, or that of the whole fit if it is not made by steps.
	StepTime time.Duration
	// CostCurve is the cost divided by the cost at zero. LossCurve is Loss.
	// KLCurve has every step only under DivergenceAnalysis.
	CostCurve, LossCurve, KLCurve []Point
}

// Quality says how good an estimate is.
type Quality struct {
	// Score is zero without a truth.
	Score fit.Score
	// SizeJ and SizeH are the least-squares slopes of the estimate on the truth:
	// the share of the true size that the penalty has left.
	SizeJ, SizeH float64
	// Loss is Err_J + Err_h. Without a truth it is held-out PL: that of a fifth of
	// the samples under the same fit to the rest. It is +Inf where undefined.
	Loss float64
}

// Point is a point of a curve. An infinite Y is a gap.
type Point struct{ X, Y float64 }
