package fit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"isinglass/engine/fit/internal/kernel"
	"isinglass/engine/ising"
)

// Problem is a method on a set of samples. It is safe for concurrent use.
type Problem struct {
	method description
	// rows are the samples as given, and design says how they were collected.
	rows   *ising.Samples
	design rowDesign
	// samples are the same rows, with counts in proportion to their weights. Costs are
	// means over them. Their total is no amount of evidence: effective is.
	samples   *ising.Samples
	effective float64
	// trainedOn is set for a test fold with covariates, and gives their effects.
	trainedOn *Problem

	cost cost
	// data is set if the method minimises a sum over spins.
	data *kernel.Data
	// answer is set if the method has no steps, and gives its estimate at a λ.
	answer func(ctx context.Context, lambda float64, o Options) (ising.Model, error)

	// pl is PL on the same samples, by which every method is judged.
	pl      func() *Problem
	moments func() ising.Model
	// forSearch is the problem that choosing λ and refining use, since they take many fits.
	forSearch func() *Problem
}

// Setup says how to treat a set of samples.
type Setup struct {
	Method Method
	// Design says how the rows were collected. Costs, evidence and folds all follow it.
	Design ising.Design
	// Refined promises that every fit will be refined. Likelihood then takes more than
	// MaxExactSpins: see Problem.Sampled.
	Refined bool
}

// NewProblem prepares independent samples, which must not change afterwards. If the
// method cannot run on them, it says why at once.
func NewProblem(samples *ising.Samples, method Method) (*Problem, error) {
	return Setup{Method: method}.NewProblem(samples)
}

// NewProblem prepares the samples, which must not change afterwards. If the design
// does not fit them, or the method cannot run on them, it says why at once.
func (s Setup) NewProblem(samples *ising.Samples) (*Problem, error) {
	if err := cmp.Or(s.Method.Validate(), checkSamples(samples)); err != nil {
		return nil, err
	}
	rows, err := labelledRows{samples: samples}.withDesign(s.Design)
	if err != nil {
		return nil, err
	}
	return prepared(rows.samples, rows.design.measured(rows.samples), s.describe(samples.Spins()))
}

// describe returns the method, which is valid, as it runs on so many spins.
func (s Setup) describe(spins int) description {
	if s.Method == Likelihood && s.Refined && spins > MaxExactSpins {
		return sampledLikelihoodMethod
	}
	method, _ := s.Method.describe()
	return method
}

// prepared returns a method on rows that are not empty.
func prepared(rows *ising.Samples, design rowDesign, method description) (*Problem, error) {
	if err := method.checkAdjustable(design); err != nil {
		return nil, err
	}
	p := unprepared(rows, design, method)
	if err := method.prepare(p); err != nil {
		return nil, err
	}
	return p, nil
}

// newPL returns PL on rows that are not empty.
func newPL(rows *ising.Samples, design rowDesign) *Problem {
	p, _ := prepared(rows, design, plMethod) // PL refuses nothing
	return p
}

func unprepared(rows *ising.Samples, design rowDesign, method description) *Problem {
	samples := design.weighted(rows)
	p := &Problem{method: method, rows: rows, design: design, samples: samples, effective: design.effective(rows)}
	p.pl = sync.OnceValue(func() *Problem {
		if method.name == PL {
			return p
		}
		return newPL(rows, design)
	})
	p.forSearch = sync.OnceValue(p.withRoundedWeights)
	p.moments = sync.OnceValue(func() ising.Model { return momentsOf(samples) })
	return p
}

// graphFinder returns the problem by which graphs are proposed and scored. That
// takes many refits and a cost that is a sum over spins, so other methods use PL.
func (p *Problem) graphFinder() *Problem {
	if p.data == nil {
		return p.pl()
	}
	return p
}

// Kept returns the share of the terms that count: 1 except for StrictMPF.
func (p *Problem) Kept() float64 {
	if p.data == nil {
		return 1
	}
	return p.data.Kept()
}

// Cost returns the cost at m, or NaN if m is no valid model of the samples' spins.
func (p *Problem) Cost(m ising.Model) float64 {
	if checkModel(m, p.spins()) != nil {
		return math.NaN()
	}
	if p.trainedOn != nil {
		return p.heldOutCost(m)
	}
	return p.cost.newEvaluator(1).Cost(m)
}

// Gradient returns the cost at m and its gradient, in the shape of a model.
// Both are NaN if m is no valid model of the samples' spins.
func (p *Problem) Gradient(m ising.Model) (float64, ising.Model) {
	gradient := ising.NewModel(p.spins())
	if checkModel(m, p.spins()) != nil {
		gradient.Theta = nans(len(gradient.Theta))
		return math.NaN(), gradient
	}
	return p.cost.newEvaluator(1).Gradient(m, gradient.Theta), gradient
}

// Profile returns how the cost changes when each offset is added to J_ij of m,
// or to h_i if j == i. The changes are NaN if m is no valid model of the
// samples' spins, or if i or j is not one of them.
func (p *Problem) Profile(m ising.Model, i, j int, offsets []float64) []float64 {
	if checkModel(m, p.spins()) != nil || !p.hasSpins(i, j) {
		return nans(len(offsets))
	}
	return p.cost.profile(m, i, j, offsets)
}

func nans(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }

func (p *Problem) spins() int { return p.samples.Spins() }
