package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/export"
	"isinglass/ui/internal/words"
)

// brief formats a number for a person.
func brief(v float64) string {
	if math.IsInf(v, 1) {
		return "∞"
	}
	return fmt.Sprintf("%.3g", v)
}

func (a *app) summarise(r export.Result, data *engine.Data, s engine.Settings) {
	w := a.stdout
	fmt.Fprintf(w, "%s of %s\n%s\n", words.Count(r.Samples, "sample"), words.Count(r.Model.N, "variable"), data.Table.CodingSummary())
	fmt.Fprintf(w, "%s: %s among %s\n", describeFit(r, s), words.Count(r.Model.EdgeCount(), "edge"), words.Count(r.Model.Pairs(), "pair"))
	if r.Method.Traits().Steps {
		state := map[bool]string{true: "converged in", false: "NOT converged after"}[r.Converged]
		fmt.Fprintf(w, "%s %s: cost %.6g, objective %.6g, KKT residual %.1e\n", state, words.Count(r.Iterations, "step"), r.Cost, r.Objective, r.KKT)
	} else {
		fmt.Fprintf(w, "no steps to take; by PL its cost is %.6g\n", r.Cost)
	}
	printScores(w, export.Scorer(r.Truth)(r.Model))
	fmt.Fprint(w, checkSummary(r))
	if r.Model.EdgeCount() == 0 {
		return
	}
	printEdges(w, r)
	fmt.Fprint(w, intervalSummary(r))
	if s.Auto && !r.Refined && !s.Ridge && r.Method.Traits().Refines {
		fmt.Fprintln(w, "L1 shrinks these values; --refine refits them at full size.")
	}
}

// describeFit names the method, its λ, and how that came about.
func describeFit(r export.Result, s engine.Settings) string {
	traits := r.Method.Traits()
	if traits.OwnLambda {
		return traits.Title + ", with each variable's own lambda"
	}
	text := fmt.Sprintf("%s at lambda %.4g", traits.Title, r.Penalty.J)
	if s.Auto {
		text += " (chosen by " + map[bool]string{true: "cross-validation", false: "EBIC"}[s.Selection().Criterion == fit.CrossValidation] + ")"
	}
	switch {
	case r.Refined:
		text += ", refined"
	case traits.Steps:
		text += fmt.Sprintf(", lambda_h %.4g", r.Penalty.H)
	}
	if s.Ridge {
		text += ", ridge"
	}
	return text
}

func printScores(w io.Writer, s *export.Scores) {
	if s == nil {
		return
	}
	fmt.Fprintf(w, "against the truth: %d found, %d false, %d missed, F1 %.3f\n  Err_J %s, Err_h %s, rel_j %s, rel_h %s",
		s.Found, s.False, s.Missed, s.F1, brief(float64(s.ErrJ)), brief(float64(s.ErrH)), brief(float64(s.RelJ)), brief(float64(s.RelH)))
	if s.KL == nil {
		fmt.Fprintf(w, "\n  no KL: above %d spins it is exact only for narrow graphs\n", fit.MaxExactSpins)
		return
	}
	fmt.Fprintf(w, ", KL %s\n", brief(float64(*s.KL)))
}

// edgeColumn is a column in the list of the strongest edges.
type edgeColumn struct {
	heading string
	cell    func(e ising.Edge) string
}

func edgeColumns(r export.Result) []edgeColumn {
	columns := []edgeColumn{{"weight", func(e ising.Edge) string { return fmt.Sprintf("%+.3f", e.Weight) }}}
	if r.Probability.N > 0 {
		columns = append(columns, edgeColumn{"probability", func(e ising.Edge) string { return fmt.Sprintf("%.2f", r.Probability.J(e.I, e.J)) }})
	}
	if r.Intervals != nil {
		lower, upper := r.Bounds()
		columns = append(columns,
			edgeColumn{"95% interval", func(e ising.Edge) string { return fmt.Sprintf("%+.3f to %+.3f", lower.J(e.I, e.J), upper.J(e.I, e.J)) }},
			edgeColumn{"stability", func(e ising.Edge) string { return fmt.Sprintf("%.2f", r.Intervals.Stability.J(e.I, e.J)) }})
	}
	return columns
}

// printEdges lists the strongest edges, with headings if there is more than their weight.
func printEdges(w io.Writer, r export.Result) {
	const listed = 10
	edges := r.Network().Parameters().Edges()
	slices.SortStableFunc(edges, func(a, b ising.Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	shown, columns := edges[:min(len(edges), listed)], edgeColumns(r)
	var headings strings.Builder
	rows := make([]string, len(shown))
	for _, column := range columns {
		width := len(column.heading)
		for _, e := range shown {
			width = max(width, len(column.cell(e)))
		}
		fmt.Fprintf(&headings, "  %*s", width, column.heading)
		for k, e := range shown {
			rows[k] += fmt.Sprintf("  %*s", width, column.cell(e))
		}
	}
	fmt.Fprintf(w, "\nstrongest edges%s:\n", map[bool]string{true: ", in 0/1 coding"}[r.ZeroOne])
	if len(columns) > 1 {
		fmt.Fprintln(w, headings.String())
	}
	for k, e := range shown {
		fmt.Fprintf(w, "%s  %s -- %s\n", rows[k], dataset.Printable(r.Names[e.I]), dataset.Printable(r.Names[e.J]))
	}
	if len(edges) > listed {
		fmt.Fprintf(w, "  and %d more; --out edges.csv writes them all\n", len(edges)-listed)
	}
}
