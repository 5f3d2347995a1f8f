package engine

import (
	"slices"

	"isinglass/engine/internal/live"
)

// Snapshot is the state of the engine at one moment. Nothing in it changes.
type Snapshot struct {
	// Command is the one that the snapshot answers. With Auto, its lanes hold the
	// chosen values of λ.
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

	// Instance and Lanes are nil until the first samples are drawn.
	Instance *Instance
	Lanes    []Fit
	// Step counts steps since the last start, and Marks are those at which the settings changed.
	Step  int
	Marks []int
	Findings

	// Fits, Slice, Path and Race repeat the first two lanes, and Study is Findings.Study.
	Fits  [2]Fit
	Slice *[2]Slice
	Path  *Path
	Race  *Race
	Study *Study
}

// Done reports that every fit has stopped for good under these settings.
func (s *Snapshot) Done() bool {
	lanes := s.Lanes
	if lanes == nil {
		lanes = s.Fits[:]
	}
	return !slices.ContainsFunc(lanes, func(f Fit) bool { return !f.Done })
}

func snapshotOf(run *live.Snapshot) *Snapshot {
	s := &Snapshot{
		Command: run.Command, Busy: run.Busy, Progress: run.Progress, Idle: run.Idle, Refusal: run.Refusal, Failure: run.Failure,
		Instance: run.Instance, Lanes: run.Lanes, Step: run.Step, Marks: run.Marks, Findings: run.Findings, Study: run.Study,
	}
	s.repeatFirstTwoLanes()
	return s
}
