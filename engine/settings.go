package engine

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// PL and MPF index everything that the engine keeps once for each method.
const (
	PL = iota
	MPF
)

// Settings decide every number of an experiment. They can be compared with ==.
type Settings struct {
	// Recipe draws the truth, unless there is Data.
	Recipe  ising.Recipe
	Sampler ising.Sampler
	Data    *Data
	Seed    uint64
	// Samples is D. With Data, zero or too many means all of it.
	Samples int

	// Lambda is λ_J for PL and for MPF, unless Auto has it chosen by Criterion.
	Lambda    [2]float64
	Auto      bool
	Criterion fit.Criterion
	// LambdaH is λ_h if FieldsApart is set. Otherwise λ_h is a tenth of λ_J.
	LambdaH     float64
	FieldsApart bool
	Ridge       bool

	// Refine shows fit.Problem.Refine's result, with Threshold, in place of the fit.
	Refine    bool
	Threshold float64
	// Strict makes MPF leave out flips into the data.
	Strict bool
	Solver fit.Solver
}

// Method returns the cost behind PL or MPF.
func (s Settings) Method(side int) fit.Method {
	switch {
	case side == PL:
		return fit.PL
	case s.Strict:
		return fit.StrictMPF
	}
	return fit.MPF
}

// Penalty returns the penalty that the settings make of a λ_J.
func (s Settings) Penalty(lambda float64) fit.Penalty {
	p := fit.L1(lambda)
	if p.Ridge = s.Ridge; s.FieldsApart {
		p.H = s.LambdaH
	}
	return p
}

// Selection returns how the settings choose λ.
func (s Settings) Selection() fit.Selection {
	if s.Ridge {
		s.Criterion = fit.CrossValidation
	}
	return fit.Selection{Criterion: s.Criterion, Penalty: s.Penalty, Refine: s.Refine, Threshold: s.Threshold, Seed: s.Seed}
}

// Validate reports the first setting that is out of range.
func (s Settings) Validate() error {
	problems := []error{
		s.Solver.Validate(), cmp.Or(s.Criterion, fit.EBIC).Validate(),
		s.Penalty(s.Lambda[PL]).Validate(), s.Penalty(s.Lambda[MPF]).Validate(),
	}
	if !(s.Threshold >= 0) || math.IsInf(s.Threshold, 1) {
		problems = append(problems, fmt.Errorf("threshold must be a finite number, 0 or more, not %v", s.Threshold))
	}
	if s.Data == nil {
		problems = append(problems, s.Recipe.Validate(), s.sampleOptions().Validate(s.Recipe.N()))
	}
	return cmp.Or(problems...)
}

func (s Settings) sampleOptions() ising.SampleOptions {
	return ising.SampleOptions{Count: s.Samples, Seed: s.Seed, Sampler: s.Sampler}
}

// SameTruth reports whether both settings are about one model, or one set of a
// user's data, however they sample and fit it.
func (s Settings) SameTruth(other Settings) bool { return s.truthPart() == other.truthPart() }

// Each stage of the work depends on part of the settings. These return that
// part, with the rest zeroed, so that a stage is redone when its part differs.

func (s Settings) truthPart() Settings { return Settings{Recipe: s.Recipe, Data: s.Data, Seed: s.Seed} }

func (s Settings) samplesPart() Settings {
	part := s.truthPart()
	part.Sampler, part.Samples = s.Sampler, s.Samples
	return part
}

func (s Settings) pathPart() Settings {
	s.Lambda, s.Auto, s.Solver = [2]float64{}, false, ""
	return s
}

func (s Settings) choicePart() Settings {
	part := s.pathPart()
	part.Auto = s.Auto
	return part
}

func (s Settings) optimumPart() Settings {
	if s.Auto {
		return s.choicePart()
	}
	return s.resolvedPart()
}

// resolvedPart is for settings whose Lambda is already the chosen one.
func (s Settings) resolvedPart() Settings {
	s.Auto, s.Solver = false, ""
	return s
}

// Analysis names what is computed beside the two fits.
type Analysis int

// The analyses, each of which fills the snapshot's field of the same name.
const (
	NoAnalysis Analysis = iota
	SliceAnalysis
	PathAnalysis
	RaceAnalysis
	StudyAnalysis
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
	// Raising Restarts starts again: from Resume if that is set, or else from
	// zero. Steps is the number of single steps asked for since.
	Steps, Restarts int
	Resume          *Resume
	Analysis        Analysis
	// Cursor is the parameter that SliceAnalysis looks at.
	Cursor Pair
}

// Resume is a run as it was left. Momentum starts afresh.
type Resume struct {
	Step      int
	Estimates [2]ising.Model
}
