package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/presets"
)

// problemFlags are those that fit, path and report share.
type problemFlags struct {
	settings *settingFlags
	json     bool
}

// newProblemFlags adds the flags, after any that the command has already.
func newProblemFlags(cmd *cobra.Command) *problemFlags {
	f := &problemFlags{settings: newSettingFlags(cmd)}
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON instead of a summary")
	return f
}

// commandDefaults returns what a command does with a file when it is given no flags.
func commandDefaults(file string) presets.Experiment {
	e := presets.ForData(engine.Source{File: file})
	e.Settings.Solver = fit.Fast
	e.Solving = presets.Solving{Method: fit.PL, Tolerance: fit.DefaultTolerance}
	return e
}

// experiment checks the flags and returns what they say to do with a file.
func (f *problemFlags) experiment(file string) (presets.Experiment, error) {
	e, err := f.settings.applyToFile(commandDefaults(file))
	if err != nil {
		return e, err
	}
	switch method := e.Solving.Method; {
	case e.Settings.Ridge && !method.Traits().Ridge:
		return e, usage("--method " + string(method) + " minimises no cost, so it has no --ridge form; pl, mpf and likelihood have")
	case e.Settings.Refine && !method.Traits().Refines:
		return e, usage("--method " + string(method) + " minimises no cost, so --refine has none to refit by; use --method pl")
	case len(e.Source.Options.Adjust) > 0 && !method.Traits().Adjusts:
		return e, usage("--method " + string(method) + " cannot take the covariates of --adjust; use --method pl")
	case len(e.Source.Options.Categories) > 0 && !method.Traits().Adjusts:
		return e, usage("--method " + string(method) + " cannot take the covariates of --categories; use --method pl")
	}
	return e, nil
}

// procedureOf returns the explorer's procedure, with the commands' limits on the solver.
func procedureOf(e presets.Experiment) fit.Procedure {
	how := e.Settings.Procedure()
	how.Options.Iterations, how.Options.Tolerance = e.Solving.Iterations, e.Solving.Tolerance
	return how
}

// warnUnused names the flags that were given but mean nothing to the method.
func (a *app) warnUnused(f *problemFlags, method fit.Method) {
	warn := func(why string, names ...string) {
		for _, name := range names {
			if f.settings.Changed(name) {
				a.warn(fmt.Sprintf("--%s has no effect on %s, which %s", name, method, why))
			}
		}
	}
	traits := method.Traits()
	if !traits.Steps {
		warn("takes no steps", "solver", "iterations", "tolerance")
		warn("scales its penalty in its own way", "lambda-h", "standardize")
	}
	if traits.OwnLambda {
		warn("chooses each variable's lambda by its own EBIC", "lambda", "select", "gamma")
	}
}

// convergenceAdvice says what would let a fit converge.
func convergenceAdvice(solver fit.Solver) string {
	if solver == fit.Fast {
		return "raise --iterations or --tolerance"
	}
	return "raise --iterations or --tolerance, or use --solver fast"
}

// newProblem warns when strict MPF discards most of what the data say.
func (a *app) newProblem(data *engine.Data, method fit.Method, refined bool) (*fit.Problem, error) {
	problem, err := fit.Setup{Method: method, Design: data.Table.Design, Refined: refined}.NewProblem(data.Table.Samples)
	if err != nil && method == fit.Likelihood && !refined && data.Table.Samples.Spins() > fit.MaxExactSpins {
		err = fmt.Errorf("%w (fit --refine)", err)
	}
	if err == nil && problem.Kept() < 0.5 {
		a.warn(fmt.Sprintf("mpf-strict keeps only %.2g%% of its terms, because most flips lead to another sample; mpf and pl keep them all", 100*problem.Kept()))
	}
	return problem, err
}
