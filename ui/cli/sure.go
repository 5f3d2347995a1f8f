package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/terminal/interrupt"
	"isinglass/ui/internal/text/words"
)

// sureFlags say how much to find out about how sure a fit is.
type sureFlags struct {
	flags     *pflag.FlagSet
	resamples int
	check     bool
}

// mostCheckedSpins is where a check by sampling begins to take far longer than a refined fit.
const mostCheckedSpins = 150

func addSureFlags(flags *pflag.FlagSet) *sureFlags {
	f := &sureFlags{flags: flags}
	flags.IntVar(&f.resamples, "bootstrap", 0, "repeat the whole procedure on `B` resamples, for 95% intervals and each edge's stability")
	flags.BoolVar(&f.check, "check", false, "compare the fitted model's statistics with the data's (default: where that is quick)")
	return f
}

func (f *sureFlags) validate() error {
	const mostResamples = 1_000_000
	if f.resamples < 0 || f.resamples > mostResamples {
		return usage(fmt.Sprintf("--bootstrap must be from 1 to %d, or 0 for none, not %d", mostResamples, f.resamples))
	}
	return nil
}

// wantsCheck runs an exact check always, and a sampled one for a fit that took some care itself.
func (f *sureFlags) wantsCheck(r *export.Result) bool {
	if f.flags.Changed("check") {
		return f.check
	}
	return r.Model.N <= fit.MaxExactSpins || r.Model.N <= mostCheckedSpins && (r.Refined || f.resamples > 0)
}

// makeSure adds the model check and the intervals to a job's result, as the flags ask.
func (a *app) makeSure(ctx context.Context, job *fitJob, sure *sureFlags) error {
	r := &job.result
	if r.Effects != nil && sure.check {
		a.warn("--check has no effect with --adjust: " + fit.ErrAdjusted.Error())
	}
	// The check takes one core, so it runs beside the resamples.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var checking errgroup.Group
	if r.Effects == nil && sure.wantsCheck(r) {
		checking.Go(func() error {
			return interrupt.Contain(func() error {
				check, err := job.problem.Check(ctx, r.Model, job.Settings.Seed)
				r.Check = &check
				return err
			})
		})
	}
	var err error
	if sure.resamples > 0 {
		if err = a.resample(ctx, r, job.data, job.procedure, sure.resamples); err != nil {
			cancel()
		}
	}
	stop := a.progress.showUntilStopped("checking the model against the data; --check=false skips this")
	err = cmp.Or(err, checking.Wait())
	stop()
	if err == nil {
		a.warnIfCheckMisses(*r)
	}
	return err
}

// collectLessOften lets 16 MB more garbage gather between collections, by keeping a block of
// that size which counts as live heap. Resamples make much garbage and keep little, so that
// collecting would take a fifth of their time. A higher GOGC would multiply a large heap too.
var collectLessOften = sync.OnceValue(func() []byte { return make([]byte, 16<<20) })

// resample adds intervals to the result of a procedure, showing the time left.
func (a *app) resample(ctx context.Context, r *export.Result, data *engine.Data, how fit.Procedure, count int) error {
	const fewest = 39 // of so many, the extremes are the 2.5% and 97.5% points
	if count < fewest {
		a.warn(fmt.Sprintf("a 95%% interval needs at least %d resamples, and %d give narrower ones; 1000 is usual", fewest, count))
	}
	collectLessOften()
	samples, resampling := resamplingOf(r, data, how, count)
	resampling.Progress = a.progress.counting("resamples", count)
	intervals, err := fit.Bootstrap(ctx, samples, resampling)
	a.progress.clear()
	if err != nil {
		return err
	}
	if intervals.Unconverged > 0 {
		a.warn(fmt.Sprintf("%d of %s did not converge; %s", intervals.Unconverged, words.Count(count, "resample"), convergenceAdvice(how.Options.Solver)))
	}
	r.Intervals = &intervals
	return nil
}

// resamplingOf returns the samples as they were read, and how to repeat a result's procedure on them.
func resamplingOf(r *export.Result, data *engine.Data, how fit.Procedure, count int) (*ising.Samples, fit.Resampling) {
	samples, missing, design := data.AsRead()
	return samples, fit.Resampling{Count: count, Method: r.Method, Procedure: how, Fitted: r.Result, Missing: missing, Design: design, Seed: how.Selection.Seed}
}

// warnIfCheckMisses warns of a failed model check, except for a penalised fit, which is expected to miss.
func (a *app) warnIfCheckMisses(r export.Result) {
	if r.Check != nil && r.Check.Misses() && !penalised(r) {
		a.warn("the fitted model does not reproduce the data: it misses " + r.Check.Findings(label.InText(r.Names))[0] + "; " + checkAdvice(r))
	}
}

func penalised(r export.Result) bool {
	return !r.Refined && (r.Penalty.J > 0 || r.Method.Traits().OwnLambda)
}

// checkAdvice says why a model may miss the data, and what would mend it. The causes in
// the data come first, because a refit can hide them and still keep their false edges.
func checkAdvice(r export.Result) string {
	const causes = "pooled groups (see --adjust), rows selected on a score, or skipped items can cause this, and they give false edges. "
	const refit = "--method likelihood --refine mends the values for simulation, not the graph"
	switch refines := r.Method.Traits().Refines && !r.Penalty.Ridge; {
	case penalised(r) && refines:
		return "a shrunken fit seldom matches; --refine removes the shrinkage"
	case !refines:
		return "this fit does not aim to match them; " + refit
	case r.Method == fit.Likelihood:
		return causes + "Otherwise the data have more structure than these edges carry"
	}
	return causes + "If none applies, " + refit
}

// checkSummary returns the lines that sum up the model check, if there is one.
func checkSummary(r export.Result) string {
	c := r.Check
	if r.Effects != nil {
		return "model check: not made, since it cannot take covariates\n"
	}
	if c == nil {
		return ""
	}
	heading := "model check (exact): "
	if c.Draws > 0 {
		heading = fmt.Sprintf("model check (%d draws): ", c.Draws)
	}
	switch {
	case c.Unmixed:
		return heading + "no verdict, since MCMC did not mix on the fitted model\n"
	case !c.Misses() && r.Method == fit.Likelihood:
		return heading + "means, correlations and the count of +1 agree within chance\n  the likelihood aims at these, so that does not show that the edges are real\n"
	case !c.Misses():
		return heading + "means, correlations and the count of +1 agree within chance\n"
	}
	lines := append(c.Findings(label.InText(r.Names)), strings.SplitAfter(checkAdvice(r), ". ")...)
	for k := range lines {
		lines[k] = strings.TrimSpace(lines[k])
	}
	return heading + "the model misses the data by more than chance\n  " + strings.Join(lines, "\n  ") + "\n"
}

// intervalSummary returns the lines that explain the intervals, if there are any.
func intervalSummary(r export.Result) string {
	in := r.Intervals
	if in == nil {
		return ""
	}
	text := fmt.Sprintf("Intervals are from %s; stability is the share of them with the edge.\n", words.Count(in.Resamples, "resample"))
	if in.Widened {
		text += "Each reaches from the shrunken values to the refitted ones.\n"
	} else if penalised(r) {
		text += "They show how the shrunken values vary, and may well miss the true ones.\n"
	}
	if r.Truth.N > 0 {
		edges, held := r.Model.Edges(), 0
		for _, e := range edges {
			if truth := r.Truth.J(e.I, e.J); in.Lower.J(e.I, e.J) <= truth && truth <= in.Upper.J(e.I, e.J) {
				held++
			}
		}
		text += fmt.Sprintf("The truth is inside %d of %s.\n", held, words.Count(len(edges), "interval"))
	}
	return text
}
