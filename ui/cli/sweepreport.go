package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/study"
	"isinglass/ui/internal/export"
	"isinglass/ui/internal/figure"
	"isinglass/ui/internal/words"
)

// sweep is a finished study.
type sweep struct {
	name     string
	settings engine.Settings
	plan     study.Plan
	cells    []study.Cell
}

const sweepVersion = 1

type sweepReport struct {
	Version     int         `json:"version"`
	Instances   int         `json:"instances"`
	Seed        uint64      `json:"seed"`
	PaperBudget bool        `json:"paper_budget"`
	Cells       []sweepCell `json:"cells"`
}

type sweepCell struct {
	Method      fit.Method    `json:"method"`
	Samples     int           `json:"samples"`
	LambdaJ     float64       `json:"lambda_j"`
	LambdaH     float64       `json:"lambda_h"`
	ErrMean     export.Number `json:"err_mean"`
	ErrMedian   export.Number `json:"err_median"`
	ErrStderr   export.Number `json:"err_stderr"`
	Infinite    int           `json:"infinite"`
	F1Mean      export.Number `json:"f1_mean"`
	RelJMean    export.Number `json:"rel_j_mean"`
	EdgesMean   float64       `json:"edges_mean"`
	Unconverged int           `json:"unconverged"`
}

func (s sweep) report() sweepReport {
	r := sweepReport{Version: sweepVersion, Instances: s.cells[0].Instances, Seed: s.plan.Seed, PaperBudget: s.plan.Budget != ""}
	for _, c := range s.cells {
		r.Cells = append(r.Cells, sweepCell{
			c.Method, c.Samples, c.Penalty.J, c.Penalty.H, export.Number(c.ErrMean), export.Number(c.ErrMedian), export.Number(c.ErrStderr),
			c.Infinite, export.Number(c.F1Mean), export.Number(c.RelJMean), c.EdgesMean, c.Unconverged,
		})
	}
	return r
}

func (s sweep) writeCSV(w io.Writer) error {
	number := func(v float64) string { return strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+") }
	_, err := fmt.Fprintln(w, "method,samples,lambda_j,lambda_h,instances,err_mean,err_median,err_stderr,infinite,f1_mean,rel_j_mean,edges_mean,unconverged,version")
	for _, c := range s.cells {
		if err == nil {
			_, err = fmt.Fprintf(w, "%s,%d,%s,%s,%d,%s,%s,%s,%d,%s,%s,%s,%d,%d\n", c.Method, c.Samples, number(c.Penalty.J), number(c.Penalty.H), c.Instances,
				number(c.ErrMean), number(c.ErrMedian), number(c.ErrStderr), c.Infinite, number(c.F1Mean), number(c.RelJMean), number(c.EdgesMean), c.Unconverged, sweepVersion)
		}
	}
	return err
}

func (s sweep) title() string {
	how := "run to convergence"
	if s.plan.Budget != "" {
		how = "200 PL and 50 MPF FISTA steps"
	}
	return fmt.Sprintf("%s: %s, %s", dataset.Printable(s.name), words.Count(s.cells[0].Instances, "instance"), how)
}

func (s sweep) warnings(done []study.Instance) (warnings []string) {
	unmixed, unconverged := 0, 0
	for _, instance := range done {
		if instance.Unmixed {
			unmixed++
		}
	}
	for _, c := range s.cells {
		unconverged += c.Unconverged
	}
	if unmixed > 0 {
		warnings = append(warnings, fmt.Sprintf("MCMC did not mix in %s, whose samples may misrepresent the model", words.Count(unmixed, "instance")))
	}
	if unconverged > 0 && s.plan.Budget == "" {
		warnings = append(warnings, words.Count(unconverged, "fit")+" did not converge; see unconverged in --json or the CSV")
	}
	return warnings
}

// print gives each curve's least error and best graph.
func (s sweep) print(w io.Writer) error {
	fmt.Fprintf(w, "%s\n\n", s.title())
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "method\tD\tleast Err\tstderr\tat lambda\tbest F1\tat lambda\tinfinite\t")
	for _, method := range s.plan.Methods {
		for _, count := range s.plan.Samples {
			curve := study.Curve(s.cells, method, count)
			least, infinite := study.Least(curve), 0
			best := slices.MaxFunc(curve, func(a, b study.Cell) int { return cmp.Compare(a.F1Mean, b.F1Mean) })
			for _, c := range curve {
				infinite += c.Infinite
			}
			stderr := "-"
			if !math.IsInf(least.ErrStderr, 1) {
				stderr = fmt.Sprintf("%.3f", least.ErrStderr)
			}
			fmt.Fprintf(table, "%s\t%d\t%s\t%s\t%g\t%.3f\t%g\t%d\t\n", method, count, brief(least.ErrMean), stderr, least.Penalty.J, best.F1Mean, best.Penalty.J, infinite)
		}
	}
	fmt.Fprintln(table, "\nErr is the mean of Err_J + Err_h where finite; infinite counts the other fits, over all lambdas.")
	return table.Flush()
}

// writeSweep writes the table and the paper's three kinds of figure. The maps
// and the scatter show the first instance at the largest D and the preset's λ.
func (a *app) writeSweep(ctx context.Context, s sweep, dir string) error {
	if err := a.writeFile(ctx, filepath.Join(dir, "sweep.csv"), s.writeCSV); err != nil {
		return err
	}
	truth, draw, err := s.plan.Draw(ctx, 0)
	if err != nil {
		return err
	}
	panels := []figure.Panel{{Title: "truth", Model: truth}}
	for side, method := range s.plan.Methods {
		problem, err := fit.NewProblem(draw.Samples, method)
		if err != nil {
			return err
		}
		result, err := problem.Solve(ctx, s.plan.Options(method, s.settings.Penalty(s.settings.Lambda[side])))
		if err != nil {
			return err
		}
		title := fmt.Sprintf("%s, λ = %g, D = %d", figure.MethodName(method), result.Penalty.J, draw.Samples.Total())
		panels = append(panels, figure.Panel{Title: title, Model: result.Model, Method: method})
	}
	for name, f := range map[string]figure.Figure{
		"error": figure.Errors(s.title(), s.plan, s.cells), "maps": figure.Maps(panels), "scatter": figure.Scatter(truth, panels[1:]),
	} {
		for _, kind := range []string{"pdf", "svg", "png"} {
			if err := a.writeFile(ctx, filepath.Join(dir, name+"."+kind), func(w io.Writer) error { return f.Write(w, kind) }); err != nil {
				return err
			}
		}
	}
	return nil
}
