package report

import (
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/ui/internal/text/words"
)

// methods returns a paragraph for a paper, which tells what this very run did.
func (r *Report) methods() string {
	sentences := []string{
		r.dataSentences(), r.designSentences(), r.fitSentences(),
		fmt.Sprintf("The resulting network had %s among %s.", words.Count(r.Fit.Model.EdgeCount(), "edge"), words.Count(r.Fit.Model.Pairs(), "pair")),
		r.resamplingSentences(),
		r.centralitySentences(), r.rankingSentences(),
		r.checkSentence(),
		fmt.Sprintf("The analysis used isinglass %s, with random seed %d.", r.Version, r.Settings.Seed),
	}
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")
}

func (r *Report) centralitySentences() string {
	text := "A variable's strength is the sum of the absolute weights of its edges, and its expected influence their signed sum " +
		"(Robinaugh, Millner and McNally 2016)."
	if r.ShowsPredictability() {
		text += " Its predictability is the normalised accuracy with which the other variables predict it, in the same sample (Haslbeck and Waldorp 2018)."
	}
	return text
}

func (r *Report) dataSentences() string {
	coding := "coded −1 and +1"
	if r.Fit.ZeroOne {
		coding = "with weights reported for their coding as 0 and 1"
	}
	text := fmt.Sprintf("We fitted an Ising model to %s of %s, %s.",
		words.Count(r.Fit.Samples, "observation"), words.Count(r.Fit.Model.N, "binary variable"), coding)
	switch cut := r.Data.Source.Options.Binarize; cut {
	case "":
	case "median":
		text += " Ratings were split at each variable's median."
	default:
		text += " Ratings above " + dataset.Printable(cut) + " were coded as present."
	}
	if missing := missingCells(r.Data); r.Data.Missing != nil {
		text += fmt.Sprintf(" Missing values (%d in all) were imputed from the model by stochastic EM (Celeux and Diebolt 1985).", missing)
	} else if missing > 0 {
		text += " Observations with a missing value were excluded."
	}
	return text
}

var methodPhrases = map[fit.Method]string{
	fit.PL:         "maximum pseudo-likelihood",
	fit.MPF:        "minimum probability flow",
	fit.StrictMPF:  "minimum probability flow (without flips between observed states)",
	fit.Likelihood: "exact maximum likelihood",
	fit.MeanField:  "the mean-field approximation",
}

var methodSources = map[fit.Method]string{
	fit.PL:        " (Besag 1975)",
	fit.MPF:       " (Sohl-Dickstein, Battaglino and DeWeese 2011)",
	fit.StrictMPF: " (Sohl-Dickstein, Battaglino and DeWeese 2011)",
	fit.MeanField: " (Kappen and Rodríguez 1998)",
}

func (r *Report) fitSentences() string {
	f, s := r.Fit, r.Settings
	method := methodPhrases[f.Method] + methodSources[f.Method]
	if f.Method.Traits().OwnLambda {
		return "Each variable was regressed on the others by L1-penalised logistic regression, with its penalty chosen by the extended BIC, " +
			"and an edge was kept where both of its regressions selected it, as in IsingFit (van Borkulo et al. 2014)."
	}
	if !f.Refined {
		penalty := "an L1 penalty"
		if f.Penalty.Standardize {
			penalty += " on the standardised weights"
		}
		return fmt.Sprintf("Weights were estimated by %s with %s (λ = %.3g%s).", method, penalty, f.Penalty.J, r.howChosen())
	}

	if f.Sampled() {
		method = "maximum likelihood, with the model's moments estimated by Gibbs sampling (Ackley, Hinton and Sejnowski 1985),"
	}
	moves := "removed"
	if s.Auto {
		moves = "added and removed"
	}
	text := fmt.Sprintf("Edges were selected by empirical Bayes (after Johnstone and Silverman 2004). Starting from an L1-penalised fit (λ = %.3g%s), "+
		"a spike-and-slab prior on the weights was learned from the pseudo-likelihood of every pair, "+
		"and edges were %s by whether their posterior probability exceeded %g, until the graph no longer changed. "+
		"The weights of the selected edges were then re-estimated by %s without the L1 penalty, under Gaussian priors about zero whose variances were learned in the same search.",
		f.Penalty.J, r.howChosen(), moves, fit.EdgeProbability, method)
	if s.Threshold > 0 {
		text += fmt.Sprintf(" Edges weaker than %g in ±1 coding were removed as well.", s.Threshold)
	}
	return text
}

// howChosen follows the value of λ.
func (r *Report) howChosen() string {
	selection := r.Settings.Selection()
	switch {
	case !r.Settings.Auto:
		return ""
	case selection.Criterion == fit.CrossValidation:
		return ", chosen by five-fold cross-validation"
	case selection.Gamma != nil:
		return fmt.Sprintf(", chosen by the extended BIC of Chen and Chen 2008, with γ = %g", *selection.Gamma)
	case r.Fit.Refined:
		return ", set by the level of sampling noise"
	}
	return ", chosen by the extended BIC of Chen and Chen 2008, with γ = 1"
}

func (r *Report) resamplingSentences() string {
	in := r.Fit.Intervals
	if in == nil {
		return ""
	}
	including := "including the selection of edges"
	if r.Data.Missing != nil {
		including = "including the imputation and the selection of edges"
	}
	text := fmt.Sprintf("The whole procedure, %s, was repeated on %s. These gave a 95%% percentile interval (Efron 1981) for each weight, field and strength, "+
		"and each edge's stability: the proportion of resamples in which it was selected.", including, words.Count(in.Resamples, "bootstrap resample")+r.resampledUnits())
	text += " The lower end of each strength's interval was lowered by the bootstrap's estimate of its bias, where that was positive."
	if in.Widened {
		text += " Each interval was widened to span the penalised and the refitted estimates."
	}
	return text
}

func (r *Report) checkSentence() string {
	c := r.Fit.Check
	if c == nil || c.Unmixed {
		return ""
	}
	how := "computed exactly"
	if c.Draws > 0 {
		how = fmt.Sprintf("from %d simulated observations", c.Draws)
	}
	verdict := "none differed by more than chance"
	if c.Misses() {
		verdict = fmt.Sprintf("%d of %d differed by more than chance",
			c.Means.Missed+c.Correlations.Missed+c.Counts.Missed, c.Means.Tested+c.Correlations.Tested+c.Counts.Tested)
	}
	return fmt.Sprintf("The fitted model's means, pairwise correlations and distribution of sum scores (%s) were compared with the data's, "+
		"with a Bonferroni correction; %s.", how, verdict)
}
