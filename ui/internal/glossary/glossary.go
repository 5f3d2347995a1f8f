// Package glossary defines the terms that the explorer uses. Its one table serves
// the help page, the search, and docs/glossary.md.
package glossary

import "slices"

// Term is a word or a symbol, with its meaning in whole sentences.
type Term struct {
	// Name is the term as the screen has it, and Also its symbol or its other names.
	Name, Also string
	Meaning    string
}

// Title returns all of the term's names.
func (t Term) Title() string {
	if t.Also == "" {
		return t.Name
	}
	return t.Name + " (" + t.Also + ")"
}

// Named returns the terms that have these names, in the order of the table.
func Named(names ...string) []Term {
	return slices.DeleteFunc(All(), func(t Term) bool { return !slices.Contains(names, t.Name) })
}

// All returns every term, each after those that its meaning uses.
func All() []Term { return slices.Concat(ofTheModel, ofFitting, ofMethods, ofSolvers, ofJudging) }

var ofTheModel = []Term{
	{"spin", "x", "A variable with two values, written +1 and −1: yes or no, on or off. N is the number of spins."},
	{"sample", "D", "One observation of all the spins, like one row of a table. D is the number of samples."},
	{"coupling", "J", "J_ij says how strongly spins i and j act on each other directly. Above 0 they tend to agree, " +
		"below 0 they tend to differ, and at 0 they have no direct link."},
	{"field", "h", "h_i is spin i's own leaning towards +1, or towards −1 if it is negative, like the intercept of a regression."},
	{"Ising model", "Boltzmann machine", "Gives each state x of the spins a probability p(x) in proportion to exp(Σ J_ij x_i x_j + Σ h_i x_i)."},
	{"truth", "", "The model that the samples were drawn from. A preset has one, so its fits can be scored. Your own data has none."},
	{"edge", "graph, sparse", "A pair of spins whose J is not zero. The edges make up the graph, which is sparse if they are few. " +
		"A fit has found an edge if the truth has it too, and otherwise the edge is false. A true edge that it lacks is missed."},
	{"correlation", "corr", "How much two spins go together in the samples, from −1 to 1. Spins with no edge between them can still correlate, through others."},
}

var ofFitting = []Term{
	{"cost", "", "A number for how badly a guess at J and h explains the samples. Each method has a cost of its own, " +
		"so the costs of two methods cannot be compared."},
	{"λ", "penalty, L1, lasso", "The strength of the L1 penalty λ·Σ|J|, which charges for the size of every coupling. " +
		"It sets weak couplings to exactly zero, and shrinks the rest. λ_h does the same for the fields, and is usually λ/10."},
	{"objective", "", "What a fit minimises: the cost plus the penalty, cost + λ·Σ|J| + λ_h·Σ|h|. Its lowest point is the optimum."},
	{"ridge", "L2", "The penalty λ·ΣJ², in place of L1. It shrinks couplings, but does not set them to zero."},
	{"lane", "", "One of the fits that run side by side on the same samples, each in its own colour."},
	{"refine", "", "Keep only the edges that the samples support well, and fit those again without the L1 penalty, so that they are not shrunk."},
	{"match", "", "Give each lane the λ at which it keeps as many edges as the first lane. Equal edges need not mean equal shrinkage."},
}

var ofMethods = []Term{
	{"margin", "m", "For one spin in one sample, m = x_i·(h_i + Σ_j J_ij x_j). It is above 0 if the spin has the value that " +
		"the other spins lead the model to expect, and below 0 if the spin is a surprise."},
	{"likelihood", "", "The probability that the model gives to the samples. It takes a sum over all 2^N states, " +
		"which is too slow for many spins. PL and MPF avoid that sum."},
	{"PL", "pseudo-likelihood", "Predicts each spin from all the others, by logistic regression. " +
		"Its cost has the term log(1 + exp(−2m)) for each spin of each sample."},
	{"MPF", "minimum probability flow", "Makes it unlikely that a sample would flip any one spin. Its cost has the term exp(−m), " +
		"the rate of that flip, for each spin of each sample. Strict MPF leaves out flips that lead to another sample."},
	{"pull", "gradient", "How hard the samples push on J and h: the size of the cost's slope. One term of PL pulls with at most 2, " +
		"and one of MPF without limit. A coupling stays at zero while the pull on it is below λ."},
	{"mean field", "", "Reads the couplings off the inverse of the covariance matrix. It takes no steps, and is right only for weak couplings."},
	{"IsingFit", "", "The method of the R package of that name: one L1 logistic regression for each spin, each with a λ of its own."},
}

var ofSolvers = []Term{
	{"solver", "step", "The algorithm that lowers the objective, one step at a time, from J = 0 and h = 0. Every solver ends at the same optimum."},
	{"majorizer", "parabola", "A parabola that touches the cost at the present point, and lies above it where the step lands. " +
		"The step goes to the lowest point of the parabola plus the penalty, so the objective falls too."},
	{"L", "backtracking", "The parabola's curvature: a larger L gives a shorter step. If a trial lands where the cost is above the parabola, " +
		"it is rejected and L is doubled, which is called backtracking."},
	{"ISTA", "soft threshold, dead zone", "Iterative shrinkage-thresholding. It takes a gradient step of length 1/L, and then moves each coupling " +
		"λ/L towards zero. One that is already that near, in the dead zone, becomes exactly zero."},
	{"FISTA", "momentum", "Fast ISTA. It starts each step from a little further along the last one. This momentum saves steps, " +
		"but can overshoot. FISTA-restart drops the momentum whenever it points uphill."},
	{"KKT", "", "How far a fit is from meeting the Karush–Kuhn–Tucker conditions for an optimum. It is 0 exactly at the optimum."},
}

var ofJudging = []Term{
	{"size", "shrinkage", "How large the fitted couplings are, as a share of the true ones. The penalty shrinks them below 100%."},
	{"Err", "error", "Err_J + Err_h, where Err_J = ‖fitted J − true J‖ ÷ ‖fitted J‖, and likewise for h. Lower is better. " +
		"As in Ohzeki's paper it is divided by the estimate, so an empty fit has ∞. rel_j divides by the truth instead."},
	{"F1", "", "A score for the graph alone: 2·found ÷ (2·found + false + missed). It is 1 for exactly the true edges."},
	{"KL", "divergence", "The Kullback–Leibler divergence: how far the fitted probabilities p(x) are from the true ones. " +
		"It is 0 for a perfect fit, and is on one scale for all methods."},
	{"held-out PL", "cross-validation", "PL's cost on a fifth of the samples that the fit has not seen. Lower means better predictions, " +
		"which is not the same as a better graph. Cross-validation chooses the λ at which it is least."},
	{"EBIC", "auto", "The extended Bayesian information criterion, which chooses λ from the samples alone. " +
		"It scores each λ's graph by how well it fits, plus a charge for every edge, and takes the lowest."},
	{"resample", "bootstrap, stability", "A new data set, drawn at random from the samples with repeats allowed. " +
		"An edge's stability is the share of resamples whose fit has it."},
}
