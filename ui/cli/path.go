package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/lambdapath"
	"isinglass/ui/internal/text/words"
)

type pathReport struct {
	Version          int     `json:"version"`
	Method           string  `json:"method"`
	Samples          int     `json:"samples"`
	EffectiveSamples float64 `json:"effective_samples"`
	// Seconds is the time spent solving, from the parsed rows on.
	Seconds float64     `json:"seconds"`
	Points  []pathPoint `json:"points"`
}

type pathPoint struct {
	export.Optimum
	*export.Scores
	// EBIC is there if a gamma was given.
	EBIC *export.Number `json:"ebic,omitempty"`
}

func (a *app) pathCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "path FILE",
		Short: "Fit a whole range of lambda",
		Long:  "Path fits values of lambda evenly spaced in the logarithm, each from the fit before.",
		Example: `  isinglass path votes.csv
  isinglass path votes.csv --from auto --out path.csv --out path.pdf
  isinglass path samples.csv --method mpf --from 1 --to 0.01 --points 50 --json`,
		Args: oneFile,
	}
	var ladder ladderFlags
	ladder.add(cmd.Flags())
	flags := newProblemFlags(cmd)
	paths := cmd.Flags().StringArray("out", nil, "write a `PATH` ending in .csv (coefficients), .png, .svg or .pdf; repeatable")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		e, err := flags.experiment(args[0])
		if err != nil {
			return err
		}
		if err := ladder.check(e.Settings); err != nil {
			return err
		}
		method, options := e.Solving.Method, procedureOf(e).Options
		if method.Traits().OwnLambda {
			return usage("--method " + string(method) + " chooses its own lambda for each variable, so it has no path; use isinglass fit")
		}
		if e.Settings.Ridge && e.Settings.GammaGiven {
			return usage("--ridge keeps every edge, so EBIC has no graphs to compare; leave out --gamma")
		}
		a.warnUnused(flags, method)
		drawn := &export.Path{Method: method}
		formats := []format{{".csv", drawn.WriteCSV}}
		for _, kind := range []string{"png", "svg", "pdf"} {
			formats = append(formats, format{"." + kind, func(w io.Writer) error { return drawn.Figure().Write(w, kind) }})
		}
		outputs, err := a.planOutputs(*paths, formats, e.Source.File, e.Source.Truth)
		if err != nil {
			return err
		}
		data, err := a.load(cmd.Context(), e.Source, e.Settings.Seed)
		if err != nil {
			return err
		}
		drawn.Names, drawn.Samples = data.Table.Names, data.Table.Samples.Total()

		score := export.Scorer(data.Truth)
		start := time.Now()
		problem, err := a.newProblem(data, method, false)
		if err != nil {
			return err
		}
		options.Progress = a.progress.fitting("path")
		penalties, err := ladder.penalties(cmd.Context(), problem, e.Settings, options)
		if err != nil {
			return err
		}
		report := pathReport{Version: 1, Method: string(method), Samples: drawn.Samples, EffectiveSamples: problem.EffectiveSamples()}
		unconverged := 0
		var scoring time.Duration
		for result, err := range problem.Path(cmd.Context(), penalties, options) {
			if err != nil {
				return err
			}
			solved := time.Now()
			point := pathPoint{Optimum: export.OptimumOf(result), Scores: score(result.Model)}
			if e.Settings.GammaGiven {
				ebic, err := problem.ExtendedBIC(cmd.Context(), result.Model, e.Settings.Gamma, options.Threads)
				if err != nil {
					return err
				}
				point.EBIC = new(export.Number(ebic))
			}
			report.Points = append(report.Points, point)
			scoring += time.Since(solved)
			if !result.Converged {
				unconverged++
			}
			if len(outputs) > 0 {
				drawn.Points = append(drawn.Points, lambdapath.Point(result.Penalty.J, result.Model))
			}
		}
		report.Seconds = (time.Since(start) - scoring).Seconds()

		if unconverged > 0 {
			a.warn(fmt.Sprintf("%d of %d fits have not converged; %s", unconverged, len(penalties), convergenceAdvice(options.Solver)))
		}
		return a.deliver(cmd.Context(), outputs, flags.json, func() error {
			if flags.json {
				return json.NewEncoder(a.stdout).Encode(report)
			}
			return a.printPath(report)
		})
	}
	return cmd
}

// leastEBIC returns the last of the points that share the least score, which
// shrinks their graph least; or −1 if they have no scores.
func leastEBIC(points []pathPoint) int {
	const rounding = 1e-3
	best := -1
	for k, p := range points {
		if p.EBIC != nil && (best < 0 || *p.EBIC < *points[best].EBIC+rounding) {
			best = k
		}
	}
	return best
}

func (a *app) printPath(report pathReport) error {
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "lambda\tedges\tobjective\tKKT\t")
	if report.Points[0].Scores != nil {
		fmt.Fprint(table, "Err\trel_j\tF1\tKL\t")
	}
	if report.Points[0].EBIC != nil {
		fmt.Fprint(table, "EBIC\t")
	}
	best := leastEBIC(report.Points)
	for k, p := range report.Points {
		fmt.Fprintf(table, "\n%.4g\t%d\t%.6f\t%.1e\t", p.LambdaJ, p.Edges, p.Objective, p.KKT)
		if p.Scores != nil {
			kl := "-" // too dense to be exact
			if p.KL != nil {
				kl = brief(float64(*p.KL))
			}
			fmt.Fprintf(table, "%s\t%s\t%.3f\t%s\t", brief(float64(p.ErrJ+p.ErrH)), brief(float64(p.RelJ)), p.F1, kl)
		}
		if p.EBIC != nil {
			fmt.Fprintf(table, "%.2f\t", *p.EBIC)
		}
		if k == best {
			fmt.Fprint(table, "  least")
		}
	}
	samples := words.Count(report.Samples, "sample")
	if report.EffectiveSamples < float64(report.Samples) {
		samples += fmt.Sprintf(" (%.0f effective)", report.EffectiveSamples)
	}
	fmt.Fprintf(table, "\n%s of %s in %.3g s\n", words.Count(len(report.Points), "fit"), samples, report.Seconds)
	return table.Flush()
}
