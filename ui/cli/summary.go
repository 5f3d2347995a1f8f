package cli

import (
	"cmp"
	"fmt"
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
	const listed = 10
	w := a.stdout
	fmt.Fprintf(w, "%s of %s\n%s\n", words.Count(r.Samples, "sample"), words.Count(r.Model.N, "variable"), data.Table.CodingSummary())

	how := ""
	if s.Auto {
		how = " (chosen by " + map[bool]string{true: "cross-validation", false: "EBIC"}[s.Selection().Criterion == fit.CrossValidation] + ")"
	}
	if r.Refined {
		how += ", refined"
	} else if how += fmt.Sprintf(", lambda_h %.4g", r.Penalty.H); s.Ridge {
		how += ", ridge"
	}
	edges := r.Network().Parameters().Edges()
	fmt.Fprintf(w, "%s at lambda %.4g%s: %s among %s\n", strings.ToUpper(string(r.Method)), r.Penalty.J, how, words.Count(len(edges), "edge"), words.Count(r.Model.Pairs(), "pair"))
	state := map[bool]string{true: "converged in", false: "NOT converged after"}[r.Converged]
	fmt.Fprintf(w, "%s %s: cost %.6g, objective %.6g, KKT residual %.1e\n", state, words.Count(r.Iterations, "step"), r.Cost, r.Objective, r.KKT)
	if r.Truth.N > 0 {
		score := fit.Compare(r.Model, r.Truth)
		fmt.Fprintf(w, "against the truth: %d found, %d false, %d missed, F1 %.3f\n  Err_J %s, Err_h %s, rel_j %s, rel_h %s\n",
			score.Found, score.False, score.Missed, score.F1(), brief(score.ErrJ), brief(score.ErrH), brief(score.RelJ), brief(score.RelH))
	}
	if len(edges) == 0 {
		return
	}

	slices.SortStableFunc(edges, func(a, b ising.Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	fmt.Fprintf(w, "\nstrongest edges%s:\n", map[bool]string{true: ", in 0/1 coding"}[r.ZeroOne])
	for _, e := range edges[:min(len(edges), listed)] {
		fmt.Fprintf(w, "  %+.3f  %s -- %s\n", e.Weight, dataset.Printable(r.Names[e.I]), dataset.Printable(r.Names[e.J]))
	}
	if len(edges) > listed {
		fmt.Fprintf(w, "  and %d more; --out edges.csv writes them all\n", len(edges)-listed)
	}
	if s.Auto && !r.Refined && !s.Ridge {
		fmt.Fprintln(w, "L1 shrinks these values; --refine refits them at full size.")
	}
}
