package cli

import (
	"bufio"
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
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/files/figure"
	"isinglass/ui/internal/text/words"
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
	// Lane tells apart the lanes of one method.
	Lane string `json:"lane,omitempty"`
	*sweepKL
}

type sweepKL struct {
	Mean   export.Number `json:"kl_mean"`
	Stderr export.Number `json:"kl_stderr"`
}

// compares reports whether the sweep goes beyond the paper's two methods and its errors.
func (s sweep) compares() bool { return s.plan.KL || len(s.plan.Lanes) > 0 }

func (s sweep) report() sweepReport {
	r := sweepReport{Version: sweepVersion, Instances: s.cells[0].Instances, Seed: s.plan.Seed, PaperBudget: s.plan.Budget != ""}
	lanes := s.plan.AllLanes()
	for _, c := range s.cells {
		cell := sweepCell{
			c.Method, c.Samples, c.Penalty.J, c.Penalty.H, export.Number(c.ErrMean), export.Number(c.ErrMedian), export.Number(c.ErrStderr),
			c.Infinite, export.Number(c.F1Mean), export.Number(c.RelJMean), c.EdgesMean, c.Unconverged, "", nil,
		}
		if s.compares() {
			cell.Lane = lanes[c.Lane].Name
		}
		if s.plan.KL {
			cell.sweepKL = &sweepKL{export.Number(c.KLMean), export.Number(c.KLStderr)}
		}
		r.Cells = append(r.Cells, cell)
	}
	return r
}

func (s sweep) writeCSV(w io.Writer) error {
	number := func(v float64) string { return strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+") }
	known := func(v float64) string { return strings.TrimSuffix(number(v), "Inf") }
	out, lanes := bufio.NewWriter(w), s.plan.AllLanes()
	fmt.Fprint(out, "method,samples,lambda_j,lambda_h,instances,err_mean,err_median,err_stderr,infinite,f1_mean,rel_j_mean,edges_mean,unconverged,version")
	if s.compares() {
		fmt.Fprint(out, ",lane,kl_mean,kl_stderr")
	}
	for _, c := range s.cells {
		fmt.Fprintf(out, "\n%s,%d,%s,%s,%d,%s,%s,%s,%d,%s,%s,%s,%d,%d", c.Method, c.Samples, number(c.Penalty.J), number(c.Penalty.H), c.Instances,
			number(c.ErrMean), number(c.ErrMedian), number(c.ErrStderr), c.Infinite, number(c.F1Mean), number(c.RelJMean), number(c.EdgesMean), c.Unconverged, sweepVersion)
		if s.compares() {
			fmt.Fprintf(out, ",%s,%s,%s", lanes[c.Lane].Name, known(c.KLMean), known(c.KLStderr))
		}
	}
	fmt.Fprintln(out)
	return out.Flush()
}

func (s sweep) title() string {
	var budgets []string
	lanes := s.plan.AllLanes()
	for _, lane := range lanes {
		if lane.Budget != "" {
			budgets = append(budgets, fmt.Sprint(study.Steps(lane.Method), " ", lane.Name))
		}
	}
	how := strings.Join(budgets, " and ") + " steps"
	switch {
	case len(budgets) == 0:
		how = "run to convergence"
	case len(budgets) < len(lanes):
		how += ", the rest run to convergence"
	case !slices.ContainsFunc(lanes, func(l study.Lane) bool { return l.Budget != fit.FISTA }):
		how = strings.Join(budgets, " and ") + " FISTA steps"
	}
	return fmt.Sprintf("%s: %s, %s", dataset.Printable(s.name), words.Count(s.cells[0].Instances, "instance"), how)
}

func (s sweep) warnings(done []study.Instance) (warnings []string) {
	unmixed, unconverged, withoutKL := 0, 0, 0
	for _, instance := range done {
		if instance.Unmixed {
			unmixed++
		}
	}
	lanes := s.plan.AllLanes()
	for _, c := range s.cells {
		if lanes[c.Lane].Budget == "" {
			unconverged += c.Unconverged
		}
		if s.plan.KL && math.IsInf(c.KLMean, 1) {
			withoutKL++
		}
	}
	if unmixed > 0 {
		warnings = append(warnings, fmt.Sprintf("MCMC did not mix in %s, whose samples may misrepresent the model", words.Count(unmixed, "instance")))
	}
	if unconverged > 0 {
		warnings = append(warnings, words.Count(unconverged, "fit")+" did not converge; see unconverged in --json or the CSV")
	}
	if withoutKL > 0 {
		warnings = append(warnings, fmt.Sprintf("%d of %d cells have no KL: above %d spins it is exact only where the truth and the fit are sparse", withoutKL, len(s.cells), fit.MaxExactSpins))
	}
	return warnings
}

// print gives each curve's least error, best graph and least KL.
func (s sweep) print(w io.Writer) error {
	fmt.Fprintf(w, "%s\n\n", s.title())
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "method\tD\tleast Err\tstderr\tat lambda\tbest F1\tat lambda\tinfinite\t")
	if s.plan.KL {
		fmt.Fprint(table, "least KL\tstderr\tat lambda\t")
	}
	for k, lane := range s.plan.AllLanes() {
		name := string(lane.Method)
		if len(s.plan.Lanes) > 0 {
			name = lane.Name
		}
		for _, count := range s.plan.Samples {
			fmt.Fprintf(table, "\n%s\t%d\t", name, count)
			s.printCurve(table, study.LaneCurve(s.cells, k, count))
		}
	}
	fmt.Fprintln(table, "\n\nErr is the mean of Err_J + Err_h where finite; infinite counts the other fits, over all lambdas.")
	if s.plan.KL {
		fmt.Fprintln(table, "KL is the mean of KL(truth || fit), exact, in nats a sample.")
	}
	return table.Flush()
}

func (s sweep) printCurve(table io.Writer, curve []study.Cell) {
	orDash := func(format string, v float64) string {
		if math.IsInf(v, 1) {
			return "-"
		}
		return fmt.Sprintf(format, v)
	}
	lambda := func(c study.Cell) string {
		if c.Method.Traits().OwnLambda {
			return "its own"
		}
		return fmt.Sprint(c.Penalty.J)
	}
	least, infinite := study.Least(curve), 0
	best := slices.MaxFunc(curve, func(a, b study.Cell) int { return cmp.Compare(a.F1Mean, b.F1Mean) })
	for _, c := range curve {
		infinite += c.Infinite
	}
	fmt.Fprintf(table, "%s\t%s\t%s\t%.3f\t%s\t%d\t", brief(least.ErrMean), orDash("%.3f", least.ErrStderr), lambda(least), best.F1Mean, lambda(best), infinite)
	if !s.plan.KL {
		return
	}
	nearest := slices.MinFunc(curve, func(a, b study.Cell) int { return cmp.Compare(a.KLMean, b.KLMean) })
	if math.IsInf(nearest.KLMean, 1) {
		fmt.Fprint(table, "-\t-\t-\t")
		return
	}
	fmt.Fprintf(table, "%s\t%s\t%s\t", brief(nearest.KLMean), orDash("%.2g", nearest.KLStderr), lambda(nearest))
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
	for k, lane := range s.plan.AllLanes() {
		problem, err := fit.NewProblem(draw.Samples, lane.Method)
		if err != nil {
			return err
		}
		own := s.settings.Lanes()[k]
		result, err := problem.Solve(ctx, lane.Options(s.settings.Alone(own).Penalty(own.Lambda)))
		if err != nil {
			return err
		}
		panels = append(panels, figure.Panel{Title: figure.FitTitle(lane.Name, lane.Method, result.Penalty.J, draw.Samples.Total()), Model: result.Model})
	}
	figures := map[string]figure.Figure{
		"error": figure.Errors(s.title(), s.plan, s.cells), "maps": figure.Maps(panels), "scatter": figure.Scatter(truth, panels[1:]),
	}
	if s.plan.KL {
		figures["kl"] = figure.Divergences(s.title(), s.plan, s.cells)
	}
	for name, f := range figures {
		for _, kind := range []string{"pdf", "svg", "png"} {
			if err := a.writeFile(ctx, filepath.Join(dir, name+"."+kind), func(w io.Writer) error { return f.Write(w, kind) }); err != nil {
				return err
			}
		}
	}
	return nil
}
