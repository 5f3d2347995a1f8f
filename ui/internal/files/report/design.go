package report

import (
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/picture/label"
	"isinglass/ui/internal/text/words"
)

// Assumption says, for the opening, what was taken for granted about the rows.
func (r *Report) Assumption() string {
	f := r.Fit
	text := "The rows were taken to be independent samples of one population."
	if f.RowsAre() != "" {
		text = fmt.Sprintf("The rows were taken to be %s. They carry the evidence of about %.0f independent samples.", f.RowsAre(), f.Effective)
	}
	if f.AdjustedFor() != "" {
		text += " The edges are adjusted for " + f.AdjustedFor() + "."
	}
	return text
}

// designSentences says the same for the methods paragraph, with how it was allowed for.
func (r *Report) designSentences() string {
	f, d := r.Fit, r.Fit.Design
	var sentences []string
	say := func(holds bool, sentence string) {
		if holds {
			sentences = append(sentences, sentence)
		}
	}
	say(!d.Series && d.Subjects == nil, "Observations were assumed to be independent.")
	say(d.Series, "Observations were treated as a stationary time series, "+
		"and their autocorrelation was allowed for by one design effect: Bartlett's formula (Bartlett 1935), averaged over pairs of variables.")
	say(d.Subjects != nil, fmt.Sprintf("Observations came from %s, who were assumed to be independent and to share one network; "+
		"dependence within subjects was allowed for by one design effect: the factor by which it raised the variance of a pair's evidence, averaged over pairs of variables.", words.Count(f.Subjects(), "subject")))
	say(d.Weights != nil, "Observations were weighted by their sampling weights, whose spread was allowed for by Kish's design effect (Kish 1965).")
	say(f.RowsAre() != "", fmt.Sprintf("This gave an effective sample size of %.0f, which took the place of the number of observations.", f.Effective))
	say(f.Refined && f.RowsAre() != "", "In selecting edges, each likely pair's evidence was discounted further "+
		"if its own robust (sandwich) variance was larger than that sample size implies.")
	say(d.Covariates != nil, fmt.Sprintf("Each variable's threshold was adjusted for %s, with a N(0, 4) prior on each standardised effect and no L1 penalty.", f.AdjustedFor()))
	for _, column := range r.Data.Table.Report.Columns {
		say(column.Bins > 0, fmt.Sprintf("The covariate %s was cut into %d categories at its quantiles.", dataset.Printable(column.Name), column.Bins))
	}
	hasEffect := func(ending string) bool {
		return slices.ContainsFunc(f.Effects, func(e ising.Effect) bool { return strings.HasSuffix(e.Name, ending) })
	}
	say(hasEffect("@time"), "The covariate @time was an observation's position in its series.")
	say(hasEffect("(mean score)"), "The subjects were too many for a category each, so that covariate was the mean sum score of a subject's other observations.")
	say(true, "A common cause that was not measured, or not adjusted for, would also give edges.")
	return strings.Join(sentences, " ")
}

// isInBlocks reports that blocks of a series, and not subjects, are taken to be independent of each other.
func isInBlocks(d ising.Design) bool {
	return d.Series && export.Result{Design: d}.Subjects() < fit.EnoughSubjects
}

// resampledUnits follows the number of resamples, and says what they drew.
func (r *Report) resampledUnits() string {
	switch d := r.Fit.Design; {
	case isInBlocks(d):
		return " of circular blocks of consecutive observations"
	case d.Subjects != nil:
		return " of whole subjects"
	}
	return ""
}

// effectTable has a row for each variable, and a column for each covariate or level.
type effectTable struct {
	Headings []string
	Rows     []effectRow
}

type effectRow struct {
	Name    string
	Effects []string
}

// effects returns the covariates' effects on the fields, in the coding of the report.
func (r *Report) effects() (t effectTable) {
	effects := r.Fit.Network().CodedEffects()
	for _, e := range effects {
		t.Headings = append(t.Headings, dataset.Printable(strings.TrimSuffix(e.Name+": "+e.Level, ": ")))
	}
	for i, name := range label.InText(r.Fit.Names) {
		row := effectRow{Name: name}
		for _, e := range effects {
			row.Effects = append(row.Effects, strings.Replace(fmt.Sprintf("%+.3g", e.Fields[i]), "-", "−", 1))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
