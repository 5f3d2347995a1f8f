package fit

import (
	"fmt"
	"slices"
	"strings"

	"isinglass/engine/ising"
)

// Method names a way to estimate a model from samples.
type Method string

// The methods. The first three are means over samples of a sum over spins of a
// term in the margin m_i = x_i (h_i + Σ_j J_ij x_j).
const (
	PL         Method = "pl"         // log(1 + exp(−2m))
	MPF        Method = "mpf"        // exp(−m)
	StrictMPF  Method = "mpf-strict" // exp(−m), left out where the flipped sample is in the data
	Likelihood Method = "likelihood" // the exact negative log likelihood, which those approximate
	MeanField  Method = "mean-field" // the inverse of the covariance matrix, thresholded
	IsingFit   Method = "isingfit"   // one logistic regression a spin, as R's IsingFit does
)

// methods is the table of methods. To add one, describe it in a file of its own
// and give it a row here.
var methods = []description{
	plMethod,
	mpfMethod,
	strictMPFMethod,
	likelihoodMethod,
	meanFieldMethod,
	isingFitMethod,
}

// Traits says what a method is called, and which options mean something to it.
type Traits struct {
	// Title is its name in headings, and About one line on what it does.
	Title, About string
	// Steps is set if a solver minimises its cost step by step. Any other method
	// is done after one Step, and reports PL as its cost.
	Steps bool
	// OwnLambda is set if it chooses its own λ, and ignores the penalty.
	OwnLambda bool
	// Ridge and Refines are set if it can take a ridge penalty, and be refined.
	Ridge, Refines bool
	// Adjusts is set if it can take covariates.
	Adjusts bool
}

// description is all that the package knows about a method.
type description struct {
	name Method
	Traits
	// pairCount is how often its cost counts the evidence for a pair.
	pairCount float64
	// sampled is set if refining ends with Boltzmann learning.
	sampled bool
	// prepare sets the problem's cost, and its answer if the method has no steps;
	// or says why the method cannot run on the problem's samples.
	prepare func(p *Problem) error
}

// cost is a smooth convex function of a model. It is safe for concurrent use.
type cost interface {
	newEvaluator(threads int) evaluator
	// profile returns how the cost changes when each offset is added to J_ij, or
	// to h_i if j == i.
	profile(m ising.Model, i, j int, offsets []float64) []float64
}

// evaluator computes a cost. One goroutine uses it at a time.
type evaluator interface {
	Cost(m ising.Model) float64
	// Gradient returns the cost at m and writes its gradient, laid out like m.Theta.
	Gradient(m ising.Model, gradient []float64) float64
	// confine says whether zero couplings will stay zero, so that their
	// derivatives may be left stale.
	confine(confined bool)
	// fastSolver returns the best solver for this cost, at the point last evaluated.
	fastSolver(start point, tolerance float64) stepper
}

// Methods lists the paper's methods, whose costs are sums over spins.
//
// Deprecated: Use AllMethods, which also lists the methods that are not in the paper.
func Methods() []Method { return []Method{PL, MPF, StrictMPF} }

// AllMethods lists every Method.
func AllMethods() []Method {
	names := make([]Method, len(methods))
	for k, d := range methods {
		names[k] = d.name
	}
	return names
}

// Traits describes the method. They are zero for one that does not exist.
func (m Method) Traits() Traits {
	d, _ := m.describe()
	return d.Traits
}

// Validate reports a method that does not exist.
func (m Method) Validate() error {
	_, err := m.describe()
	return err
}

func (m Method) describe() (description, error) {
	row := slices.IndexFunc(methods, func(d description) bool { return d.name == m })
	if row >= 0 {
		return methods[row], nil
	}
	var names []string
	for _, d := range methods {
		names = append(names, string(d.name))
	}
	last := len(names) - 1
	return description{}, fmt.Errorf("method must be %s or %s, not %q", strings.Join(names[:last], ", "), names[last], m)
}
