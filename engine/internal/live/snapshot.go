package live

import (
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/internal/experiment"
	"isinglass/engine/ising"
)

// Snapshot is the state of the run at one moment. Nothing in it changes.
// engine.Snapshot, which it becomes, explains the fields.
type Snapshot struct {
	Command          Command
	Busy             string
	Progress         float64
	Idle             bool
	Refusal, Failure error

	Instance *experiment.Instance
	Step     int
	Marks    []int
	Lanes    []Fit
	Findings
}

// Fit is one lane's state.
type Fit struct {
	fit.Result
	Method fit.Method
	// Name tells the lane from the others, and Settings are its own.
	Name     string
	Settings experiment.Settings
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
