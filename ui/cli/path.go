package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"isinglass/engine/fit"
	"isinglass/ui/internal/export"
	"isinglass/ui/internal/words"
)

type pathReport struct {
	Version int    `json:"version"`
	Method  string `json:"method"`
	Samples int    `json:"samples"`
	// Seconds is the time spent solving, from the parsed rows on.
	Seconds float64     `json:"seconds"`
	Points  []pathPoint `json:"points"`
}

type pathPoint struct {
	export.Optimum
	*export.Scores
}

func (a *app) pathCommand() *cobra.Command {
	const maxPoints = 100_000
	cmd := &cobra.Command{
		Use:   "path FILE",
		Short: "Fit a whole range of lambda",
		Long:  "Path fits values of lambda evenly spaced in the logarithm, each from the fit before.",
		Example: `  isinglass path votes.csv
  isinglass path samples.csv --method mpf --from 1 --to 0.01 --points 50 --json`,
		Args: oneFile,
	}
	var from, to float64
	var count int
	flags := newProblemFlags(cmd, func(s *settingFlags) {
		s.Float64Var(&from, "from", 0.3, "the first lambda, `X`")
		s.Float64Var(&to, "to", 0.003, "the last lambda, `X`")
		s.IntVar(&count, "points", 30, "fit `K` values")
		s.addPenalty()
	})
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !(min(from, to) > 0) || math.IsInf(max(from, to), 1) {
			return usage(fmt.Sprintf("--from and --to must be finite and above 0, since the path is logarithmic; they are %v and %v", from, to))
		}
		if count < 1 || count > maxPoints {
			return usage(fmt.Sprintf("--points must be from 1 to %d, not %d", maxPoints, count))
		}
		e, err := flags.experiment(args[0])
		if err != nil {
			return err
		}
		data, err := a.load(cmd.Context(), e.Source, e.Settings.Seed)
		if err != nil {
			return err
		}
		var penalties []fit.Penalty
		for _, lambda := range fit.Ladder(from, to, count) {
			penalties = append(penalties, e.Settings.Penalty(lambda))
		}

		start := time.Now()
		problem, err := a.newProblem(data, flags.method)
		if err != nil {
			return err
		}
		report := pathReport{Version: 1, Method: flags.method, Samples: data.Table.Samples.Total()}
		unconverged := 0
		flags.options.Progress = a.progress.fitting("path")
		for result, err := range problem.Path(cmd.Context(), penalties, flags.options) {
			if err != nil {
				return err
			}
			point := pathPoint{Optimum: export.OptimumOf(result)}
			if data.Truth.N > 0 {
				point.Scores = export.ScoresOf(fit.Compare(result.Model, data.Truth))
			}
			if report.Points = append(report.Points, point); !result.Converged {
				unconverged++
			}
		}
		report.Seconds = time.Since(start).Seconds()

		if a.progress.clear(); unconverged > 0 {
			a.warn(fmt.Sprintf("%d of %d fits have not converged; %s", unconverged, count, convergenceAdvice(flags.options.Solver)))
		}
		if flags.json {
			return json.NewEncoder(a.stdout).Encode(report)
		}
		return a.printPath(report)
	}
	return cmd
}

func (a *app) printPath(report pathReport) error {
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "lambda\tedges\tobjective\tKKT\t")
	if report.Points[0].Scores != nil {
		fmt.Fprint(table, "Err\trel_j\tF1\t")
	}
	for _, p := range report.Points {
		fmt.Fprintf(table, "\n%.4g\t%d\t%.6f\t%.1e\t", p.LambdaJ, p.Edges, p.Objective, p.KKT)
		if p.Scores != nil {
			fmt.Fprintf(table, "%s\t%s\t%.3f\t", brief(float64(p.ErrJ+p.ErrH)), brief(float64(p.RelJ)), p.F1)
		}
	}
	fmt.Fprintf(table, "\n%s of %s in %.3g s\n", words.Count(len(report.Points), "fit"), words.Count(report.Samples, "sample"), report.Seconds)
	return table.Flush()
}
