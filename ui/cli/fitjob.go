package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/presets"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/text/words"
)

// fitFlags are those that fit and report share.
type fitFlags struct {
	*problemFlags
	coding *string
}

func newFitFlags(cmd *cobra.Command) fitFlags { return fitFlags{newProblemFlags(cmd), addCoding(cmd)} }

// fitJob is the fit of one file, from its flags to its result.
type fitJob struct {
	presets.Experiment
	flags fitFlags

	// app.estimate fills in the rest.
	data      *engine.Data
	problem   *fit.Problem
	procedure fit.Procedure
	result    export.Result
}

// job checks the flags, and does no work yet.
func (f fitFlags) job(file string) (*fitJob, error) {
	e, err := f.experiment(file)
	if err != nil {
		return nil, err
	}
	if s := e.Settings; s.Ridge && s.Auto && s.Criterion == fit.EBIC {
		return nil, usage("--ridge keeps every edge, so EBIC has no graphs to compare; use --select cv")
	}
	job := &fitJob{Experiment: e, flags: f}
	job.result.Method = e.Solving.Method
	job.result.Style = netlayout.Style{Ring: e.Arrangement.Layout == "ring", ByCluster: e.Arrangement.Order != "file"}
	job.result.ZeroOne, err = isZeroOne(*f.coding)
	return job, err
}

// formats returns the ways to write the result, once there is one.
func (job *fitJob) formats() (formats []format) {
	for _, f := range export.Formats() {
		formats = append(formats, format{f.Suffix, func(w io.Writer) error { return f.Write(w, job.result) }})
	}
	return formats
}

// estimate reads the job's file and fits it.
func (a *app) estimate(ctx context.Context, job *fitJob) (err error) {
	s := job.Settings
	a.warnUnused(job.flags.problemFlags, job.result.Method)
	a.warnIdleChoices(s, job.result.Method.Traits())

	job.data, err = a.load(ctx, job.Source, s.Seed)
	if err != nil {
		return err
	}
	job.problem, err = a.newProblem(job.data, job.result.Method, s.Refine)
	if err != nil {
		return err
	}
	job.procedure = procedureOf(job.Experiment)
	estimate, err := a.solve(ctx, job.problem, job.procedure)
	if err != nil {
		return err
	}
	unpenalised := job.result.Method.Traits().Steps && !s.Refine && min(estimate.Penalty.J, estimate.Penalty.H) == 0
	if unpenalised && unbounded(ctx, job.problem, estimate.Result, job.Solving.Tolerance) {
		a.warn("perfect separation: with no penalty some parameters grow without bound, and these values are only where the solver stopped; use a lambda above 0, or --refine")
	}

	r, table := &job.result, job.data.Table
	r.Result, r.Probability, r.Refined = estimate.Result, estimate.Probability, s.Refine
	r.Names, r.Codings, r.Samples, r.Truth = table.Names, table.Codings, table.Samples.Total(), job.data.Truth
	r.Design, r.Effective, r.Effects = table.Design, job.problem.EffectiveSamples(), job.problem.Effects(estimate.Model)
	a.warnFewSubjects(*r)
	// The variables are arranged once, and only if an output asks for it.
	r.Layout = sync.OnceValues(func() (*netlayout.Layout, error) { return netlayout.Of(ctx, table.Samples, r.Truth) })
	return ctx.Err()
}

// warnFewSubjects says that so few subjects show little of how subjects vary.
func (a *app) warnFewSubjects(r export.Result) {
	if subjects := r.Subjects(); subjects > 1 && subjects < fit.EnoughSubjects && subjects < r.Samples && !r.Design.Series {
		a.warn(fmt.Sprintf("with only %d subjects the effective number of samples is rough, and intervals are too narrow; "+
			"for a few known groups use --adjust, and for rows in time order add --series", subjects))
	}
}

// warnIdleChoices names the flags that others leave with little or nothing to do.
func (a *app) warnIdleChoices(s engine.Settings, method fit.Traits) {
	if method.OwnLambda {
		return // warnUnused has named them all
	}
	byFolds := s.Selection().Criterion == fit.CrossValidation
	if !s.Auto && s.Criterion != "" {
		a.warn("--select has no effect, since --lambda is given")
	}
	switch {
	case s.GammaGiven && (!s.Auto || byFolds):
		a.warn("--gamma has no effect, since EBIC does not choose lambda")
	case s.Auto && s.Refine && (s.GammaGiven || byFolds):
		a.warn("--gamma and --select only choose where refining starts, which hardly changes its graph; the edges' probabilities let you set a stricter bar")
	}
	if s.Refine && s.FieldsApart {
		a.warn("--lambda-h has no effect on a refined fit, whose fields have a weak prior instead")
	}
	if s.Refine && s.Standardize {
		a.warn("--standardize adds nothing to a refined fit, which always allows for rare variables")
	}
}

// refitted returns what the result's edges come to without L1's shrinkage, in the
// coding asked for. It has no spins where nothing was shrunk in that way.
func (job *fitJob) refitted(ctx context.Context) (ising.Model, error) {
	r := job.result
	if r.Refined || r.Penalty.Ridge || r.Penalty.J == 0 || !r.Method.Traits().Refines || r.Model.EdgeCount() == 0 {
		return ising.Model{}, nil
	}
	refit, err := job.problem.Refit(ctx, fit.Options{Start: r.Model, Threads: job.procedure.Options.Threads})
	if err != nil {
		return ising.Model{}, err
	}
	r.Model = refit.Model
	return r.Network().Parameters(), nil
}

// solve carries out the procedure, and warns about what it finds.
func (a *app) solve(ctx context.Context, problem *fit.Problem, how fit.Procedure) (fit.Estimate, error) {
	how.Selection.Progress, how.Options.Progress = a.progress.fitting("choosing lambda"), a.progress.fitting("fitting")
	result, err := problem.Estimate(ctx, how)
	if err != nil {
		return result, err
	}
	o := how.Options
	switch {
	case result.Converged:
	case problem.Sampled():
		a.warn(fmt.Sprintf("the refit by sampling has not converged: a mean or an edge's product is still %.2g from the data's, "+
			"as happens when the chains cannot pass between the model's states; do not simulate from this model", result.KKT))
	default:
		a.warn(fmt.Sprintf("the fit has not converged: its KKT residual is %.2g after %s, above the tolerance %g; %s",
			result.KKT, words.Count(result.Iterations, "step"), o.Tolerance, convergenceAdvice(o.Solver)))
	}
	return result, ctx.Err()
}

// unbounded reports whether the optimum lies at infinity. A finite one stays
// put under a finer tolerance, while one at infinity keeps receding.
func unbounded(ctx context.Context, problem *fit.Problem, from fit.Result, tolerance float64) bool {
	const receding, steps = 0.3, 40
	near, err := problem.Solve(ctx, fit.Options{Penalty: from.Penalty, Start: from.Model, Tolerance: max(min(tolerance, 1e-6), 1e-9), Iterations: steps})
	if err != nil || !near.Converged {
		return false
	}
	const finest = 1e-14
	far, err := problem.Solve(ctx, fit.Options{Penalty: from.Penalty, Start: near.Model, Tolerance: max(near.KKT/100, finest), Iterations: 5})
	// Only saturation brings the residual to nothing at so large a value.
	saturated := near.KKT < 100*finest && floats.Norm(near.Model.Theta, math.Inf(1)) > 10
	return err == nil && (saturated || floats.Distance(near.Model.Theta, far.Model.Theta, math.Inf(1)) > receding)
}
