package fit

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"isinglass/engine/ising"
)

// Solver names a way to reach the optimum.
type Solver string

// The solvers. All reach the same optimum; the first three are for teaching.
const (
	ISTA         Solver = "ista"          // majorizer minimisation; the objective never rises
	FISTA        Solver = "fista"         // with momentum, as in the paper
	RestartFISTA Solver = "fista-restart" // with momentum that restarts, and an L that may fall
	Fast         Solver = "fast"          // proximal Newton on a working set
)

// Solvers lists every Solver.
func Solvers() []Solver { return []Solver{ISTA, FISTA, RestartFISTA, Fast} }

// Validate reports a solver that does not exist.
func (s Solver) Validate() error {
	if !slices.Contains(Solvers(), s) {
		return fmt.Errorf("solver must be ista, fista, fista-restart or fast, not %q", s)
	}
	return nil
}

// DefaultTolerance is the KKT residual at which a fit has converged.
const DefaultTolerance = 1e-6

const defaultIterations = 100_000

// Options controls a fit. The zero value is an unpenalised fit from zero with
// the Fast solver on every core.
type Options struct {
	Penalty Penalty
	Solver  Solver
	// Tolerance is the KKT residual to stop at; zero means DefaultTolerance.
	Tolerance float64
	// Iterations is the most steps to take for one penalty; zero means 100,000.
	Iterations int
	// Threads is the most threads to use; zero means one a core.
	Threads int
	// Start, if set, is where the solver begins. It is not changed.
	Start ising.Model
	// Progress, if set, is called after every step of Solve, Path, Select and Refine.
	Progress func(Progress)

	// informativeOnly is set by Choose. Under L1 it holds at zero every coupling of
	// a spin that took no part in the choice of λ.
	informativeOnly bool
	// seed is the Selection's, for a refit by sampling.
	seed uint64
}

// Progress tells how far a fit has come.
type Progress struct {
	Lambda float64
	// Iterations is the number of steps taken at this λ.
	Iterations int
	KKT        float64
	// Planned is how many steps there will be, where that is known: in a refit by sampling.
	Planned int
	// BySpin is set where Iterations and Planned count the spins, each fitted on its own.
	BySpin bool
}

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	switch {
	case !(o.Tolerance >= 0) || math.IsInf(o.Tolerance, 1):
		return fmt.Errorf("tolerance must be a finite positive number, not %v", o.Tolerance)
	case o.Iterations < 0:
		return fmt.Errorf("iterations must be positive, not %d", o.Iterations)
	case o.Threads < 0:
		return fmt.Errorf("threads must be positive, not %d", o.Threads)
	}
	return cmp.Or(o.Penalty.Validate(), o.withDefaults().Solver.Validate())
}

func (o Options) withDefaults() Options {
	o.Solver = cmp.Or(o.Solver, Fast)
	o.Tolerance = cmp.Or(o.Tolerance, DefaultTolerance)
	o.Iterations = cmp.Or(o.Iterations, defaultIterations)
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	return o
}
