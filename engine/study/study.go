// Package study repeats a fit over many random instances, sample sizes and
// values of λ, as the paper does for its Figs. 1 and 4.
package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"isinglass/engine/fit"
	"isinglass/engine/internal/panics"
	"isinglass/engine/ising"
)

// Plan says what is fitted on every instance. A Store keeps it as JSON under
// its field names.
type Plan struct {
	Recipe  ising.Recipe
	Sampler ising.Sampler
	// Seed is that of the first instance; the others count up from it.
	Seed    uint64
	Methods []fit.Method
	Samples []int
	// Penalties are quickest in falling order.
	Penalties []fit.Penalty
	// Budget, if set, is the solver that takes the paper's 200 PL or 50 MPF
	// steps from zero. Otherwise every fit runs to convergence.
	Budget fit.Solver

	// Lanes, if set, takes the place of Methods and Budget.
	Lanes []Lane `json:",omitempty"`
	// KL also measures each fit's divergence from the truth. For a dense fit of
	// 25 spins that takes longer than fitting it by PL.
	KL bool `json:",omitempty"`
}

// Paper returns the paper's protocol, run to convergence. Its values of λ
// include the paper's own and reach past the least error on both sides.
func Paper(recipe ising.Recipe, seed uint64) Plan {
	plan := Plan{Recipe: recipe, Seed: seed, Methods: []fit.Method{fit.PL, fit.MPF}, Samples: []int{100, 500, 1000, 2000, 3000, 5000}}
	for _, lambda := range []float64{0.5, 0.3, 0.2, 0.1, 0.05, 0.03, 0.02, 0.018, 0.01, 0.005, 0.003, 0.002, 0.001, 0.0005, 0.0002} {
		plan.Penalties = append(plan.Penalties, fit.L1(lambda))
	}
	return plan
}

// Validate reports the first part of the plan that cannot be run.
func (p Plan) Validate() error {
	if len(p.AllLanes()) == 0 || len(p.Samples) == 0 || len(p.Penalties) == 0 {
		return errors.New("a study needs at least one method, one sample size and one λ")
	}
	if err := p.Recipe.Validate(); err != nil {
		return err
	}
	var problems []error
	for _, lane := range p.AllLanes() {
		problems = append(problems, lane.validate(p.Recipe.N()))
	}
	for _, count := range p.Samples {
		problems = append(problems, ising.SampleOptions{Count: count, Sampler: p.Sampler}.Validate(p.Recipe.N()))
	}
	for _, penalty := range p.Penalties {
		problems = append(problems, penalty.Validate())
	}
	return cmp.Or(problems...)
}

func (p Plan) cells() int { return len(p.AllLanes()) * len(p.Samples) * len(p.Penalties) }

// Outcome is one fit of one instance.
type Outcome struct {
	fit.Score
	Converged bool
	// KL is known if the plan asks for it, and it can be computed exactly.
	KL      float64
	KLKnown bool
}

// Instance holds one instance's outcomes: by lane, then sample size, then penalty.
type Instance struct {
	Index    int
	Outcomes []Outcome
	// Unmixed is set if MCMC warned about its samples.
	Unmixed bool
}

func checkIndex(index int) error {
	if index < 0 {
		return fmt.Errorf("an instance's index must be 0 or more, not %d", index)
	}
	return nil
}

// checkInstance reports an instance that the plan cannot have made.
func (p Plan) checkInstance(instance Instance) error {
	if len(instance.Outcomes) != p.cells() {
		return fmt.Errorf("the instance has %d outcomes, but the plan has %d", len(instance.Outcomes), p.cells())
	}
	return checkIndex(instance.Index)
}

// Run fits the instances with the given indices, several at a time, and hands
// each to finished, one call at a time. Zero threads means one a core.
func (p Plan) Run(ctx context.Context, indices []int, threads int, finished func(Instance) error) error {
	switch {
	case threads < 0:
		return fmt.Errorf("threads must be 0 or more, not %d", threads)
	case finished == nil:
		return errors.New("there is no function to take the finished instances")
	}
	if err := p.Validate(); err != nil {
		return err
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(threads, runtime.GOMAXPROCS(0)))
	var oneAtATime sync.Mutex
	for _, index := range indices {
		if groupCtx.Err() != nil {
			break
		}
		group.Go(panics.Guard(fmt.Sprint("instance ", index), func() error {
			instance, err := p.instance(groupCtx, index)
			if err != nil {
				return err
			}
			oneAtATime.Lock()
			defer oneAtATime.Unlock()
			return finished(instance)
		}))
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// Draw returns an instance's truth and its largest set of samples. The smaller
// sets are its first rows.
func (p Plan) Draw(ctx context.Context, index int) (ising.Model, ising.Draw, error) {
	if len(p.Samples) == 0 {
		return ising.Model{}, ising.Draw{}, errors.New("the plan has no sample size to draw")
	}
	if err := checkIndex(index); err != nil {
		return ising.Model{}, ising.Draw{}, err
	}
	seed := p.Seed + uint64(index)
	truth, err := p.Recipe.Draw(seed)
	if err != nil {
		return ising.Model{}, ising.Draw{}, err
	}
	draw, err := truth.Sample(ctx, ising.SampleOptions{Count: slices.Max(p.Samples), Seed: seed, Sampler: p.Sampler})
	return truth, draw, err
}

// Options returns how the plan fits a method under one penalty.
//
// Deprecated: Use Lane.Options on one of AllLanes, since each lane may have its own budget and kind of penalty.
func (p Plan) Options(method fit.Method, penalty fit.Penalty) fit.Options {
	return Lane{Method: method, Budget: p.Budget}.Options(penalty)
}

func (p Plan) instance(ctx context.Context, index int) (Instance, error) {
	truth, draw, err := p.Draw(ctx, index)
	if err != nil {
		return Instance{}, err
	}
	var divergence *fit.Divergence
	if p.KL {
		divergence, _ = fit.NewDivergence(truth) // for too wide a truth, KL stays unknown
	}
	instance := Instance{Index: index, Unmixed: draw.Warning != ""}
	for _, lane := range p.AllLanes() {
		for _, count := range p.Samples {
			problem, err := fit.NewProblem(draw.Samples.Head(count), lane.Method)
			if err != nil {
				return Instance{}, err
			}
			for result, err := range lane.fits(ctx, problem, p.Penalties) {
				if err != nil {
					return Instance{}, err
				}
				instance.Outcomes = append(instance.Outcomes, outcomeOf(result, truth, divergence))
			}
		}
	}
	return instance, nil
}

func outcomeOf(result fit.Result, truth ising.Model, divergence *fit.Divergence) Outcome {
	o := Outcome{Score: fit.Compare(result.Model, truth), Converged: result.Converged}
	if divergence == nil {
		return o
	}
	if kl, exact := divergence.Of(result.Model); exact {
		o.KL, o.KLKnown = kl, true
	}
	return o
}
