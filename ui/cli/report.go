package cli

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/files/report"
	"isinglass/ui/internal/terminal/shell"
)

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report FILE",
		Short: "Find the network in a file, and say how sure it is",
		Long: `Report fits a refined network, resamples it for intervals, and checks it against
the data. It prints a summary; --out report.html writes the whole analysis as one
page, to read, print or send. FILE may be - for standard input.`,
		Example: `  isinglass report survey.csv --out report.html
  isinglass report votes.csv --transpose --missing impute --bootstrap 1000 --out report.html --out edges.csv`,
		Args: oneFile,
	}
	flags := newFitFlags(cmd)
	sure := addSureFlags(cmd.Flags())
	cmd.Flag("refine").Usage += " (the default; --refine=false gives the L1 fit)"
	cmd.Flag("bootstrap").Usage += " (default: 1000, or fewer for large data)"
	paths := cmd.Flags().StringArray("out", nil, "write a `PATH` ending in .html, or in any ending that fit takes; repeatable")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		job, err := flags.job(args[0])
		if err != nil {
			return err
		}
		if err := sure.validate(); err != nil {
			return err
		}
		if !cmd.Flags().Changed("refine") {
			job.Settings.Refine = job.result.Method.Traits().Refines
		}
		whole := &report.Report{Version: buildVersion()}
		// Of two formats with one ending, the first is taken.
		formats := append([]format{{".html", whole.WriteHTML}, {".json", whole.WriteJSON}}, job.formats()...)
		outputs, err := a.planOutputs(*paths, formats, job.Source.File, job.Source.Truth)
		if err != nil {
			return err
		}
		if err := a.analyse(ctx, job, sure, whole); err != nil {
			return err
		}
		return a.deliver(ctx, outputs, flags.json, func() error {
			if flags.json {
				a.noteCodings(job.data.Table)
				return whole.WriteJSON(a.stdout)
			}
			a.summariseReport(whole, len(outputs) == 0)
			return nil
		})
	}
	return cmd
}

// analyse takes the steps that fit takes, and fills in the report.
func (a *app) analyse(ctx context.Context, job *fitJob, sure *sureFlags, whole *report.Report) error {
	if err := a.estimate(ctx, job); err != nil {
		return err
	}
	if !sure.flags.Changed("bootstrap") {
		sure.resamples = report.Resamples(job.data, job.result.Method, job.Settings)
		if sure.resamples == 0 {
			a.warn("data so large are not resampled unless you ask, since that takes long; --bootstrap 40 gives rough intervals")
		}
	}
	if err := a.makeSure(ctx, job, sure); err != nil {
		return err
	}
	if sure.resamples > 0 {
		whole.Ranking = a.rank(ctx, job, sure.resamples)
	}
	whole.Fit, whole.Data, whole.Settings = job.result, job.data, job.Settings
	whole.Warnings, whole.CheckAdvice, whole.Command = slices.Clone(a.warnings), checkAdvice(job.result), reportCommandLine(job, sure)
	a.progress.show("tracing the path of lambda")
	defer a.progress.clear()
	return whole.Complete(ctx)
}

// rank drops cases, for the CS coefficients. A method can fail on so few samples, which
// should not cost the rest of the report; the result is then nil.
func (a *app) rank(ctx context.Context, job *fitJob, resamples int) *report.Ranking {
	samples, resampling := resamplingOf(&job.result, job.data, job.procedure, resamples)
	resampling.Progress = a.progress.counting("levels of dropping samples", fit.DropLevels)
	strength, influence, err := fit.DropCases(ctx, samples, resampling)
	if err == nil {
		return &report.Ranking{Strength: strength, Influence: influence}
	}
	if ctx.Err() == nil {
		a.warn("there is no CS coefficient, since a fit to part of the samples failed: " + err.Error())
	}
	return nil
}

// reportCommandLine spells out the number of resamples, and every flag that bears on the result.
func reportCommandLine(job *fitJob, sure *sureFlags) string {
	defaults := commandDefaults(job.Source.File)
	defaults.Settings.Refine = job.result.Method.Traits().Refines
	last := []string{"--bootstrap", strconv.Itoa(sure.resamples), "--out", "report.html"}
	if sure.flags.Changed("check") {
		last = slices.Insert(last, 0, "--check="+strconv.FormatBool(sure.check))
	}
	arguments := shell.Reproduce([]string{"report", shell.Operand(job.Source.File)}, job.Experiment, defaults, job.result.ZeroOne)
	return shell.Command(append(arguments, last...))
}

func (a *app) summariseReport(whole *report.Report, offerPage bool) {
	w := a.stdout
	a.summarise(whole.Fit, ising.Model{}, whole.Data, whole.Settings)
	if whole.Fit.Model.EdgeCount() > 0 {
		fmt.Fprintln(w, "\n"+strings.TrimSpace(whole.StrongestEdge("--")+"\n"+whole.StrongestVariable()+"\n"+whole.RankingVerdict()))
	}
	if offerPage {
		fmt.Fprintln(w, "--out report.html writes the whole analysis as one page.")
	}
}
