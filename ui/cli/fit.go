package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/ui/internal/export"
	"isinglass/ui/internal/words"
)

func (a *app) fitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fit FILE",
		Short: "Fit a network to a file of binary samples",
		Long: `Fit reads one sample a row from delimited text, bit strings, xlsx, npy or gzip
(FILE may be - for standard input), and takes any two-valued column as a spin.`,
		Example: `  isinglass fit votes.csv
  isinglass fit votes.csv --refine --out edges.csv --out network.pdf
  isinglass fit votes.csv --refine --bootstrap 1000 --out edges.csv
  isinglass fit survey.xlsx --binarize median --missing impute --coding 01
  isinglass sample --truth t.json | isinglass fit - --lambda 0.1 --truth t.json --json`,
		Args: oneFile,
	}
	flags := newProblemFlags(cmd)
	sure := addSureFlags(cmd.Flags())
	paths := cmd.Flags().StringArray("out", nil, "write a `PATH` ending in .json, .csv (edges), .matrix.csv, .graphml, .dot, .png, .svg or .pdf, or such as dot:- for stdout; repeatable")
	coding, style := addCoding(cmd), addStyle(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		e, err := flags.experiment(args[0])
		if err != nil {
			return err
		}
		if err := sure.validate(); err != nil {
			return err
		}
		s := e.Settings
		result := export.Result{Method: fit.Method(flags.method), Refined: s.Refine}
		result.ZeroOne, err = isZeroOne(*coding)
		if err != nil {
			return err
		}
		result.Style, err = style.style()
		if err != nil {
			return err
		}
		if s.Ridge && s.Auto && s.Criterion == fit.EBIC {
			return usage("--ridge keeps every edge, so EBIC has no graphs to compare; use --select cv")
		}
		var formats []format
		for _, f := range export.Formats() {
			formats = append(formats, format{f.Suffix, func(w io.Writer) error { return f.Write(w, result) }})
		}
		outputs, err := a.planOutputs(*paths, formats, e.Source.File, e.Source.Truth)
		if err != nil {
			return err
		}

		a.warnUnused(flags)
		if !s.Auto && s.Criterion != "" {
			a.warn("--select has no effect, since --lambda is given")
		}
		if s.Refine && s.FieldsApart {
			a.warn("--lambda-h has no effect on a refined fit, whose fields have a weak prior instead")
		}

		data, err := a.load(cmd.Context(), e.Source, s.Seed)
		if err != nil {
			return err
		}
		problem, err := a.newProblem(data, flags.method)
		if err != nil {
			return err
		}
		how := fit.Procedure{Auto: s.Auto, Selection: s.Selection(), Options: flags.options}
		how.Options.Penalty = s.Penalty(s.Lambda[engine.PL])
		estimate, err := a.solve(cmd.Context(), problem, how)
		if err != nil {
			return err
		}
		result.Result, result.Probability = estimate.Result, estimate.Probability
		table := data.Table
		result.Names, result.Codings, result.Samples, result.Truth = table.Names, table.Codings, table.Samples.Total(), data.Truth
		result.Layout = layoutOf(cmd.Context(), data)
		if sure.wantsCheck(&result) {
			if err := a.checkModel(cmd.Context(), &result, problem, s.Seed); err != nil {
				return err
			}
		}
		if sure.resamples > 0 {
			if err := a.resample(cmd.Context(), &result, data, how, sure.resamples); err != nil {
				return err
			}
		}

		return a.deliver(cmd.Context(), outputs, flags.json, func() error {
			if !flags.json {
				a.summarise(result, data, s)
				return nil
			}
			if slices.ContainsFunc(table.Codings, func(c dataset.Coding) bool { return c.Plus != "1" }) {
				fmt.Fprintln(a.stderr, table.CodingSummary())
			}
			return result.WriteJSON(a.stdout)
		})
	}
	return cmd
}

// solve carries out the procedure, and warns about what it finds.
func (a *app) solve(ctx context.Context, problem *fit.Problem, how fit.Procedure) (fit.Estimate, error) {
	how.Selection.Progress, how.Options.Progress = a.progress.fitting("choosing lambda"), a.progress.fitting("fitting")
	result, err := problem.Estimate(ctx, how)
	if err != nil {
		return result, err
	}
	o := how.Options
	if !result.Converged {
		a.warn(fmt.Sprintf("the fit has not converged: its KKT residual is %.2g after %s, above the tolerance %g; %s",
			result.KKT, words.Count(result.Iterations, "step"), o.Tolerance, convergenceAdvice(o.Solver)))
	}
	if !how.Selection.Refine && min(result.Penalty.J, result.Penalty.H) == 0 && unbounded(ctx, problem, result.Result, o.Tolerance) {
		a.warn("perfect separation: with no penalty some parameters grow without bound, and these values are only where the solver stopped; use a lambda above 0, or --refine")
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
