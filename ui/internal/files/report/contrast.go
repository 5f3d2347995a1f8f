package report

import (
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"strings"

	"gonum.org/v1/gonum/floats"

	"isinglass/engine"
	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
	"isinglass/ui/internal/files/export"
	"isinglass/ui/internal/files/figure"
	"isinglass/ui/internal/picture/netlayout"
	"isinglass/ui/internal/text/words"
)

// level is the p-value up to which a difference is reported.
const level = 0.05

// Contrast is the comparison of two groups' networks, with all that is said about it.
type Contrast struct {
	fit.Difference
	Data *engine.Data
	// Warnings are safe to print.
	Warnings         []string
	Command, Version string
}

// By returns the name of the column that holds the groups.
func (c *Contrast) By() string { return dataset.Printable(c.Data.Table.Groups.Name) }

// Name returns a group's name, such as "arm = placebo".
func (c *Contrast) Name(group int) string {
	return c.By() + " = " + dataset.Printable(c.Data.Table.Groups.Levels[group])
}

// Differ reports that the test rejects at the usual level, and would with other draws too.
func (c *Contrast) Differ() bool { return c.P <= level && !c.Borderline }

// PValue writes a p-value to two digits.
func PValue(p float64) string { return fmt.Sprintf("%.2g", p) }

// Verdict is the result in one sentence.
func (c *Contrast) Verdict() string {
	groups := fmt.Sprintf("the networks of %s and %s differ (p = %s).", c.Name(0), c.Name(1), PValue(c.P))
	switch {
	case c.Borderline:
		return "There is borderline evidence that " + groups
	case c.Differ():
		return "There is evidence that " + groups
	}
	return "There is no evidence that " + groups
}

// Caveat says how to read the verdict, and where a difference lies if no single pair shows it.
func (c *Contrast) Caveat() string {
	const unlisted = "A pair that is not listed may differ too: no evidence of a difference is not evidence of none. " +
		"A cause that was not measured, and that acts or varies differently in the two groups, also looks like a difference in edges."
	switch {
	case c.Borderline:
		return fmt.Sprintf("After %d draws p is still too near %g to say on which side it lies, so no pair is named. More samples would settle it.", c.Draws, level)
	case !c.Differ():
		return "No evidence of a difference is not evidence of none: small differences, and those in single pairs, take many samples to see."
	case c.PStrength <= level:
		return fmt.Sprintf("The couplings are stronger overall where %s. %s", c.Name(c.Stronger), unlisted)
	case c.PEdge > level:
		return "The difference is spread over many pairs, and none stands out by itself. " + unlisted
	}
	return unlisted
}

// DifferingPair is a pair whose coupling differs between the groups.
type DifferingPair struct {
	I, J          int
	First, Second string
	// Weights are those of the groups' own networks, and Larger names the group in which the test finds it larger.
	Weights [2]float64
	Larger  string
	P       float64
}

// Pairs lists the pairs that differ, the clearest first. It is empty unless the networks
// differ, so that the chance of any false claim stays at the level.
func (c *Contrast) Pairs() (pairs []DifferingPair) {
	names := c.Data.Table.Names
	for _, z := range ising.StrongestFirst(c.Z.Edges()) {
		if p := c.PairP.J(z.I, z.J); p <= level && c.Differ() {
			pair := DifferingPair{I: z.I, J: z.J, First: dataset.Printable(names[z.I]), Second: dataset.Printable(names[z.J]), Larger: c.Name(0), P: p}
			pair.Weights = [2]float64{c.Groups[0].Model.J(z.I, z.J), c.Groups[1].Model.J(z.I, z.J)}
			if z.Weight < 0 {
				pair.Larger = c.Name(1)
			}
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// difference returns the first group's couplings less the second's.
func (c *Contrast) difference() ising.Model {
	d := ising.NewModel(c.Z.N)
	floats.SubTo(d.Couplings(), c.Groups[0].Model.Couplings(), c.Groups[1].Model.Couplings())
	return d
}

// WriteJSON writes the numbers as one line.
func (c *Contrast) WriteJSON(w io.Writer) error {
	type group struct {
		Name             string      `json:"name"`
		Samples          int         `json:"samples"`
		EffectiveSamples float64     `json:"effective_samples"`
		Edges            int         `json:"edges"`
		J                [][]float64 `json:"J"`
		H                []float64   `json:"h"`
	}
	table := c.Data.Table
	matrix := func(m ising.Model) [][]float64 { return dataset.Network{Names: table.Names, Model: m}.File().J }
	out := struct {
		Version    int         `json:"version"`
		By         string      `json:"by"`
		Names      []string    `json:"names"`
		Groups     []group     `json:"groups"`
		P          float64     `json:"p"`
		PEdge      float64     `json:"p_edge"`
		POverall   float64     `json:"p_overall"`
		PStrength  float64     `json:"p_strength"`
		Draws      int         `json:"draws"`
		Borderline bool        `json:"borderline"`
		Difference [][]float64 `json:"difference"`
		Z          [][]float64 `json:"z"`
		PairP      [][]float64 `json:"pair_p"`
		Warnings   []string    `json:"warnings"`
	}{
		Version: 1, By: table.Groups.Name, Names: table.Names, P: c.P, PEdge: c.PEdge, POverall: c.POverall, PStrength: c.PStrength,
		Draws: c.Draws, Borderline: c.Borderline, Difference: matrix(c.difference()), Z: matrix(c.Z), PairP: matrix(c.PairP), Warnings: append([]string{}, c.Warnings...),
	}
	for i := range out.PairP {
		out.PairP[i][i] = 1
	}
	for k, g := range c.Groups {
		out.Groups = append(out.Groups, group{table.Groups.Levels[k], g.Samples, g.EffectiveSamples, g.Model.EdgeCount(), matrix(g.Model), g.Model.Fields()})
	}
	text, err := json.Marshal(out)
	if err != nil {
		return err
	}
	return export.WriteJSONLine(w, text)
}

//go:embed contrast.html
var contrastFile embed.FS

// WriteHTML writes the page.
func (c *Contrast) WriteHTML(ctx context.Context, w io.Writer) error {
	layout, err := netlayout.Of(ctx, c.Data.Table.Samples, ising.Model{})
	if err != nil {
		return err
	}
	network := figure.Network{Names: c.Data.Table.Names, Model: c.difference(), Layout: layout, Style: netlayout.Style{ByCluster: true}}
	both, difference := network.Contrast(figure.Panel{Title: c.Name(0), Model: c.Groups[0].Model}, figure.Panel{Title: c.Name(1), Model: c.Groups[1].Model}, network.Model)
	page := struct {
		*Contrast
		Title, Methods         string
		Both, DifferenceFigure template.HTML
	}{Contrast: c, Title: titleOf(c.Data), Methods: c.methods()}
	if page.Both, err = inline(both); err != nil {
		return err
	}
	if page.DifferenceFigure, err = inline(difference); err != nil {
		return err
	}
	pages := template.Must(pageTemplate().Funcs(template.FuncMap{"pvalue": PValue}).ParseFS(contrastFile, "*"))
	return pages.ExecuteTemplate(w, "contrast.html", page)
}

func (c *Contrast) methods() string {
	var sizes []string
	for k, g := range c.Groups {
		sizes = append(sizes, fmt.Sprintf("%s (%s)", c.Name(k), words.Count(g.Samples, "sample")))
	}
	bootstrap := "the Gaussian multiplier bootstrap (Chernozhukov, Chetverikov and Kato 2013)"
	if c.Paired {
		bootstrap = "a bootstrap that gave each subject's scores a random sign, since the same subjects were in both groups"
	}
	sentences := []string{
		fmt.Sprintf("Ising models of %s were compared between %s with isinglass %s.", words.Count(c.Z.N, "binary variable"), strings.Join(sizes, " and "), c.Version),
		"Each variable was regressed on all the others and on the group, by logistic regression with standard normal priors, so that the groups could differ in their thresholds.",
		"For each pair, a score statistic (Rao 1948) tested for an interaction with the group.",
		"Three summaries were formed: the largest statistic, the sum of their squares, and the score for scaling all couplings by one factor.",
		fmt.Sprintf("Their null distribution was estimated from %d draws of %s, and the least of their p-values was calibrated on the same draws.", c.Draws, bootstrap),
		"The p-values of single pairs come from the distribution of the largest statistic, which controls the family-wise error rate (Westfall and Young 1993).",
		c.designSentence(),
		"The networks that are shown were estimated in each group by pseudo-likelihood, with edges selected by empirical Bayes; the test does not use them.",
	}
	if c.Data.Missing != nil {
		sentences = append(sentences, "For the test, missing values were imputed by stochastic EM (Celeux and Diebolt 1985) from one network with each group's own thresholds. "+
			"If the groups differed in how much they missed, each observation first also lost the values that a random one of the other group lacked.")
	}
	return strings.Join(sentences, " ")
}

// designSentence says what the test assumed about the rows.
func (c *Contrast) designSentence() string {
	design, text := c.Data.Table.Design, "Rows were assumed to be independent"
	switch {
	case design.Subjects != nil && !isInBlocks(design):
		text = "Subjects were assumed to be independent, and the variances and the bootstrap allowed for dependence within them"
	case design.Series:
		text = "Rows were taken as a time series, and the variances and the bootstrap allowed for dependence within blocks of it"
	}
	if design.Weights != nil {
		text += "; sampling weights were applied, scaled in each group to sum to its effective sample size"
	}
	var names []string
	for _, covariate := range design.Covariates {
		names = append(names, dataset.Printable(covariate.Name))
	}
	if names != nil {
		text += "; every regression was adjusted for " + strings.Join(names, ", ")
	}
	return text + "."
}
