package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"isinglass/engine/ising"
)

// Criterion names a way to choose λ.
type Criterion string

const (
	// EBIC looks for the right graph: it scores each λ's edges, refitted.
	EBIC Criterion = "ebic"
	// CrossValidation looks for the best predictions: held-out PL over five folds.
	CrossValidation Criterion = "cv"
)

// Validate reports a criterion that does not exist.
func (c Criterion) Validate() error {
	if c != EBIC && c != CrossValidation {
		return fmt.Errorf("select must be ebic or cv, not %q", c)
	}
	return nil
}

const (
	// searchTolerance is enough to rank candidates.
	searchTolerance = 1e-5
	// Scores that differ by less than equalScores are taken as equal.
	equalScores = 1e-3
	// A search tries at least patience values of λ below the best.
	patience = 3
)

// Selection says how Select compares values of λ.
type Selection struct {
	// Criterion defaults to EBIC, or to CrossValidation for a ridge penalty.
	Criterion Criterion
	// Penalty gives the penalty for a λ. It defaults to L1.
	Penalty func(lambda float64) Penalty
	// Refine compares the results of Problem.Refine with this Threshold.
	Refine    bool
	Threshold float64
	// Gamma is EBIC's γ, of which more gives fewer edges. Nil means 1.
	Gamma *float64
	// Seed decides which samples fall in which fold, and the draws of a refit by sampling.
	Seed     uint64
	Threads  int
	Progress func(Progress)

	// assigned, if set, gives the folds of the problem's rows in place of Seed.
	assigned foldCounts
}

// crossValidates reports whether λ is chosen by cross-validation.
func (s Selection) crossValidates() bool {
	return s.Criterion == CrossValidation || s.Penalty != nil && s.Penalty(1).Ridge
}

func (s Selection) gamma() float64 {
	if s.Gamma == nil {
		return defaultGamma
	}
	return *s.Gamma
}

// candidate is the outcome at one λ.
type candidate struct {
	score float64
	// edges is the size of the result, and proposed that of the L1 fit behind it.
	edges, proposed int
}

// Select returns the λ that the criterion prefers, among round values from
// where the first edge appears down to well inside the noise. Of equal scores
// it takes the smallest λ, which shrinks least, unless refining undoes that.
// Spins with fewer than three of their rarer value play no part, except under a
// ridge penalty. For a method that chooses its own λ it returns zero.
func (p *Problem) Select(ctx context.Context, s Selection) (float64, error) {
	lambda, _, err := p.choose(ctx, s)
	return lambda, err
}

// choose is Select. Above manySpins it also returns a rough fit at that λ, to start from.
func (p *Problem) choose(ctx context.Context, s Selection) (lambda float64, fitted ising.Model, err error) {
	if err := s.validate(); err != nil || p.method.OwnLambda {
		return 0, ising.Model{}, err
	}
	p = p.forSearch()
	if s.Refine {
		p = p.graphFinder()
	}
	if s.Penalty == nil {
		s.Penalty = L1
	}
	if s.Penalty(1).Ridge {
		if s.Criterion == EBIC {
			return 0, ising.Model{}, errors.New("EBIC compares graphs, and a ridge penalty keeps every edge; select by cv")
		}
		s.Criterion = CrossValidation
		lambda, err = p.chooseDownwards(ctx, s)
		return lambda, ising.Model{}, err
	}

	spins := p.informative()
	part, err := p.restrictedTo(spins)
	if err != nil {
		part = p // no spin is left, or strict MPF has no terms on so few
	}
	if part.spins() != len(spins) || s.Criterion == CrossValidation || s.Refine || !p.method.Steps {
		lambda, err = part.chooseDownwards(ctx, s)
		return lambda, ising.Model{}, err
	}
	if len(spins) <= manySpins {
		lambda, err = part.newBoundedSearch(ctx, s).choose()
		return lambda, ising.Model{}, err
	}
	lambda, onPart, err := part.chooseOutwards(ctx, s)
	if err != nil {
		return 0, ising.Model{}, err
	}
	fitted = p.independentFields()
	spins.put(onPart, fitted)
	return lambda, fitted, nil
}

// chooseDownwards tries each candidate from the largest on.
func (p *Problem) chooseDownwards(ctx context.Context, s Selection) (float64, error) {
	try := p.judgeByEBIC(ctx, &descent{problem: p, selection: s})
	if s.Criterion == CrossValidation {
		var err error
		try, err = p.judgeByFolds(ctx, s)
		if err != nil {
			return 0, err
		}
	}

	best, chosen, stagnant := candidate{score: math.Inf(1)}, 0.0, 0
	for _, lambda := range p.candidates(s.Penalty(1).Ridge) {
		c, err := try(lambda)
		if err != nil {
			return 0, err
		}
		stagnant++
		if c.score < best.score-equalScores {
			stagnant = 0
		}
		if stagnant == 0 || c.score <= best.score+equalScores && !s.Refine {
			best, chosen = c, lambda
		}
		if stagnant >= patience && (p.farDenser(c.proposed, best.edges) || s.Criterion == CrossValidation && !s.Refine && chosen != lambda) {
			break
		}
	}
	return chosen, nil
}

// farDenser reports whether a fit has far more edges than the best so far. EBIC can rise
// and then fall again, so a few values of λ without a gain are not enough to end its search.
func (p *Problem) farDenser(edges, bestEdges int) bool {
	return edges-bestEdges > p.spins()+min(2*bestEdges+p.spins(), 200)
}

// candidates lists ten round values a decade, falling.
func (p *Problem) candidates(ridge bool) (lambdas []float64) {
	// No gradient at zero couplings exceeds twice the largest correlation.
	noise := 1 / math.Sqrt(p.effective)
	top, bottom := noise, noise/4
	for _, correlation := range p.Correlations().Couplings() {
		top = max(top, 2*math.Abs(correlation))
	}
	if ridge {
		top, bottom = 10, noise*noise/4
	}
	for exponent := 0; ; exponent-- {
		for _, digits := range []string{"8", "6", "5", "4", "3", "2.5", "2", "1.5", "1.2", "1"} {
			lambda, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(exponent), 64)
			if lambda < bottom {
				return lambdas
			}
			if lambda < 1.34*top {
				lambdas = append(lambdas, lambda)
			}
		}
	}
}

// noiseLambda returns the λ that noise alone seldom passes, to two digits. PL's
// gradient at an absent pair has a deviation of 2/√D, and the largest of n standard
// normals is below √(2·log n), the universal threshold (Donoho and Johnstone 1994).
func (p *Problem) noiseLambda(spins subset) float64 {
	lambda := 2 * math.Sqrt(2*math.Log(float64(spins.pairs()+2))/p.effective)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(lambda, 'e', 1, 64), 64)
	return rounded
}

// descent fits one problem at falling λ, each from the fit before.
type descent struct {
	problem   *Problem
	selection Selection
	run       *Run
	model     ising.Model
	proposed  int
}

func (d *descent) moveTo(ctx context.Context, lambda float64) (err error) {
	s := d.selection
	o := Options{Penalty: s.Penalty(lambda), Tolerance: searchTolerance, Threads: s.Threads, Progress: s.Progress}
	if s.Refine {
		o.Start = d.model
		var refined Estimate
		refined, d.proposed, err = d.problem.prune(ctx, o, s.Threshold)
		d.model = refined.Model
		return err
	}
	if d.run == nil {
		d.run, err = d.problem.Start(o)
		if err != nil {
			return err
		}
	}
	err = d.run.solveAt(ctx, o.Penalty)
	d.model = d.run.Estimate()
	d.proposed = d.model.EdgeCount()
	return err
}

// judgeByEBIC scores the descent's fit at each λ.
func (p *Problem) judgeByEBIC(ctx context.Context, d *descent) func(lambda float64) (candidate, error) {
	scoreOf := p.newScorer(ctx, d.selection)
	return func(lambda float64) (candidate, error) {
		if err := d.moveTo(ctx, lambda); err != nil {
			return candidate{}, err
		}
		score, err := scoreOf(d.model, math.Inf(1))
		return candidate{score.total, d.model.EdgeCount(), d.proposed}, err
	}
}

// judgeByFolds scores each λ by the PL of the held-out samples, summed over the folds.
func (p *Problem) judgeByFolds(ctx context.Context, s Selection) (func(lambda float64) (candidate, error), error) {
	var descents []descent
	var tests []*Problem
	counts := s.assigned
	if counts == nil {
		counts = p.design.assignFolds(p.rows, s.Seed)
	}
	for fold := range folds {
		size := counts.size(fold)
		if (s.assigned != nil || p.design.subjects != nil) && (size == 0 || size == p.rows.Total()) {
			continue // a few subjects, or a resample of very few samples, can miss whole folds
		}
		train, test, err := p.holdOut(counts, fold)
		if err != nil {
			return nil, err
		}
		descents, tests = append(descents, descent{problem: train, selection: s}), append(tests, test)
	}
	worth := p.effective / float64(p.samples.Total())
	return func(lambda float64) (c candidate, err error) {
		for k := range descents {
			d := &descents[k]
			if err := d.moveTo(ctx, lambda); err != nil {
				return candidate{}, err
			}
			c.score += worth * float64(tests[k].samples.Total()) * tests[k].Cost(d.model)
			c.edges, c.proposed = d.model.EdgeCount(), d.proposed
		}
		return c, nil
	}, nil
}
