package engine

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"isinglass/engine/dataset"
	"isinglass/engine/fit"
	"isinglass/engine/ising"
)

// Instance is a set of samples and what is known about them. It does not change.
type Instance struct {
	Names []string
	// Truth has no spins when there is none.
	Truth   ising.Model
	Samples *ising.Samples
	// Design says how the samples were collected, and Effective how many independent ones they are worth.
	Design    ising.Design
	Effective float64
	// Correlations has the spins' correlations in place of J and their means in place of h.
	Correlations ising.Model
	// Sampler is the one that drew the samples, if any did.
	Sampler  ising.Sampler
	Warnings []string
}

// HasTruth reports whether the model behind the samples is known.
func (in *Instance) HasTruth() bool { return in.Truth.N > 0 }

// problem prepares a method on the samples. Every fit of the live run starts here.
func (in *Instance) problem(method fit.Method, refined bool) (*fit.Problem, error) {
	return fit.Setup{Method: method, Design: in.Design, Refined: refined}.NewProblem(in.Samples)
}

// Effects returns the covariates' effects that go with an estimate, if there are any.
func (in *Instance) Effects(estimate ising.Model) []ising.Effect {
	if len(in.Design.Covariates) == 0 {
		return nil
	}
	problem, err := in.problem(fit.PL, false)
	if err != nil {
		return nil
	}
	return problem.Effects(estimate)
}

// sampling is the part of the settings that decides the samples.
type sampling struct {
	recipe  ising.Recipe
	sampler ising.Sampler
	flaws   ising.Flaws
	data    *Data
	seed    uint64
	count   int
}

func (s Settings) sampling() sampling {
	return sampling{s.Recipe, s.Sampler, s.Flaws, s.Data, s.Seed, s.Samples}
}

func (s sampling) options() ising.SampleOptions {
	return ising.SampleOptions{Count: s.count, Seed: s.seed, Sampler: s.sampler, Flaws: s.flaws}
}

// draw draws a model and its samples, or picks samples from the user's data.
func (s sampling) draw(ctx context.Context, progress func(done float64)) (*Instance, error) {
	if s.data != nil {
		table := s.data.Table
		names := table.Names
		if len(names) == 0 {
			names = dataset.DefaultNames(table.Samples.Spins())
		}
		in := &Instance{Names: names, Truth: s.data.Truth, Warnings: table.Warnings}
		in.Samples, in.Design = subsample(table.Samples, table.Design, s.count, s.seed)
		return in, nil
	}
	truth, err := s.recipe.Draw(s.seed)
	if err != nil {
		return nil, err
	}
	o := s.options()
	o.Progress = progress
	draw, err := truth.Sample(ctx, o)
	if err != nil {
		return nil, err
	}
	in := &Instance{Names: dataset.DefaultNames(truth.N), Truth: truth, Samples: draw.Samples, Sampler: draw.Sampler}
	if draw.Warning != "" {
		in.Warnings = []string{draw.Warning}
	}
	return in, nil
}

// observed returns what a bootstrap of the instance draws from. If a user's cells were imputed
// and every sample is used, those are the samples as they were read, to be imputed again.
func (s sampling) observed(in *Instance) (samples, missing *ising.Samples, design ising.Design) {
	if s.data == nil || in.Samples != s.data.Table.Samples {
		return in.Samples, nil, in.Design
	}
	return s.data.AsRead()
}

// subsample picks count samples at random, since files are often sorted. Of a series
// it takes the first stretch, since its rows must stay consecutive.
func subsample(all *ising.Samples, design ising.Design, count int, seed uint64) (*ising.Samples, ising.Design) {
	if count <= 0 || count >= all.Total() {
		return all, design
	}
	var rows []int
	if design.Series {
		head := all.Head(count)
		for row := range head.Rows() {
			rows = append(rows, row)
		}
		return head, design.Select(rows)
	}
	// Floyd's algorithm takes time in count, however large a histogram's total is.
	rng := rand.New(rand.NewPCG(seed, uint64(count)))
	picked := make(map[int]bool, count)
	for top := all.Total() - count; top < all.Total(); top++ {
		if at := rng.IntN(top + 1); picked[at] {
			picked[top] = true
		} else {
			picked[at] = true
		}
	}
	positions := slices.Sorted(maps.Keys(picked))
	some := ising.NewSamples(all.Spins())
	end := 0
	for d := range all.Rows() {
		end += all.Count(d)
		taken, _ := slices.BinarySearch(positions, end)
		some.Append(all.Row(d), taken)
		positions = positions[taken:]
		if taken > 0 {
			rows = append(rows, d)
		}
	}
	return some, design.Select(rows)
}
