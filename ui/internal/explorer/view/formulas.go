package view

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/picture/textgrid"
)

// methodWords has each method's full name, its term if its cost is a sum over spins, and what that means.
var methodWords = map[fit.Method]struct{ name, term, meaning string }{
	fit.PL:         {"pseudo-likelihood", "log(1 + exp(−2m))", "surprise at the spin"},
	fit.MPF:        {"minimum probability flow", "exp(−m)", "how fast it would flip"},
	fit.StrictMPF:  {"minimum probability flow", "exp(−m)", "or 0 if the flip is a sample"},
	fit.Likelihood: {"exact likelihood", "", "no such term: its cost is the mean of −log p(x)"},
	fit.MeanField:  {"inverse covariance", "", "no such term, and no cost"},
	fit.IsingFit:   {"nodewise regression", "", "PL's term, but for one spin at a time"},
}

// wordings are the ever shorter forms of one row.
type wordings = []textgrid.Line

// printRows prints each row in the longest of its wordings that fits.
func (s *Scene) printRows(r textgrid.Rect, rows []wordings) {
	for k, row := range rows {
		s.Print(r.Row(k), row...)
	}
}

// formulas returns the rows of the Costs view. Where they do not all fit, the objective
// gives way, and then the model.
func (s *Scene) formulas(width, mostRows int) []wordings {
	spins, samples := fmt.Sprint(s.spins()), fmt.Sprint(s.Instance.Samples.Total())
	mean, field := "mean", "h_i"
	if s.Instance.Design.Weights != nil {
		mean = "weighted mean"
	}
	if len(s.Instance.Design.Covariates) > 0 {
		field = "h_i + covariates' effects"
	}
	model := s.formula("model", "p(x) = exp(Σ J_ij x_i x_j + Σ h_i x_i)/Z", spins+" spins, each x_i = ±1")
	terms := []wordings{
		s.formula("margin", "m = x_i ("+field+" + Σ_j J_ij x_j)", "below 0 if spin i is a surprise"),
		s.formula("cost", "the "+mean+" over "+samples+" samples of a sum over spins of this term:", ""),
	}
	terms = append(terms, s.termRows(width)...)
	objective := s.objectiveRows()

	all := slices.Concat([]wordings{model}, terms, objective)
	switch {
	case len(all)+8 < mostRows:
		return slices.Concat([]wordings{nil, model}, terms, []wordings{nil}, objective)
	case len(all) <= mostRows:
		return all
	case 1+len(terms) <= mostRows:
		return all[:1+len(terms)]
	}
	return terms
}

func (s *Scene) formula(name, formula, note string) wordings {
	line := textgrid.Line{{Text: fmt.Sprintf("%-8s", name), Style: bold}, plain(formula), s.muted("   " + note)}
	return wordings{line, line[:2], line[1:2]}
}

// termRows give each lane's method by its full name, with its term.
func (s *Scene) termRows(width int) (rows []wordings) {
	var table, brief []textgrid.Line
	for lane, f := range s.Lanes {
		words := methodWords[f.Method]
		if sampledLikelihood(&f) {
			words.name, words.meaning = "likelihood", "no such term; too many spins to work out its cost"
		}
		key, name := s.laneName(lane), plain(words.name)
		key.Text = s.Sample(s.MethodPen(lane)).Text + " " + key.Text
		if words.term == "" {
			table, brief = append(table, textgrid.Line{key, name, s.muted(words.meaning)}), append(brief, textgrid.Line{key, name, s.muted("no such term")})
		} else {
			row := textgrid.Line{key, name, {Text: words.term, Style: key.Style}, s.muted(words.meaning)}
			table, brief = append(table, row), append(brief, row[:3])
		}
	}
	table, brief = s.aligned(table, "  "), s.aligned(brief, "  ")
	for k := range table {
		if s.Width(table[k]) > width {
			table[k] = brief[k]
		}
		rows = append(rows, wordings{table[k]})
	}
	return rows
}

// objectiveRows give the objective as a formula, and under it in each lane's present numbers.
func (s *Scene) objectiveRows() (rows []wordings) {
	_, first := s.leading(hasOwnCost)
	cells := func(label textgrid.Span, texts ...string) textgrid.Line {
		line := textgrid.Line{label}
		for _, text := range texts {
			line = append(line, plain(text))
		}
		return line
	}
	couplings, fields := penaltySums(first.Penalty.Ridge)
	table := []textgrid.Line{cells(textgrid.Span{Text: "minimise", Style: bold}, "objective", "=", "cost", "+", "λ", "×", couplings, "+", "λ_h", "×", fields)}
	for lane := range s.Lanes {
		f, name := &s.Lanes[lane], s.laneName(lane)
		name.Text = "   " + name.Text
		row := cells(name, textgrid.Fixed(f.Objective, 3), "=", textgrid.Fixed(f.Cost, 3), "+")
		switch why := whyNoObjective(f); {
		case why != "":
			row = textgrid.Line{name, s.muted(why)}
		case f.Penalty.Standardize:
			row = append(row, plain(textgrid.Fixed(f.Objective-f.Cost, 3)+", with J and h standardised"))
		default:
			sumJ, sumH := sumsOf(f.Model, f.Penalty.Ridge)
			row = append(row, cells(plain(Lambda(f.Penalty.J)), "×", textgrid.Fixed(sumJ, 2), "+", Lambda(f.Penalty.H), "×", textgrid.Fixed(sumH, 2))...)
			if f.Penalty.Ridge != first.Penalty.Ridge {
				couplings, fields := penaltySums(f.Penalty.Ridge)
				row = append(row, s.muted("("+couplings+", "+fields+")"))
			}
		}
		table = append(table, row)
	}
	for k, row := range s.aligned(table, " ") {
		tight := textgrid.Line{row[0]}
		for _, cell := range table[k][1:] {
			tight = append(tight, textgrid.Span{Text: cell.Text + " ", Style: cell.Style})
		}
		rows = append(rows, wordings{row, tight, tight[:min(len(tight), 4)]})
	}
	return rows
}

// whyNoObjective says why a lane's estimate is not the minimum of a cost plus the penalty, if it is not.
func whyNoObjective(f *engine.Fit) string {
	switch {
	case f.Refusal != nil:
		return "cannot run on these samples"
	case f.Settings.Refine:
		return "is refined: its edges are refitted without this penalty"
	case f.Method.Traits().OwnLambda:
		return "has one objective and one λ for each spin"
	case !f.Method.Traits().Steps:
		return "minimises nothing; λ only cuts off its small couplings"
	}
	return ""
}

func penaltySums(ridge bool) (couplings, fields string) {
	if ridge {
		return "ΣJ²", "Σh²"
	}
	return "Σ|J|", "Σ|h|"
}

// sumsOf returns the values of penaltySums.
func sumsOf(m ising.Model, ridge bool) (couplings, fields float64) {
	J, h := m.Couplings(), m.Fields()
	if ridge {
		return floats.Dot(J, J), floats.Dot(h, h)
	}
	return floats.Norm(J, 1), floats.Norm(h, 1)
}

// aligned pads the spans of some rows into columns. The last span of a row may be of any width.
func (s *Scene) aligned(rows []textgrid.Line, gap string) (padded []textgrid.Line) {
	widths := map[int]int{}
	for _, row := range rows {
		for k := range len(row) - 1 {
			widths[k] = max(widths[k], s.Width(row[k:k+1]))
		}
	}
	for _, row := range rows {
		row = slices.Clone(row)
		for k := range len(row) - 1 {
			row[k].Text += strings.Repeat(" ", widths[k]-s.Width(row[k:k+1])) + gap
		}
		padded = append(padded, row)
	}
	return padded
}
