package live

import (
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Snapshot is the state of the run at one moment. Nothing in it changes.
// Package engine's types of the same names explain it and its parts.
type Snapshot struct {
	Request          Request
	Busy             string
	Progress         float64
	Idle             bool
	Refusal, Failure error

	Instance *Instance
	Step     int
	Marks    []int
	Lanes    []Fit
	Findings
}

// Fit is one lane's state.
type Fit struct {
	fit.Result
	// Lambda is the lane's, as given or as chosen.
	Lambda                float64
	Refusal               error
	Kept                  float64
	Done                  bool
	Gradient, Probability ising.Model
	Quality
	KL                            float64
	StepTime                      time.Duration
	CostCurve, LossCurve, KLCurve []Point
}

// Quality says how good an estimate is.
type Quality struct {
	Score        fit.Score
	SizeJ, SizeH float64
	Loss         float64
}
