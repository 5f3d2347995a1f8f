package engine

import (
	"isinglass/engine/internal/experiment"
	"isinglass/engine/internal/live"
)

// PL and MPF index Settings.Lambda. By default they are the first two lanes too.
const (
	PL  = experiment.PL
	MPF = experiment.MPF
)

// MaxLanes is the most fits that run side by side.
const MaxLanes = experiment.MaxLanes

// What is learned, from which samples, and how. `go doc ./engine/internal/experiment` lists their fields.
type (
	// Settings decide every number of an experiment. They can be compared with ==.
	Settings = experiment.Settings
	// Comparison is a list of lanes as the user wrote it. The zero value is PL beside MPF.
	Comparison = experiment.Comparison
	// Lane is one of the fits that run side by side: a method, penalty, solver and λ.
	Lane = experiment.Lane
	// Source says where a user's data is and how to read it.
	Source = experiment.Source
	// Data is a user's data, with no missing cells.
	Data = experiment.Data
	// Instance is a set of samples and what is known about them.
	Instance = experiment.Instance
)

// ParseComparison reads one to four lanes, separated by commas. Each is a method
// and then, after colons, its own penalty, solver or λ: "pl,pl:ridge,mpf:ista:0.02".
func ParseComparison(text string) (Comparison, error) { return experiment.ParseComparison(text) }

// What goes into a run and comes out of it. `go doc ./engine/internal/live` lists their fields.
type (
	// Command is everything that is asked of the engine.
	Command = live.Command
	// Resume is a run as it was left.
	Resume = live.Resume
	// Pair names the coupling J_IJ, or the field h_I if I == J.
	Pair = live.Pair
	// Analysis names what is computed beside the fits.
	Analysis = live.Analysis

	// Fit is one lane's state.
	Fit = live.Fit
	// Quality says how good an estimate is.
	Quality = live.Quality
	// Point is a point of a curve. An infinite Y is a gap.
	Point = live.Point
	// Findings are the results of analyses, lane by lane.
	Findings = live.Findings
	// Slice is the cost along one parameter, for the next step.
	Slice = live.Slice
	// LanePath is a lane's optimum over a range of λ.
	LanePath = live.LanePath
	// PathPoint is the optimum at one λ.
	PathPoint = live.PathPoint
	// Runner is one solver's way from zero to the optimum.
	Runner = live.Runner
	// Lap is a runner's state after a step.
	Lap = live.Lap
	// Study is the paper's study of the current recipe, as far as it has come.
	Study = live.Study
	// Plane is a lane's cost and penalty over two couplings.
	Plane = live.Plane
	// Certainty says how far one lane's optimum can be trusted.
	Certainty = live.Certainty
)

// The analyses. Each fills its part of Findings; DivergenceAnalysis fills Fit.KLCurve.
const (
	NoAnalysis         = live.NoAnalysis
	SliceAnalysis      = live.SliceAnalysis
	PathAnalysis       = live.PathAnalysis
	RaceAnalysis       = live.RaceAnalysis
	StudyAnalysis      = live.StudyAnalysis
	DivergenceAnalysis = live.DivergenceAnalysis
	PlaneAnalysis      = live.PlaneAnalysis
	CertaintyAnalysis  = live.CertaintyAnalysis
)

// A runner stops at a gap of RaceFloor, or after RaceSteps steps.
const (
	RaceFloor = live.RaceFloor
	RaceSteps = live.RaceSteps
)
