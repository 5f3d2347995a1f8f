package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/presets"
)

// problemFlags are those that fit and path share.
type problemFlags struct {
	settings *settingFlags
	method   string
	solver   string
	options  fit.Options
	json     bool
}

// newProblemFlags adds the flags, after any that the command has already.
func newProblemFlags(cmd *cobra.Command) *problemFlags {
	f := &problemFlags{}
	flags := cmd.Flags()
	flags.StringVar(&f.method, "method", string(fit.PL), "the `METHOD`: "+strings.Join(asText(fit.AllMethods()), ", "))
	offer(cmd, "method", asText(fit.AllMethods())...)
	f.settings = newSettingFlags(cmd)
	flags.StringVar(&f.solver, "solver", string(fit.Fast), "solver `S`: fast, ista, fista or fista-restart")
	offer(cmd, "solver", asText(fit.Solvers())...)
	flags.IntVar(&f.options.Iterations, "iterations", 100_000, "stop after `T` steps")
	flags.Float64Var(&f.options.Tolerance, "tolerance", fit.DefaultTolerance, "stop at a KKT residual of `E`")
	flags.BoolVar(&f.json, "json", false, "print JSON instead of a summary")
	return f
}

// experiment checks the flags and returns what they say to do with a file.
func (f *problemFlags) experiment(file string) (presets.Experiment, error) {
	f.options.Solver = fit.Solver(f.solver)
	switch o := f.options; {
	case o.Iterations < 1:
		return presets.Experiment{}, usage(fmt.Sprintf("--iterations must be 1 or more, not %d", o.Iterations))
	case o.Tolerance == 0:
		return presets.Experiment{}, usage("--tolerance must be above 0")
	}
	if err := cmp.Or(fit.Method(f.method).Validate(), f.options.Solver.Validate(), f.options.Validate()); err != nil {
		return presets.Experiment{}, misused(err)
	}
	e, err := f.settings.dataExperiment(file)
	if err != nil {
		return e, err
	}
	switch traits := fit.Method(f.method).Traits(); {
	case e.Settings.Ridge && !traits.Ridge:
		return e, usage("--method " + f.method + " minimises no cost, so it has no --ridge form; pl, mpf and likelihood have")
	case e.Settings.Refine && !traits.Refines:
		return e, usage("--method " + f.method + " minimises no cost, so --refine has none to refit by; use --method pl")
	}
	return e, nil
}

// warnUnused names the flags that were given but mean nothing to the method.
func (a *app) warnUnused(f *problemFlags) {
	warn := func(why string, names ...string) {
		for _, name := range names {
			if f.settings.Changed(name) {
				a.warn(fmt.Sprintf("--%s has no effect on %s, which %s", name, f.method, why))
			}
		}
	}
	traits := fit.Method(f.method).Traits()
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
func (a *app) newProblem(data *engine.Data, method string) (*fit.Problem, error) {
	problem, err := fit.NewProblem(data.Table.Samples, fit.Method(method))
	if err == nil && problem.Kept() < 0.5 {
		a.warn(fmt.Sprintf("mpf-strict keeps only %.2g%% of its terms, because most flips lead to another sample; mpf and pl keep them all", 100*problem.Kept()))
	}
	return problem, err
}
