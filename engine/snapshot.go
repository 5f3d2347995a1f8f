package engine

import (
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Snapshot is the state of the engine at one moment. Nothing in it changes.
type Snapshot struct {
	// Command is the one that the snapshot answers. With Auto, its Lambda holds
	// the chosen values.
	Command Command
	// Busy names long work in progress, of which the fraction Progress is done,
	// if known. The other fields then still answer the command before.
	Busy     string
	Progress float64
	// Idle is set when nothing more will happen until the next command.
	Idle bool
	// Refusal says why the latest settings cannot be run. The engine waits for others.
	Refusal error
	// Failure is set in the last snapshot of an engine that has broken down.
	Failure error

	// Instance is nil until the first samples are drawn.
	Instance *Instance
	// Step counts steps since the last start, and Marks are those at which the settings changed.
	Step  int
	Marks []int
	Fits  [2]Fit

	// An analysis is nil unless the command asks for it and it has begun.
	Slice *[2]Slice
	Path  *Path
	Race  *Race
	Study *Study
}

// Done reports that both fits have stopped for good under these settings.
func (s *Snapshot) Done() bool { return s.Fits[PL].Done && s.Fits[MPF].Done }

// Fit is one method's state.
type Fit struct {
	fit.Result
	Method fit.Method
	// Refusal says why the method cannot run on these samples. The model is then zero.
	Refusal error
	// Kept is the share of the cost's terms that count.
	Kept     float64
	Done     bool
	Gradient ising.Model
	Edges    int
	Quality
	// CostCurve is the cost divided by the cost at zero. LossCurve is Loss.
	CostCurve, LossCurve []Point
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

// Slice is the cost along one parameter, for the next step.
type Slice struct {
	fit.Majorizer
	// Cost holds values of the parameter and the cost there, less the cost at From.
	// It is empty if the method cannot run.
	Cost []Point
}
