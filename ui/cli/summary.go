package cli

import (
	"fmt"
	"io"
	"math"
	"strings"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/text/words"
)

// brief formats a number for a person.
func brief(v float64) string {
	if math.IsInf(v, 1) {
		return "∞"
	}
	return fmt.Sprintf("%.3g", v)
}

// summarise prints a fit for a person. refitted, if it has spins, is listed beside the weights.
func (a *app) summarise(r export.Result, refitted ising.Model, data *engine.Data, s engine.Settings) {
	w := a.stdout
	fmt.Fprintf(w, "%s of %s\n", words.Count(r.Samples, "sample"), words.Count(r.Model.N, "variable"))
	if s.Auto && !r.Refined && !s.Ridge && r.Method.Traits().Refines {
		fmt.Fprintln(w, "This plain L1 fit is the weakest answer: --refine gets edges and weights more\nnearly right, and isinglass report also says how sure they are.")
	}
	fmt.Fprintln(w, data.Table.CodingSummary())
	if rows := r.RowsAre(); rows != "" {
		fmt.Fprintf(w, "the rows are %s: %.0f effective samples\n", rows, r.Effective)
	}
	if r.Effects != nil {
		fmt.Fprintf(w, "adjusted for %s; --json has the effects on each field\n", r.AdjustedFor())
	}
	fmt.Fprintf(w, "%s: %s among %s\n", describeFit(r, s), words.Count(r.Model.EdgeCount(), "edge"), words.Count(r.Model.Pairs(), "pair"))
	if r.Sampled() {
		fmt.Fprintf(w, "refitted by sampling: every mean and edge's product is within %.2g of the data's\n", r.KKT)
	} else if r.Method.Traits().Steps {
		state := map[bool]string{true: "converged in", false: "NOT converged after"}[r.Converged]
		fmt.Fprintf(w, "%s %s: cost %.6g, objective %.6g, KKT residual %.1e\n", state, words.Count(r.Iterations, "step"), r.Cost, r.Objective, r.KKT)
	} else {
		fmt.Fprintf(w, "no steps to take; by PL its cost is %.6g\n", r.Cost)
	}
	printScores(w, export.Scorer(r.Truth)(r.Model))
	fmt.Fprint(w, checkSummary(r))
	if r.Model.EdgeCount() == 0 {
		fmt.Fprint(w, emptyAdvice(r, s))
		return
	}
	printEdges(w, r, refitted)
	fmt.Fprint(w, intervalSummary(r))
	if refitted.N > 0 {
		fmt.Fprintln(w, "L1 shrinks each weight; refitted is its full size. --refine also weighs the graph.")
	}
}

// emptyAdvice says what to try when a fit has no edges.
func emptyAdvice(r export.Result, s engine.Settings) string {
	if r.Model.Pairs() == 0 {
		return "\nAn edge needs two variables; isinglass inspect shows which columns were read.\n"
	}
	traits := r.Method.Traits()
	byEBIC := s.Auto && !r.Refined && s.Selection().Criterion != fit.CrossValidation
	var text strings.Builder
	text.WriteString("\nNo edges. The variables may be independent, or the samples too few to tell. To look further:\n")
	for _, step := range []struct {
		helps       bool
		flag, about string
	}{
		{!s.Auto && !traits.OwnLambda, "--lambda auto", "lets the data choose lambda, which may be too large"},
		{s.Threshold > 0, "--threshold 0", "keeps the small couplings"},
		{!r.Refined && traits.Refines, "--refine", "weighs each pair's own evidence, and finds weaker edges"},
		{!traits.Refines, "--method pl --refine", "weighs each pair's own evidence, and finds weaker edges"},
		{!r.Refined && traits.Steps && !s.Standardize, "--standardize", "lets edges between rare variables enter"},
		{byEBIC && (!s.GammaGiven || s.Gamma > 0), "--gamma 0", "asks less evidence of an edge, and admits more false ones"},
		{r.Refined, "--json", "gives every pair's probability, so that you can see the near misses"},
		{true, "isinglass path", "with --from auto shows which edges would enter first"},
		{true, "isinglass inspect", "shows how each column was read"},
	} {
		if step.helps {
			fmt.Fprintf(&text, "  %-20s  %s\n", step.flag, step.about)
		}
	}
	return text.String()
}

// describeFit names the method, its λ, and how that came about.
func describeFit(r export.Result, s engine.Settings) string {
	traits := r.Method.Traits()
	if traits.OwnLambda {
		return traits.Title + ", with each variable's own lambda"
	}
	text := fmt.Sprintf("%s at lambda %.4g", traits.Title, r.Penalty.J)
	if s.Auto && r.Refined {
		return fmt.Sprintf("%s, refined from lambda %.4g under priors learned from the data", traits.Title, r.Penalty.J)
	}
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
	if r.Penalty.Standardize && !r.Refined {
		text += ", standardized"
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

func edgeColumns(r export.Result, refitted ising.Model) []edgeColumn {
	columns := []edgeColumn{{"weight", func(e ising.Edge) string { return fmt.Sprintf("%+.3f", e.Weight) }}}
	if refitted.N > 0 {
		columns = append(columns, edgeColumn{"refitted", func(e ising.Edge) string { return fmt.Sprintf("%+.3f", refitted.J(e.I, e.J)) }})
	}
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
func printEdges(w io.Writer, r export.Result, refitted ising.Model) {
	const listed = 10
	edges := ising.StrongestFirst(r.Network().Parameters().Edges())
	shown, columns := edges[:min(len(edges), listed)], edgeColumns(r, refitted)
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
	names := label.InText(r.Names)
	for k, e := range shown {
		fmt.Fprintf(w, "%s  %s -- %s\n", rows[k], names[e.I], names[e.J])
	}
	if len(edges) > listed {
		fmt.Fprintf(w, "  and %d more; --out edges.csv writes them all\n", len(edges)-listed)
	}
}
