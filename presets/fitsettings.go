package presets

import (
	"cmp"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
)

// fitSettings say how the samples are fitted. A later row wins over an earlier one.
var fitSettings = []setting{
	declare[string]{
		about: about{
			key: "method", on: onSolving, placeholder: "METHOD", flagOnly: true, hints: namesOf(fit.AllMethods()...),
			help: strings.Join(namesOf(fit.AllMethods()...), ", ") + " (default pl)",
		},
		at:    func(e *Experiment) *string { return asText(&e.Solving.Method) },
		check: checkMethod,
	},
	declare[float64]{
		about: about{
			key: "lambda", on: onChoosing, placeholder: "X|auto", hints: []string{"auto"}, stated: takesLambda,
			help: "penalty on the couplings (default: auto for a FILE, or the preset's)",
			auto: &automatic{isOn: isAuto, turnOn: func(e *Experiment) { e.Settings.Auto = true }},
		},
		get:   func(e Experiment) float64 { return e.Settings.Lambda[engine.PL] },
		set:   setLambda,
		check: notNegative,
	},
	declare[float64]{
		about: about{
			key: "lambda_mpf", on: onExplorer, placeholder: "X", help: "MPF's own lambda",
			auto: &automatic{isOn: isAuto},
		},
		get:   func(e Experiment) float64 { return e.Settings.Lambda[engine.MPF] },
		set:   func(d *draft, v float64) error { d.Settings.Lambda[engine.MPF], d.Settings.Auto = v, false; return nil },
		check: notNegative,
	},
	declare[string]{
		about: about{
			key: "compare", on: commands{"explorer", "sweep"}, placeholder: "LANES", hints: []string{"pl,mpf,likelihood", "pl,pl:ridge", "pl:ista,pl:fista"},
			help: "one to four methods, each with what differs: pl,mpf,likelihood or pl,pl:ridge (default pl,mpf)", optional: true,
		},
		get: getComparison,
		set: setComparison,
	},
	declare[bool]{
		about: about{key: "match", on: onExplorer, optional: true, help: "give the other lanes the lambda at which they keep as many edges as the first; they may still be shrunk unequally"},
		at:    func(e *Experiment) *bool { return &e.Settings.Match },
	},
	declare[float64]{
		about: about{
			key: "lambda_h", on: onFitting, placeholder: "X", help: "penalty on the fields (default: a tenth of lambda)",
			applies: func(e Experiment) bool { return e.Settings.FieldsApart },
			auto: &automatic{
				isOn:   func(e Experiment) bool { return !e.Settings.FieldsApart },
				turnOn: func(e *Experiment) { e.Settings.FieldsApart, e.Settings.LambdaH = false, 0 },
			},
		},
		get:   func(e Experiment) float64 { return e.Settings.LambdaH },
		set:   func(d *draft, v float64) error { d.Settings.LambdaH, d.Settings.FieldsApart = v, true; return nil },
		check: notNegative,
	},
	declare[bool]{
		about: about{key: "auto"},
		at:    func(e *Experiment) *bool { return &e.Settings.Auto },
	},
	declare[string]{
		about: about{
			key: "select", on: onChoosing, placeholder: "ebic|cv", help: "how auto chooses: ebic for the graph (default), cv for predictions",
			choices: namesOf(fit.EBIC, fit.CrossValidation), optional: true,
		},
		at: func(e *Experiment) *string { return asText(&e.Settings.Criterion) },
	},
	declare[float64]{
		about: about{
			key: "gamma", on: commands{"explorer", "fit", "path", "report"}, placeholder: "X", help: "EBIC's gamma; less keeps more edges (default 1)",
			applies: func(e Experiment) bool { return e.Settings.GammaGiven },
			auto: &automatic{
				isOn:   func(e Experiment) bool { return !e.Settings.GammaGiven },
				turnOn: func(e *Experiment) { e.Settings.GammaGiven, e.Settings.Gamma = false, 0 },
			},
		},
		get:   func(e Experiment) float64 { return e.Settings.Gamma },
		set:   func(d *draft, v float64) error { d.Settings.Gamma, d.Settings.GammaGiven = v, true; return nil },
		check: notNegative,
	},
	declare[bool]{
		about: about{
			key: "standardize", on: commands{"explorer", "fit", "path", "report"}, optional: true,
			help: "scale each pair's lambda by its variables' deviations, so that rare ones can have edges",
		},
		at: func(e *Experiment) *bool { return &e.Settings.Standardize },
	},
	declare[bool]{
		about: about{key: "ridge", on: onFitting, help: "penalise squares (L2) instead of absolute values (L1)"},
		at:    func(e *Experiment) *bool { return &e.Settings.Ridge },
	},
	declare[float64]{
		about: about{key: "threshold", on: onChoosing, placeholder: "X", help: "refine, and also drop couplings smaller than this"},
		get:   func(e Experiment) float64 { return e.Settings.Threshold },
		set:   func(d *draft, v float64) error { d.Settings.Threshold, d.Settings.Refine = v, true; return nil },
		check: notNegative,
	},
	declare[bool]{
		about: about{key: "refine", on: onChoosing, help: "keep the edges that the data support, and refit them without shrinkage"},
		at:    func(e *Experiment) *bool { return &e.Settings.Refine },
	},
	declare[bool]{
		about: about{key: "strict", on: commands{"explorer", "sweep"}, help: "use mpf-strict for MPF"},
		at:    func(e *Experiment) *bool { return &e.Settings.Strict },
	},
	declare[string]{
		about: about{
			key: "solver", on: slices.Concat(onExplorer, onSolving), placeholder: "S", choices: namesOf(fit.Solvers()...),
			help: "ista, fista, fista-restart or fast (default: fast, but one that can be watched in the explorer)",
		},
		at: func(e *Experiment) *string { return asText(&e.Settings.Solver) },
	},
	declare[int]{
		about: about{key: "iterations", on: onSolving, placeholder: "T", help: "stop after T steps (default 100000)", flagOnly: true},
		at:    func(e *Experiment) *int { return &e.Solving.Iterations },
		check: atLeast(1),
	},
	declare[float64]{
		about: about{key: "tolerance", on: onSolving, placeholder: "E", help: "stop at a KKT residual of E (default 1e-06)", flagOnly: true},
		at:    func(e *Experiment) *float64 { return &e.Solving.Tolerance },
		check: positive,
	},
	declare[bool]{
		about: about{
			key: "paper_budget", on: commands{"explorer", "sweep"}, optional: true,
			help: "stop a study's fits after the paper's 200 PL or 50 MPF steps instead of converging",
		},
		at: func(e *Experiment) *bool { return &e.Settings.PaperBudget },
	},
}

func checkMethod(name string) string {
	if err := fit.Method(name).Validate(); err != nil {
		return strings.TrimPrefix(err.Error(), "method ")
	}
	return ""
}

// takesLambda is false for a method that chooses its own, and for a contrast of two groups.
func takesLambda(e Experiment) bool {
	return !cmp.Or(e.Solving.Method, fit.PL).Traits().OwnLambda && e.Source.Options.By == ""
}

func isAuto(e Experiment) bool { return e.Settings.Auto }

// setLambda gives every lane the one λ.
func setLambda(d *draft, lambda float64) error {
	s := &d.Settings
	s.Lambda, s.Compare, s.Auto = [2]float64{lambda, lambda}, s.Compare.SharingLambda(), false
	return nil
}

// getComparison leaves out values of λ that will be chosen again, and is empty for the default.
func getComparison(e Experiment) string {
	lanes := e.Settings.Compare
	if e.Settings.Auto {
		lanes = lanes.SharingLambda()
	}
	if lanes == (engine.Comparison{}) {
		return ""
	}
	return lanes.String()
}

func setComparison(d *draft, text string) error {
	if text == "" {
		d.Settings.Compare = engine.Comparison{}
		return nil
	}
	lanes, err := engine.ParseComparison(text)
	if err != nil {
		return refuse("compare", err.Error())
	}
	d.Settings.Compare = lanes
	if lanes != lanes.SharingLambda() {
		d.Settings.Auto = false
	}
	return nil
}
