package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// PL and MPF index Settings.Lambda. By default they are the first two lanes too.
const (
	PL = iota
	MPF
)

// Settings decide every number of an experiment. They can be compared with ==.
type Settings struct {
	// Recipe draws the truth, unless there is Data.
	Recipe  ising.Recipe
	Sampler ising.Sampler
	// Flaws spoil the drawn samples on purpose.
	Flaws ising.Flaws
	Data  *Data
	Seed  uint64
	// Samples is D. With Data, zero or too many means all of it.
	Samples int

	// Lambda is λ_J, unless Auto has it chosen by Criterion. MPF's is apart, since
	// its cost is steeper; every other method takes PL's.
	Lambda    [2]float64
	Auto      bool
	Criterion fit.Criterion
	// LambdaH is λ_h if FieldsApart is set. Otherwise λ_h is a tenth of λ_J.
	LambdaH     float64
	FieldsApart bool
	Ridge       bool
	// Standardize scales each pair's λ by its spins' standard deviations.
	Standardize bool
	// Gamma is EBIC's γ if GammaGiven is set. Otherwise γ is the method's default.
	Gamma      float64
	GammaGiven bool

	// Refine shows the refined network, with Threshold, in place of the fit.
	Refine    bool
	Threshold float64
	// Strict makes MPF leave out flips into the data.
	Strict bool
	Solver fit.Solver

	// Compare lists the methods, and what each does otherwise than Lambda, Ridge
	// and Solver say. Lanes puts the two together.
	Compare Comparison

	// PaperBudget makes a study stop after the paper's number of steps, not converge.
	PaperBudget bool

	// Match gives the other lanes the λ at which they keep as many edges as the first; see Matched.
	Match bool
	// Blind hides the truth until Command.Commit is set. Without Data, the truth is then
	// a random graph that is dealt for the Seed and the Round, which counts from 0.
	Blind bool
	Round int
	// FirstDealing deals the rounds that experiment files of versions 1 and 2 stand for.
	// One λ does well in nearly all of those, so they are kept only for such files.
	FirstDealing bool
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
	p.Ridge, p.Standardize = s.Ridge, s.Standardize
	if s.FieldsApart {
		p.H = s.LambdaH
	}
	return p
}

// Selection returns how the settings choose λ.
func (s Settings) Selection() fit.Selection {
	if s.Ridge {
		s.Criterion = fit.CrossValidation
	}
	selection := fit.Selection{Criterion: s.Criterion, Penalty: s.Penalty, Refine: s.Refine, Threshold: s.Threshold, Seed: s.Seed}
	if s.GammaGiven {
		selection.Gamma = &s.Gamma
	}
	return selection
}

// Procedure returns every step from samples to network that the settings ask for,
// at Lambda[PL] unless Auto is set. The commands and the lanes all take theirs
// from here; a lane's is that of Alone(lane).
func (s Settings) Procedure() fit.Procedure {
	return fit.Procedure{
		Auto:      s.Auto,
		Selection: s.Selection(),
		Options:   fit.Options{Penalty: s.Penalty(s.Lambda[PL]), Solver: s.Solver},
	}
}

// Validate reports the first setting that is out of range.
func (s Settings) Validate() error {
	problems := []error{
		s.Solver.Validate(), cmp.Or(s.Criterion, fit.EBIC).Validate(),
		s.Penalty(s.Lambda[PL]).Validate(), s.Penalty(s.Lambda[MPF]).Validate(), s.Compare.validate(),
	}
	if !(s.Threshold >= 0) || math.IsInf(s.Threshold, 1) {
		problems = append(problems, fmt.Errorf("threshold must be a finite number, 0 or more, not %v", s.Threshold))
	}
	if !(s.Gamma >= 0) || math.IsInf(s.Gamma, 1) {
		problems = append(problems, fmt.Errorf("gamma must be a finite number, 0 or more, not %v", s.Gamma))
	}
	if s.Data == nil {
		problems = append(problems, s.Recipe.Validate(), s.sampling().options().Validate(s.Recipe.N()))
	} else {
		problems = append(problems, s.Data.validate())
		if s.Blind && s.Data.Truth.N == 0 {
			problems = append(problems, errors.New("a blind round needs a truth to reveal, and this data has none"))
		}
		if s.Samples < 0 {
			problems = append(problems, fmt.Errorf("samples must be 0, for all of them, or more, not %d", s.Samples))
		}
	}
	return cmp.Or(problems...)
}

// SameTruth reports whether both settings are about one model, or one set of a
// user's data, however they sample and fit it.
func (s Settings) SameTruth(other Settings) bool {
	return s.Recipe == other.Recipe && s.Data == other.Data && s.Seed == other.Seed &&
		s.Blind == other.Blind && s.Round == other.Round && s.FirstDealing == other.FirstDealing
}
